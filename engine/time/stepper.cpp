#include "time/stepper.hpp"

#include <limits>
#include <utility>

#include "hydro/binding.hpp"

namespace poise {

Stepper::Stepper(const Chosen<Integrator>& integrator, const SolverSetup& solver,
                 Residual& residual, VectorSpace& space)
    : integrator_(&integrator),
      rate_names_(integrator->traits().kept_rates),
      residual_(&residual),
      space_(&space),
      solver_(integrator->traits().implicit ? std::make_unique<StageSolver>(solver, residual, space)
                                            : nullptr),
      patience_(solver.settings.max_iterations),
      foresight_(residual) {
  const Equations& equations = residual.model().equations;
  const auto passes_heat = [](const auto& ends) {
    return !ends[0].insulates() || !ends[1].insulates();
  };
  if (binds(equations) || std::ranges::any_of(equations.conditions.walls, passes_heat)) {
    tallies_.emplace();
  }
}

StateVector Stepper::attempt(const StateVector& state, double time, double dt, const Terms& terms,
                             Jump jump) {
  const Timers::Scope timing(residual_->timers, Timers::vector_operations);
  terms_ = terms;
  loaded_ = state.get();
  stages_ = 0;
  evaluations_ = 0;
  attempted_ = {};
  start_ = time;
  if (solver_) {
    foresight_.begin();
  }
  if (solver_ && (!solver_->probed() || schedule_.due())) {
    solver_->probe(solver_->probed() ? state.get() : nullptr, time);
    schedule_.restart();
    loaded_ = nullptr;
  }

  // All of the kept rates jump, so that their trend stays.
  std::vector<StateVector> rates = last_.rates;
  for (std::size_t n = 0; n < rates.size() && jump.rates; ++n) {
    const StateVector sum = n + 1 < rates.size() ? take() : jump.rates;
    space_->sum<2>(sum.get(), {{{1, rates[n].get()}, {1, jump.rates.get()}}});
    rates[n] = sum;
  }
  jump.rates = nullptr;
  if (tallies_) {
    tallies_->begin(jump.tally);
  }
  const Step step{state, time, dt, rates, last_.dt};
  StepResult result = call_plugin(step);
  if (tallies_ && result.state) {
    gained_ = tallies_->integrate(**integrator_, step, residual_->model().mesh.ranks);
  }
  attempted_ = {std::move(result.rates), dt};
  return result.state;
}

StepResult Stepper::call_plugin(const Step& step) {
  StepResult result = (*integrator_)->step(*this, step);
  if (result.state && (result.rates.size() != rate_names_.size() ||
                       std::ranges::count(result.rates, nullptr) > 0)) {
    throw SharedError(integrator_->label() + " names " + std::to_string(rate_names_.size()) +
                      " kept rates, but its step does not hand on as many");
  }
  return result;
}

void Stepper::rate(In state, double time, Out result, const Blend& blend) {
  if (state != loaded_) {
    residual_->load(state);
    loaded_ = nullptr;
  }
  residual_->evaluate(time, result, terms_, {blend});
  note_tally();
}

void Stepper::note_tally() {
  if (tallies_) {
    tallies_->note(residual_->tally);
  }
}

StateVector Stepper::solve(StateVector guess, In base, double a, double time) {
  if (!solver_ || !guess || !(a > 0)) {
    throw SharedError(integrator_->label() +
                      " solves a stage, so it must be `implicit`, and give a guess and a length "
                      "above zero");
  }
  loaded_ = nullptr;
  const long long before = residual_->evaluations;
  foresight_.hold(a, last_.dt > 0 ? (time - start_) / last_.dt : 0);
  StateVector solution;
  try {
    solution = solver_->solve(std::move(guess), base, a, time, terms_);
  } catch (...) {
    foresight_.release();
    throw;
  }
  foresight_.release();
  evaluations_ += static_cast<double>(residual_->evaluations - before);
  ++stages_;
  note_tally();
  return solution;
}

void Stepper::accept() {
  last_ = std::exchange(attempted_, {});
  schedule_.count(evaluations_);
  foresight_.accept();
  if (tallies_) {
    tallies_->accept();
  }
}

double Stepper::effort() const { return stages_ > 0 ? evaluations_ / (stages_ * patience_) : 0; }

double Stepper::longest_step() const {
  return solver_ ? solver_->longest_step() : std::numeric_limits<double>::infinity();
}

void Stepper::serialize(const Archive& archive) {
  archive("integrator/dt", last_.dt);
  schedule_.serialize(archive);
  if (tallies_) {
    tallies_->serialize(archive);
  }
}

void Stepper::save(SavedState& saved) {
  serialize({saved.values, Archive::save});
  foresight_.save(saved);
  if (solver_) {
    solver_->save(saved.values);
  }
  for (std::size_t n = 0; n < last_.rates.size(); ++n) {
    saved.add_vector(rate_names_[n], residual_->model(), last_.rates[n].get());
  }
}

void Stepper::restore(SavedValues& values, const SavedFields& fields) {
  const Domain& domain = residual_->model();
  bool whole = true;
  for (const std::string& name : rate_names_) {
    const Out rate = last_.rates.emplace_back(take()).get();
    for (int field = 0; field < domain.layout.fields(); ++field) {
      whole = whole && fields.read_field(name, domain, field, rate);
    }
  }
  if (!whole) {
    last_ = {};
  }
  serialize({values, Archive::restore});
  foresight_.restore(fields);
  if (solver_) {
    solver_->restore(values);
  }
}

}  // namespace poise
