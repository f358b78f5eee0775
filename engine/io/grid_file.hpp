// HDF5 files of arrays over the whole grid, of which each rank writes its own part.
#pragma once

#include "io/hdf5.hpp"
#include "mesh/block.hpp"

namespace poise {

/// The extent of an array in the file, and this rank's part of it.
struct Share {
  hdf5::Shape whole;
  hdf5::Slab part;
};

/// One value a cell, first axis fastest.
Share cell_share(const Block& block);
/// Three values a node. The nodes between two ranks belong to the upper one.
Share node_share(const Block& block);
/// Those nodes, by local index.
Box own_nodes(const Block& block);

struct GridArray {
  std::string name;
  std::string units;
  Share share;
  /// Gives this rank's part. It must not communicate.
  std::function<void(std::span<double>)> fill;
};

/// Replaces the file in one step, or throws SharedError and leaves it alone. `describe` adds what
/// is small, on the first rank. Only one array is in memory at a time. Called on all ranks.
void write_grid_file(const Path& path, const Communicator& ranks,
                     const std::function<void(const hdf5::File&)>& describe,
                     const std::vector<GridArray>& arrays);

}  // namespace poise
