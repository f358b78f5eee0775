#include "hydro/ring_torques.hpp"

#include "mesh/dimension.hpp"

namespace poise {

void RingTorques::add(const Index& start, const CellFaces& fluxes) {
  const Turning& turning = model_->turning;
  with_dimension(model_->layout.dimension, [&](auto dimension) {
    CellFaces areas{};
    CellFaces levers{};
    for (int axis = 0; axis < dimension; ++axis) {
      const Index above = shifted(start, axis, 1);
      areas.lower[axis] = model_->mesh.faces(start, axis).area;
      areas.upper[axis] = model_->mesh.faces(above, axis).area + above[0];
      if (axis + 1 < dimension) {
        levers.lower[axis] = turning.lever(start, axis);
        levers.upper[axis] = turning.lever(above, axis) + above[0];
      }
    }
    vectorized(model_->layout.width, [=, east = turning.east(start), own = turning.lever(start),
                                      stride = lacking_.width(),
                                      out = lacking_[turning.ring(start)]](int i) {
      const auto around = [=](In flux) {
        return east[0] * flux[stride + i] + east[1] * flux[2 * stride + i];
      };
      // What crosses the faces within a ring stays in it.
      constexpr int last = dimension - 1;
      double sum = own[i] * (areas.upper[last][i] * around(fluxes.upper[last]) -
                             areas.lower[last][i] * around(fluxes.lower[last]));
      for (int d = 0; d < last; ++d) {
        sum += areas.upper[d][i] * (own[i] - levers.upper[d][i]) * around(fluxes.upper[d]) -
               areas.lower[d][i] * (own[i] - levers.lower[d][i]) * around(fluxes.lower[d]);
      }
      out[i] += sum;
    });
  });
}

void RingTorques::release(double factor, Out result) {
  const Turning& turning = model_->turning;
  const Layout& layout = model_->layout;
  const Block& block = model_->block;
  turning.ring_ranks().sum({lacking_[0], (turning.rings() - 1) * lacking_.width() + layout.width});
  for (int row = 0; row < layout.rows; ++row) {
    const Index start = block.row_start(row);
    const Out force = lacking_[turning.ring(start)];
    if (start[layout.dimension - 1] == 0) {
      vectorized(layout.width, [=, share = factor / block.cells[layout.dimension - 1],
                                inverse_volume = model_->mesh.cells(start).inverse_volume,
                                lever = turning.lever(start)](int i) {
        force[i] *= share * inverse_volume[i] / lever[i];
      });
    }
    vectorized(layout.width,
               [force, east = turning.east(start), x = result + layout.at(row, Layout::momentum),
                y = result + layout.at(row, Layout::momentum + 1)](int i) {
                 x[i] += east[0] * force[i];
                 y[i] += east[1] * force[i];
               });
  }
  lacking_.clear();
}

}  // namespace poise
