// A network's bookkeeping is checked reaction by reaction, and then zones are burnt with it.
#include <numeric>

#include "burner/zone.hpp"
#include "verify/laws.hpp"

namespace poise::verify {
namespace {

/// Zones throughout the range of temperatures, with some of every nucleus or with only one.
std::vector<burn::Zone> trial_zones(const burn::Kinetics& kinetics) {
  std::vector<burn::Zone> zones;
  const auto [coldest, hottest] = kinetics.range;
  const std::vector<Vec3> points = scattered_points(24);
  for (std::size_t k = 0; k < points.size(); ++k) {
    const double share = static_cast<double>(k) / static_cast<double>(points.size() - 1);
    burn::Zone& zone = zones.emplace_back();
    zone.density = std::pow(10, 7 * points[k][0]);
    zone.temperature = std::min(coldest * std::pow(hottest / coldest, share), hottest);
    zone.fractions.assign(kinetics.count(), k % 2 == 0 ? 1.0 / kinetics.count() : 0);
    zone.fractions[k / 2 % kinetics.count()] += k % 2 == 0 ? 0 : 1;
  }
  return zones;
}

std::string place_of(const burn::Zone& zone) {
  return "at " + brief(zone.density) + " g/cm^3 and " + brief(zone.temperature) + " K";
}

void check_rates(const Network& network, const burn::Kinetics& kinetics, Worst& worst) {
  const std::vector<Reaction> reactions = network.reactions();
  for (const burn::Zone& zone : trial_zones(kinetics)) {
    std::vector<double> abundances(kinetics.count());
    std::vector<In> rows;
    double electrons = 0;
    double squares = 0;
    for (int n = 0; n < kinetics.count(); ++n) {
      const Nucleus& nucleus = kinetics.nuclei[n];
      rows.push_back(&(abundances[n] = zone.fractions[n] / nucleus.mass_number));
      electrons += nucleus.charge * abundances[n];
      squares += nucleus.charge * nucleus.charge * abundances[n];
    }
    std::vector<double> rates(reactions.size(), NAN);
    std::vector<Out> out(rates.size());
    std::iota(out.begin(), out.end(), rates.data());
    network.rates({1, &zone.density, &zone.temperature, &electrons, &squares, rows}, out);
    for (std::size_t r = 0; r < rates.size(); ++r) {
      worst.add(std::min(rates[r], 0.0) + 0 * rates[r],
                "for " + burn::equation(reactions[r]) + " " + place_of(zone));
    }
  }
}

/// Until the fastest change has run its course many times over.
void check_abundances(burn::ZoneBurner& burner, Worst& worst) {
  for (burn::Zone zone : trial_zones(burner.kinetics())) {
    const std::vector<double> rates = burner.rates(zone).fractions;
    double fastest = 1e-18;
    for (std::size_t n = 0; n < rates.size(); ++n) {
      fastest = std::max(fastest, std::abs(rates[n]));
      if (zone.fractions[n] == 0 && rates[n] < 0) {
        worst.add(1, "where " + burner.kinetics().nuclei[n].name + " is used up but absent");
        return;
      }
    }
    burner.burn(zone, 0.1 / fastest);
    worst.add(std::accumulate(zone.fractions.begin(), zone.fractions.end(), -1.0), place_of(zone));
  }
}

}  // namespace

void check_network(const Subject& subject, Report& report) {
  std::optional<Case> example = subject.example(report);
  const Chosen<Network> network =
      example && example->network ? std::move(*example->network) : subject.make<Network>();
  burn::ZoneBurner burner(*network, 1e-4);
  const std::vector<Nucleus>& nuclei = burner.kinetics().nuclei;
  const std::vector<Reaction> reactions = network->reactions();
  // `error(reaction, gain)`, where `gain(member)` is what the reaction adds to the sum of that.
  const auto for_reactions = [&](auto error) {
    return [&, error](Worst& worst) {
      for (const Reaction& reaction : reactions) {
        const auto gain = [&](auto member) {
          double sum = 0;
          for (const auto& [nucleus, change] : burn::Stoichiometry(nuclei, reaction).changes) {
            sum += change * nuclei[nucleus].*member;
          }
          return sum;
        };
        worst.add(error(reaction, gain), "in " + burn::equation(reaction));
      }
    };
  };
  report.law("nucleons", "each reaction conserves them", 0,
             for_reactions([](const Reaction&, auto gain) { return gain(&Nucleus::mass_number); }));
  report.law("charge", "each reaction conserves it, but for its weak steps", 0,
             for_reactions([](const Reaction& reaction, auto gain) {
               return gain(&Nucleus::charge) + reaction.weak_steps;
             }));
  report.law("energy", "each Q value matches the masses, in MeV", 0.05,
             for_reactions([](const Reaction& reaction, auto gain) {
               return gain(&Nucleus::mass_excess) + reaction.q_value;
             }));
  report.law("neutrinos", "only weak reactions lose energy to them, and no more than they release",
             0, for_reactions([](const Reaction& reaction, auto /*gain*/) {
               const double most = reaction.weak_steps != 0 ? std::max(reaction.q_value, 0.0) : 0;
               return reaction.neutrino_energy - std::clamp(reaction.neutrino_energy, 0.0, most);
             }));
  report.law("rates", "all are given, finite and not negative, throughout its range", 0,
             [&](Worst& worst) { check_rates(*network, burner.kinetics(), worst); });
  report.law("abundances", "burning leaves none negative, and their sum at one", 1e-10,
             [&](Worst& worst) { check_abundances(burner, worst); });
}

}  // namespace poise::verify
