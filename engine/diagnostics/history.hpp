// The rows of history.csv.
#pragma once

#include "diagnostics/species_range.hpp"
#include "time/simulation.hpp"

namespace poise {

class History {
 public:
  /// Called on all ranks.
  Figures row(const Simulation& simulation, const Host& host);
  void serialize(const Archive& archive) { species_.serialize(archive); }

 private:
  SpeciesRange species_;
  /// The background's totals, in the order of hydro/totals.hpp, after so many of its updates.
  std::vector<double> background_;
  long long updates_ = -1;
};

}  // namespace poise
