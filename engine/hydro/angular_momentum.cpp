#include "hydro/angular_momentum.hpp"

namespace poise {
namespace {

/// Cell by cell, for a row's part of a state vector.
void find_amounts(const Equilibrium& model, const Index& start, In values, Out amounts) {
  const Layout& layout = model.layout;
  const Vec3& frame = model.turning.frame;
  std::fill_n(amounts, layout.width, 0.0);
  if (model.turning.round && frame[0] == 0 && frame[1] == 0) {
    model.turning.add_amount(start, values, amounts);
    return;
  }
  // The axis points north, whichever way the frame turns.
  const Vec3 axis =
      norm(frame) > 0 ? std::copysign(1 / norm(frame), frame[2]) * frame : cartesian_frame[2];
  const CellShape<In>& shape = model.mesh.cells(start);
  for (int i = 0; i < layout.width; ++i) {
    const Vec3 around = cross(axis, vector_at(shape.position, i));
    double amount = values[i] * dot(frame, axis) * dot(around, around);
    for (int d = 0; d < layout.dimension; ++d) {
      amount += around[d] * values[layout.at(0, Layout::momentum + d) + i];
    }
    amounts[i] = shape.volume[i] * amount;
  }
}

/// The same row, with the mass that the background has taken up in following the mean.
void add_shift(const Equilibrium& model, const Index& start, Out values) {
  const Layout& layout = model.layout;
  const BackgroundShift& shift = model.background.shift();
  for (int i = 0; i < layout.width && !shift.heights.empty(); ++i) {
    const double mass =
        interpolate(shift.heights, shift.density, model.mesh.cells(start).height[i]);
    values[i] += mass;
    for (int d = 0; d < layout.dimension; ++d) {
      values[layout.at(0, Layout::momentum + d) + i] +=
          mass * model.reference(start)->velocity[d][i];
    }
  }
}

}  // namespace

AngularMomentum::AngularMomentum(const Equilibrium& model, In state) {
  const Layout& layout = model.layout;
  const Turning& turning = model.turning;
  const std::size_t width = layout.width;
  std::vector<double> values(layout.at(0, layout.heat()));
  std::vector<double> amounts(width);
  std::vector<double> rings(turning.round ? turning.rings() * width : model.layers.count());
  for (int row = 0; row < layout.rows; ++row) {
    const Index start = model.block.row_start(row);
    std::copy_n(state + layout.at(row, 0), values.size(), values.begin());
    add_shift(model, start, values.data());
    find_amounts(model, start, values.data(), amounts.data());
    for (int i = 0; i < layout.width; ++i) {
      rings[turning.round ? turning.ring(start) * width + i
                          : model.layers.of(shifted(start, 0, i))] += amounts[i];
      in_cells += std::abs(amounts[i]);
    }
  }
  const Communicator& sharing = turning.round ? turning.ring_ranks() : model.mesh.ranks;
  sharing.sum(rings);
  std::array sums{0.0, 0.0, in_cells};
  for (std::size_t n = 0; n < rings.size() && sharing.rank() == 0; ++n) {
    sums[0] += rings[n];
    sums[1] += std::abs(rings[n]);
  }
  model.mesh.ranks.sum(sums);
  net = sums[0];
  in_rings = sums[1];
  in_cells = sums[2];
}

RigidRotation::RigidRotation(const Equilibrium& model) : model_(&model) {
  model.block.owned().for_each([&](const Index& cell) {
    const int i = cell[0];
    inertia_ += model.mesh.cells(cell).volume[i] * model.reference(cell)->density[i] *
                std::pow(model.turning.lever(cell)[i], 2);
  });
  inertia_ = model.mesh.ranks.sum(inertia_);
}

void RigidRotation::add(double angular_momentum, Out state) const {
  const Layout& layout = model_->layout;
  for (int row = 0; row < layout.rows; ++row) {
    const Index start = model_->block.row_start(row);
    vectorized(layout.width,
               [turn = (angular_momentum / inertia_) * model_->turning.east(start),
                density = model_->reference(start)->density, lever = model_->turning.lever(start),
                x = state + layout.at(row, Layout::momentum),
                y = state + layout.at(row, Layout::momentum + 1)](int i) {
                 x[i] += turn[0] * (density[i] * lever[i]);
                 y[i] += turn[1] * (density[i] * lever[i]);
               });
  }
}

}  // namespace poise
