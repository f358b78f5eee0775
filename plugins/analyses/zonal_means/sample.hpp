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
  slots,
  // With a magnetic field: its mean, the stresses of what is left of it, and its torque.
  field_r = slots,
  maxwell_rr = field_r + 3,
  lorentz = maxwell_rr + 6,
  slots_with_field
};

/// The components of each stress, in their order.
inline constexpr std::array<std::array<int, 2>, 6> pairs{
    {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}}};

/// Along r, theta and phi, in a row of a round grid.
inline poise::Frame frame_of(const poise::SurveyRow& cells) {
  const poise::Vec3 up = poise::vector_at(cells.up, 0);
  const poise::Vec3 east = (1 / std::hypot(up[0], up[1])) * poise::Vec3{-up[1], up[0]};
  return {up, cross(east, up), east};
}

[[nodiscard]] inline std::size_t first_ring(const poise::RingFlows& flows,
                                            const poise::SurveyRow& cells) {
  return flows.at(cells.first[0], cells.dimension == 3 ? cells.first[1] : 0);
}

/// The slots one after the other, each laid out as the lists of RingFlows. Called on all ranks.
std::vector<double> sample(const poise::Survey& survey, const poise::RingFlows& flows);
/// Appends the slots of a magnetic field to those, and takes its torque out of the `sources`.
void add_field(const poise::Survey& survey, const poise::RingFlows& flows,
               std::vector<double>& values);

}  // namespace zonal
