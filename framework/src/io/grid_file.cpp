#include "io/grid_file.hpp"

#include <fcntl.h>

#include <optional>

#include "io/first_rank.hpp"

namespace poise {
namespace {

hdf5::Shape slowest_first(const Block& block, const Index& index, int plus = 0) {
  hdf5::Shape shape;
  for (int axis = block.dimension - 1; axis >= 0; --axis) {
    shape.push_back(index[axis] + plus);
  }
  return shape;
}

/// One rank lays out the file and claims its space. So a full disk shows here, and not in the
/// collective writes, whose errors MPI-IO may swallow.
void lay_out(const Path& path, const std::function<void(const hdf5::File&)>& describe,
             const std::vector<GridArray>& arrays) {
  hdf5::File file = hdf5::File::create(path);
  file.set_integer("format_version", format_version);
  describe(file);
  for (const GridArray& array : arrays) {
    file.add(array.name, array.share.whole).set_text("units", array.units);
  }
  file.close();
  OpenFile(path, O_WRONLY).reserve();
}

void fill_in(const Path& path, const Communicator& ranks, const std::vector<GridArray>& arrays) {
  std::optional<hdf5::File> file;
  ranks.together([&] { file = hdf5::File::update(path, ranks); });
  std::vector<double> values;
  for (const GridArray& array : arrays) {
    ranks.together([&] {
      values.resize(array.share.part.count());
      array.fill(values);
    });
    ranks.together([&] { file->dataset(array.name).write(array.share.part, values); });
  }
  ranks.together([&] { file->flush(); });
  ranks.together([&] { file->close(); });
}

}  // namespace

Share cell_share(const Block& block) {
  return {slowest_first(block, block.cells),
          {slowest_first(block, block.offset), slowest_first(block, block.size)}};
}

Box own_nodes(const Block& block) {
  Box nodes = block.owned();
  for (int axis = 0; axis < block.dimension; ++axis) {
    nodes.upper[axis] += block.place[axis] + 1 == block.ranks[axis] ? 1 : 0;
  }
  return nodes;
}

Share node_share(const Block& block) {
  Share share{slowest_first(block, block.cells, 1),
              {slowest_first(block, block.offset), slowest_first(block, own_nodes(block).upper)}};
  share.whole.push_back(3);
  share.part.start.push_back(0);
  share.part.size.push_back(3);
  return share;
}

void write_grid_file(const Path& path, const Communicator& ranks,
                     const std::function<void(const hdf5::File&)>& describe,
                     const std::vector<GridArray>& arrays) {
  try {
    on_first_rank(ranks, [&] { lay_out(partial_name(path), describe, arrays); });
    fill_in(partial_name(path), ranks, arrays);
    on_first_rank(ranks, [&] { publish(path); });
  } catch (...) {
    if (ranks.rank() == 0) {
      discard_partial(path);
    }
    throw;
  }
}

}  // namespace poise
