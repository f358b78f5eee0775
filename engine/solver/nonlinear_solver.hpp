// Drives a stage to convergence with NOX.
#pragma once

#include <functional>
#include <memory>

#include "solver/stage_equation.hpp"

namespace poise {

class NonlinearSolver {
 public:
  /// The first is Anderson's method with a depth of zero.
  enum class Method { unaccelerated, anderson, newton_krylov };

  NonlinearSolver(Method method, const SolverSettings& settings, VectorSpace& space,
                  const FlowNorm& norm);
  ~NonlinearSolver();
  NonlinearSolver(const NonlinearSolver&) = delete;
  NonlinearSolver& operator=(const NonlinearSolver&) = delete;

  /// Returns the last iterate, which is also the last that the equation has evaluated. It has
  /// converged if its norm is within the tolerance. Called on all ranks.
  Iterate solve(StageEquation& equation, const Iterate& start);
  /// For the unaccelerated method, which goes on for as long as it converges fast. `update` finds
  /// the `error`, takes it off the `state`, and returns its norm. Returns the last of those.
  double solve_in_place(StageEquation& equation, Out state, Out error,
                        std::function<double()> update);

 private:
  /// Returns the number of iterations.
  int drive(StageEquation& equation);

  struct Nox;
  std::unique_ptr<Nox> nox_;
};

}  // namespace poise
