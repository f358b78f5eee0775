// The terms of each layer's energy budget, taken from the scheme's own face fluxes and sources.
#pragma once

#include "hydro/residual.hpp"

namespace poise {

struct EnergyBudget {
  /// Of the state that `residual` has loaded, with `kept` as in Terms. Called on all ranks.
  EnergyBudget(Residual& residual, double time, In kept);

  /// Upward through the boundaries of the layers, of which there is one more than there are layers;
  /// g/s and erg/s. The last four add up to all the energy that crosses.
  std::vector<double> mass_flow;
  std::vector<double> mean_flow;   ///< the mass flow times the mean enthalpy and potential there
  std::vector<double> convective;  ///< what else the flow carries, but for its kinetic energy
  std::vector<double> kinetic;
  std::vector<double> conductive;
  /// What the sources and the side boundaries give each layer, erg/s.
  std::vector<double> heating;
};

}  // namespace poise
