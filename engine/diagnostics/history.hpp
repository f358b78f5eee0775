// The rows of history.csv.
#pragma once

#include "diagnostics/species_range.hpp"
#include "diagnostics/spin_watch.hpp"
#include "time/simulation.hpp"

namespace poise {

class History {
 public:
  /// Called on all ranks.
  Figures row(const Simulation& simulation, const Host& host);
  /// Appends the angular momentum, unless a plugin has a column of that name. Called on all ranks.
  void add_spin(const Simulation& simulation, const Host& host, Figures& row);
  void serialize(const Archive& archive) {
    species_.serialize(archive);
    spin_.serialize(archive);
  }

 private:
  SpeciesRange species_;
  SpinWatch spin_;
  /// The background's totals, in the order of hydro/totals.hpp, after so many of its updates.
  std::vector<double> background_;
  long long updates_ = -1;
};

}  // namespace poise
