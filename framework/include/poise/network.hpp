// Nuclear reaction networks. A plugin lists nuclei and reactions, and gives the rates; physics
// that uses the network integrates them, and couples them to the flow.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "poise/plugin.hpp"
#include "poise/simd.hpp"

namespace poise {

struct Nucleus {
  /// A run burns the species of this name, or else the one with this mass number and charge.
  std::string name;
  int mass_number = 0;
  int charge = 0;
  /// Of the atom, MeV. Only its changes in reactions count, and they are all the energy released.
  double mass_excess = 0;
};

/// Nuclei are given by name, once for each that takes part.
struct Reaction {
  /// Those that have to meet.
  std::vector<std::string> reactants;
  std::vector<std::string> products;
  /// The published energy release, with the neutrinos'; MeV. It is a check on the masses.
  double q_value = 0;
  /// Protons that turn into neutrons, less neutrons that turn into protons.
  int weak_steps = 0;
  /// What its neutrinos carry out of the star, MeV.
  double neutrino_energy = 0;
  /// For a chain whose first step sets the pace: what the later steps use up.
  std::vector<std::string> later_reactants = {};
};

/// A row of cells. Abundances are mass fractions over mass numbers, in mol/g.
struct NetworkCells {
  int count;
  In density;      ///< g/cm^3
  In temperature;  ///< K, within `Network::range`
  /// The sums of Z and of Z^2 times the abundance, over all nuclei, also those that do not burn.
  In electrons;
  In squared_charges;
  /// In the order of `Network::nuclei`.
  std::span<const In> abundances;
};

/// Where the rates hold, in K. A run fails in hotter gas, and gives colder gas the rates of the
/// lower limit, where fusion should have ceased.
struct NetworkRange {
  double min_temperature = 1e6;
  double max_temperature = 1e10;
};

class Network : public Plugin {
 public:
  static constexpr const char* kind = "network";

  /// An override calls this too.
  void declare(Parameters& parameters) override {
    parameters.add("boost", boost_, "Factor on all rates").at_least(0);
  }
  /// The framework applies it.
  [[nodiscard]] double boost() const { return boost_; }

  [[nodiscard]] virtual std::vector<Nucleus> nuclei() const = 0;
  [[nodiscard]] virtual std::vector<Reaction> reactions() const = 0;
  [[nodiscard]] virtual NetworkRange range() const { return {}; }

  /// Fills a row for each reaction with its rate as tables give it: for n reactants
  /// N_A^(n-1) <sigma v>, in (cm^3/mol)^(n-1)/s, with any screening. The framework multiplies it by
  /// density^(n-1) and the reactants' abundances, and allows for identical ones. A rate is not
  /// worked out again until the mass fractions have changed by the tolerance, so it should not
  /// depend on a trace.
  virtual void rates(const NetworkCells& cells, std::span<const Out> rates) const = 0;

 private:
  double boost_ = 1;
};

}  // namespace poise
