// Tells the user why a run cannot take its next step.
#pragma once

#include "time/simulation.hpp"

namespace poise {

/// `dt` is the step that would come next, and `fault` is what this rank met in the last attempt.
/// Called on all ranks, which get the same text.
std::string explain_failure(const Simulation& simulation, double dt,
                            const std::optional<Fault>& fault);

/// Throws SharedError if rounding holds the automatic step `dt` so short that the run would never
/// end.
void require_precision(const Simulation& simulation, const SignalSpeeds& state, double dt);

/// The same if the physics' waves do.
void require_progress(const Simulation& simulation, const SignalSpeeds& state, double dt);

}  // namespace poise
