#include "io/xdmf.hpp"

#include "io/grid_file.hpp"
#include "io/run_folder.hpp"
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
  nodes.resize(std::max(block.axes, 2), 1);
  return "<Topology TopologyType=\"" + std::to_string(nodes.size()) + "DSMesh\" Dimensions=\"" +
         dimensions(nodes) + "\"/>";
}

std::string data_item(const std::string& dimensions, const std::string& place, bool single) {
  return R"(<DataItem Format="HDF" NumberType="Float" Precision=")" +
         std::string(single ? "4" : "8") + R"(" Dimensions=")" + dimensions + "\">" + place +
         "</DataItem>";
}

/// Empty if the snapshot cannot be read.
std::string grid_element(const Path& snapshot, const Block& block, double time) {
  std::vector<std::string> fields;
  bool packed = false;
  try {
    const hdf5::File file = hdf5::File::read(snapshot);
    fields = file.datasets("fields");
    packed = file.dataset("fields/" + fields.at(0)).chunked();
  } catch (const std::exception&) {
    return "";
  }
  const std::string name = snapshot.filename();
  std::string text = "  <Grid Name=\"grid\" GridType=\"Uniform\">\n";
  text += "    <Time Value=\"" + number_text(time) + "\"/>\n";
  text += "    " + topology(block) + "\n";
  text += "    <Geometry GeometryType=\"XYZ\">" +
          data_item(dimensions(node_share(block).whole),
                    (packed ? file_name::grid : name) + ":/grid/nodes", false) +
          "</Geometry>\n";
  const std::string group = name + ":/fields/";
  for (const std::string& field : fields) {
    text += "    <Attribute Name=\"" + field + R"(" AttributeType="Scalar" Center="Cell">)" +
            data_item(dimensions(cell_share(block).whole), group + field, packed) +
            "</Attribute>\n";
  }
  return text + "  </Grid>\n";
}

}  // namespace

void XdmfSeries::write(const Path& path, const Block& block, std::span<const double> times) {
  std::string text = R"(<?xml version="1.0" encoding="UTF-8"?>
<Xdmf Version="2.0">
<Domain>
<Grid Name="run" GridType="Collection" CollectionType="Temporal">
)";
  for (std::size_t number = 0; number < times.size(); ++number) {
    const Path snapshot = path.parent_path() / snapshot_name(number);
    if (number == grids_.size()) {
      grids_.push_back(grid_element(snapshot, block, times[number]));
    }
    text += std::filesystem::exists(snapshot) ? grids_[number] : "";
  }
  write_text(path, text + "</Grid>\n</Domain>\n</Xdmf>\n");
}

}  // namespace poise
