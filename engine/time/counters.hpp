// What a run has done since it began, across restarts.
#pragma once

#include "time/scheme.hpp"

namespace poise {

struct Counters {
  explicit Counters(const Equations& equations);

  double time = 0;
  double dt = 0;  ///< of the last step
  long long steps = 0;
  long long rejected_steps = 0;
  long long rhs_evaluations = 0;
  /// Nonlinear ones. A run of an earlier release knows their kinds only from where it resumed.
  long long solver_iterations = 0;
  Iterations iterations;
  long long background_updates = 0;
  double wall_heat = 0;  ///< as in Flow
  /// Seconds in steps, and how they divide.
  double solve_seconds = 0;
  Figures seconds;

  /// Takes over what the scheme has counted.
  void collect(Scheme& scheme);
  void serialize(const Archive& archive);
};

}  // namespace poise
