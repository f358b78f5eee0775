// Reads the key `walls`.
#pragma once

#include "case/case.hpp"
#include "text/json.hpp"

namespace poise {

/// Fills the walls of the settings and of the physics, and returns the axes that were given, with
/// their defaults filled in. A problem's `defaults` for an end that is no wall are dropped. Throws
/// InputError.
Json read_walls(const Json& given, const Json& defaults, Case& chosen);

/// Throws InputError if a wall asks for what no source gives.
void check_walls(const Case& chosen);

}  // namespace poise
