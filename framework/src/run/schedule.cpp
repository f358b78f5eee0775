#include "run/schedule.hpp"

namespace poise {

double next_stop(const Settings& settings, const Tally& tally) {
  const double end = settings.time.end.value_or(std::numeric_limits<double>::infinity());
  if (!settings.output.interval) {
    return end;
  }
  // A snapshot that lies only a sliver of a step from the start or the end merges with that.
  const double interval = *settings.output.interval;
  const double sliver = std::min(0.01 * interval, tally.dt > 0 ? 0.05 * tally.dt : interval);
  const double next = interval * (std::floor((tally.time + sliver) / interval) + 1);
  return next < end - sliver ? next : end;
}

double fraction_done(const Case& setup, const Tally& tally) {
  const std::optional<double>& end = setup.settings.time.end;
  if (!end) {
    return setup.problem->progress().value_or(0);
  }
  return tally.time >= *end ? 1 : tally.time / *end;
}

}  // namespace poise
