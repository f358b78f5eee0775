#include "run/schedule.hpp"

namespace poise {

Stops next_stops(const Settings& settings, const Counters& counters) {
  // An output that lies only a sliver of a step from the start or from `end` merges with that.
  const auto next = [&](const std::optional<double>& interval, double end) {
    if (!interval) {
      return end;
    }
    const double sliver =
        std::min(0.01 * *interval, counters.dt > 0 ? 0.05 * counters.dt : *interval);
    const double time = *interval * (std::floor((counters.time + sliver) / *interval) + 1);
    return time < end - sliver ? time : end;
  };
  const double snapshot = next(settings.output.interval,
                               settings.time.end.value_or(std::numeric_limits<double>::infinity()));
  return {snapshot, next(settings.output.profile_interval, snapshot)};
}

double fraction_done(const Case& setup, const Counters& counters) {
  const std::optional<double>& end = setup.settings.time.end;
  if (!end) {
    return setup.problem->progress().value_or(0);
  }
  return counters.time >= *end ? 1 : counters.time / *end;
}

}  // namespace poise
