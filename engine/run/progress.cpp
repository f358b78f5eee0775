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
  if (!shown_ || watch_.seconds() < due_) {
    return;
  }
  const double fraction = fraction_done(simulation.setup(), simulation.counters());
  if (!first_fraction_) {
    first_fraction_ = fraction;
    watch_ = {};
  }
  const double elapsed = watch_.seconds();
  const double gained = fraction - *first_fraction_;
  const std::string left =
      gained > 0 ? "  " + duration_text(elapsed * (1 - fraction) / gained) + " left" : "";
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
