// Gives the case's integrator the equations, and keeps what its steps hand on.
#pragma once

#include "solver/stage_solver.hpp"
#include "time/foresight.hpp"
#include "time/probe_schedule.hpp"
#include "time/tallies.hpp"

namespace poise {

/// All functions are called on all ranks.
class Stepper final : private Dynamics {
 public:
  Stepper(const Chosen<Integrator>& integrator, const SolverSetup& solver, Residual& residual,
          VectorSpace& space);

  /// A change of R, and of its tally.
  struct Jump {
    StateVector rates;
    Tally tally;
  };
  /// The state after a step, or null on all ranks if there is none; then a fault on some rank says
  /// why. The residual has `state` loaded at the call, and anything afterwards. If it `keeps_rates`
  /// and R has changed since the last step, `jump` says by how much; else that is empty.
  StateVector attempt(const StateVector& state, double time, double dt, const Terms& terms,
                      Jump jump);
  /// In the last attempt, if that has succeeded; erg.
  [[nodiscard]] const Tally& gained() const { return gained_; }
  [[nodiscard]] bool keeps_rates() const { return !last_.rates.empty(); }
  /// The last attempt has become the state.
  void accept();
  /// The share of the solver's patience that the last attempt took.
  [[nodiscard]] double effort() const;
  /// For steps that are chosen automatically.
  [[nodiscard]] double longest_step() const;
  /// Null for an explicit integrator.
  [[nodiscard]] StageSolver* solver() const { return solver_.get(); }

  void save(SavedState& saved);
  void restore(SavedValues& values, const SavedFields& fields);

 private:
  struct Kept {
    std::vector<StateVector> rates;
    double dt = 0;
  };

  [[nodiscard]] std::size_t size() const override { return space_->size(); }
  [[nodiscard]] StateVector take() override { return space_->take(); }
  void rate(In state, double time, Out result, const Blend& blend) override;
  [[nodiscard]] StateVector solve(StateVector guess, In base, double a, double time) override;
  [[nodiscard]] StepResult call_plugin(const Step& step);
  void note_tally();
  void serialize(const Archive& archive);

  const Chosen<Integrator>* integrator_;
  std::vector<std::string> rate_names_;
  Residual* residual_;
  VectorSpace* space_;
  std::unique_ptr<StageSolver> solver_;
  int patience_;  ///< iterations in a stage
  ProbeSchedule schedule_;
  Kept last_;
  Kept attempted_;
  std::optional<Tallies> tallies_;  ///< if there is anything to count
  Foresight foresight_;
  // Of the present attempt.
  double start_ = 0;  ///< its time
  Tally gained_{};
  Terms terms_;
  In loaded_ = nullptr;  ///< the step's state, for as long as the residual has that
  int stages_ = 0;
  double evaluations_ = 0;  ///< in those
};

}  // namespace poise
