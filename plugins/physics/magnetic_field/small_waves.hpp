// The rates of small changes to a uniform field, without the filters.
#pragma once

#include "workshop.hpp"

namespace magnetic {

/// As Physics::split_rates. Called on all ranks.
void find_rates(Workshop& shop, const poise::Vec3& uniform, double diffusivity,
                poise::PhysicsState& state);

}  // namespace magnetic
