// The flow at the points `output.probes`.
#pragma once

#include "diagnostics/fields.hpp"
#include "time/simulation.hpp"

namespace poise {

/// All functions are called on all ranks.
class Probes {
 public:
  /// Throws InputError for a point outside the grid.
  Probes(const Case& setup, const Model& model);

  [[nodiscard]] bool empty() const { return cells_.empty(); }
  [[nodiscard]] Figures row(const Simulation& simulation) const;

 private:
  std::vector<Index> cells_;  ///< local, so that only one rank owns each
  std::vector<OutputField> fields_;
};

}  // namespace poise
