// The filters at the poles and the centre ring round sharp fronts, so what they have done to the
// species is brought back within bounds. That changes no total of a layer, no sum of mass
// fractions, and to first order no pressure and no buoyancy.
#pragma once

#include "background/model.hpp"

namespace poise {

/// Keeps the species of `state` within the extremes that they have in `bounding`. Does nothing
/// unless something is filtered and the reconstruction bounds species. Called on all ranks.
void bound_species(const Model& model, In bounding, Out state);

}  // namespace poise
