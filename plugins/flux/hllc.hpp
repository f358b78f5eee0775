// HLLC (Toro, Spruce and Speares 1994, Shock Waves 4, 25) with Davis's (1988) wave speeds. It is
// written as advection at the contact's speed, so that nothing of order one cancels in slow flows.
#pragma once

#include <poise/flux.hpp>

namespace hllc {

/// `viscosity` scales the velocity jump's part of the contact's pressure; in HLLC itself it is one.
inline poise::FaceFlux flux(const poise::Face& face, double viscosity) {
  const poise::FaceSide& l = face.left;
  const poise::FaceSide& r = face.right;
  const double wave_l = poise::lesser(l.u - l.sound_speed, r.u - r.sound_speed);
  const double wave_r = poise::greater(l.u + l.sound_speed, r.u + r.sound_speed);
  const double impedance_l = l.density * (l.u - wave_l);
  const double impedance_r = r.density * (wave_r - r.u);
  const double scale = 1 / (impedance_l + impedance_r);
  const double contact =
      ((impedance_l * l.u + impedance_r * r.u) - (r.excess_pressure - l.excess_pressure)) * scale;
  const double pressure = ((impedance_r * l.excess_pressure + impedance_l * r.excess_pressure) -
                           viscosity * (impedance_l * impedance_r) * (r.u - l.u)) *
                          scale;

  // With a wave speed of zero, what follows is the flux of the upwind state itself.
  const bool rightward = contact >= 0;
  const double wave = rightward ? poise::lesser(wave_l, 0) : poise::greater(wave_r, 0);
  const double u = rightward ? l.u : r.u;
  const double ratio = contact / (wave - contact);
  const double mass = (rightward ? l.density : r.density) * (wave - u) * ratio;
  const double force = ratio * (pressure - (rightward ? l.excess_pressure : r.excess_pressure));
  return {mass, mass * u + force + pressure, mass * (rightward ? l.v : r.v),
          mass * (rightward ? l.w : r.w),
          mass * (rightward ? l.excess_enthalpy : r.excess_enthalpy) + wave * force};
}

}  // namespace hllc
