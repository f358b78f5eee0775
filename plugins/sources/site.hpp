// Sites at which to ask a problem about its profiles.
#pragma once

#include <poise/grid.hpp>

namespace sources {

inline poise::Site middle_of(const poise::Grid& grid) { return grid.site_at({0.5, 0.5, 0.5}); }

/// From one corner to the other, so that they cover all heights.
inline std::vector<poise::Site> along_diagonal(const poise::Grid& grid) {
  constexpr int count = 200;
  std::vector<poise::Site> sites;
  sites.reserve(count);
  for (int n = 0; n < count; ++n) {
    sites.push_back(grid.site_at((n + 0.5) / count * poise::Vec3{1, 1, 1}));
  }
  return sites;
}

}  // namespace sources
