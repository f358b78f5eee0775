#include "time/failure.hpp"

#include <sstream>

#include "text/words.hpp"

namespace poise {

std::string explain_failure(const Simulation& simulation, double dt,
                            const std::optional<Fault>& fault) {
  const Model& model = simulation.model();
  const Communicator& ranks = model.mesh.ranks;
  const Counters& counters = simulation.counters();
  std::ostringstream where;
  // Without a fault, the step has followed a runaway, which is where signals are fastest.
  const FlowView view = simulation.flow();
  std::pair<Index, double> fastest{{}, -1};
  for (int row = 0; row < view.rows(); ++row) {
    const FlowRow cells = view.row(row);
    for (int i = 0; i < cells.count; ++i) {
      const double speed = norm(cells.velocity(i)) + cells.sound_speed[i];
      fastest = speed > fastest.second ? std::pair(shifted(model.block.row_start(row), 0, i), speed)
                                       : fastest;
    }
  }
  const bool leads = ranks.max(fastest.second) == fastest.second;
  if (ranks.any(fault.has_value()) ? fault.has_value() : leads) {
    const Index cell = fault ? fault->cell : fastest.first;
    const int i = cell[0];
    const FlowRow cells = view.row(model.block.row(cell));
    where << model.mesh.describe(model.block.global(cell)) << ": "
          << (fault ? fault->cause
                    : "signals are fastest here, with " + model.equations.flux.label() + " and " +
                          model.equations.eos.label())
          << ". The cell's last good state: density " << cells.density(i) << " g/cm^3, pressure "
          << cells.pressure(i) << " erg/cm^3, temperature "
          << cells.background.temperature[i] + cells.deviation.temperature[i] << " K, Mach number "
          << cells.mach(i);
  }
  std::ostringstream message;
  message << "step " << counters.steps + 1 << " at time " << counters.time << " s ";
  if (std::isfinite(counters.time + dt)) {
    message << "collapsed to dt = " << dt << " s in " << ranks.first(where.str());
  } else {
    message
        << "has nothing to limit its length, as nothing moves; set time.end or a fixed time.step";
  }
  return message.str();
}

void require_precision(const Simulation& simulation, const SignalSpeeds& state, double dt) {
  const Counters& counters = simulation.counters();
  const TimeSettings& time = simulation.setup().settings.time;
  // Nothing but rounding makes the solver fail again and again in a flow that hardly moves.
  const bool held = time.implicit && time.step.type == "auto" && counters.steps >= 300 &&
                    counters.rejected_steps >= 5 && dt * state.sound > 1e4 &&
                    dt * state.advection < 1e-5;
  const double steps_left = time.end ? (*time.end - counters.time) / dt : 0;
  if (held && steps_left > 2e4) {
    std::ostringstream message;
    message.precision(2);
    message << "the flow is too slow for double precision: at Mach " << state.mach
            << ", rounding keeps the implicit solver from converging with steps over " << dt
            << " s, in which the flow crosses " << dt * state.advection << " cells. About "
            << steps_left << " more would be needed. Slow flows scale with their driving, so run a "
            << "faster one and scale the result; or set a fixed time.step to go on regardless";
    throw SharedError(message.str());
  }
}

void require_progress(const Simulation& simulation, const SignalSpeeds& state, double dt) {
  const Counters& counters = simulation.counters();
  const TimeSettings& time = simulation.setup().settings.time;
  if (!state.signals || !time.implicit || time.step.type != "auto" || time.max_steps ||
      counters.steps < 200 || dt * state.advection < 0.1 * time.step.cfl ||
      state.advection < 10 * state.mach * state.sound) {
    return;
  }
  // A flow that starts from rest makes its way as the square of the time.
  const double steps_left = time.end
                                ? (*time.end - counters.time) / dt
                                : static_cast<double>(counters.steps) /
                                      std::sqrt(simulation.setup().problem->progress().value_or(1));
  if (steps_left > 1e7) {
    std::vector<std::string> names;
    for (const Chosen<Physics>& physics : simulation.setup().physics) {
      if (physics->traits().carries_signals) {
        names.push_back(physics.label());
      }
    }
    std::ostringstream message;
    message.precision(2);
    message << "the step has collapsed to " << dt << " s, since it follows the waves of "
            << join(names)
            << ", which are far faster than the flow. Over 1e7 more would be needed. "
            << "Weaken what carries those waves; or set time.max_steps to go on regardless";
    throw SharedError(message.str());
  }
}

}  // namespace poise
