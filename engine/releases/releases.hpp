// All that the engine does only for the plugins, runs and scripts of earlier releases.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "case/case.hpp"

namespace poise::releases {

/// What a balancing method wants. Release 1.1 took that from its claims.
bool balances_species(const BalanceTraits& traits);
bool continues_past_curved_walls(const BalanceTraits& traits);

/// For a grid that does not declare one. `area(j)` is that of a face across the second axis.
Grid::Topology guess_topology(const Grid& grid, const std::function<double(int)>& area);

/// A run of release 1.0 goes on as it began: with mirror images behind all walls, and with a norm
/// that takes no account of the background's composition.
bool mirrors_all_walls(const Conditions& conditions);
bool norm_ignores_composition(const Conditions& conditions);

/// Nor did the steps of release 1.1 follow a turning frame. Its implicit runs keep theirs, up to
/// this many times today's limit.
double inertial_leeway(const Conditions& conditions);

/// The defaults of a run that takes over from one with these, and must get the same grid. Release
/// 1.1 gave it its own.
int defaults_after(int earlier_version);

/// The SDK's hooks for burning. They show a field and the memory of the physics that uses the
/// network, and nothing if that has no such names.
inline constexpr const char* nuclear_heating = "nuclear_heating";
double nuclear_energy(const Equations& equations);
std::span<const double> burnt_by_layer(const Equations& equations);

/// Where release 1.1's checkpoints have the kept field of this number: in the place, and under the
/// name, of one of the state's `fields`.
std::string former_name_of_kept(std::size_t number, const std::vector<std::string>& fields);

/// What summary.json says a plugin's references are for.
std::string cited_as(const std::string& kind, const std::string& name);
/// The parts of `timing` in summary.json that are there even if the run has no such physics.
std::vector<std::string> ever_timed();

}  // namespace poise::releases
