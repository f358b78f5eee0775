// The Newton step of a stage, by Belos's GMRES, with G's Jacobian applied by differences.
#pragma once

#include "solver/stage_equation.hpp"

namespace poise {

/// Solves G'(state) step = G(state) to a relative `tolerance`, as far as a few dozen iterations
/// go. `probe` is the size of the differences, in the stage's norm. Null after a fault.
StateVector newton_correction(StageEquation& equation, const Iterate& at, double tolerance,
                              double probe);

}  // namespace poise
