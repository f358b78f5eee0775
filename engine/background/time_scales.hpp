// The background's time scales, in seconds (Edelmann et al. 2021). Called on all ranks.
#pragma once

#include "background/equilibrium.hpp"

namespace poise {

/// t_BV: the shortest period of buoyancy oscillations. Infinite if no cell is stable.
double brunt_vaisala_time(const Equilibrium& model);
/// t_SC: the time that sound takes up and down the fastest column. Without a vertical axis, it
/// travels at the mean of each layer.
double sound_crossing_time(const Equilibrium& model);

}  // namespace poise
