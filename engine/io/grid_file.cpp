#include "io/grid_file.hpp"

#include <fcntl.h>

#include <cstring>

#include "io/first_rank.hpp"

namespace poise {
namespace {

hdf5::Shape slowest_first(const Block& block, const Index& index, int plus = 0) {
  hdf5::Shape shape;
  for (int axis = block.axes - 1; axis >= 0; --axis) {
    shape.push_back(index[axis] + plus);
  }
  return shape;
}

/// One rank lays out the file and claims its space. So a full disk shows here, and not in the
/// collective writes. Returns false if the file system cannot promise the space.
bool lay_out(const Path& path, const std::function<void(const hdf5::File&)>& describe,
             const std::vector<GridArray>& arrays) {
  hdf5::File file = hdf5::File::create(path);
  file.set_integer("format_version", format_version);
  describe(file);
  for (const GridArray& array : arrays) {
    file.add(array.name, array.share.whole).set_text("units", array.units);
  }
  file.close();
  return OpenFile(path, O_WRONLY).reserve();
}

/// HDF5's calls are collective here, and a rank on which one fails leaves the others inside it. So
/// it must not wait for them: its error goes straight to `Failures`, which ends the job.
void fill_in(const Path& path, const Communicator& ranks, const std::vector<GridArray>& arrays) {
  hdf5::File file = hdf5::File::update(path, ranks);
  std::vector<double> values;
  for (const GridArray& array : arrays) {
    ranks.together([&] {
      values.resize(array.share.part.count());
      array.fill(values);
    });
    file.dataset(array.name).write(array.share.part, values);
  }
  file.flush();
  file.close();
}

/// Each rank reads its part again, since MPI-IO may lose a write without a word.
void confirm(const Path& path, const std::vector<GridArray>& arrays) {
  const hdf5::File file = hdf5::File::read(path);
  for (const GridArray& array : arrays) {
    std::vector<double> meant(array.share.part.count());
    std::vector<double> found(meant.size());
    array.fill(meant);
    file.dataset(array.name).read(array.share.part, found);
    if (std::memcmp(meant.data(), found.data(), meant.size() * sizeof(double)) != 0) {
      throw std::runtime_error("cannot write " + path.string() + ": " + array.name +
                               " did not reach the disk, which may be full");
    }
  }
}

}  // namespace

Share cell_share(const Block& block) {
  return {slowest_first(block, block.cells),
          {slowest_first(block, block.offset), slowest_first(block, block.size)}};
}

Box own_nodes(const Block& block) {
  Box nodes = block.owned();
  for (int axis = 0; axis < block.axes; ++axis) {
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
    bool reserved = false;
    on_first_rank(ranks, [&] { reserved = lay_out(partial_name(path), describe, arrays); });
    reserved = ranks.any(reserved);
    fill_in(partial_name(path), ranks, arrays);
    if (!reserved && ranks.size() > 1) {
      ranks.together([&] { confirm(partial_name(path), arrays); });
    }
    on_first_rank(ranks, [&] { publish(path); });
  } catch (...) {
    discard_partial(path);
    throw;
  }
}

}  // namespace poise
