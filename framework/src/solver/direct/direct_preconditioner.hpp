// Inverts P exactly on any grid, by sparse elimination. That suits 1D, 2D and small 3D grids.
#pragma once

#include "solver/preconditioner.hpp"

namespace poise {

/// Null, on all ranks, if the factors would take too much memory or time.
std::unique_ptr<Preconditioner> make_direct_preconditioner(Linearization& linearization);

}  // namespace poise
