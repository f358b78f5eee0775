// Where convection ends, from profiles against ascending heights. NaN means nowhere.
#pragma once

#include <span>
#include <utility>
#include <vector>

namespace poise {

/// The bottom and top of the zone around the fastest layer that is not stable. A plume of speed w
/// comes to rest where the integral of N over height is w, and the zone ends where that is three
/// times the rms speed.
std::pair<double, double> convection_zone(std::span<const double> heights,
                                          std::span<const double> buoyancy_frequency_squared,
                                          std::span<const double> vertical_speed);

/// The height at which the profiles together change most steeply.
double steepest_change(std::span<const double> heights,
                       const std::vector<std::vector<double>>& profiles);

}  // namespace poise
