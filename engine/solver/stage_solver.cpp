#include "solver/stage_solver.hpp"

#include <sstream>

#include "solver/fused_update.hpp"

namespace poise {
namespace {

std::vector<double*> memory_of_sources(const Equations& equations) {
  std::vector<double*> memory;
  for (const Chosen<Source>& source : equations.sources) {
    const std::vector<double*> own = source->memory();
    memory.insert(memory.end(), own.begin(), own.end());
  }
  return memory;
}

}  // namespace

StageSolver::StageSolver(const SolverSetup& setup, Residual& residual, VectorSpace& space)
    : residual_(&residual),
      space_(&space),
      settings_(&setup.settings),
      cells_(residual.model()),
      norm_(cells_.variables, residual.model().equations.conditions, residual.rounds_background()),
      conservation_(cells_.variables, residual.model().equations.conditions.walls),
      unaccelerated_(NonlinearSolver::Method::unaccelerated, *settings_, space, norm_),
      anderson_(NonlinearSolver::Method::anderson, *settings_, space, norm_),
      newton_(NonlinearSolver::Method::newton_krylov, *settings_, space, norm_),
      preconditioning_(setup, cells_) {}

void StageSolver::probe(In state, double time) {
  point_ = state != nullptr ? ProbePoint::mean_of(residual_->model(), state, time)
                            : ProbePoint{time, {}};
  source_memory_.clear();
  for (const double* value : memory_of_sources(residual_->model().equations)) {
    source_memory_.push_back(*value);
  }
  factored_ = 0;
  build_preconditioner();
}

void StageSolver::build_preconditioner() {
  const Timers::Scope timing(residual_->timers, Timers::preconditioner);
  preconditioning_.release();
  centre_.reset();
  Linearization linearization(*residual_, cells_, point_);
  preconditioning_.build(linearization);
  if (!residual_->model().inner.empty()) {
    centre_ = std::make_unique<CentreStage>(linearization, cells_.variables);
  }
}

void StageSolver::serialize(const Archive& archive) {
  archive("integrator/probe_time", point_.time);
  archive("integrator/probe_means", point_.means);
  archive("integrator/probe_source_memory", source_memory_);
  archive("integrator/factored", factored_);
}

void StageSolver::restore(SavedValues& values) {
  serialize({values, Archive::restore});
  const std::vector<double*> memory = memory_of_sources(residual_->model().equations);
  if (factored_ == 0 || memory.size() != source_memory_.size()) {
    return;
  }
  // The probe has to meet the sources as they were, to give the same bits.
  const auto swap_memory = [&] {
    for (std::size_t i = 0; i < memory.size(); ++i) {
      std::swap(*memory[i], source_memory_[i]);
    }
  };
  swap_memory();
  build_preconditioner();
  swap_memory();
  preconditioning_.inverse()->factor(factored_);
}

double StageSolver::longest_step() const {
  return probed() ? preconditioning_.inverse()->longest_step()
                  : std::numeric_limits<double>::infinity();
}

StateVector StageSolver::solve(StateVector guess, In base, double a, double time,
                               const Terms& terms) {
  const Model& model = residual_->model();
  if (std::abs(a - factored_) > preconditioning_.inverse()->tolerated_change() * a) {
    const Timers::Scope timing(residual_->timers, Timers::preconditioner);
    preconditioning_.inverse()->factor(factored_ = a);
  }
  StageEquation equation{*residual_, terms, preconditioning_, centre_.get(),
                         *space_,    norm_, iterations,       base,
                         a,          time};
  Iterate last{std::move(guess), nullptr, std::numeric_limits<double>::infinity()};
  if (model.layout.other_fields() > 0 && settings_->method != "newton_krylov") {
    last = iterate_in_place(equation, std::move(last.state));
  }
  if (last.norm > settings_->tolerance) {
    last.error = nullptr;
    last = iterate(equation, std::move(last.state));
  }
  if (!(last.norm <= settings_->tolerance)) {
    report_failure(last);
    return nullptr;
  }
  if (model.mesh.geometry.closed()) {
    const double lost =
        conservation_.restore(last.state.get(), last.error.get(), equation.defect.get());
    residual_->tally[tallied::through_walls] -= model.mesh.ranks.rank() == 0 ? lost / a : 0;
  }
  return last.state;
}

Iterate StageSolver::iterate_in_place(StageEquation& equation, StateVector guess) {
  Iterate last{space_->take_or_reuse(guess), space_->take()};
  const Out state = last.state.get();
  const Out error = last.error.get();
  if (last.state != guess) {
    std::copy_n(guess.get(), space_->size(), state);
  }
  guess = nullptr;
  last.norm = unaccelerated_.solve_in_place(equation, state, error, [&] {
    return fused_update(equation, norm_, conservation_, settings_->tolerance, state, error);
  });
  return last;
}

Iterate StageSolver::iterate(StageEquation& equation, StateVector guess) {
  const Layout& layout = residual_->model().layout;
  const In state = guess.get();
  Iterate last{std::move(guess), equation.error(state)};
  for (int row = 0; row < layout.rows; ++row) {
    const std::size_t first = layout.at(row, 0);
    const std::size_t others = layout.at(row, layout.stiff_fields());
    norm_.show_stiff_fields(row, state + first, last.error.get() + first);
    norm_.show_other_fields(row, state + others, last.error.get() + others, equation.base + others);
  }
  last.norm = norm_.fit(equation.a, settings_->tolerance);
  last = converge(equation, last);
  const StateVector corrected = space_->take_or_reuse(last.state);
  space_->sum<2>(corrected.get(), {{{1, last.state.get()}, {-1, last.error.get()}}});
  for (int row = 0; row < layout.rows && layout.species > 0; ++row) {
    conservation_.weigh(row, last.error.get() + layout.at(row, layout.stiff_fields()));
  }
  return {corrected, last.error, last.norm};
}

Iterate StageSolver::converge(StageEquation& equation, const Iterate& start) {
  if (!(start.norm > settings_->tolerance)) {
    return start;
  }
  if (settings_->method == "newton_krylov") {
    return newton_.solve(equation, start);
  }
  Iterate last = anderson_.solve(equation, start);
  if (last.norm <= settings_->tolerance) {
    return last;
  }
  last = last.norm < start.norm ? last : start;
  space_->trim();
  return newton_.solve(equation, last);
}

void StageSolver::report_failure(const Iterate& last) {
  const Communicator& ranks = residual_->model().mesh.ranks;
  if (ranks.any(residual_->watch.fault.has_value())) {
    return;
  }
  const auto [cell, size] = norm_.worst(last.error.get());
  if (size == ranks.max(size)) {
    const Equations& equations = residual_->model().equations;
    std::ostringstream cause;
    cause << "the implicit solver did not converge for " << equations.flux.label() << " with "
          << equations.wellbalance.label() << ": its error is " << last.norm
          << " and largest in this cell, and solver.tolerance is " << settings_->tolerance;
    residual_->watch.fault = Fault{cell, cause.str()};
  }
}

}  // namespace poise
