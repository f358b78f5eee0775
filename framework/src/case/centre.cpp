#include "case/centre.hpp"

#include <cmath>

namespace poise {

bool reaches_centre(const Grid& grid) {
  return grid.dimension() > 1 && grid.vertical_axis() == 0 &&
         grid.position({0, 0.1, 0.2}) == grid.position({0, 0.7, 0.6});
}

void warn_of_explicit_centre(const Case& setup, const Host& host) {
  const Grid& grid = *setup.grid;
  if (setup.settings.time.implicit || !reaches_centre(grid)) {
    return;
  }
  const auto extent = [&](int axis) {
    const Vec3 middle{0.5 / grid.cells()[0], 0.5, 0.5};
    const Vec3 half = (0.5 / grid.cells()[axis]) * cartesian_frame[axis];
    return norm(grid.position(middle + half) - grid.position(middle - half));
  };
  const double cost = extent(0) / std::min(extent(1), extent(grid.axes() - 1));
  if (cost >= 1.5) {
    host.warn("the narrow cells round the centre set the step of " + setup.integrator.label() +
              ", so it takes about " + std::to_string(std::lround(cost)) +
              " times as many steps as the layers' depth would allow. An implicit integrator does "
              "not pay this");
  }
}

}  // namespace poise
