// What step control needs to know of a state.
#pragma once

#include "hydro/residual.hpp"

namespace poise {

struct SignalSpeeds {
  /// Whether density and pressure are positive, and all is finite. If not, the rest means nothing.
  bool physical = false;
  double mach = 0;  ///< the largest
  /// Cells crossed in a second, at most, along any axis: by the flow with the physics' waves, and
  /// by sound carried with those.
  double advection = 0;
  double sound = 0;
  bool signals = false;  ///< there are such waves
};

/// All functions are called on all ranks.
class SpeedFinder {
 public:
  explicit SpeedFinder(Residual& residual);

  /// Loads a state into the residual, and finds its speeds. `kept` is as in Terms.
  SignalSpeeds load(In state, In kept, bool only_heat_is_new = false);
  /// The paper's CFL_ug for the loaded state: the shortest time in which the flow and free fall
  /// together move anything by `cfl` cells.
  [[nodiscard]] double free_fall_step(double cfl);

  [[nodiscard]] int axes() const { return residual_->model().block.axes; }

 private:
  void plan_ahead(In state, int row);
  void look_at_physics(const Index& start, In kept);

  Residual* residual_;
  std::vector<std::size_t> signalling_;  ///< the physics that carries signals
  std::vector<In> fields_;
  Rows rows_;
  Lookahead lookahead_;
};

}  // namespace poise
