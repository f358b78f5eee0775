#include "stepping.hpp"

#include "../../brief.hpp"
#include "calculus.hpp"
#include "names.hpp"

namespace magnetic {

using poise::vectorized;

namespace {

/// Of the Courant numbers summed over the axes. The method is stable up to about the second.
constexpr double usual_courant = 1.1;
constexpr double highest_courant = 1.3;

/// Alfven's speed over that of sound, in the first state and in any. Beyond that, the gas's
/// pressure is lost in the error of the field's.
constexpr double strongest_at_first = 5;
constexpr double strongest = 50;

void require_weak(const poise::CellRow& cells, std::span<const Out> field, double most) {
  const auto excess = [&](int i) {
    double square = 0;
    for (int d = 0; d < cells.dimension; ++d) {
      square += field[d][i] * field[d][i];
    }
    return square / (four_pi * cells.background.gamma1[i] * cells.pressure(i));
  };
  // A rough bound spares most cells the division.
  for (int i = 0; i < cells.count; ++i) {
    const double bound = 3 * std::pow(std::max({std::abs(field[0][i]), std::abs(field[1][i]),
                                                std::abs(field[cells.dimension - 1][i])}),
                                      2);
    if (!(bound < cells.pressure(i)) && !(excess(i) <= most * most)) {
      throw poise::PointError(i, "the magnetic field is too strong: Alfven's speed is " +
                                     plugins::brief(std::sqrt(excess(i)), 3) +
                                     " times that of sound, and may be at most " +
                                     plugins::brief(most) +
                                     " times. Steps have to follow it, and would collapse");
    }
  }
}

}  // namespace

Stepping::Stepping(Workshop& shop, double diffusivity)
    : shop_(&shop),
      diffusivity_(diffusivity),
      first_(shop.new_state()),
      stage_(first_),
      gas_(shop.new_gas()),
      gain_(first_.current),
      potential_(diffusivity > 0 || shop.limits.any() ? gain_ : Arrays()),
      ideal_(gain_),
      force_(first_.field),
      work_(shop.mesh.array()),
      heat_(work_),
      ohmic_(diffusivity > 0 ? work_ : Array()) {
  const Mesh& mesh = shop.mesh;
  for (const int axis : mesh.face_axes) {
    per_width_[axis] = mesh.step(axis, Place::cell()).inverse();
  }
  for (int i = 0; i < mesh.lattice.size[0]; ++i) {
    const int layer = mesh.lattice.offset[0] + i;
    most_per_width_.push_back(0.5 * std::sqrt(shop.limits.most(layer)) /
                              mesh.shape.lever(0, 2 * layer + 2));
  }
}

double Stepping::crossing(const Arrays& field) const {
  const Mesh& mesh = shop_->mesh;
  std::vector<double> sums(mesh.lattice.size[0]);
  std::vector<double> largest(sums.size());
  mesh.for_rows(Place::cell(), [&](const Row& row) {
    poise::with_widest_vectors([&] {
      for (const int axis : mesh.face_axes) {
        poise::each(mesh.shape.flat(axis) ? 0 : row.count,
                    [out = sums.data(), velocity = &gas_.velocity[axis][row.at],
                     slowness = &gas_.slowness[row.at], lower = &field[axis][row.at],
                     stride = mesh.strides[axis], per_width = per_width_[axis](row),
                     most = axis > 0 ? most_per_width_.data() : per_width_[0](row).factors](int i) {
                      const double speed =
                          std::abs(velocity[i]) +
                          0.5 * slowness[i] * std::abs(lower[i] + lower[i + stride]);
                      out[i] += speed * poise::lesser(per_width[i], most[i]);
                    });
      }
      poise::each(row.count, [sum = sums.data(), out = largest.data()](int i) {
        out[i] = poise::greater(out[i], sum[i]);
        sum[i] = 0;
      });
    });
  });
  return shop_->neighbours.ranks().max(std::ranges::max(largest));
}

Summary Stepping::summarize() const {
  std::array sums{energy_of(shop_->mesh, stage_.field), outside_};
  shop_->neighbours.ranks().sum(sums);
  return {sums[0], sums[1],
          std::min(usual_courant / crossing_, std::numeric_limits<double>::max())};
}

Summary Stepping::start(poise::PhysicsState& state, Arrays field) {
  const Rows& rows = shop_->rows;
  stage_.field = std::move(field);
  outside_ = shop_->complete(stage_);
  shop_->find_force(stage_, force_);
  state.for_each_row(0, [&](const poise::StateRow& row) {
    const poise::CellRow cells = state.cells(row.index);
    rows.read_gas(row.index, cells, gas_);
    rows.write_field(row.index, stage_.field, row.fields);
    rows.write_force(row, force_, gas_.velocity);
    require_weak(cells, row.fields, strongest_at_first);
  });
  crossing_ = crossing(stage_.field);
  return summarize();
}

void Stepping::advance(const State& rated, double step, double share, Arrays* ideal) {
  const double dt = share * step;
  const Mesh& mesh = shop_->mesh;
  shop_->find_gain(rated, gas_, {dt, step}, gain_, ideal);
  const bool solves = diffusivity_ > 0 || shop_->limits.any();
  if (diffusivity_ > 0) {
    shop_->resist(gain_, first_.current, diffusivity_ * dt, potential_);
  }
  if (solves) {
    add_curl(mesh, nullptr, diffusivity_ > 0 ? potential_ : gain_, stage_.field);
    shop_->solver().project(stage_.field, diffusivity_ * dt, potential_);
  }
  add_curl(mesh, &first_.field, solves ? potential_ : gain_, stage_.field);
  outside_ = shop_->complete(stage_);
}

void Stepping::begin(poise::PhysicsState& state, double dt) {
  const Rows& rows = shop_->rows;
  state.for_each_row(0, [&](const poise::StateRow& row) {
    const poise::CellRow cells = state.cells(row.index);
    require_weak(cells, row.fields, strongest);
    rows.read_gas(row.index, cells, gas_);
    rows.read_field(row, first_.field);
  });
  shop_->complete(gas_);
  shop_->complete(first_);
  crossing_ = crossing(first_.field);
  if (!(dt * crossing_ <= highest_courant)) {
    state.for_each_row(0, [](const poise::StateRow& /*row*/) {
      throw poise::PointError(0, "the step is too long for the magnetic field to follow");
    });
  }
  advance(first_, dt, 1.0 / 3, nullptr);
  advance(stage_, dt, 0.5, nullptr);
  shop_->find_force(stage_, force_);
  state.for_each_row(
      0, [&](const poise::StateRow& row) { rows.write_force(row, force_, gas_.velocity); });
}

/// The field loses its mean current times the potential's gain. The force's work is that of the
/// ideal gain with the predicted current, and so the rest is heat.
void Stepping::gather_heat() {
  const Mesh& mesh = shop_->mesh;
  std::ranges::fill(heat_, 0.0);
  std::vector<double> values(mesh.lattice.size[0] + 1);
  for (const int axis : mesh.edge_axes) {
    mesh.for_rows(Place::edge(axis), [&](const Row& row) {
      vectorized(row.count, [out = values.data(), before = &first_.current[axis][row.at],
                             now = &stage_.current[axis][row.at], gain = &gain_[axis][row.at],
                             ideal = &ideal_[axis][row.at]](int i) {
        out[i] = (ideal[i] - 0.5 * (before[i] + now[i]) * gain[i]) * (1 / four_pi);
      });
      shop_->induction.share(axis, row, values.data(), heat_);
    });
  }
}

double Stepping::gather_ohmic_heat() {
  const Mesh& mesh = shop_->mesh;
  std::ranges::fill(ohmic_, 0.0);
  std::vector<double> values(mesh.lattice.size[0] + 1);
  std::array<double, 2> sums{};
  for (const int axis : mesh.edge_axes) {
    const Place place = Place::edge(axis);
    const Measure resistance = mesh.length[axis] * mesh.per_loop[axis];
    Array& mean = first_.current[axis];
    mesh.for_rows(place, [&](const Row& row) {
      vectorized(row.count, [out = values.data(), current = &mean[row.at], own = resistance(row),
                             now = &stage_.current[axis][row.at], gain = &gain_[axis][row.at],
                             whole = &potential_[axis][row.at]](int i) {
        current[i] = 0.5 * (current[i] + now[i]);
        gain[i] -= whole[i];
        out[i] = own[i] * current[i] * current[i];
      });
      shop_->induction.share(axis, row, values.data(), ohmic_);
    });
    sums[0] += sum_of_products(mesh, place, mesh.free(place), mean, gain_[axis]) / four_pi;
    sums[1] += sum_of_products(mesh, place, resistance, mean, mean);
  }
  shop_->neighbours.ranks().sum(sums);
  return sums[1] > 0 ? sums[0] / sums[1] : 0;
}

Summary Stepping::finish(poise::PhysicsState& state, double dt) {
  const Rows& rows = shop_->rows;
  state.for_each_row(0, [&](const poise::StateRow& row) {
    rows.read_mean_velocity(row.index, state.cells(row.index), force_, dt, gas_.velocity, work_);
  });
  shop_->complete(gas_);
  advance(stage_, dt, 1, &ideal_);
  gather_heat();
  const double ohmic = diffusivity_ > 0 ? gather_ohmic_heat() : 0;
  state.for_each_row(0, [&](const poise::StateRow& row) {
    rows.write_field(row.index, stage_.field, row.fields);
    const Rows::Span span = rows.span(row.index);
    vectorized(row.count, [=, stride = span.stride, work = &work_[span.at], own = &heat_[span.at],
                           resisted = &(ohmic_.empty() ? heat_ : ohmic_)[span.at],
                           per_time = 1 / dt, volume = row.volume, heat = row.heat,
                           rate = row.fields[rows.slots.heating()]](int i) {
      const double per_volume = 1 / volume[i];
      const double dissipated = (own[i * stride] + ohmic * resisted[i * stride]) * per_volume;
      heat[i] += dissipated + work[i * stride] * per_volume;
      rate[i] = dissipated * per_time;
    });
  });
  return summarize();
}

}  // namespace magnetic
