// Carries a flow onto a grid of the same extent, with other numbers of cells.
#pragma once

#include "regrid/samples.hpp"

namespace poise {

/// Each new cell takes the mass-weighted mean of the old cells' slopes over its own extent. All
/// else is measured from the new background, which has its own, sharper edges. Called on all ranks.
void remap(const Model& from, const Flow& flow, const FlowCharacter& character, const Model& to,
           Out state);

/// The `excess_totals`, less the energy of the physics' fields. Called on all ranks.
std::vector<double> gas_totals(const Model& model, In state);

double volume_of(const Model& model);

/// Gives a state the `gas_totals` of another grid, in proportion to the volumes of the two: a
/// curved grid's flat faces enclose more, the finer it is. Called on all ranks.
void match_totals(const Model& from, const std::vector<double>& before, const Model& to, Out state);

}  // namespace poise
