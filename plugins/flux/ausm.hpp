// AUSM+-up (Liou 2006, J. Comput. Phys. 214, 137), with separate cut-off Mach numbers for its
// velocity and pressure diffusion (Edelmann et al. 2021, A&A 652, A53). The polynomials are
// arranged so that nothing of order one cancels in slow flows.
#pragma once

#include <cmath>
#include <poise/flux.hpp>

namespace ausm {

inline constexpr double k_p = 0.25;
inline constexpr double k_u = 0.75;

/// Liou's f_a times c^2. Working with speeds keeps the flux's two divisions independent.
inline double scaling(double speed, double c, double cut) {
  const double bounded = poise::lesser(c, poise::greater(speed, cut * c));
  return bounded * (2 * c - bounded);
}

/// The even part of M4+-(M), less its value at rest; beta = 1/8.
inline double even_mach(double mach) {
  const double size = std::abs(mach);
  const double square = mach * mach;
  return size < 1 ? 0.125 * square * square : 0.5 * size - 0.375;
}

/// P5+-(M) = 1/2 +- odd_pressure(M).
inline double odd_pressure(double mach, double f_a) {
  const double linear = 15.0 / 16 * (f_a * f_a);
  const double alpha = linear - 0.75;
  const double square = mach * mach;
  const double subsonic = mach * (linear + square * (alpha * square - (0.25 + 2 * alpha)));
  return square < 1 ? subsonic : std::copysign(0.5, mach);
}

inline poise::FaceFlux flux(const poise::Face& face, double mach_cut, double mach_cut_pressure) {
  const poise::FaceSide& l = face.left;
  const poise::FaceSide& r = face.right;
  const double c = 0.5 * (l.sound_speed + r.sound_speed);
  const double slowness = 1 / c;
  const double mach_l = l.u * slowness;
  const double mach_r = r.u * slowness;
  const double speed_squared = 0.5 * (l.u * l.u + r.u * r.u);
  const double rms_speed = std::sqrt(speed_squared);
  const double f_a = scaling(rms_speed, c, mach_cut) * (slowness * slowness);
  const double impedance = (l.density + r.density) * c;

  const double pressure_diffusion = 2 * k_p * poise::greater(c * c - speed_squared, 0) *
                                    (r.excess_pressure - l.excess_pressure) /
                                    (scaling(rms_speed, c, mach_cut_pressure) * impedance);
  const double speed =
      0.5 * (l.u + r.u) + c * (even_mach(mach_l) - even_mach(mach_r)) - pressure_diffusion;

  const double odd_l = odd_pressure(mach_l, f_a);
  const double odd_r = odd_pressure(mach_r, f_a);
  const double share_l = 0.5 + odd_l;
  const double share_r = 0.5 - odd_r;
  const double pressure = (share_l * l.excess_pressure + share_r * r.excess_pressure) +
                          (odd_l - odd_r) * face.reference_pressure -
                          (share_l * share_r) * (impedance * (k_u * (r.u - l.u)) * f_a);

  const bool rightward = speed > 0;
  const double mass = speed * (rightward ? l.density : r.density);
  return {mass, mass * (rightward ? l.u : r.u) + pressure, mass * (rightward ? l.v : r.v),
          mass * (rightward ? l.w : r.w),
          mass * (rightward ? l.excess_enthalpy : r.excess_enthalpy)};
}

}  // namespace ausm
