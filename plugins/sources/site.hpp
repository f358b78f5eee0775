// A site at which to ask a problem whether it has a profile.
#pragma once

#include <poise/grid.hpp>

namespace sources {

inline poise::Site middle_of(const poise::Grid& grid) {
  const poise::Vec3 middle{0.5, 0.5, 0.5};
  const double height = grid.height(middle);
  return {grid.position(middle), height, grid.up(middle), height, height};
}

}  // namespace sources
