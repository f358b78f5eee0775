// What a residual includes.
#pragma once

#include <array>

#include "poise/simd.hpp"

namespace poise {

struct Terms {
  /// The physics' kept fields, as [row][field][cell]. Null stands for zeros.
  In kept = nullptr;
  bool whole = false;  ///< as in PhysicsCells
  bool sources = true;
  bool physics = true;
  bool rings = true;  ///< what takes whole rings: their torques, and the filter near the poles
};

/// Parts of the energy that the gas gains, which are integrated beside the state.
using Tally = std::array<double, 2>;
namespace tallied {
enum Part { through_walls, from_binding };
}  // namespace tallied

}  // namespace poise
