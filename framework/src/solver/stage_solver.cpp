#include "solver/stage_solver.hpp"

#include <sstream>

namespace poise {
namespace {

std::vector<double*> memory_of_sources(const Case& setup) {
  std::vector<double*> memory;
  for (const Chosen<Source>& source : setup.sources) {
    const std::vector<double*> own = source->memory();
    memory.insert(memory.end(), own.begin(), own.end());
  }
  return memory;
}

}  // namespace

StageSolver::StageSolver(Residual& residual, VectorSpace& space)
    : residual_(&residual),
      space_(&space),
      settings_(&residual.model().setup.settings.solver),
      variables_(residual.model()),
      norm_(variables_, residual.rounds_background()),
      conservation_(variables_),
      anderson_(NonlinearSolver::Method::anderson, *settings_, space, norm_),
      newton_(NonlinearSolver::Method::newton_krylov, *settings_, space, norm_),
      fft_(uses_fft(residual.model())) {}

void StageSolver::probe(In state, double time) {
  point_ = state != nullptr ? ProbePoint::mean_of(residual_->model(), state, time)
                            : ProbePoint{time, {}};
  source_memory_.clear();
  for (const double* value : memory_of_sources(residual_->model().setup)) {
    source_memory_.push_back(*value);
  }
  factored_ = 0;
  build_preconditioner();
}

void StageSolver::build_preconditioner() {
  const Timers::Scope timing(residual_->timers, Timers::preconditioner);
  preconditioner_.reset();
  Linearization linearization(*residual_, variables_, point_);
  preconditioner_ =
      fft_ ? make_fft_preconditioner(linearization) : make_schur_preconditioner(linearization);
}

void StageSolver::remember(const Ledger& ledger) {
  ledger("integrator/probe_time", point_.time);
  ledger("integrator/probe_means", point_.means);
  ledger("integrator/probe_source_memory", source_memory_);
  ledger("integrator/factored", factored_);
}

void StageSolver::restore(SavedValues& values) {
  remember({values, Ledger::restore});
  const std::vector<double*> memory = memory_of_sources(residual_->model().setup);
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
  preconditioner_->factor(factored_);
}

double StageSolver::longest_step() const {
  return probed() ? preconditioner_->longest_step() : std::numeric_limits<double>::infinity();
}

StateVector StageSolver::solve(StateVector guess, In base, double a, double time) {
  const Model& model = residual_->model();
  if (std::abs(a - factored_) > preconditioner_->tolerated_change() * a) {
    const Timers::Scope timing(residual_->timers, Timers::preconditioner);
    preconditioner_->factor(factored_ = a);
  }
  StageEquation equation{*residual_, *preconditioner_, *space_, norm_, base, a, time};
  Iterate start{std::move(guess), nullptr};
  const auto measure = [&] {
    start.error = equation.error(start.state.get());
    start.norm = norm_.fit(start.state.get(), start.error.get(), base, a, settings_->tolerance);
  };
  measure();
  // Species follow the flow one iteration late, so a poor guess of it says nothing of their scale.
  constexpr double poor_guess = 3e-3;
  if (model.layout.species > 0 && start.norm > std::max(poor_guess, settings_->tolerance)) {
    start = {corrected(start), nullptr};
    measure();
  }

  const Iterate last = iterate(equation, start);
  start = {};
  if (!(last.norm <= settings_->tolerance)) {
    report_failure(last);
    return nullptr;
  }
  // The last error is known, so taking it off is one more iteration for free.
  if (!model.mesh.geometry.closed()) {
    return corrected(last);
  }
  StateVector solution = space_->take_or_reuse(last.state);
  conservation_.correct(last.state.get(), last.error.get(), equation.defect.get(), solution.get());
  return solution;
}

StateVector StageSolver::corrected(const Iterate& iterate) {
  StateVector state = space_->take_or_reuse(iterate.state);
  space_->sum<2>(state.get(), {{{1, iterate.state.get()}, {-1, iterate.error.get()}}});
  return state;
}

Iterate StageSolver::iterate(StageEquation& equation, const Iterate& start) {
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
    const Case& setup = residual_->model().setup;
    std::ostringstream cause;
    cause << "the implicit solver did not converge for " << setup.flux.label() << " with "
          << setup.wellbalance.label() << ": its error is " << last.norm
          << " and largest in this cell, and solver.tolerance is " << settings_->tolerance;
    residual_->watch.fault = Fault{cell, cause.str()};
  }
}

}  // namespace poise
