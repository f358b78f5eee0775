#include "time/simulation.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <limits>
#include <utility>

#include "background/room.hpp"
#include "hydro/binding.hpp"
#include "hydro/carried_field.hpp"
#include "hydro/initial_state.hpp"
#include "hydro/rebase.hpp"
#include "hydro/totals.hpp"
#include "time/failure.hpp"
#include "time/observers.hpp"
#include "time/source_stiffness.hpp"

namespace poise {
namespace {

std::unique_ptr<Model> make_model(const Case& setup, const Communicator& ranks,
                                  const BackgroundShift& shift) {
  const Room room(ranks);
  ranks.together([&] { room.require(setup.settings, *setup.grid, setup.species().size()); });
  return std::make_unique<Model>(Equations(setup), ranks, shift);
}

Following restored(const Case& setup, SavedValues& values) {
  Following following;
  following.serialize({values, Archive::restore});
  if (!setup.wellbalance->traits().follows_mixing) {
    following.mixed.clear();
  }
  return following;
}

void read_state(const Model& model, const SavedFields& fields, Out state) {
  fields.require_fit(model);
  const Layout& layout = model.layout;
  bool carried_is_new = false;
  for (int field = 0; field < layout.fields(); ++field) {
    if (!fields.read_field("state", model, field, state)) {
      if (field != layout.first_scalar() || layout.carried == 0) {
        throw InputError("the checkpoint holds no state/" + model.fields.names()[field]);
      }
      carried_is_new = true;
    }
  }
  if (carried_is_new) {
    start_carried_field(model, state);
  }
}

}  // namespace

Simulation::Simulation(const Case& setup, const Communicator& ranks, Following following)
    : setup_(&setup),
      following_(std::move(following)),
      model_(make_model(setup, ranks, following_.shift)),
      space_(ranks, model_->layout.size()),
      state_(space_.take()),
      scheme_(std::make_unique<Scheme>(setup, *model_, following_.mixed, space_)),
      splitting_(*model_, space_),
      control_(setup.settings, norm(model_->turning.frame)),
      counters_(model_->equations) {
  note_preconditioner();
}

Simulation::Simulation(const Case& setup, const Communicator& ranks)
    : Simulation(setup, ranks, Following()) {
  fill_initial_state(*model_, state_.get());
  residual().filter(state_.get());
  start_physics();
  observe();
}

Simulation::Simulation(const Case& setup, const Communicator& ranks, SavedValues values,
                       const SavedFields& fields)
    : Simulation(setup, ranks, restored(setup, values)) {
  read_state(*model_, fields, state_.get());
  serialize({values, Archive::restore});
  scheme_->stepper.restore(values, fields);
  note_preconditioner();
  residual().evaluations = 0;  // An unbroken run would not have needed them.
  if (splitting_.restore(*model_, values, fields)) {
    load_state();
  } else {
    start_physics();
  }
}

Simulation::Simulation(const Case& setup, const Simulation& earlier, const Fill& fill)
    : Simulation(setup, earlier.model().mesh.ranks,
                 Following{earlier.following_.shift, earlier.following_.shifted_energy, {}}) {
  counters_.time = earlier.counters_.time;
  SavedValues memory;
  remember_sources(earlier.model().equations, {memory, Archive::save});
  remember_sources(model_->equations, {memory, Archive::restore});
  start_physics(fill(*scheme_, space_, state_.get()));
  follow_mixing();
  observe();
}

void Simulation::start_physics(std::vector<double> kept) {
  scheme_->load(state_.get());
  splitting_.start(residual(), std::move(kept));
  load_state();
}

void Simulation::rebuild_scheme() {
  scheme_.reset();
  scheme_ = std::make_unique<Scheme>(*setup_, *model_, following_.mixed, space_);
  load_state();
}

void Simulation::note_preconditioner() {
  if (const StageSolver* solver = scheme_->stepper.solver()) {
    preconditioner_ = &solver->preconditioning().plugin();
    method_ = solver->preconditioning().method();
  }
}

void Simulation::observe() {
  const Timers::Scope timing(residual().timers, Timers::diagnostics);
  show_observers(model_->equations, flow());
}

void Simulation::step(double stop, const std::function<void()>& before_update) {
  const auto start = std::chrono::steady_clock::now();
  FaultWatch& watch = residual().watch;
  const double remaining = stop - counters_.time;
  // The last step may have been cut so short by a fault that this one collapses at once.
  std::optional<Fault> fault = std::exchange(recent_fault_, std::nullopt);
  const double longest = std::min(longest_explicit_step(), splitting_.longest_step());
  for (int failures = 0;; ++failures) {
    const double proposed = control_.propose(scheme_->speeds, speeds_,
                                             std::min(longest, scheme_->stepper.longest_step()));
    const double dt = StepControl::fit(proposed, remaining);
    // Only a second attempt is careful enough to find the cell and the plugin at fault.
    if ((control_.collapsed(proposed) && failures != 1) || !std::isfinite(counters_.time + dt) ||
        counters_.time + dt == counters_.time) {
      counters_.collect(*scheme_);
      throw SharedError(explain_failure(*this, dt, fault));
    }
    require_precision(*this, speeds_, proposed);
    require_progress(*this, speeds_, proposed);
    if (attempt(dt)) {
      counters_.time = dt == remaining ? stop : counters_.time + dt;
      counters_.dt = dt;
      break;
    }
    recent_fault_ = fault = std::exchange(watch.fault, std::nullopt);
    ++counters_.rejected_steps;
    control_.reject(dt);
    residual().load(state_.get());
    watch.careful = true;
  }
  watch.careful = false;
  ++counters_.steps;
  note_preconditioner();
  observe();
  follow_drift(before_update);
  follow_mixing();
  counters_.collect(*scheme_);
  counters_.solve_seconds +=
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

double Simulation::natural_step() {
  return control_.propose(scheme_->speeds, speeds_, std::numeric_limits<double>::infinity());
}

std::optional<double> Simulation::steady_step() const {
  const TimeSettings& time = setup_->settings.time;
  if (time.implicit && (time.step.type == "auto" || time.step.type == "cfl_u")) {
    return std::nullopt;
  }
  return StepControl(control_).propose(scheme_->speeds, speeds_,
                                       std::numeric_limits<double>::infinity());
}

double Simulation::longest_explicit_step() {
  constexpr int interval = 200;  // steps; a look takes 26 residuals
  const TimeSettings& time = setup_->settings.time;
  if (time.implicit || time.step.type == "fixed" || !may_be_stiff(*model_)) {
    return std::numeric_limits<double>::infinity();
  }
  if (stiffness_ < 0 || counters_.steps % interval == 0) {
    stiffness_ = source_stiffness(residual(), state_.get(), counters_.time, splitting_.kept());
    load_state();
  }
  // The estimate may be low or out of date, and a stiff wave allows less than a decay does.
  return 0.75 * std::min(setup_->integrator->traits().reach, 2.0) / stiffness_;
}

SignalSpeeds Simulation::settle(Out next, double bound) {
  if (!binds(model_->equations) || !model_->mesh.geometry.closed()) {
    return scheme_->speeds.load(next, splitting_.attempted());
  }
  residual().load(next);
  const double released = bound - binding_energy(*model_);
  const bool sound = !model_->mesh.ranks.any(!residual().loaded());
  add_heat(*model_, released - scheme_->stepper.gained()[tallied::from_binding], next);
  return sound ? scheme_->speeds.load(next, splitting_.attempted(), true) : SignalSpeeds();
}

bool Simulation::attempt(double dt) {
  Stepper& stepper = scheme_->stepper;
  const double bound = binding_energy(*model_);
  StateVector next;
  try {
    next = splitting_.attempt(residual(), stepper, state_, counters_.time, dt);
  } catch (const SharedError&) {
    splitting_.reject();
    residual().load(state_.get());
    throw;
  } catch (...) {
    splitting_.reject();
    throw;
  }
  const SignalSpeeds after = next ? settle(next.get(), bound) : SignalSpeeds();
  if (!after.physical || control_.overshot(dt, after)) {
    splitting_.reject();
    return false;
  }
  residual().watch.fault.reset();  // One that the solver got past.
  state_ = std::move(next);
  speeds_ = after;
  counters_.wall_heat += stepper.gained()[tallied::through_walls];
  stepper.accept();
  splitting_.accept();
  control_.accept(dt, after, stepper.effort());
  return true;
}

void Simulation::follow_drift(const std::function<void()>& before_update) {
  constexpr int interval = 20;  // steps; the means take as long as a residual
  const std::optional<double>& threshold = setup_->settings.background_drift;
  if (!threshold || counters_.steps % interval != 0) {
    return;
  }
  if (const std::optional<BackgroundShift> further = follow_mean(*model_, flow(), *threshold)) {
    if (before_update) {
      before_update();
    }
    std::unique_ptr<Model> next = following_.take_up(*model_, *further, state_.get());
    counters_.collect(*scheme_);
    scheme_.reset();
    model_ = std::move(next);
    rebuild_scheme();
    ++counters_.background_updates;
  }
}

void Simulation::follow_mixing() {
  constexpr int interval = 100;  // steps; new coefficients take as long as several
  const auto changed = [&] {
    const Timers::Scope timing(residual().timers, Timers::diagnostics);
    return following_.follow_mixing(*model_, flow());
  };
  if (model_->traits.follows_mixing && counters_.steps % interval == 0 && changed()) {
    counters_.collect(*scheme_);
    rebuild_scheme();
  }
}

void Simulation::serialize(const Archive& archive) {
  counters_.serialize(archive);
  archive("integrator/source_stiffness", stiffness_);
  control_.serialize(archive);
  remember_problem(model_->equations, archive);
  remember_sources(model_->equations, archive);
}

SavedState Simulation::save() {
  counters_.collect(*scheme_);
  SavedState saved;
  saved.add_vector("state", *model_, state_.get());
  following_.serialize({saved.values, Archive::save});
  serialize({saved.values, Archive::save});
  scheme_->stepper.save(saved);
  splitting_.save(*model_, saved);
  return saved;
}

}  // namespace poise
