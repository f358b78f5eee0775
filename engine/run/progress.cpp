#include "run/progress.hpp"

#include <unistd.h>

#include <iostream>
#include <sstream>

#include "run/schedule.hpp"

namespace poise {
namespace {

bool on_terminal() { return isatty(STDERR_FILENO) != 0; }

std::string duration_text(double seconds) {
  const auto [unit, name] = seconds < 120      ? std::pair(1, " s")
                            : seconds < 7200   ? std::pair(60, " min")
                            : seconds < 172800 ? std::pair(3600, " h")
                                               : std::pair(86400, " days");
  std::ostringstream text;
  text << std::ceil(seconds / unit) << name;
  return text.str();
}

}  // namespace

void Progress::update(const Simulation& simulation) {
  if (!shown_) {
    return;
  }
  const double elapsed = watch_.seconds();
  forecast_.note(elapsed, fraction_done(simulation.setup(), simulation.counters()));
  if (elapsed < due_) {
    return;
  }
  const std::optional<double> seconds = forecast_.seconds_left();
  const std::string left = seconds ? "  " + duration_text(*seconds) + " left" : "";
  // A warning that follows on a terminal then starts at the margin.
  show(simulation, left + (on_terminal() ? "\r" : "\n"));
  due_ = elapsed + (on_terminal() ? 0.2 : std::clamp(0.2 * elapsed, 2.0, 60.0));
}

void Progress::finish(const Simulation& simulation) const {
  if (shown_) {
    show(simulation, "\n");
  }
}

void Progress::show(const Simulation& simulation, const std::string& ending) const {
  const Counters& counters = simulation.counters();
  const double fraction = std::min(fraction_done(simulation.setup(), counters), 1.0);
  const char* unit = simulation.setup().settings.units == "cgs" ? " s" : "";
  std::ostringstream line;
  line << (on_terminal() ? "\033[K" : "") << "time " << counters.time << unit << " ("
       << std::floor(100 * fraction) << "%)  step " << counters.steps;
  line.precision(3);
  line << "  dt " << counters.dt << unit << "  Mach " << simulation.mach() << ending;
  std::cerr << line.str();
}

}  // namespace poise
