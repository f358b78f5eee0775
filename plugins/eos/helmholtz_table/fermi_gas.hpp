// An ideal gas of electrons and positrons, by quadrature of the Fermi-Dirac integrals. The units
// are those of helmholtz/cold_electrons.hpp.
#pragma once

namespace helmholtz {

/// The electrons' chemical potential over kT, twice over, since each form loses its precision where
/// the other is needed: in cold matter, and where pairs dominate.
struct Degeneracy {
  double eta = 0;  ///< without the rest mass
  double psi = 0;  ///< with it

  [[nodiscard]] Degeneracy shifted(double change) const { return {eta + change, psi + change}; }
};

/// All for a unit of volume.
struct FermiGas {
  Degeneracy degeneracy;
  double temperature = 0;
  double number = 0;  ///< of electrons, less positrons
  double pressure = 0;
  double entropy = 0;
  double heat_capacity = 0;  ///< at constant number
  double dn_deta = 0;        ///< at constant temperature
  double dmu_dt = 0;         ///< of the chemical potential, at constant number
};

FermiGas fermi_gas(const Degeneracy& degeneracy, double temperature);

/// A start for `with_number`, where the gas is far from degenerate.
FermiGas dilute_gas(double number, double temperature);

/// The gas with this number density, at the temperature of `nearby`.
FermiGas with_number(double number, FermiGas nearby);

}  // namespace helmholtz
