// The totals that the scheme conserves.
#pragma once

#include "hydro/model.hpp"

namespace poise {

namespace total {
enum Index { mass, energy, first_scalar };
}  // namespace total

/// The integrals of a state vector's mass, energy and scalars, in that order. The energy leaves out
/// `Model::enthalpy_offset` times the mass. Called on all ranks.
std::vector<double> conserved_totals(const Model& model, In state);

/// The same with the whole energy: what a state holds beyond the model's background.
inline std::vector<double> excess_totals(const Model& model, In state) {
  std::vector<double> totals = conserved_totals(model, state);
  totals[total::energy] += model.enthalpy_offset * totals[total::mass];
  return totals;
}

}  // namespace poise
