// The background at any site: the problem's, with the case's species, any shift that it has made
// to follow the mean flow, and its thermodynamic state.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "case/case.hpp"
#include "thermo/thermodynamics.hpp"

namespace poise {

/// What has been added to the problem's background, by height. Empty if nothing has.
struct BackgroundShift {
  std::vector<double> heights;
  std::vector<double> density;
  std::vector<double> pressure;
  std::vector<std::vector<double>> species;
};

/// What follows from the density, pressure and composition at a site.
struct ReferenceState {
  ThermoState state;
  std::vector<double> coefficients;
  /// The heat that raises the pressure as much as a unit of rho/abar, or of rho zbar/abar.
  double ion_heat = 0;
  double electron_heat = 0;
};

class BackgroundField {
 public:
  BackgroundField(const Equations& equations, BackgroundShift shift);

  /// The problem's species, then the case's.
  [[nodiscard]] const std::vector<Species>& species() const { return species_; }
  [[nodiscard]] bool composition_varies() const { return composition_varies_; }
  [[nodiscard]] const Thermodynamics& thermodynamics() const { return *thermodynamics_; }
  [[nodiscard]] const BackgroundShift& shift() const { return shift_; }

  /// With `total_enthalpy` and `composition` filled in. Throws InputError if it is not physical.
  [[nodiscard]] Background at(const Site& site) const;
  /// Without the shift. Throws InputError likewise.
  [[nodiscard]] Sounding sounding(const Site& site) const;
  /// Valid until the next call of any of these.
  [[nodiscard]] const ReferenceState& reference(const Background& background) const;

 private:
  [[nodiscard]] Background unshifted(const Site& site) const;
  [[noreturn]] void refuse(const Site& site, const std::exception& error) const;
  void compose(Background& background) const;

  Equations equations_;
  BackgroundShift shift_;
  std::vector<Species> species_;
  std::size_t problem_species_;
  bool composition_varies_ = false;
  bool case_sets_composition_ = false;
  std::unique_ptr<Thermodynamics> thermodynamics_;
  mutable std::map<std::array<double, 4>, ReferenceState> known_;
};

}  // namespace poise
