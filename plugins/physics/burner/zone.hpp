// One zone of gas, burnt on its own.
#pragma once

#include <poise/eos.hpp>

#include "burner/burner.hpp"

namespace poise::burn {

struct Zone {
  double density = 0;
  double temperature = 0;
  std::vector<double> fractions;  ///< by mass, in the order of the network's nuclei
  double time = 0;
  double heat = 0;  ///< erg/g so far, less the neutrinos'
  double neutrino_energy = 0;
};

/// Per second.
struct ZoneRates {
  double heat;
  double neutrino_energy;
  std::vector<double> fractions;
};

/// Its functions throw StateError for a zone that cannot be burnt.
class ZoneBurner {
 public:
  ZoneBurner(const Network& network, double tolerance);

  [[nodiscard]] const Kinetics& kinetics() const { return burner_.kinetics(); }
  [[nodiscard]] long long steps() const { return burner_.steps; }
  [[nodiscard]] ZoneRates rates(const Zone& zone);
  /// At fixed density and temperature.
  void burn(Zone& zone, double duration);
  /// At fixed density, with the heat kept in the zone.
  void burn(Zone& zone, double duration, const Eos& eos);

 private:
  void load(const Zone& zone);
  [[nodiscard]] Composition composition(const Zone& zone, double ions = 0,
                                        double electrons = 0) const;

  Burner burner_;
};

}  // namespace poise::burn
