#include "solver/colouring.hpp"

#include <algorithm>
#include <set>

namespace poise {
namespace {

/// The differences between the indices of any two cells that one cell's offsets lead to.
std::set<Index> conflicts(const Lattice& lattice, const std::vector<Index>& offsets) {
  std::set<Index> differences;
  for (const Index& one : offsets) {
    for (const Index& other : offsets) {
      if (one > other) {
        differences.insert({one[0] - other[0], one[1] - other[1], one[2] - other[2]});
      }
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    for (const Index& difference : std::set(differences)) {
      if (lattice.periodic[axis] && difference[axis] != 0) {
        const int period = lattice.cells[axis];
        differences.insert(shifted(difference, axis, difference[axis] > 0 ? -period : period));
      }
    }
  }
  return differences;
}

}  // namespace

std::vector<Index> offsets_within(const Lattice& lattice, int reach, bool corners) {
  const Index& cells = lattice.cells;
  std::vector<Index> found(1);
  Box{{-reach, -reach, -reach}, {reach + 1, reach + 1, reach + 1}}.for_each(
      [&](const Index& offset) {
        int axes = 0;
        int length = 0;
        for (int axis = 0; axis < 3; ++axis) {
          const int step = offset[axis];
          if (lattice.periodic[axis] ? 2 * step <= -cells[axis] || 2 * step > cells[axis]
                                     : std::abs(step) >= cells[axis]) {
            return;
          }
          axes += step != 0 ? 1 : 0;
          length += std::abs(step);
        }
        if (axes == 1 || (corners && axes == 2 && length == 2)) {
          found.push_back(offset);
        }
      });
  return found;
}

Colouring::Colouring(const Lattice& lattice, const std::vector<Index>& offsets)
    : count(static_cast<int>(offsets.size())), period_(count) {
  for (int axis = 0; axis < 3; ++axis) {
    // On a loop, the cells that are left over after whole periods close it.
    if (const int length = lattice.cells[axis];
        lattice.periodic[axis] && length == lattice.global_count()) {
      slopes_[axis] = 1;
      regular_ = length / period_ * period_;
      count += length - regular_;
      return;
    }
  }
  const std::set<Index> differences = conflicts(lattice, offsets);
  for (;; period_ = ++count) {
    Box candidates;
    for (int axis = 0; axis < 3; ++axis) {
      candidates.upper[axis] = lattice.cells[axis] > 1 ? count : 1;
    }
    bool found = false;
    candidates.for_each([&](const Index& candidate) {
      if (!found) {
        slopes_ = candidate;
        found = std::none_of(differences.begin(), differences.end(),
                             [&](const Index& difference) { return (*this)(difference) == 0; });
      }
    });
    if (found) {
      return;
    }
  }
}

}  // namespace poise
