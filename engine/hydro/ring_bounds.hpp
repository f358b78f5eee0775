// The polar filter rings round sharp fronts. So the species of a filtered ring are drawn towards
// their means until they are within bounds (Zhang and Shu 2010, J. Comput. Phys. 229, 3091). That
// changes no total, no sum of mass fractions, and to first order no pressure and no buoyancy.
#pragma once

#include "background/model.hpp"

namespace poise {

/// Keeps the species of `state` within the extremes that they have in `bounding`. Does nothing
/// unless some rings are filtered and the reconstruction bounds species. Called on all ranks.
void bound_rings(const Model& model, In bounding, Out state);

}  // namespace poise
