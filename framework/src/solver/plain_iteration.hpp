// Species make vectors so long that passing over them is most of NOX's work. The plain iteration
// U -> U - G(U) changes them while the residual has them in cache, and converges about as fast at
// the usual Courant numbers.
#pragma once

#include "solver/conservation.hpp"
#include "solver/stage_equation.hpp"

namespace poise {

class PlainIteration {
 public:
  PlainIteration(const SolverSettings& settings, FlowNorm& norm, Conservation& conservation)
      : settings_(&settings), norm_(&norm), conservation_(&conservation) {}

  /// Goes on for as long as it converges fast. Returns the last G, without its species, and the
  /// state with that taken off. Called on all ranks.
  Iterate solve(StageEquation& equation, StateVector guess);

  long long iterations = 0;

 private:
  const SolverSettings* settings_;
  FlowNorm* norm_;
  Conservation* conservation_;
};

}  // namespace poise
