#include "releases/releases.hpp"

#include "case/defaults.hpp"

namespace poise::releases {
namespace {

std::span<const double> memory_of_burning(const Equations& equations, const std::string& name) {
  for (const Chosen<Physics>& physics : equations.physics) {
    if (const auto memory = physics->memory();
        physics->traits().uses_network && memory.contains(name)) {
      return *memory.at(name);
    }
  }
  return {};
}

}  // namespace

bool balances_species(const BalanceTraits& traits) {
  return traits.balances_species.value_or(traits.energy_stable);
}

bool continues_past_curved_walls(const BalanceTraits& traits) {
  return traits.continues_past_curved_walls.value_or(!traits.keeps_equilibrium);
}

Grid::Topology guess_topology(const Grid& grid, const std::function<double(int)>& area) {
  if (grid.dimension() != 3 || grid.vertical_axis() != 0 || !grid.repeats_along(2)) {
    return {};
  }
  const std::vector<int>& cells = grid.cells();
  const auto frame = [&](int k) {
    return grid.frame({0.5 / cells[0], 0.5 / cells[1], (k + 0.5) / cells[2]});
  };
  if (frame(0) == frame(1)) {
    return {};
  }
  return {true, {area(0) < 0.01 * area(1), area(cells[1]) < 0.01 * area(cells[1] - 1)}};
}

bool mirrors_all_walls(const Conditions& conditions) { return conditions.defaults_version < 2; }

bool norm_ignores_composition(const Conditions& conditions) {
  return conditions.defaults_version < 2;
}

double inertial_leeway(const Conditions& conditions) {
  return conditions.defaults_version < 3 ? 4 : 1;
}

int defaults_after(int earlier_version) { return std::max(earlier_version, 2); }

double nuclear_energy(const Equations& equations) {
  const std::span<const double> released = memory_of_burning(equations, "released");
  return released.empty() ? 0 : released[0];
}

std::span<const double> burnt_by_layer(const Equations& equations) {
  return memory_of_burning(equations, "made");
}

std::string former_name_of_kept(std::size_t number, const std::vector<std::string>& fields) {
  return number < fields.size() ? fields[number] : "";
}

std::string cited_as(const std::string& kind, const std::string& name) {
  if (kind == Integrator::kind) {
    return "time.integrator";
  }
  return kind == Physics::kind && name == network_physics ? name : kind + '/' + name;
}

std::vector<std::string> ever_timed() { return {network_physics}; }

}  // namespace poise::releases
