#include "diagnostics/boundaries.hpp"

#include <algorithm>
#include <cmath>

namespace poise {

std::pair<double, double> convection_zone(std::span<const double> heights,
                                          std::span<const double> buoyancy_frequency_squared,
                                          std::span<const double> vertical_speed) {
  const int count = static_cast<int>(heights.size());
  // In a gas at rest, the least noise would otherwise count as a stable layer.
  const double noise = 1e-8 * std::max(std::ranges::max(buoyancy_frequency_squared), 0.0);
  const auto frequency = [&](int n) {
    return std::sqrt(std::max(buoyancy_frequency_squared[n] - noise, 0.0));
  };
  int fastest = -1;
  for (int n = 0; n < count; ++n) {
    if (frequency(n) == 0 && (fastest < 0 || vertical_speed[n] > vertical_speed[fastest])) {
      fastest = n;
    }
  }
  if (fastest < 0) {
    return {std::nan(""), std::nan("")};
  }
  const auto end = [&](int direction) {
    double speed = 3 * vertical_speed[fastest];
    int n = fastest;
    for (; 0 <= n + direction && n + direction < count; n += direction) {
      const double rise = heights[n + direction] - heights[n];
      const double braking = 0.5 * (frequency(n) + frequency(n + direction)) * std::abs(rise);
      if (braking > speed) {
        return heights[n] + rise * speed / braking;
      }
      speed -= braking;
    }
    return heights[n];
  };
  return {end(-1), end(1)};
}

double steepest_change(std::span<const double> heights,
                       const std::vector<std::vector<double>>& profiles) {
  constexpr double rounding = 1e-12;
  std::vector<double> slopes(heights.size() - 1);
  for (std::size_t n = 0; n < slopes.size(); ++n) {
    for (const std::vector<double>& profile : profiles) {
      const double change = std::abs(profile[n + 1] - profile[n]);
      slopes[n] += change > rounding * std::abs(profile[n]) ? change : 0;
    }
    slopes[n] /= heights[n + 1] - heights[n];
  }
  const std::size_t n = std::max_element(slopes.begin(), slopes.end()) - slopes.begin();
  if (slopes.empty() || slopes[n] == 0) {
    return std::nan("");
  }
  // The vertex of a parabola through three slopes moves smoothly from layer to layer.
  double place = 0.5;
  if (n > 0 && n + 1 < slopes.size()) {
    const double left = slopes[n] - slopes[n - 1];
    place = left / (left + slopes[n] - slopes[n + 1]);
  }
  return std::lerp(heights[n], heights[n + 1], place);
}

}  // namespace poise
