// What step control needs to know of a state.
#pragma once

#include "hydro/residual.hpp"

namespace poise {

struct Survey {
  /// Whether density and pressure are positive, and all is finite. If not, the rest means nothing.
  bool physical = false;
  double mach = 0;  ///< the largest
  /// Cells crossed in a second, at most, along any axis: by the flow, and by sound carried with it.
  double advection = 0;
  double sound = 0;
};

/// Surveys the state that the residual has loaded. Called on all ranks, as is the next.
Survey survey(Residual& residual);

/// The paper's CFL_ug: the shortest time in which the flow and free fall together move anything
/// by `cfl` cells.
double free_fall_step(const Residual& residual, double cfl);

}  // namespace poise
