// A background that follows the star: it takes up the horizontal mean of the deviations.
#pragma once

#include "hydro/primitives.hpp"

namespace poise {

/// The shift that takes up the means of the loaded state, if the density, the pressure or a species
/// has drifted by more than `threshold` in any layer. Called on all ranks.
std::optional<BackgroundShift> follow_mean(const Equilibrium& model, const Flow& flow,
                                           double threshold);

/// Expresses a state against another background. No cell's mass, momentum, energy or species
/// change.
void rebase(const Equilibrium& from, const Equilibrium& to, Out state);

}  // namespace poise
