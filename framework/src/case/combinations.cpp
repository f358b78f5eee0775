#include "case/combinations.hpp"

#include "case/sections.hpp"

namespace poise {
namespace {

void check_balance(const Case& chosen) {
  const BalanceTraits traits = chosen.wellbalance->traits();
  if (traits.needs_pressure_reconstruction && chosen.reconstruction->uses_temperature()) {
    throw InputError("reconstruction.variables is \"rho_t\", but " + chosen.wellbalance.label() +
                     " works on the pressure. Use \"rho_p\", or another wellbalance.");
  }
  if (traits.needs_one_dimension && chosen.grid->dimension() != 1) {
    throw InputError("grid.cells has " + std::to_string(chosen.grid->dimension()) +
                     " entries, but " + chosen.wellbalance.label() +
                     " works in one dimension (1D) only. Give one, or use another wellbalance.");
  }
  if (const int reach = chosen.reconstruction->reach(); reach < 1 || reach > max_reach) {
    throw InputError(chosen.reconstruction.label() + " has a reach of " + std::to_string(reach) +
                     " cells, but it must be from 1 to " + std::to_string(max_reach) + ".");
  }
}

void check_time(const Case& chosen) {
  const TimeSettings& time = chosen.settings.time;
  if (!time.implicit() && outruns_sound(time)) {
    throw InputError("time.step is \"" + time.step.type + "\", which ignores sound waves, so the " +
                     "explicit integrator \"" + time.integrator +
                     "\" would be unstable. Use the step cfl_uc or the integrator esdirk23.");
  }
  if (!time.end && !chosen.problem->progress()) {
    throw InputError("time.end is not set, and " + chosen.problem.label() +
                     " does not end by itself. Give the time at which to stop, in s.");
  }
}

void check_probes(const Case& chosen) {
  const auto& probes = chosen.settings.output.probes;
  for (std::size_t i = 0; i < probes.size(); ++i) {
    if (std::ssize(probes[i]) != chosen.grid->dimension()) {
      throw InputError("output.probes." + std::to_string(i) + " has " +
                       std::to_string(probes[i].size()) + " coordinates, but must have " +
                       std::to_string(chosen.grid->dimension()) + ", like the grid.");
    }
  }
}

void check_species_names(const Case& chosen) {
  for (const Species& own : chosen.problem->species()) {
    check_species(own, chosen.problem.label() + ": species");
    for (const SpeciesSettings& added : chosen.settings.species) {
      if (added.species.name == own.name) {
        throw InputError("species: " + chosen.problem.label() + " already has one called \"" +
                         own.name + "\". Choose another name.");
      }
    }
  }
}

}  // namespace

bool outruns_sound(const TimeSettings& time) {
  return time.step.type == "cfl_u" || time.step.type == "cfl_ug";
}

void check_combinations(const Case& chosen) {
  check_balance(chosen);
  check_time(chosen);
  check_probes(chosen);
  check_species_names(chosen);
}

}  // namespace poise
