// A star cannot push itself off its centre: the pull of a shifted star's potential on its gas just
// equals that of its background's gravity on the shift. The least excess, from the cells' errors,
// would make that shift grow. In a ring the excess is large, as a cylinder attracts more strongly
// than the sphere whose gravity the background has.
#pragma once

#include <poise/problem.hpp>

#include "symmetry.hpp"

namespace gravity {

/// The factors on the potential that take the excess away, by degree from zero. Those of higher
/// degrees are one, as are all unless the background's gravity is that of a round body of its gas.
std::vector<double> safe_strengths(const Symmetry& symmetry, const poise::Grid& grid,
                                   const poise::Problem& problem);

}  // namespace gravity
