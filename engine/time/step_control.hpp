// Chooses the length of each step.
#pragma once

#include <limits>

#include "background/saved_state.hpp"
#include "time/signal_speeds.hpp"

namespace poise {

class StepControl {
 public:
  /// `rotation` is the size of the frame's angular velocity.
  StepControl(const Settings& settings, double rotation);

  /// The step for the state that the finder has loaded, if no output were due. It is infinite if
  /// nothing limits it. `longest` binds automatic steps alone. Called on all ranks.
  [[nodiscard]] double propose(SpeedFinder& finder, const SignalSpeeds& state, double longest);
  /// Shortens a step so that `remaining` is used up exactly, and with no sliver left over.
  [[nodiscard]] static double fit(double dt, double remaining);

  /// Whether a step has carried the flow much further than was meant.
  [[nodiscard]] bool overshot(double dt, const SignalSpeeds& after) const;
  void accept(double dt, const SignalSpeeds& after, double effort);
  void reject(double dt);
  /// Whether a step is so short that the run will never end.
  [[nodiscard]] bool collapsed(double dt) const { return !(dt > shortest_); }

  void serialize(const Archive& archive);

 private:
  [[nodiscard]] double automatic(SpeedFinder& finder, const SignalSpeeds& state,
                                 double longest) const;

  const TimeSettings* settings_;
  double inertial_;  ///< the longest step that follows the frame
  double proposed_ = 0;
  double shortest_ = 0;
  /// Set after a failure or a struggle, and lifted gradually.
  double ceiling_ = std::numeric_limits<double>::infinity();
  double taken_ = 0;  ///< the last step
  /// The highest Mach number so far, M. Its two rates are the same if it grows exponentially.
  double peak_mach_ = 0;
  double acceleration_ = 0;  ///< M'
  double growth_rate_ = 0;   ///< M'/M
  double bending_rate_ = 0;  ///< the square root of |M''|/M
};

}  // namespace poise
