// An implicit stage solves F(U) = U - B - a R(U) = 0. F itself is swamped by sound, so the solvers
// work on G = P^-1 F, whose size is the error of U.
#pragma once

#include "hydro/residual.hpp"
#include "solver/centre_stage.hpp"
#include "solver/flow_norm.hpp"
#include "solver/iterations.hpp"
#include "solver/preconditioning.hpp"
#include "solver/vector_space.hpp"

namespace poise {

struct StageEquation {
  Residual& residual;
  const Terms& terms;
  const Preconditioning& preconditioner;
  CentreStage* centre;  ///< null without inner layers
  VectorSpace& space;
  const FlowNorm& norm;
  Iterations& iterations;
  In base;
  double a;
  double time;
  /// F, as it was last evaluated. P leaves all but the stiff fields alone, so only theirs is kept.
  StateVector defect = space.take();

  /// G(state), which is NaN after a fault. Called on all ranks, as is the next.
  StateVector error(In state) {
    const Layout& layout = residual.model().layout;
    StateVector result = space.take();
    stiff_error(state, result.get(), [&](int row, In others) {
      std::copy_n(others, layout.at(0, layout.other_fields()),
                  result.get() + layout.at(row, layout.stiff_fields()));
    });
    return result;
  }

  /// The same, but the other fields go to `take_others` as in a Combination.
  void stiff_error(In state, Out result, std::function<void(int, In)> take_others) {
    residual.load(state);
    const Blend blend{-a, 1, state, -1, base};
    if (centre == nullptr) {
      residual.evaluate(time, defect.get(), terms, {blend, std::move(take_others)});
    } else {
      residual.evaluate(time, defect.get(), terms, {blend});
      const Timers::Scope timing(residual.timers, Timers::residual);
      centre->correct(state, a, defect.get());
      const Layout& layout = residual.model().layout;
      for (int row = 0; row < layout.rows && layout.other_fields() > 0; ++row) {
        take_others(row, defect.get() + layout.at(row, layout.stiff_fields()));
      }
    }
    const Timers::Scope timing(residual.timers, Timers::preconditioner);
    preconditioner.apply(defect.get(), result);
  }
};

/// A state, its G, and the norm of that.
struct Iterate {
  StateVector state;
  StateVector error;
  double norm = 0;
};

}  // namespace poise
