// Solves implicit stages, and looks after the preconditioner for them.
#pragma once

#include "background/saved_state.hpp"
#include "solver/conservation.hpp"
#include "solver/linearization.hpp"
#include "solver/nonlinear_solver.hpp"

namespace poise {

/// All functions are called on all ranks, and replace the state that the residual has loaded.
class StageSolver {
 public:
  /// Throws InputError if no preconditioner suits.
  StageSolver(const SolverSetup& setup, Residual& residual, VectorSpace& space);

  /// Linearises about the horizontal means of `state` or, if that is null, about the background.
  void probe(In state, double time);
  /// Solves U = base + a R(U). Null if that fails; then a fault on some rank says why. If not, the
  /// residual's tally is that of U.
  StateVector solve(StateVector guess, In base, double a, double time, const Terms& terms = {});

  [[nodiscard]] bool probed() const { return preconditioning_.inverse() != nullptr; }
  [[nodiscard]] double longest_step() const;
  [[nodiscard]] const Preconditioning& preconditioning() const { return preconditioning_; }

  void save(SavedValues& values) { serialize({values, Archive::save}); }
  void restore(SavedValues& values);

  Iterations iterations;

 private:
  void serialize(const Archive& archive);
  void build_preconditioner();
  /// These return the last G, and the state with that taken off, which is one more iteration for
  /// free. The first gives only the stiff fields of G.
  [[nodiscard]] Iterate iterate_in_place(StageEquation& equation, StateVector guess);
  [[nodiscard]] Iterate iterate(StageEquation& equation, StateVector guess);
  [[nodiscard]] Iterate converge(StageEquation& equation, const Iterate& start);
  void report_failure(const Iterate& last);

  Residual* residual_;
  VectorSpace* space_;
  const SolverSettings* settings_;
  StageCells cells_;
  FlowNorm norm_;
  Conservation conservation_;
  NonlinearSolver unaccelerated_;
  NonlinearSolver anderson_;
  NonlinearSolver newton_;
  Preconditioning preconditioning_;
  std::unique_ptr<CentreStage> centre_;
  ProbePoint point_;
  std::vector<double> source_memory_;  ///< as it was at the probe
  double factored_ = 0;                ///< the `a` of the preconditioner
};

}  // namespace poise
