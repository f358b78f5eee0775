// The shape of the Jacobian's stencil, and a colouring of the grid that lets it be probed.
#pragma once

#include <limits>
#include <vector>

#include "poise/lattice.hpp"

namespace poise {

/// The centre first, then a cross of `reach` cells each way, with or without the cells at its
/// inner corners. On a short axis, no two offsets lead to the same cell.
std::vector<Index> offsets_within(const Lattice& lattice, int reach, bool corners);

/// No cell's offsets lead to two cells of one colour. A colour follows from the global index, so
/// it does not depend on the ranks.
struct Colouring {
  Colouring(const Lattice& lattice, const std::vector<Index>& offsets);

  [[nodiscard]] int operator()(const Index& cell) const {
    const int place = cell[0] * slopes_[0] + cell[1] * slopes_[1] + cell[2] * slopes_[2];
    return place < regular_ ? place % period_ : period_ + place - regular_;
  }

  int count;

 private:
  Index slopes_{};
  int period_;
  int regular_ = std::numeric_limits<int>::max();  ///< cells from here on have a colour each
};

}  // namespace poise
