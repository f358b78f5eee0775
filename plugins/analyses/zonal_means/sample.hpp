// The means round each ring at one moment.
#pragma once

#include <poise/analysis.hpp>

namespace zonal {

enum Slot {
  content,  ///< the angular momentum within the frame, per volume
  volume,
  density,
  angular_velocity,
  velocity_r,
  velocity_theta,
  stream_function,  ///< at the corners
  entropy,
  stress_rr,
  stress_theta_theta,
  stress_phi_phi,
  stress_r_theta,
  stress_r_phi,
  stress_theta_phi,
  // The rates at which `content` changes.
  reynolds,
  circulation,
  coriolis,
  viscous,
  sources,
  numerical,
  slots
};

/// The slots one after the other, each laid out as the lists of RingFlows. Called on all ranks.
std::vector<double> sample(const poise::Survey& survey, const poise::RingFlows& flows);

}  // namespace zonal
