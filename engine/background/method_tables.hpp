// Shows the background to the balancing method, and keeps what the method works out from it. All
// of this is called on all ranks.
#pragma once

#include "background/model.hpp"

namespace poise {

/// The shift and the slope of each cell's EnthalpyLine, ghosts included.
PaddedFields enthalpy_lines(const Model& model);

struct MethodTables {
  /// `mixed` is BackgroundCell::mixed for each layer, or empty.
  MethodTables(const Model& model, std::span<const double> mixed);

  RowPool pool;  ///< their own, since they are made anew as the mixing goes on
  RowTable cells;
  std::array<RowTable, 3> faces;
  /// See resting_species.hpp.
  std::array<std::optional<RowTable>, 3> resting_species;
};

}  // namespace poise
