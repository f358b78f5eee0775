// What a case may say of a grid whose rows begin at one point, and what that costs.
#pragma once

#include "case/case.hpp"

namespace poise {

/// Whether the first axis is vertical, and its lower end a point.
bool reaches_centre(const Grid& grid);

/// The narrow cells round the centre set an explicit step.
void warn_of_explicit_centre(const Case& setup, const Host& host);

}  // namespace poise
