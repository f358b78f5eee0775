// What a residual includes.
#pragma once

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

}  // namespace poise
