#include "io/xdmf.hpp"

#include "diagnostics/fields.hpp"
#include "io/snapshot.hpp"

namespace poise {
namespace {

/// All grids are described as 3D ones, which may be flat: readers disagree on the planes of 2D
/// ones.
std::string dimensions(const Block& block, int plus) {
  std::string text;
  for (int axis = 2; axis >= 0; --axis) {
    text += std::to_string(axis < block.dimension ? block.cells[axis] + plus : 1);
    text += axis > 0 ? " " : "";
  }
  return text;
}

std::string data_item(const std::string& dimensions, const std::string& place) {
  return R"(<DataItem Format="HDF" NumberType="Float" Precision="8" Dimensions=")" + dimensions +
         "\">" + place + "</DataItem>";
}

}  // namespace

void write_xdmf(const Path& path, const Model& model, std::span<const double> times) {
  const std::string cells = dimensions(model.block, 0);
  const std::string nodes = dimensions(model.block, 1);
  const std::vector<Field> fields = output_fields(model);
  std::string text = R"(<?xml version="1.0" encoding="UTF-8"?>
<Xdmf Version="2.0">
<Domain>
<Grid Name="run" GridType="Collection" CollectionType="Temporal">
)";
  for (std::size_t number = 0; number < times.size(); ++number) {
    const std::string file = snapshot_name(number);
    if (!std::filesystem::exists(path.parent_path() / file)) {
      continue;
    }
    text += "  <Grid Name=\"grid\" GridType=\"Uniform\">\n";
    text += "    <Time Value=\"" + CaseDefaults::text(times[number]) + "\"/>\n";
    text += R"(    <Topology TopologyType="3DSMesh" Dimensions=")" + nodes + "\"/>\n";
    text += "    <Geometry GeometryType=\"XYZ\">" + data_item(nodes + " 3", file + ":/grid/nodes") +
            "</Geometry>\n";
    for (const Field& field : fields) {
      const std::string& name = field.name;
      text += "    <Attribute Name=\"" + name + R"(" AttributeType="Scalar" Center="Cell">)" +
              data_item(cells, file + ":/fields/" + name) + "</Attribute>\n";
    }
    text += "  </Grid>\n";
  }
  write_text(path, text + "</Grid>\n</Domain>\n</Xdmf>\n");
}

}  // namespace poise
