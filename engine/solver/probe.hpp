// Finds the entries of a linear operator on the grid, from its products with a few vectors.
#pragma once

#include <functional>

#include "poise/preconditioner.hpp"

namespace poise {

/// Both vectors are laid out as [row][unknown][cell].
using Product = std::function<void(In seed, Out response)>;

struct Section {
  std::span<const int> axes;
  int start;
  /// If not zero, the operator also couples cells that lie so much further along the first of them.
  int far = 0;
};

/// As `Jacobian::section`. Without axes it is the whole stencil, and to save memory `take` gets the
/// terms of one column at a time. Called on all ranks.
void probe(const StageGrid& stage, const Product& product, const Section& section,
           const std::function<void(std::vector<Coupling>&)>& take);

}  // namespace poise
