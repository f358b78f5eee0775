// Cartesian momentum moves from one cell's centre to the next, and so each flux exerts a torque.
// This takes that off again, as a mean round each ring. A uniform flow has no such mean, and stays
// exact.
#pragma once

#include "background/equilibrium.hpp"
#include "hydro/divergence.hpp"

namespace poise {

class RingTorques {
 public:
  explicit RingTorques(const Equilibrium& model)
      : model_(&model), lacking_(model.block, model.turning.rings()) {}

  /// Notes what a row lacks. `fluxes` are as for the Divergence.
  void add(const Index& start, const CellFaces& fluxes);
  /// Adds `factor` times the forces to a vector, and forgets them. Called on all ranks.
  void release(double factor, Out result);

 private:
  const Equilibrium* model_;
  Rows lacking_;  ///< by ring
};

}  // namespace poise
