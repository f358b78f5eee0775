#include "edges.hpp"

#include <algorithm>
#include <cmath>

namespace edges {
namespace {

/// The vertex of a parabola through a peak and its neighbours, from 0 to 1 across the middle one.
/// It moves smoothly from layer to layer.
double vertex(double before, double peak, double after) {
  const double rise = peak - before;
  const double fall = peak - after;
  return rise + fall > 0 ? rise / (rise + fall) : 0.5;
}

Edge zone_end(const Profile& heights, const Profile& frequency, int start, int direction,
              double speed) {
  const auto inside = [&](int n) { return 0 <= n && n < std::ssize(heights); };
  const double initial = speed;
  int peak = start;
  int n = start;
  double reach = 0;
  for (; inside(n + direction); n += direction) {
    const double rise = heights[n + direction] - heights[n];
    // Central differences feel a step one layer before it.
    const double behind = frequency[n == start ? n : n - direction];
    const double braking = 0.5 * (behind + frequency[n]) * std::abs(rise);
    peak = frequency[n + direction] > frequency[peak] ? n + direction : peak;
    if (braking > speed) {
      reach = rise * speed / braking;
      break;
    }
    speed -= braking;
  }
  reach += heights[n];
  // A ripple in a zone that reaches the grid's end is no edge: plumes of twice the rms pass it.
  const bool ripple = !inside(n + direction) && speed > initial / 3;
  if (ripple || peak == start || !inside(peak + direction) ||
      frequency[peak + direction] > frequency[peak]) {
    return {reach, inside(n + direction) && initial > 0};
  }
  const auto square = [&](int k) { return frequency[k] * frequency[k]; };
  const double place =
      std::lerp((heights[peak - 1] + heights[peak]) / 2, (heights[peak] + heights[peak + 1]) / 2,
                vertex(square(peak - 1), square(peak), square(peak + 1)));
  return direction * (reach - place) < 0 ? Edge{reach, initial > 0} : Edge{place};
}

}  // namespace

std::array<Edge, 2> convection_zone(const Profile& heights,
                                    const Profile& buoyancy_frequency_squared,
                                    const Profile& vertical_speed) {
  // In a gas at rest, the least noise would otherwise count as a stable layer.
  const double noise = 1e-8 * std::max(std::ranges::max(buoyancy_frequency_squared), 0.0);
  Profile frequency;
  int fastest = -1;
  for (int n = 0; n < std::ssize(heights); ++n) {
    frequency.push_back(std::sqrt(std::max(buoyancy_frequency_squared[n] - noise, 0.0)));
    if (frequency[n] == 0 && (fastest < 0 || vertical_speed[n] > vertical_speed[fastest])) {
      fastest = n;
    }
  }
  if (fastest < 0) {
    return {Edge{std::nan("")}, Edge{std::nan("")}};
  }
  // A mixed zone is often slightly stable, and its fastest layer then is too.
  std::array<Edge, 2> ends{};
  for (double speed = vertical_speed[fastest], before = -1; speed > before;) {
    before = speed;
    ends = {zone_end(heights, frequency, fastest, -1, 3 * speed),
            zone_end(heights, frequency, fastest, 1, 3 * speed)};
    for (std::size_t n = 0; n < heights.size(); ++n) {
      if (heights[n] >= ends[0].height && heights[n] <= ends[1].height) {
        speed = std::max(speed, vertical_speed[n]);
      }
    }
  }
  return ends;
}

double steepest_change(const Profile& heights, const std::vector<Profile>& profiles) {
  constexpr double rounding = 1e-12;
  Profile slopes(heights.size() - 1);
  for (std::size_t n = 0; n < slopes.size(); ++n) {
    for (const Profile& profile : profiles) {
      const double change = std::abs(profile[n + 1] - profile[n]);
      slopes[n] += change > rounding * std::abs(profile[n]) ? change : 0;
    }
    slopes[n] /= heights[n + 1] - heights[n];
  }
  const std::size_t n = std::max_element(slopes.begin(), slopes.end()) - slopes.begin();
  if (slopes.empty() || slopes[n] == 0) {
    return std::nan("");
  }
  const bool inner = n > 0 && n + 1 < slopes.size();
  return std::lerp(heights[n], heights[n + 1],
                   inner ? vertex(slopes[n - 1], slopes[n], slopes[n + 1]) : 0.5);
}

}  // namespace edges
