#include "io/xdmf.hpp"

#include "diagnostics/fields.hpp"
#include "io/grid_file.hpp"
#include "io/snapshot.hpp"

namespace poise {
namespace {

std::string dimensions(const hdf5::Shape& shape) {
  std::string text;
  for (const std::size_t size : shape) {
    text += (text.empty() ? "" : " ") + std::to_string(size);
  }
  return text;
}

/// XDMF has no structured lines, so a 1D grid is a sheet that is one node wide.
std::string topology(const Block& block) {
  hdf5::Shape nodes = node_share(block).whole;
  nodes.pop_back();
  nodes.resize(std::max(block.dimension, 2), 1);
  return "<Topology TopologyType=\"" + std::to_string(nodes.size()) + "DSMesh\" Dimensions=\"" +
         dimensions(nodes) + "\"/>";
}

std::string data_item(const std::string& dimensions, const std::string& place) {
  return R"(<DataItem Format="HDF" NumberType="Float" Precision="8" Dimensions=")" + dimensions +
         "\">" + place + "</DataItem>";
}

}  // namespace

void write_xdmf(const Path& path, const Model& model, std::span<const double> times) {
  const std::string cells = dimensions(cell_share(model.block).whole);
  const std::string nodes = dimensions(node_share(model.block).whole);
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
    text += "    <Time Value=\"" + number_text(times[number]) + "\"/>\n";
    text += "    " + topology(model.block) + "\n";
    text += "    <Geometry GeometryType=\"XYZ\">" + data_item(nodes, file + ":/grid/nodes") +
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
