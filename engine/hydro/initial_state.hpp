// The state that a run starts from. It depends on a cell's global index alone, so it is the same
// on any number of ranks.
#pragma once

#include "background/model.hpp"

namespace poise {

/// A cell's state less the background. It has a value for every scalar of Layout in place of the
/// species, and one for each of `Fields::evolving`.
struct CellState : Perturbation {
  std::vector<double> fields;
};

/// Uniform in [-1, 1), for a cell's number.
double random_value(int seed, long long cell);

/// What the physics gives its evolving fields at a site. Throws InputError.
std::vector<double> initial_fields(const Model& model, const Site& site);

/// The problem's perturbation, on top of the balancing method's own equilibrium if it has one.
class InitialDeviation {
 public:
  explicit InitialDeviation(const Model& model);

  /// Ghosts have one too, but no noise.
  [[nodiscard]] CellState at(const Index& global) const;

 private:
  /// Of a cell in the vertical column, which includes Dirichlet ghosts.
  [[nodiscard]] int level(const Index& cell) const;

  const Model* model_;
  int first_ = 0;  ///< the vertical index of the column's lowest cell
  std::vector<double> settled_density_;
  std::vector<double> settled_pressure_;
  std::vector<double> carried_;
};

/// `deviation` gives that of a local cell, as InitialDeviation does. Called on all ranks. Throws
/// InputError on all of them if the state is not physical.
void fill_state(const Model& model, const std::function<CellState(const Index&)>& deviation,
                Out state);
/// The same with the InitialDeviation.
void fill_initial_state(const Model& model, Out state);

}  // namespace poise
