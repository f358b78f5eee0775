// Inverts P exactly on any grid, by sparse elimination. That suits 1D and 2D grids, and 3D
// ones that are small or have a RingSymmetry.
#pragma once

#include "solver/preconditioner.hpp"
#include "solver/stencil/stencil.hpp"

namespace poise {

/// Null, on all ranks, if the factors would take too much memory or time. Otherwise it
/// takes over `jacobian`.
std::unique_ptr<Preconditioner> make_direct_preconditioner(const Linearization& linearization,
                                                           StencilMatrix& jacobian);

}  // namespace poise
