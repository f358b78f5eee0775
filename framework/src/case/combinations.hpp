// Refuses a case whose parts are each valid, but cannot work together.
#pragma once

#include "case/case.hpp"

namespace poise {

/// What can be judged without a mesh. Throws InputError.
void check_combinations(const Case& chosen);

/// Refuses physics that is listed twice, or that lacks its network.
void check_physics_list(const Case& chosen);

/// Whether the step ignores the speed of sound, which only an implicit integrator may do.
bool outruns_sound(const TimeSettings& time);

}  // namespace poise
