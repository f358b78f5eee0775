// Holds dense blocks in the order in which a solve reads them, since the speed of a solve is that
// of one pass over memory.
#pragma once

#include <variant>

#include "direct/dense_front.hpp"

namespace poise {

class FactorStore {
 public:
  /// Blocks are stored in strips of this many rows, each by columns.
  static constexpr int strip = 16;

  struct Block {
    std::size_t start;
    int rows;
    int columns;
  };

  /// Makes room for `entries` in all, in single or double precision.
  void reset(std::size_t entries, bool single);
  /// These copy the first `rows` rows of some columns. A solve reads the first kind in the order
  /// in which they were added, and then the last kind in reverse.
  Block add_first(const DenseFront& front, int rows, int first_column, int columns);
  Block add_last(const DenseFront& front, int rows, int first_column, int columns);

  /// `y` needs room for whole strips.
  void multiply(const Block& block, In x, Out y) const;

 private:
  Block copy(const DenseFront& front, int first_column, const Block& block);

  std::variant<std::vector<float>, std::vector<double>> values_;
  std::size_t lower_ = 0;  ///< the free room is from here to `upper_`
  std::size_t upper_ = 0;
};

}  // namespace poise
