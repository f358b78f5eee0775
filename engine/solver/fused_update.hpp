// Fields that are not stiff, such as species, make vectors so long that passing over them would be
// most of an iteration's work. The update U -> U - G(U) can change them while the residual has them
// in cache, and without acceleration it converges about as fast at the usual Courant numbers.
#pragma once

#include "solver/conservation.hpp"
#include "solver/stage_equation.hpp"

namespace poise {

/// Takes G off `state`, leaves its stiff fields in `error`, and returns its norm, which is fitted
/// to the new state. Called on all ranks.
double fused_update(StageEquation& equation, FlowNorm& norm, Conservation& conservation,
                    double tolerance, Out state, Out error);

}  // namespace poise
