// A case in motion: its state, and the steps that advance it. It reads and writes no files.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "hydro/energy_budget.hpp"
#include "time/counters.hpp"
#include "time/following.hpp"
#include "time/splitting.hpp"
#include "time/step_control.hpp"

namespace poise {

/// All functions are called on all ranks. The case must outlive it, and steps need an MpiSession.
class Simulation {
 public:
  /// From the initial state. Throws InputError on all ranks if the case cannot work.
  Simulation(const Case& setup, const Communicator& ranks);
  /// From a saved one.
  Simulation(const Case& setup, const Communicator& ranks, SavedValues values,
             const SavedFields& fields);
  /// Writes a state, and returns the kept fields as Splitting::start takes them.
  using Fill = std::function<std::vector<double>(Scheme&, VectorSpace&, Out state)>;
  /// From the time and the background of another, with the state that `fill` gives. The problem
  /// begins its measurements anew.
  Simulation(const Case& setup, const Simulation& earlier, const Fill& fill);

  /// Takes one step, which ends at `stop` exactly or well before it; `stop` may be infinite. A
  /// step that fails is retried, shorter. If that does not help, this throws SharedError on all
  /// ranks, and the state stays the last good one. `before_update` is called at its end, if the
  /// background is about to follow the mean.
  void step(double stop, const std::function<void()>& before_update = {});
  /// The step that the flow asks for.
  [[nodiscard]] double natural_step();
  /// The next one, if those after it will be about as long.
  [[nodiscard]] std::optional<double> steady_step() const;
  /// Advances the state alone, and says whether it could.
  bool attempt(double dt);
  [[nodiscard]] SavedState save();

  [[nodiscard]] const Case& setup() const { return *setup_; }
  [[nodiscard]] const Counters& counters() const { return counters_; }
  [[nodiscard]] double mach() const { return speeds_.mach; }
  /// The one that the last step has used, and what it calls itself; null and empty without one.
  [[nodiscard]] const Chosen<Preconditioner>* preconditioner() const { return preconditioner_; }
  [[nodiscard]] const std::string& method() const { return method_; }

  // These are valid until the next step, which may replace the background and the model with it.
  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] In state() const { return state_.get(); }
  [[nodiscard]] FlowView flow() const {
    return {*model_,
            residual().primitives(),
            counters_.time,
            {following_.shifted_energy, splitting_.kept(), counters_.wall_heat, &residual()}};
  }
  /// It has the state loaded, and must be left so.
  [[nodiscard]] Residual& residual() const { return scheme_->residual; }
  [[nodiscard]] EnergyBudget budget() const {
    return {residual(), counters_.time, splitting_.kept()};
  }

 private:
  /// Without a state.
  Simulation(const Case& setup, const Communicator& ranks, Following following);
  void load_state() { speeds_ = scheme_->load(state_.get(), splitting_.kept()); }
  void start_physics(std::vector<double> kept = {});
  void rebuild_scheme();
  /// Loads the state after a step, once that has the energy that `bound` before it makes right.
  [[nodiscard]] SignalSpeeds settle(Out next, double bound);
  void note_preconditioner();
  void observe();
  [[nodiscard]] double longest_explicit_step();
  void follow_drift(const std::function<void()>& before_update);
  void follow_mixing();
  void serialize(const Archive& archive);

  const Case* setup_;
  Following following_;
  std::unique_ptr<Model> model_;
  VectorSpace space_;
  StateVector state_;
  std::unique_ptr<Scheme> scheme_;
  Splitting splitting_;
  SignalSpeeds speeds_;
  StepControl control_;
  Counters counters_;
  std::optional<Fault> recent_fault_;
  double stiffness_ = -1;  ///< of the sources and the physics, 1/s; negative until it is known
  const Chosen<Preconditioner>* preconditioner_ = nullptr;
  std::string method_;
};

}  // namespace poise
