// Drives a stage to convergence with NOX.
#pragma once

#include "solver/stage_equation.hpp"

namespace poise {

class NonlinearSolver {
 public:
  enum class Method { anderson, newton_krylov };

  NonlinearSolver(Method method, const SolverSettings& settings, VectorSpace& space,
                  const FlowNorm& norm);
  ~NonlinearSolver();
  NonlinearSolver(const NonlinearSolver&) = delete;
  NonlinearSolver& operator=(const NonlinearSolver&) = delete;

  /// Returns the last iterate, which is also the last that the equation has evaluated. It has
  /// converged if its norm is within the tolerance. Called on all ranks.
  Iterate solve(StageEquation& equation, const Iterate& start);

  /// Nonlinear iterations so far.
  long long iterations = 0;

 private:
  struct Nox;
  std::unique_ptr<Nox> nox_;
};

}  // namespace poise
