#include <iomanip>
#include <iostream>
#include <numeric>

#include "burner/zone.hpp"
#include "case/resolve.hpp"
#include "command.hpp"
#include "text/json.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

/// The index of a nucleus. A proton may go by "p" or "h1", and so on.
std::size_t find_nucleus(std::string_view name, const std::vector<std::string>& names) {
  const std::vector<std::vector<std::string>> aliases{
      {"p", "h1", "prot"}, {"n", "neut"}, {"d", "h2"}, {"t", "h3"}};
  std::optional<std::string> found = match_name(name, names);
  for (const std::vector<std::string>& same : aliases) {
    for (const std::string& other : same) {
      found = found || !match_name(name, same) ? found : match_name(other, names);
    }
  }
  if (!found) {
    throw InputError("--X: the network has no nucleus \"" + excerpt(name) + "\". " +
                     suggest(name, names));
  }
  return std::ranges::find(names, *found) - names.begin();
}

std::vector<double> read_fractions(const std::string& text, const std::vector<std::string>& names) {
  std::vector<double> fractions(names.size());
  std::vector<bool> given(names.size());
  for (const std::string& entry : split(text, ',')) {
    const std::vector<std::string> parts = split(entry, '=');
    const auto value = parts.size() == 2 ? parse_number(trimmed(parts[1])) : std::nullopt;
    if (!value || *value < 0 || *value > 1) {
      throw InputError("--X has \"" + excerpt(entry) +
                       "\", but must list mass fractions from 0 to 1, as in he4=0.9,c12=0.1.");
    }
    const std::size_t index = find_nucleus(trimmed(parts[0]), names);
    if (given[index]) {
      throw InputError("--X gives " + names[index] + " twice.");
    }
    given[index] = true;
    fractions[index] = *value;
  }
  const double sum = std::accumulate(fractions.begin(), fractions.end(), 0.0);
  if (std::abs(sum - 1) > 1e-5) {
    throw InputError("--X: the mass fractions sum to " + number_text(std::round(1e9 * sum) / 1e9) +
                     ", but must sum to 1.");
  }
  return fractions;
}

double number_within(const Invocation& invocation, const std::string& option, double least,
                     double most, double usual, const std::string& unit) {
  const double value = invocation.number(option).value_or(usual);
  if (!(value >= least && value <= most)) {
    throw InputError("--" + option + " is " + number_text(value) + ", but must be from " +
                     number_text(least) + " to " + number_text(most) + unit + ".");
  }
  return value;
}

void print_text(const Json& result) {
  const auto line = [](const std::string& name, double value, const char* unit) {
    std::cout << std::left << std::setw(16) << name << std::setprecision(7) << value << unit
              << '\n';
  };
  line("energy rate", result["energy_rate"], " erg/(g s) at the start, less neutrinos");
  line("neutrino rate", result["neutrino_rate"], " erg/(g s)");
  if (result["time"] > 0) {
    line("time", result["time"], " s");
    line("energy", result["energy"], " erg/g, less neutrinos");
    line("temperature", result["temperature"], " K");
  }
  std::cout << "\nnucleus         " << (result["time"] > 0 ? "final " : "") << "mass fraction\n";
  for (const auto& entry : result["mass_fractions"].items()) {
    line(entry.key(), entry.value(), "");
  }
}

int burn_zone(Invocation& invocation) {
  std::array<Overrides, 2> sets;  // for the network, and for the equation of state
  for (const std::string& text : invocation.values("set")) {
    sets[text.starts_with("eos.") && invocation.has("eos") ? 1 : 0].push_back(text);
  }
  const Chosen<Network> network = make_plugin<Network>(invocation.registry(), invocation.host(),
                                                       invocation.operands()[0], sets[0]);
  const double tolerance = number_within(invocation, "tolerance", 1e-10, 1e-2, 1e-7, "");
  std::optional<burn::ZoneBurner> burner;
  try {
    burner.emplace(*network, tolerance);
  } catch (const InputError& error) {
    throw InputError(network.label() + ": " + error.what());
  }
  std::vector<std::string> names;
  for (const Nucleus& nucleus : burner->kinetics().nuclei) {
    names.push_back(nucleus.name);
  }
  const NetworkRange& range = burner->kinetics().range;
  burn::Zone zone{number_within(invocation, "rho", 1e-20, 1e15, 0, " g/cm^3"),
                  number_within(invocation, "T", range.min_temperature, range.max_temperature, 0,
                                " K, the range of temperature of the rates of " + network.label()),
                  read_fractions(invocation.value("X").value_or(""), names)};
  const double duration = number_within(invocation, "time", 0, 1e30, 0, " s");

  Json result;
  try {
    const burn::ZoneRates first = burner->rates(zone);
    if (const std::optional<std::string> name = invocation.value("eos")) {
      burner->burn(zone, duration,
                   *make_plugin<Eos>(invocation.registry(), invocation.host(), *name, sets[1]));
    } else {
      burner->burn(zone, duration);
    }
    result = {{"energy_rate", first.heat}, {"neutrino_rate", first.neutrino_energy},
              {"time", duration},          {"temperature", zone.temperature},
              {"energy", zone.heat},       {"neutrino_energy", zone.neutrino_energy},
              {"steps", burner->steps()}};
    for (std::size_t n = 0; n < names.size(); ++n) {
      result["mass_fractions"][names[n]] = zone.fractions[n];
      result["mass_fraction_rates"][names[n]] = first.fractions[n];
    }
  } catch (const StateError& error) {
    throw std::runtime_error(network.label() + ": " + error.what() + ".");
  }
  if (invocation.has("json")) {
    std::cout << pretty_json(result) << '\n';
  } else {
    print_text(result);
  }
  return exit_status::done;
}

const Registration registration({
    .name = "burn",
    .summary = "Burn one zone with a nuclear network",
    .operands = {"NETWORK"},
    .options = {set_option(),
                {"rho", "VALUE", "Density, g/cm^3", false, true},
                {"T", "VALUE", "Temperature, K", false, true},
                {"X", "LIST", "Mass fractions, as in he4=0.9,c12=0.1; others are zero", false,
                 true},
                {"time", "SECONDS", "How long to burn; without it, only the rates are found"},
                {"eos", "NAME", "Let the zone heat itself, with this equation of state"},
                {"tolerance", "VALUE", "Error allowed in a step of the burn; 1e-7 by default"},
                {"json", "", "Print JSON"}},
    .details = "The density is fixed, and so is the temperature unless --eos is given.",
    .run = burn_zone,
});

}  // namespace
}  // namespace poise
