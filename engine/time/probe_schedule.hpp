#pragma once

#include <algorithm>

#include "background/saved_state.hpp"

namespace poise {

/// Decides when the horizontal mean has moved so far that it pays to probe the Jacobian again.
class ProbeSchedule {
 public:
  /// The mean's Jacobian has more terms than the background's, so its preconditioner is dearer. One
  /// more iteration in each stage is as likely to come from the flow itself.
  [[nodiscard]] bool due() const { return steps_ >= wait_ && recent_ > 1.25 * best_ + 2; }

  void count(double evaluations) {
    constexpr double memory = 10;  // steps
    ++steps_;
    recent_ += (evaluations - recent_) / std::min(steps_, memory);
    best_ = steps_ <= memory ? recent_ : std::min(best_, recent_);
  }
  void restart() { steps_ = 0; }

  void serialize(const Archive& archive) {
    archive("integrator/steps_since_probe", steps_);
    archive("integrator/recent_evaluations", recent_);
    archive("integrator/fewest_evaluations", best_);
  }

 private:
  static constexpr double wait_ = 50;
  double steps_ = 0;
  double recent_ = 0;
  double best_ = 0;
};

}  // namespace poise
