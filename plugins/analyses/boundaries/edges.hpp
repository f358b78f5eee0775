// Where convection ends, from profiles against ascending heights. NaN means nowhere.
#pragma once

#include <array>
#include <vector>

namespace edges {

using Profile = std::vector<double>;

struct Edge {
  double height = 0;
  /// Whether it is only how far the plumes get, in stable gas that has no peak of N^2 to end at.
  bool is_reach = false;
};

/// The bottom and top of the zone around the fastest layer that is not stable. A plume of speed w
/// comes to rest where the integral of N over height is w, so those of three times the rms speed
/// reach so far. The zone ends at the highest peak of N^2 within that reach, or else at its end.
std::array<Edge, 2> convection_zone(const Profile& heights,
                                    const Profile& buoyancy_frequency_squared,
                                    const Profile& vertical_speed);

/// The height at which the profiles together change most steeply.
double steepest_change(const Profile& heights, const std::vector<Profile>& profiles);

}  // namespace edges
