// Sites at which to ask a problem about its profiles.
#pragma once

#include <poise/grid.hpp>

namespace sources {

inline poise::Site site_at(const poise::Grid& grid, const poise::Vec3& fraction) {
  const double height = grid.height(fraction);
  return {grid.position(fraction), height, grid.up(fraction), height, height};
}

inline poise::Site middle_of(const poise::Grid& grid) { return site_at(grid, {0.5, 0.5, 0.5}); }

/// From one corner to the other, so that they cover all heights.
inline std::vector<poise::Site> along_diagonal(const poise::Grid& grid) {
  constexpr int count = 200;
  std::vector<poise::Site> sites;
  sites.reserve(count);
  for (int n = 0; n < count; ++n) {
    sites.push_back(site_at(grid, (n + 0.5) / count * poise::Vec3{1, 1, 1}));
  }
  return sites;
}

}  // namespace sources
