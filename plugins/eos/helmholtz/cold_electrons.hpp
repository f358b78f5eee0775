// Electrons at zero temperature (Chandrasekhar's gas). Here and in the table, energies are in
// m_e c^2, momenta in m_e c, and number densities in 8 pi (m_e c/h)^3.
#pragma once

#include <cmath>

#include "poise/constants.hpp"

namespace helmholtz {

namespace unit {
inline constexpr double momentum =
    poise::constants::electron_mass * poise::constants::speed_of_light;
inline constexpr double energy = momentum * poise::constants::speed_of_light;  // erg
inline constexpr double temperature = energy / poise::constants::boltzmann;    // K
inline constexpr double wavenumber = momentum / poise::constants::planck;      // 1/cm
inline constexpr double number_density =
    8 * poise::constants::pi * wavenumber * wavenumber * wavenumber;
inline constexpr double pressure = energy * number_density;                     // erg/cm^3
inline constexpr double density = number_density / poise::constants::avogadro;  // of rho Ye
}  // namespace unit

struct ColdElectrons {
  double number = 0;
  double fermi_energy = 0;    ///< kinetic
  double stiffness = 0;       ///< dp/dn
  double energy_density = 0;  ///< kinetic
  double pressure = 0;
};

inline ColdElectrons cold_electrons(double fermi_momentum) {
  const double x = fermi_momentum;
  const double lorentz = std::sqrt(1 + x * x);
  ColdElectrons gas{.number = x * x * x / 3,
                    .fermi_energy = x * x / (1 + lorentz),
                    .stiffness = x * x / (3 * lorentz)};
  if (x > 0.5) {
    gas.energy_density = (x * (1 + 2 * x * x) * lorentz - std::log(x + lorentz)) / 8 - gas.number;
  } else {
    // The closed form cancels here, so the binomial series is integrated term by term.
    double term = gas.number * 3 * x * x / 2;
    for (int k = 1; std::abs(term) > 1e-17 * gas.energy_density; ++k) {
      gas.energy_density += term / (2 * k + 3);
      term *= x * x * (0.5 - k) / (k + 1);
    }
  }
  gas.pressure = gas.number * gas.fermi_energy - gas.energy_density;
  return gas;
}

}  // namespace helmholtz
