#include "hydro/residual.hpp"

#include <limits>

namespace poise {
namespace {

void prefetch(In values, std::ptrdiff_t count) {
  for (std::ptrdiff_t i = 0; i < count; i += simd_lanes) {
    __builtin_prefetch(values + i, 0, 2);
  }
}

}  // namespace

Residual::Residual(const Model& model)
    : model_(&model),
      primitives_(model, !model.mesh.aligned && Conduction::wanted(model)),
      fluxes_(model, primitives_),
      divergence_(model),
      upper_(3, Rows(model.block, model.layout.fields())),
      rates_(model.layout.at(1, 0)) {
  const Block& block = model.block;
  lower_[1].assign(1, upper_[0]);
  lower_[2].assign(block.dimension == 3 ? block.size[1] : 0, upper_[0]);

  // The background alone: no sources yet, and no deviations beyond Dirichlet boundaries.
  std::vector<double> rates(model.layout.size());
  load(rates.data());
  evaluate(0, rates.data());
  const bool drifts =
      std::any_of(rates.begin(), rates.end(), [](double rate) { return rate != 0; });
  rounds_background_ = model.mesh.ranks.any(model.background_moves || drifts);
  if (model.traits.subtracts_background_fluxes && model.background_moves) {
    background_rates_ = std::move(rates);
  }
  fluxes_.add_conduction(primitives_);
  primitives_.fix_boundaries();
  model.mesh.ranks.together([&] {
    for (const Chosen<Source>& source : model.setup.sources) {
      source_coefficients_.emplace_back(
          block, *model.mesh.pool, block.owned(),
          [&](const Index& cell, std::vector<double>& values) {
            values = source->cell_coefficients(model.mesh.geometry.site(block.global(cell)));
          });
    }
  });
}

void Residual::load(In state, const std::function<void(const Index&)>& visit) {
  {
    const Timers::Scope timing(timers, Timers::residual);
    watch.enter(model_->setup.eos);
    loaded_ = watch.guard(model_->block, [&] {
      Box{{}, {1, model_->block.size[1], model_->block.size[2]}}.for_each([&](const Index& start) {
        watch.enter_row(start);
        primitives_.convert(start, state + model_->layout.at(model_->block.row(start), 0),
                            watch.careful);
        if (visit) {
          visit(start);
        }
      });
    });
  }
  const Timers::Scope timing(timers, Timers::halos);
  primitives_.fill_ghosts();
}

void Residual::evaluate(double time, Out result, const Combination& combination) {
  const Timers::Scope timing(timers, Timers::residual);
  ++evaluations;
  if (!loaded_ || !watch.guard(model_->block, [&] { sweep(time, result, combination); })) {
    std::fill_n(result, model_->layout.size(), std::numeric_limits<double>::quiet_NaN());
  }
}

void Residual::sweep(double time, Out result, const Combination& combination) {
  const Block& block = model_->block;
  // In 3D, strips of rows go through all planes in turn, so that the stencil's planes stay in
  // cache.
  constexpr int strip_cells = 1024;
  const int strip = block.dimension == 3 ? std::max(strip_cells / block.size[0], 8) : block.size[1];
  for (int first = 0; first < block.size[1]; first += strip) {
    const Box rows{{0, first, 0}, {1, std::min(first + strip, block.size[1]), block.size[2]}};
    rows.for_each(
        [&](const Index& start) { visit_row(time, start, rows.lower, combination, result); });
  }
}

void Residual::visit_row(double time, const Index& start, const Index& first,
                         const Combination& combination, Out result) {
  const Block& block = model_->block;
  const int row = block.row(start);
  // Rows are too short for the processor to see the next one coming.
  if (const Index ahead = shifted(shifted(start, 1, 1), 2, block.ghosts[2]); block.dimension == 3) {
    prefetch(primitives_(ahead, 0), primitives_.field_stride() * model_->layout.fields());
  }
  fluxes_.compute(time, 0, start, upper_[0], watch);
  CellFaces sides{{upper_[0][0]}, {upper_[0][0] + 1}};
  for (int axis = 1; axis < block.dimension; ++axis) {
    Rows& lower = lower_[axis][axis == 1 ? 0 : start[1]];
    const In old = axis == 1 ? combination.x : combination.y;
    if (old != nullptr && block.dimension == 3) {
      prefetch(old + model_->layout.at(row, 0), std::ssize(rates_));
    }
    if (start[axis] == first[axis]) {
      fluxes_.compute(time, axis, start, lower, watch);
    }
    fluxes_.compute(time, axis, shifted(start, axis, 1), upper_[axis], watch);
    sides.lower[axis] = lower[0];
    sides.upper[axis] = upper_[axis][0];
    std::swap(lower, upper_[axis]);
  }
  add_sources(time, start);
  divergence_.apply(start, sides, rates_.data());
  combine(row, result, combination);
}

void Residual::add_sources(double time, const Index& start) {
  const Layout& layout = model_->layout;
  const CellRow cells = primitives_.cell_row(start);
  std::array<Out, 3> momentum{};
  for (int d = 0; d < layout.dimension; ++d) {
    momentum[d] = rate(Layout::momentum + d);
  }
  const auto check = [&] {
    watch.check_finite(layout.width,
                       {momentum[0], momentum[layout.dimension - 1], rate(layout.heat())},
                       "the force or the heating");
  };
  std::fill_n(rate(layout.heat()), layout.width, 0.0);

  watch.enter_row(start);
  watch.enter(model_->setup.wellbalance);
  model_->setup.wellbalance->gravity({cells, model_->balance(start).potential_gradient, momentum});
  check();
  for (std::size_t s = 0; s < source_coefficients_.size(); ++s) {
    const Chosen<Source>& source = model_->setup.sources[s];
    watch.enter(source);
    source->add_to_cells({time, cells, source_coefficients_[s][model_->block.padded_row(start)],
                          momentum, rate(layout.heat())});
    check();
  }
}

void Residual::combine(int row, Out result, const Combination& combination) {
  const Layout& layout = model_->layout;
  const std::size_t first = layout.at(row, 0);
  if (!background_rates_.empty()) {
    vectorized(static_cast<int>(rates_.size()),
               [rates = rates_.data(), background = &background_rates_[first]](int i) {
                 rates[i] -= background[i];
               });
  }
  const auto write = [&, c = combination.c](int from, int to, Out vector) {
    const std::size_t at = layout.at(row, from);
    const int count = (to - from) * layout.width;
    const In rates = rate(from);
    const Out out = vector + at;
    if (combination.x == nullptr) {
      vectorized(count, [=](int i) { out[i] = c * rates[i]; });
      return;
    }
    vectorized(count, [=, a = combination.a, x = combination.x + at, b = combination.b,
                       y = (combination.y != nullptr ? combination.y : combination.x) + at](int i) {
      out[i] = (a * x[i] + b * y[i]) + c * rates[i];
    });
  };
  write(0, layout.stiff_fields(), result);
  if (layout.species > 0) {
    write(layout.stiff_fields(), layout.fields(),
          combination.species != nullptr ? combination.species : result);
  }
}

}  // namespace poise
