#include "run/schedule.hpp"

#include <doctest/doctest.h>

#include "fixtures/cases.hpp"

namespace poise {
namespace {

TEST_CASE("a run pauses at the multiples of its intervals, but not a sliver before its end") {
  const Case setup = test::resolve(
      test::still_gas, {"time.end=20.001", "output.interval=10", "output.profile_interval=4"});
  Counters counters{Equations(setup)};
  counters.dt = 1;
  std::vector<double> times;
  while (fraction_done(setup, counters) < 1) {
    times.push_back(counters.time = next_stops(setup.settings, counters).profiles);
  }
  CHECK(times == std::vector<double>{4, 8, 10, 12, 16, 20.001});
}

}  // namespace
}  // namespace poise
