#include "time/step_control.hpp"

#include "releases/releases.hpp"

namespace poise {
namespace {

/// Automatic steps are powers of 2^(1/4), so that the preconditioner is seldom factored again.
constexpr double rungs_per_octave = 4;

double rung_below(double dt) {
  return std::exp2(std::floor(rungs_per_octave * std::log2(dt) + 1e-6) / rungs_per_octave);
}

}  // namespace

// Inertial waves turn by up to twice the frame's angle. An explicit integrator may make them grow,
// and needs far shorter steps for the same error in their energy.
StepControl::StepControl(const Settings& settings, double rotation)
    : settings_(&settings.time),
      inertial_((settings.time.implicit ? releases::inertial_leeway(settings) : 0.1) *
                settings.time.step.cfl / (2 * rotation)) {}

double StepControl::propose(SpeedFinder& finder, const SignalSpeeds& state, double longest) {
  const StepSettings& step = settings_->step;
  const double acoustic = step.cfl / (finder.axes() * state.sound);
  double dt = acoustic;
  if (step.type == "fixed") {
    dt = *step.dt;
  } else if (step.type == "cfl_u" && state.advection > 0) {
    dt = step.cfl / state.advection;
  } else if (step.type == "cfl_u" || step.type == "cfl_ug") {
    dt = finder.free_fall_step(step.cfl);
  } else if (step.type == "auto" && settings_->implicit) {
    dt = automatic(finder, state, std::min(longest, inertial_));
  } else if (constexpr double slight = 0.03; acoustic > slight * longest) {
    dt = 1 / (1 / acoustic + 1 / longest);  // Sound and stiff sources damp the same zig-zag.
  }
  if (step.type != "fixed") {
    dt = std::min(dt, inertial_);
  }
  if (shortest_ == 0) {
    shortest_ = 1e-5 * std::min(dt, acoustic);
  }
  if (ceiling_ > 4 * dt) {
    ceiling_ = std::numeric_limits<double>::infinity();
  }
  return proposed_ = std::min(dt, ceiling_);
}

double StepControl::automatic(SpeedFinder& finder, const SignalSpeeds& state,
                              double longest) const {
  const double cfl = settings_->step.cfl;
  if (proposed_ == 0) {
    const double first = finder.free_fall_step(cfl);
    return rung_below(std::min({std::isfinite(first) ? first : cfl / state.sound,
                                state.signals ? cfl / state.advection : inertial_, inertial_}));
  }
  // A flow that is still gathering speed may gain a quarter in a step.
  constexpr double most_growth = 0.25;
  const double limit =
      std::min({cfl / state.advection, most_growth / std::min(growth_rate_, bending_rate_), longest,
                ceiling_});
  // Under a steady force it grows in proportion to the time, which any step follows.
  const bool steady = bending_rate_ < 0.5 * growth_rate_;
  // Going up a rung takes a margin, or a wavering limit would change the step all the time.
  constexpr double margin = 1.03;
  const double higher = rung_below(std::min(limit / margin, (steady ? 2 : 1.5) * proposed_));
  return higher > proposed_ ? higher : rung_below(std::min(limit, proposed_));
}

double StepControl::fit(double dt, double remaining) {
  const double steps = remaining / dt;
  if (steps <= 1 + 1e-6) {
    return remaining;
  }
  return steps < 2 - 1e-6 ? remaining / 2 : dt;
}

bool StepControl::overshot(double dt, const SignalSpeeds& after) const {
  const StepSettings& step = settings_->step;
  return (step.type == "auto" || step.type == "cfl_u") && dt * after.advection > 2 * step.cfl &&
         settings_->implicit;
}

void StepControl::accept(double dt, const SignalSpeeds& after, double effort) {
  const double acceleration = peak_mach_ > 0 ? std::max(after.mach - peak_mach_, 0.0) / dt : 0;
  growth_rate_ = acceleration > 0 ? acceleration / after.mach : 0;
  bending_rate_ =
      acceleration > 0 && acceleration_ > 0
          ? std::sqrt(2 * std::abs(acceleration - acceleration_) / ((dt + taken_) * after.mach))
          : growth_rate_;
  acceleration_ = acceleration;
  taken_ = dt;
  peak_mach_ = std::max(peak_mach_, after.mach);

  constexpr double struggle = 0.5;
  constexpr double relief = 1.05;
  ceiling_ *= relief;
  if (effort > struggle && settings_->step.type == "auto") {
    ceiling_ = std::min(ceiling_, 0.85 * proposed_);
  }
  // An automatic step grows from the one that was taken, where outputs come more often than that.
  proposed_ = std::min(proposed_, 2 * dt);
}

void StepControl::reject(double dt) { ceiling_ = 0.5 * dt; }

void StepControl::serialize(const Archive& archive) {
  archive("step_control/proposed", proposed_);
  archive("step_control/shortest", shortest_);
  archive("step_control/ceiling", ceiling_);
  archive("step_control/peak_mach", peak_mach_);
  archive("step_control/growth_rate", growth_rate_);
  archive("step_control/bending_rate", bending_rate_);
  archive("step_control/acceleration", acceleration_);
  archive("step_control/taken", taken_);
}

}  // namespace poise
