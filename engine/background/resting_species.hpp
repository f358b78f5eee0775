// A limiter gives the two sides of a face different compositions even in the background at rest.
// The least wave then mixes the species, far faster than its energy could. For a method that
// `balances_species`, both sides are moved onto one composition, as far as their bounds allow.
#pragma once

#include "background/model.hpp"

namespace poise {

/// Where each of the values for a face stands.
namespace resting {
/// The heat of ions and of electrons.
inline constexpr int ion_heat = 0;
inline constexpr int electron_heat = 1;
/// What to add to a species on the left side; that for the right follows.
constexpr int correction(int species) { return 2 + 2 * species; }
}  // namespace resting

/// Whether the model needs any of this.
bool keeps_species_at_rest(const Model& model);

/// Appends a face's values. `mixed` is the share of the background that is gone there.
void resting_values(const Model& model, const Index& face, int axis, double mixed,
                    std::vector<double>& values);

/// Adds the `corrections` to the two `sides` of a row of faces, but not beyond the bounds that the
/// `cells` of the stencil set.
void correct_species(int count, const Stencil& cells, int reach, std::array<In, 2> corrections,
                     std::array<Out, 2> sides);

}  // namespace poise
