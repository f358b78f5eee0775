// Checks of the parameters that grids have in common.
#pragma once

#include <poise/grid.hpp>
#include <sstream>
#include <string>

namespace grids {

inline void require_dimension(const poise::Grid& grid, int lowest, int highest) {
  if (grid.dimension() < lowest || grid.dimension() > highest) {
    throw poise::InputError("`cells` has " + std::to_string(grid.dimension()) +
                            " entries, but this grid needs " + std::to_string(lowest) +
                            (highest > lowest ? " to " + std::to_string(highest) : ""));
  }
}

inline void require_rising(const std::string& low_key, double low, const std::string& high_key,
                           double high) {
  if (low >= high) {
    std::ostringstream message;
    message << '`' << low_key << "` is " << low << ", but must be less than `" << high_key
            << "`, which is " << high;
    throw poise::InputError(message.str());
  }
}

}  // namespace grids
