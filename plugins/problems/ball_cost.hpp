// A 3D grid without layers has no fast solver, which a user should know before the run.
#pragma once

#include <cmath>
#include <numeric>
#include <poise/eos_inversion.hpp>
#include <poise/problem.hpp>
#include <sstream>

namespace problems {

/// The largest N between the centre and the surface of a ball, 1/s.
inline double highest_buoyancy_frequency(const poise::Problem& problem, const poise::Eos& eos,
                                         const poise::Grid& grid) {
  const auto at = [&](int cell) {
    return problem.background(grid.site_at({0.5, 0.5, (cell + 0.5) / grid.cells().back()}));
  };
  double largest = 0;
  for (int cell = (grid.cells().back() + 1) / 2; cell + 1 < grid.cells().back(); ++cell) {
    const poise::Background below = at(cell);
    const poise::Background above = at(cell + 1);
    const double gamma1 = poise::state_from_pressure(eos, below.density, below.pressure,
                                                     below.composition, below.temperature)
                              .gamma1();
    const double excess = std::log(above.pressure / below.pressure) / gamma1 -
                          std::log(above.density / below.density);
    largest = std::max(largest, excess * norm(below.gravity) * norm(above.gravity) /
                                    (above.potential - below.potential));
  }
  return std::sqrt(largest);
}

/// Warns on such a grid, unless it is tiny. `turnover_time` is an estimate, in seconds.
inline void warn_of_ball(const poise::Host& host, const poise::Problem& problem,
                         const poise::Eos& eos, const poise::Grid& grid, double turnover_time) {
  const double cells =
      std::accumulate(grid.cells().begin(), grid.cells().end(), 1.0, std::multiplies());
  constexpr double tiny = 2000;
  if (grid.dimension() < 3 || grid.vertical_axis() || cells < tiny ||
      !std::isfinite(turnover_time)) {
    return;
  }
  // These are the multigrid preconditioner's: see docs/preconditioners.md.
  constexpr double seconds_per_cell = 6e-5;
  constexpr double radians_per_step = 10;
  const double steps =
      std::max(turnover_time * highest_buoyancy_frequency(problem, eos, grid) / radians_per_step,
               4 * std::cbrt(cells));
  std::ostringstream text;
  text.precision(2);
  text << "this grid has no fast solver in 3D: expect about "
       << steps * cells * seconds_per_cell / 3600
       << " hours of one core for each turnover. Unless the centre itself matters, use the grid "
          "\"spherical\", as a wedge or a whole shell, where a step costs some 40 times less";
  host.warn(text.str());
}

}  // namespace problems
