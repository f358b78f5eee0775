#include "burner/zone.hpp"

#include <poise/eos_inversion.hpp>
#include <poise/text.hpp>

namespace poise::burn {
namespace {

void require_success(const std::optional<Failure>& failure) {
  if (failure) {
    throw StateError(failure->cause);
  }
}

}  // namespace

ZoneBurner::ZoneBurner(const Network& network, double tolerance)
    : burner_(network, {tolerance, 1e-12, 200'000}) {}

void ZoneBurner::load(const Zone& zone) {
  double electrons = 0;
  double squares = 0;
  Zones& zones = burner_.zones;
  for (int n = 0; n < kinetics().count(); ++n) {
    const Nucleus& nucleus = kinetics().nuclei[n];
    const double abundance = zone.fractions[n] / nucleus.mass_number;
    zones.abundances[n] = Lanes::all(abundance);
    electrons += nucleus.charge * abundance;
    squares += nucleus.charge * nucleus.charge * abundance;
  }
  zones.density = Lanes::all(zone.density);
  zones.temperature = Lanes::all(zone.temperature);
  zones.electrons = Lanes::all(electrons);
  zones.squared_charges = Lanes::all(squares);
}

Composition ZoneBurner::composition(const Zone& zone, double ions, double electrons) const {
  for (int n = 0; n < kinetics().count(); ++n) {
    const Nucleus& nucleus = kinetics().nuclei[n];
    ions += zone.fractions[n] / nucleus.mass_number;
    electrons += nucleus.charge * zone.fractions[n] / nucleus.mass_number;
  }
  return {1 / ions, electrons / ions};
}

ZoneRates ZoneBurner::rates(const Zone& zone) {
  load(zone);
  require_success(burner_.find_rates());
  ZoneRates found{burner_.heat()[0], burner_.neutrino_energy()[0], {}};
  for (int n = 0; n < kinetics().count(); ++n) {
    found.fractions.push_back(kinetics().nuclei[n].mass_number * burner_.change(n)[0]);
  }
  if (!std::isfinite(found.heat)) {
    throw StateError("a rate is not finite");
  }
  return found;
}

void ZoneBurner::burn(Zone& zone, double duration) {
  load(zone);
  require_success(burner_.burn(duration));
  for (int n = 0; n < kinetics().count(); ++n) {
    double& fraction = zone.fractions[n];
    fraction = std::max(fraction + kinetics().nuclei[n].mass_number * burner_.change(n)[0], 0.0);
  }
  zone.heat += burner_.heat()[0];
  zone.neutrino_energy += burner_.neutrino_energy()[0];
  zone.time += duration;
}

/// The burner's temperature is linear in the heat, so it gets pieces in which that hardly changes.
void ZoneBurner::burn(Zone& zone, double duration, const Eos& eos) {
  constexpr double most_change = 1e-3;
  constexpr int most_pieces = 100'000;
  const double first_energy =
      eos.state(zone.density, zone.temperature, composition(zone)).energy - zone.heat;
  double piece = duration;
  std::string trouble = "the temperature changes too abruptly";
  for (int count = 0; duration > 0; ++count) {
    if (count == most_pieces || !(piece > 1e-250) || duration - piece == duration) {
      throw StateError(trouble + ", after " + number_text(zone.time) + " s");
    }
    const ThermoState gas = eos.state(zone.density, zone.temperature, composition(zone));
    const auto response = [&](double ions, double electrons) {
      const double energy =
          eos.state(zone.density, zone.temperature, composition(zone, ions, electrons)).energy;
      return Lanes::all((gas.energy - energy) / (gas.cv * (ions + electrons)));
    };
    burner_.zones.per_heat = Lanes::all(1 / gas.cv);
    burner_.zones.per_ion = response(1e-7, 0);
    burner_.zones.per_electron = response(0, -1e-7);
    Zone next = zone;
    double change = INFINITY;
    try {
      burn(next, piece);
      next.temperature = state_from_energy(eos, zone.density, first_energy + next.heat,
                                           composition(next), zone.temperature)
                             .temperature;
      change = std::abs(std::log(next.temperature / zone.temperature));
    } catch (const StateError& error) {
      trouble = error.what();
    }
    if (change <= most_change) {
      zone = std::move(next);
      duration -= piece;
    }
    piece = std::min(piece * std::clamp(0.7 * most_change / change, 0.05, 4.0), duration);
  }
  burner_.zones.per_heat = burner_.zones.per_ion = burner_.zones.per_electron = Lanes{};
}

}  // namespace poise::burn
