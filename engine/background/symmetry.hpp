// Whether the background shares a symmetry of the grid.
#pragma once

#include "background/equilibrium.hpp"

namespace poise {

/// Whether it is the same all along the given axes, when its vectors turn with the grid's frame.
/// Called on all ranks. Only cells on one rank are compared.
bool background_repeats(const Equilibrium& model, std::span<const int> axes);

}  // namespace poise
