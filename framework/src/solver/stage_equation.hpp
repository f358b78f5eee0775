// An implicit stage solves F(U) = U - B - a R(U) = 0. F itself is swamped by sound, so the solvers
// work on G = P^-1 F, whose size is the error of U.
#pragma once

#include "solver/flow_norm.hpp"
#include "solver/preconditioner.hpp"
#include "solver/vector_space.hpp"

namespace poise {

struct StageEquation {
  Residual& residual;
  Preconditioner& preconditioner;
  VectorSpace& space;
  const FlowNorm& norm;
  In base;
  double a;
  double time;
  /// F, as it was last evaluated. P leaves species as they are, so theirs is in G alone.
  StateVector defect = space.take();

  /// G(state), which is NaN after a fault. Called on all ranks.
  StateVector error(In state) {
    StateVector result = space.take();
    residual.load(state);
    residual.evaluate(time, defect.get(), {-a, 1, state, -1, base, result.get()});
    const Timers::Scope timing(residual.timers, Timers::preconditioner);
    preconditioner.apply(defect.get(), result.get());
    return result;
  }
};

/// A state, its G, and the norm of that.
struct Iterate {
  StateVector state;
  StateVector error;
  double norm = 0;
};

}  // namespace poise
