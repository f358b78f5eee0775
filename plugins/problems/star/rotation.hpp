// The frame in which a star turns.
#pragma once

#include "model.hpp"

namespace star {

/// The rigid rotation that has the angular momentum of the model within `span`, rad/s. Empty if the
/// model does not rotate.
std::optional<double> mean_rotation(const Model& model, const Span& span);

/// The speed over twice the frame's angular velocity and the zone's depth.
inline double rossby_number(double speed, double rotation, double depth) {
  return speed / (2 * std::abs(rotation) * depth);
}

}  // namespace star
