// The field that a run begins with. All functions are called on all ranks, and give bounding faces.
#pragma once

#include "workshop.hpp"

namespace magnetic {

/// Throws InputError if the grid cannot hold it.
void require_uniform_fits(const Shape& shape, const poise::Vec3& uniform);
[[nodiscard]] Arrays uniform_field(const Mesh& mesh, const poise::Vec3& uniform);

/// Whether the problem gives a vector potential.
[[nodiscard]] bool has_potential(const Shape& shape, const poise::Problem& problem);
/// Its curl.
void add_problems_field(Workshop& shop, const poise::Problem& problem, Arrays& field);

/// Smooth random waves of this rms, which vanish on the walls and are the same on any cells.
void add_seed(Workshop& shop, double rms, int seed, Arrays& field);

/// Adds what brings the field nearest to the one that `--from` has interpolated, without a
/// divergence or a change of the fluxes that the walls conserve. False if there is no such field.
bool add_carried_field(Workshop& shop, poise::PhysicsState& state, Arrays& field);

}  // namespace magnetic
