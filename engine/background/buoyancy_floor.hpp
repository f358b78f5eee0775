// Low-Mach fluxes hardly damp a gravity wave that zig-zags vertically, and in stable layers it
// grows. The cure is a momentum flux -(C/2) N dy rho0 (v_right - v_left), with C the case's
// `buoyancy_floor`, on the faces across the stratification: on all faces, without a vertical axis.
#pragma once

#include "background/model.hpp"

namespace poise {

/// For each axis, the coefficient of the velocity jump if there is one. Called on all ranks.
std::array<std::optional<RowTable>, 3> buoyancy_floor(const Model& model);

}  // namespace poise
