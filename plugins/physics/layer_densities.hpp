// The problem's background, as physics plugins need it before there is a state.
#pragma once

#include <poise/grid.hpp>
#include <poise/problem.hpp>
#include <vector>

namespace physics {

/// In the middle of each layer, g/cm^3.
inline std::vector<double> layer_densities(const poise::Problem& problem, const poise::Grid& grid,
                                           int vertical) {
  const int layers = grid.cells()[vertical];
  std::vector<double> densities(layers);
  poise::Vec3 fraction{0.5, grid.dimension() > 1 ? 0.5 : 0, grid.dimension() > 2 ? 0.5 : 0};
  for (int layer = 0; layer < layers; ++layer) {
    fraction[vertical] = (layer + 0.5) / layers;
    densities[layer] = problem.background(grid.site_at(fraction)).density;
  }
  return densities;
}

}  // namespace physics
