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
  /// F, as it was last evaluated.
  StateVector defect = space.take();

  /// G(state), which is NaN after a fault. Called on all ranks.
  StateVector error(In state) {
    residual.load(state);
    residual.evaluate(time, defect.get(), {-a, 1, state, -1, base});
    const Timers::Scope timing(residual.timers, Timers::preconditioner);
    StateVector result = space.take();
    preconditioner.apply(defect.get(), result.get());
    const Layout& layout = residual.model().layout;
    for (int row = 0; row < layout.rows && layout.species > 0; ++row) {
      const std::size_t first = layout.at(row, layout.stiff_fields());
      std::copy(defect.get() + first, defect.get() + layout.at(row + 1, 0), result.get() + first);
    }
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
