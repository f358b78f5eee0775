// How fast the sources and the physics can change a state, which bounds an explicit step. It is
// found by probing, so it holds for any plugin.
#pragma once

#include "hydro/residual.hpp"

namespace poise {

/// Whether there are terms that could be.
bool may_be_stiff(const Model& model);

/// The size of the largest eigenvalue of their Jacobian, 1/s. Called on all ranks, and
/// leaves another state loaded.
double source_stiffness(Residual& residual, In state, double time, In kept);

}  // namespace poise
