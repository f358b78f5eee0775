// A step of the field, round one of the gas. Two stages with the first velocity predict the field
// at the middle of the step, whose force then drives the gas. The last stage takes the mean
// velocity, and that same field. For advection this is the third-order Runge-Kutta method of Wicker
// and Skamarock (2002, Mon. Wea. Rev. 130, 2088), and for Alfven waves the leapfrog.
#pragma once

#include "workshop.hpp"

namespace magnetic {

/// Of the whole grid.
struct Summary {
  double energy;
  double energy_outside;  ///< beyond the insulators
  double longest_step;
};

/// All functions are called on all ranks. The workshop must outlive it.
class Stepping {
 public:
  Stepping(Workshop& shop, double diffusivity);

  /// Writes a field, from its owned faces, as the state's.
  [[nodiscard]] Summary start(poise::PhysicsState& state, Arrays field);
  /// Writes the force. Throws, as a row's failure, if the step would not be stable.
  void begin(poise::PhysicsState& state, double dt);
  /// Writes the field, and gives the gas all the energy that it has lost and that the force's work
  /// has not.
  [[nodiscard]] Summary finish(poise::PhysicsState& state, double dt);

  /// After `start` or `finish`.
  [[nodiscard]] const Arrays& field() const { return stage_.field; }

 private:
  /// The most cells that the flow and Alfven's waves cross in a second, summed over the axes.
  [[nodiscard]] double crossing(const Arrays& field) const;
  /// From the first state to `stage_`, in a share of the step, at the rate that `rated` has.
  void advance(const State& rated, double step, double share, Arrays* ideal);
  void gather_heat();
  /// Returns the factor that makes `ohmic_` the energy that resistivity has taken.
  [[nodiscard]] double gather_ohmic_heat();
  [[nodiscard]] Summary summarize() const;

  Workshop* shop_;
  double diffusivity_;
  State first_;
  State stage_;
  Gas gas_;
  Arrays gain_;
  Arrays potential_;  ///< the same, with resistivity and filters
  Arrays ideal_;
  Arrays force_;
  Array work_;
  Array heat_;
  Array ohmic_;
  double outside_ = 0;
  double crossing_ = 0;
  std::array<Measure, 3> per_width_;
  std::vector<double> most_per_width_;  ///< by layer, where short waves are filtered
};

}  // namespace magnetic
