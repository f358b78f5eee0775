// The angular momentum about the frame's axis, or else about z, as one who does not turn sees it.
#pragma once

#include "background/equilibrium.hpp"

namespace poise {

/// Less that of the problem's background; g cm^2/s.
struct AngularMomentum {
  /// Of a state on any grid of two or three dimensions. Called on all ranks.
  AngularMomentum(const Equilibrium& model, In state);

  double net = 0;
  /// The sums of its size over the rings, or on a grid without those the layers, and over the
  /// cells.
  double in_rings = 0;
  double in_cells = 0;
};

/// Turns the gas on a round grid rigidly about z, which gives it angular momentum.
class RigidRotation {
 public:
  /// Called on all ranks.
  explicit RigidRotation(const Equilibrium& model);

  /// The total energy stays as it is.
  void add(double angular_momentum, Out state) const;

 private:
  const Equilibrium* model_;
  double inertia_ = 0;
};

}  // namespace poise
