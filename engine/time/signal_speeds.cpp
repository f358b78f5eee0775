#include "time/signal_speeds.hpp"

namespace poise {
namespace {

enum Row {
  unphysical,
  mach_squared,
  advection,
  sound,
  enthalpy,
  sound_speed,
  signal_speed,
  row_count
};

/// A row's velocities, and how they and other vectors cross its cells.
template <int Dimension>
struct Motion {
  Motion(Residual& residual, const Index& start)
      : background(residual.model().reference(start)->velocity),
        crossing(residual.model().mesh.cells(start).crossing),
        deviation(residual.primitives()(start, Primitives::velocity)),
        stride(residual.primitives().field_stride()) {}

  [[nodiscard]] Vec3 velocity(int i) const {
    Vec3 result;
    for (int d = 0; d < Dimension; ++d) {
      result[d] = background[d][i] + deviation[d * stride + i];
    }
    return result;
  }
  [[nodiscard]] double across(int axis, int i, const Vec3& vector) const {
    double cells = 0;
    for (int d = 0; d < Dimension; ++d) {
      cells += crossing[axis][d][i] * vector[d];
    }
    return cells;
  }

  std::array<In, 3> background;
  std::array<std::array<In, 3>, 3> crossing;
  In deviation;
  std::ptrdiff_t stride;
};

void speeds_in_row(Residual& residual, const Index& start, Rows& rows) {
  const Model& model = residual.model();
  const ThermoRow points = residual.primitives().thermo(start, model.layout.width);
  const In pressure = residual.primitives()(start, Primitives::pressure);
  model.background.thermodynamics().enthalpy_and_sound_speed(points, pressure, rows[enthalpy],
                                                             rows[sound_speed]);
  with_dimension(model.layout.dimension, [&](auto dimension) {
    vectorized(points.count, [=, motion = Motion<dimension>(residual, start),
                              widths = model.mesh.cells(start).inverse_width, out = rows[0],
                              most = model.inner.most_crossing[0], stride = rows.width()](int i) {
      const auto raise = [=](Row row, double value) {
        out[row * stride + i] = greater(out[row * stride + i], value);
      };
      const double c = out[sound_speed * stride + i];
      const Vec3 velocity = motion.velocity(i);
      const double square = dot(velocity, velocity) / (c * c);
      double flow = 0;
      double wave = 0;
      for (int axis = 0; axis < dimension; ++axis) {
        const double cells = std::abs(motion.across(axis, i, velocity)) +
                             out[signal_speed * stride + i] * widths[axis][i];
        const double limit = most[(axis == 0 ? 0 : stride) + i];
        flow = greater(flow, widths[axis][i] > limit ? cells * (limit / widths[axis][i]) : cells);
        wave = greater(wave, cells + c * widths[axis][i]);
      }
      const double lowest =
          lesser(points.density[i] + points.density_deviation[i], points.pressure[i] + pressure[i]);
      raise(unphysical, (square + c + out[signal_speed * stride + i]) * 0 + lowest > 0
                            ? 0
                            : 1);  // Infinity times zero is NaN.
      raise(mach_squared, square);
      raise(advection, flow);
      raise(sound, wave);
    });
  });
}

}  // namespace

SpeedFinder::SpeedFinder(Residual& residual)
    : residual_(&residual), rows_(residual.model().block, row_count) {
  const std::vector<Chosen<Physics>>& physics = residual.model().equations.physics;
  for (std::size_t p = 0; p < physics.size(); ++p) {
    if (physics[p]->traits().carries_signals) {
      signalling_.push_back(p);
    }
  }
}

void SpeedFinder::look_at_physics(const Index& start, In kept) {
  const Model& model = residual_->model();
  const Primitives& primitives = residual_->primitives();
  for (const Component& own : model.fields.evolving()) {
    vectorized(model.layout.width, [values = primitives(start, own.index), out = rows_[unphysical]](
                                       int i) { out[i] = values[i] * 0 == 0 ? out[i] : 1; });
  }
  if (signalling_.empty()) {
    return;
  }
  std::fill_n(rows_[signal_speed], model.layout.width, 0.0);
  for (const std::size_t p : signalling_) {
    residual_->watch.enter(model.equations.physics[p]);
    primitives.own_rows(p, start, kept, fields_);
    model.equations.physics[p]->add_signal_speed(primitives.cell_row(start), fields_,
                                                 rows_[signal_speed]);
    residual_->watch.check_finite(model.layout.width, {rows_[signal_speed]}, "the signal speed");
  }
  residual_->watch.enter(model.equations.eos);
}

SignalSpeeds SpeedFinder::load(In state, In kept, bool only_heat_is_new) {
  const Model& model = residual_->model();
  residual_->load(state, only_heat_is_new);
  const Timers::Scope timing(residual_->timers, Timers::diagnostics);
  rows_.clear();
  FaultWatch& watch = residual_->watch;
  const bool complete = residual_->loaded() && watch.guard(model.block, [&] {
    watch.enter(model.equations.eos);
    for (int row = 0; row < model.block.rows(); ++row) {
      const Index start = model.block.row_start(row);
      watch.enter_row(start);
      if (model.block.axes == 3) {
        plan_ahead(state, row);
      }
      lookahead_.fetch(2);
      residual_->primitives().prepare(start, watch);
      lookahead_.fetch(2);
      look_at_physics(start, kept);
      speeds_in_row(*residual_, start, rows_);
    }
  });
  const int width = model.layout.width;
  std::array largest{complete ? rows_.max(unphysical, width) : 1, rows_.max(mach_squared, width),
                     rows_.max(advection, width), rows_.max(sound, width)};
  model.mesh.ranks.max(largest);
  return {largest[unphysical] == 0, std::sqrt(largest[mach_squared]), largest[advection],
          largest[sound], !signalling_.empty()};
}

void SpeedFinder::plan_ahead(In state, int row) {
  const Model& model = residual_->model();
  const Layout& layout = model.layout;
  if (lookahead_.plan(row, layout.rows, [&](std::size_t later, const auto& need) {
        need(state + layout.at(static_cast<int>(later), 0), layout.at(1, 0) * sizeof(double));
      })) {
    lookahead_.add(&model.mesh.cells(model.block.row_start(row + 1)), sizeof(CellShape<In>));
  }
}

double SpeedFinder::free_fall_step(double cfl) {
  const Model& model = residual_->model();
  rows_.clear();
  for (int row = 0; row < model.block.rows(); ++row) {
    const Index start = model.block.row_start(row);
    residual_->primitives().prepare(start);
    with_dimension(model.layout.dimension, [&](auto dimension) {
      for (int axis = 0; axis < dimension; ++axis) {
        vectorized(model.layout.width, [=, motion = Motion<dimension>(*residual_, start),
                                        gravity = model.gravity(start), rate = rows_[0]](int i) {
          // The largest 1/dt with |u dt + g dt^2| = cfl, where u and g count cells.
          const double u = motion.across(axis, i, motion.velocity(i));
          const double g = motion.across(axis, i, vector_at(gravity, i));
          const auto root = [=](double sign) {
            const double square = u * u + 4 * cfl * sign * g;
            const double value = sign * u + std::sqrt(greater(square, 0));
            return square >= 0 ? value : 0;
          };
          rate[i] = greater(rate[i], greater(root(1), root(-1)));
        });
      }
    });
  }
  return 2 * cfl / model.mesh.ranks.max(rows_.max(0, model.layout.width));
}

}  // namespace poise
