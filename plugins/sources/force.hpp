// Adds a force, and the work that it does, to a row of cells.
#pragma once

#include <poise/source.hpp>

namespace sources {

namespace detail {
template <int Dimension, class Force>
void add_force(const poise::SourceCells& batch, const Force& force) {
  poise::vectorized(batch.cells.count, [cells = batch.cells, momentum = batch.momentum,
                                        energy = batch.energy, force](int i) {
    auto push = force(cells, i);
    momentum[0][i] += push.force[0];
    if constexpr (Dimension > 1) {
      momentum[1][i] += push.force[1];
    }
    if constexpr (Dimension > 2) {
      momentum[2][i] += push.force[2];
    }
    energy[i] += push.power;
  });
}
}  // namespace detail

/// Per volume.
struct Push {
  poise::Vec3 force;
  double power;
};

/// `force(cells, i)` gives a Push.
template <class Force>
void add_force(const poise::SourceCells& batch, const Force& force) {
  if (batch.cells.dimension == 1) {
    detail::add_force<1>(batch, force);
  } else if (batch.cells.dimension == 2) {
    detail::add_force<2>(batch, force);
  } else {
    detail::add_force<3>(batch, force);
  }
}

}  // namespace sources
