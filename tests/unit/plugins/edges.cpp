// NOLINTNEXTLINE(bugprone-suspicious-include): it is built into a plugin only.
#include "../../../plugins/analyses/boundaries/edges.cpp"

#include <doctest/doctest.h>

TEST_CASE("an edge is a peak of N^2, or else only the plumes' reach") {
  edges::Profile heights;
  edges::Profile speed;
  edges::Profile step;
  edges::Profile ramp;
  for (int n = 0; n < 40; ++n) {
    heights.push_back(n);
    speed.push_back(n < 20 ? 1 : 0.01);
    step.push_back(n < 20 ? 0 : n == 20 ? 100 : 10);
    ramp.push_back(n < 20 ? 0 : 0.01 * (n - 19));
  }
  const auto [wall, peak] = edges::convection_zone(heights, step, speed);
  CHECK_FALSE(wall.is_reach);
  CHECK_FALSE(peak.is_reach);
  CHECK(peak.height == doctest::Approx(20).epsilon(0.05));
  const edges::Edge reach = edges::convection_zone(heights, ramp, speed)[1];
  CHECK(reach.is_reach);
  CHECK(reach.height > 22);
}
