#include "case/combinations.hpp"

#include <set>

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
  if (!time.implicit && outruns_sound(time)) {
    throw InputError("time.step is \"" + time.step.type + "\", which ignores sound waves, so the " +
                     "explicit integrator \"" + chosen.integrator.name +
                     "\" would be unstable. Use the step cfl_uc, or an implicit integrator.");
  }
  std::set<std::string> vectors{"state"};
  for (const IntegratorTraits traits = chosen.integrator->traits();
       const std::string& name : traits.kept_rates) {
    if (name.empty() || name.find('/') != std::string::npos || !vectors.insert(name).second) {
      throw InputError(chosen.integrator.label() + " keeps a rate called \"" + name +
                       R"(", but each needs a name of its own, without a slash and not "state".)");
    }
  }
  if (!time.end && !chosen.problem->progress()) {
    throw InputError("time.end is not set, and " + chosen.problem.label() +
                     " does not end by itself. Give the time at which to stop, in s.");
  }
}

void check_probes(const Case& chosen) {
  const auto& probes = chosen.settings.output.probes;
  for (std::size_t i = 0; i < probes.size(); ++i) {
    if (std::ssize(probes[i]) != chosen.grid->dimension() &&
        std::ssize(probes[i]) != chosen.grid->axes()) {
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

void check_physics_list(const Case& chosen) {
  std::set<std::string> names;
  int burners = 0;
  for (const Chosen<Physics>& physics : chosen.physics) {
    if (!names.insert(physics.name).second) {
      throw InputError("physics lists " + physics.name + " twice. Remove one.");
    }
    if (physics->traits().uses_network && (!chosen.network || ++burners > 1)) {
      throw InputError("physics lists " + physics.name + ", which burns the case's network, but " +
                       (chosen.network ? "an earlier entry does so already. Remove one."
                                       : "there is none. Give one with the key `network`."));
    }
  }
}

void check_combinations(const Case& chosen) {
  check_balance(chosen);
  check_time(chosen);
  check_probes(chosen);
  check_species_names(chosen);
}

}  // namespace poise
