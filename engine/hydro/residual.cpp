#include "hydro/residual.hpp"

#include <limits>

#include "hydro/coriolis.hpp"
#include "hydro/physics_view.hpp"
#include "hydro/species_bounds.hpp"

namespace poise {

Residual::Residual(const Model& model, std::span<const double> mixed)
    : timers(model.equations),
      model_(&model),
      primitives_(model, FaceSources::need_corners(model)),
      tables_(model, mixed),
      fluxes_(model, primitives_, tables_),
      cells_(model, primitives_, tables_),
      divergence_(model),
      prefetcher_(model, primitives_, tables_, cells_.coefficients()),
      upper_(3, Rows(model.block, model.layout.fields())),
      rates_(model.layout.at(1, 0)) {
  const Block& block = model.block;
  lower_[1].assign(1, upper_[0]);
  lower_[2].assign(block.axes == 3 ? block.size[1] : 1, upper_[0]);

  if (model.turning.balances_rings) {
    torques_.emplace(model);
  }

  // The background alone: no sources yet, and no deviations beyond Dirichlet boundaries.
  std::vector<double> rates(model.layout.size());
  load_without_deriving(rates.data());
  evaluate(0, rates.data(), {.sources = false, .physics = false});
  const bool drifts =
      std::any_of(rates.begin(), rates.end(), [](double rate) { return rate != 0; });
  rounds_background_ = model.mesh.ranks.any(model.background_moves || drifts);
  if (model.traits.subtracts_background_fluxes && model.background_moves) {
    background_rates_ = std::move(rates);
  }
  if (!model.mesh.rings.filtered.empty()) {
    filter_.emplace(model);
  }
  fluxes_.add_sources(primitives_);
  primitives_.fix_boundaries();
  cells_.add_sources();
  prefetcher_.find_cold_rows();
}

void Residual::load(In state, bool only_heat_is_new) {
  convert(state);
  const std::vector<Chosen<Physics>>& all = model_->equations.physics;
  bool derived = false;
  for (std::size_t p = 0; p < all.size(); ++p) {
    if (const PhysicsTraits traits = all[p]->traits();
        traits.derives && !(traits.binds && only_heat_is_new) && std::ranges::count(held, p) == 0) {
      loaded_ =
          act(p, nullptr, nullptr, [&](PhysicsState& view) { all[p]->derive(view); }) && loaded_;
      derived = true;
    }
  }
  if (derived && !model_->fields.derived.empty()) {
    const Timers::Scope timing(timers, Timers::halos);
    primitives_.fill_derived_ghosts();
  }
}

void Residual::load_without_deriving(In state) {
  convert(state);
  if (!model_->fields.derived.empty()) {
    primitives_.derived().clear();
  }
}

bool Residual::act(std::size_t physics, Out state, Out kept,
                   const std::function<void(PhysicsState&)>& work) {
  const Timers::Scope timing(timers, Timers::physics + static_cast<int>(physics));
  PhysicsView view(*model_, physics, primitives_, loaded_, watch, {state, kept});
  return view.run(work);
}

void Residual::convert(In state) {
  {
    const Timers::Scope timing(timers, Timers::residual);
    loaded_ = watch.guard(model_->block, [&] { primitives_.load(state, watch); });
  }
  const Timers::Scope timing(timers, Timers::halos);
  primitives_.fill_ghosts();
}

void Residual::evaluate(double time, Out result, const Terms& terms,
                        const Combination& combination) {
  const Timers::Scope timing(timers, Timers::residual);
  ++evaluations;
  const auto take_tally = [&] { return Tally{fluxes_.take_wall_power(), cells_.take_work()}; };
  take_tally();
  if (!loaded_ || !watch.guard(model_->block, [&] { sweep(time, result, terms, combination); })) {
    std::fill_n(result, model_->layout.size(), std::numeric_limits<double>::quiet_NaN());
  }
  if (torques_ && terms.rings) {
    torques_->release(combination.c, result);
  }
  tally = take_tally();
}

void Residual::sweep(double time, Out result, const Terms& terms, const Combination& combination) {
  const SweepPlan& plan = primitives_.plan;
  const bool filtering = filter_ && terms.rings;
  int arrived = 0;
  for (std::size_t n = 0; n < plan.visits.size(); ++n) {
    const SweepPlan::Visit& visit = plan.visits[n];
    const int row = model_->block.row(visit.start);
    for (; arrived < visit.arrived; ++arrived) {
      primitives_.prepare(plan.arrivals[arrived], watch);
    }
    if (model_->block.axes == 3) {
      prefetcher_.plan(n, combination, result, written_fields(combination));
    }
    const CellFaces fluxes = compute_fluxes(time, terms, visit);
    cells_.start_rates(time, visit.start, terms, fluxes, rates_.data(), watch);
    divergence_.apply(visit.start, fluxes, rates_.data());
    if (terms.sources) {
      add_coriolis_force(*model_, primitives_, visit.start, fluxes, rates_.data());
    }
    if (torques_ && terms.rings) {
      torques_->add(visit.start, fluxes);
    }
    cells_.add_species_rates(visit.start, rates_.data());
    if (!background_rates_.empty()) {
      vectorized(
          static_cast<int>(rates_.size()),
          [rates = rates_.data(), background = &background_rates_[model_->layout.at(row, 0)]](
              int i) { rates[i] -= background[i]; });
    }
    if (filtering && filter_->filters(visit.start)) {
      filter_->hold(visit.start, rates_.data());
    } else {
      combine(row, result, combination);
    }
  }
  if (filtering) {
    filter_->release(rates_.data(), [&](int row) { combine(row, result, combination); });
  }
}

void Residual::filter(Out state) {
  if (filter_) {
    const std::vector<double> before(state, state + model_->layout.size());
    filter_->apply(state);
    bound_species(*model_, before.data(), state);
  }
}

void Residual::show_terms(double time, const Terms& terms, TermVisitor& visitor) {
  const Block& block = model_->block;
  const SweepPlan& plan = primitives_.plan;
  FaultWatch unused;
  Rows conducted(block, 1);
  const auto show = [&](int axis, const Index& start) {
    fluxes_.reconstruct(axis, start, terms, unused);
    fluxes_.compute(time, axis, start, terms, upper_[0], unused);
    conducted.clear();
    fluxes_.add_from_sources(time, axis, start, {}, conducted[0], unused);
    visitor.faces(axis, start, upper_[0], conducted[0], fluxes_.states());
  };
  const std::optional<int> vertical = model_->grid().vertical_axis();
  int arrived = 0;
  for (const SweepPlan::Visit& visit : plan.visits) {
    for (; arrived < visit.arrived; ++arrived) {
      primitives_.prepare(plan.arrivals[arrived]);
    }
    for (int axis = 0; axis < block.dimension; ++axis) {
      const bool inner = axis == vertical.value_or(axis);
      if (!inner && model_->mesh.geometry.periodic(axis)) {
        continue;
      }
      const int place = block.global(visit.start)[axis];
      if (axis == 0 || place == 0) {
        show(axis, visit.start);
      }
      if (axis > 0 && (inner || place + 1 == block.cells[axis])) {
        show(axis, shifted(visit.start, axis, 1));
      }
    }
    const CellFaces fluxes =
        cells_.reads_sides() ? compute_fluxes(time, terms, visit) : CellFaces{};
    cells_.start_rates(time, visit.start, terms, fluxes, rates_.data(), unused);
    visitor.heating(visit.start, rate(model_->layout.heat()));
  }
}

void Residual::show_rows(double time, const Terms& terms,
                         const std::function<void(const Index&, const CellFaces&, In)>& visit) {
  const SweepPlan& plan = primitives_.plan;
  int arrived = 0;
  for (const SweepPlan::Visit& row : plan.visits) {
    for (; arrived < row.arrived; ++arrived) {
      primitives_.prepare(plan.arrivals[arrived]);
    }
    const CellFaces fluxes = compute_fluxes(time, terms, row);
    cells_.start_rates(time, row.start, terms, fluxes, rates_.data(), watch);
    visit(row.start, fluxes, rates_.data());
  }
}

CellFaces Residual::compute_fluxes(double time, const Terms& terms, const SweepPlan::Visit& visit) {
  const auto compute = [&](int axis, const Index& faces, Rows& out) {
    constexpr int shares = 2 * 3;
    prefetcher_.fetch(shares);
    fluxes_.reconstruct(axis, faces, terms, watch);
    prefetcher_.fetch(shares);
    fluxes_.compute(time, axis, faces, terms, out, watch);
  };
  compute(0, visit.start, upper_[0]);
  CellFaces fluxes{{upper_[0][0]}, {upper_[0][0] + 1}};
  for (int axis = 1; axis < model_->block.axes; ++axis) {
    Rows& lower = lower_[axis][axis == 1 ? 0 : visit.start[1]];
    if (visit.opens[axis]) {
      compute(axis, visit.start, lower);
    }
    compute(axis, shifted(visit.start, axis, 1), upper_[axis]);
    fluxes.lower[axis] = lower[0];
    fluxes.upper[axis] = upper_[axis][0];
    std::swap(lower, upper_[axis]);
  }
  if (model_->block.axisymmetric()) {
    fluxes_.compute_round(time, visit.start, terms, lower_[2][0], upper_[2], watch);
    fluxes.lower[2] = lower_[2][0][0];
    fluxes.upper[2] = upper_[2][0];
  }
  return fluxes;
}

void Residual::combine(int row, Out result, const Combination& combination) {
  const Layout& layout = model_->layout;
  const std::size_t first = layout.at(row, 0);
  const auto write = [&, c = combination.c](int from, int to, Out out) {
    const std::size_t at = layout.at(row, from);
    const int count = (to - from) * layout.width;
    const In rates = rate(from);
    if (combination.x == nullptr) {
      vectorized(count, [=](int i) { out[i] = c * rates[i]; });
      return;
    }
    vectorized(count, [=, a = combination.a, x = combination.x + at, b = combination.b,
                       y = (combination.y != nullptr ? combination.y : combination.x) + at](int i) {
      out[i] = (a * x[i] + b * y[i]) + c * rates[i];
    });
  };
  const int split = written_fields(combination);
  write(0, split, result + first);
  if (split < layout.fields()) {
    write(split, layout.fields(), rate(split));
    combination.take_others(row, rate(split));
  }
}

}  // namespace poise
