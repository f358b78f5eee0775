// The rows of history.csv.
#pragma once

#include "time/simulation.hpp"

namespace poise {

class History {
 public:
  /// Called on all ranks.
  Figures row(const Simulation& simulation);

 private:
  /// The background's totals, in the order of hydro/totals.hpp, after so many of its updates.
  std::vector<double> background_;
  long long updates_ = -1;
};

}  // namespace poise
