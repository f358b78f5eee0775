#include "time/counters.hpp"

#include <algorithm>
#include <utility>

#include "releases/releases.hpp"

namespace poise {

Counters::Counters(const Equations& equations) {
  for (const std::string& name : Timers::names(equations)) {
    seconds.emplace_back(name, 0);
  }
  for (const std::string& name : releases::ever_timed()) {
    if (std::ranges::count(seconds, name, &Figures::value_type::first) == 0) {
      seconds.emplace_back(name, 0);
    }
  }
}

void Counters::collect(Scheme& scheme) {
  rhs_evaluations += std::exchange(scheme.residual.evaluations, 0);
  if (StageSolver* solver = scheme.stepper.solver()) {
    const Iterations more = std::exchange(solver->iterations, {});
    solver_iterations += more.nonlinear();
    for (const auto& [name, kind] : Iterations::kinds) {
      iterations.*kind += more.*kind;
    }
  }
  for (std::size_t part = 0; double& spent : scheme.residual.timers.seconds) {
    seconds[part++].second += std::exchange(spent, 0);
  }
}

void Counters::serialize(const Archive& archive) {
  // These names are part of the checkpoint's format.
  archive("tally/time", time);
  archive("tally/dt", dt);
  archive("tally/steps", steps);
  archive("tally/rejected_steps", rejected_steps);
  archive("tally/rhs_evaluations", rhs_evaluations);
  archive("tally/solver_iterations", solver_iterations);
  for (const auto& [name, kind] : Iterations::kinds) {
    archive(std::string("tally/iterations_") + name, iterations.*kind);
  }
  archive("tally/background_updates", background_updates);
  archive("tally/wall_heat", wall_heat);
  archive("tally/solve_seconds", solve_seconds);
  for (auto& [name, spent] : seconds) {
    archive("tally/seconds_" + name, spent);
  }
}

}  // namespace poise
