#include "case/walls.hpp"

#include <algorithm>

#include "case/binding.hpp"
#include "case/centre.hpp"

namespace poise {
namespace {

Json read_wall(Json given, const std::string& key, int axis, int end, Case& chosen) {
  WallSettings& wall = chosen.settings.walls[axis][end];
  for (const auto& [value, heat] :
       {std::pair{"temperature", "fixed_temperature"}, {"heat_flux", "fixed_flux"}}) {
    if (given.is_object() && given.contains(value) && !given[value].is_null()) {
      given.emplace("heat", heat);
    }
  }
  Parameters parameters;
  wall.declare(parameters);
  for (const Chosen<Physics>& physics : chosen.physics) {
    physics->declare_wall(parameters, axis, end);
  }
  Json values = poise::bind(parameters, given, {key});
  if ((wall.temperature && !wall.holds_temperature()) ||
      (wall.heat_flux && wall.heat != "fixed_flux")) {
    throw InputError(key + ".heat is " + wall.heat + ", so the wall cannot also hold a " +
                     (wall.heat_flux && wall.heat != "fixed_flux" ? "heat_flux." : "temperature."));
  }
  if (wall.heat == "fixed_flux" && !wall.heat_flux) {
    throw InputError(key + ".heat_flux is missing. A fixed flux needs its size, in erg/(cm^2 s).");
  }
  return values;
}

/// One end's part of an axis's entry, which is an object for both or a pair.
Json end_of(const Json& walls, const std::string& axis, int end) {
  const Json entry = walls.is_object() ? walls.value(axis, Json()) : Json();
  if (entry.is_array() && entry.size() != 2) {
    refuse(key_path("walls", axis), entry, "an object, or a pair of them for the two ends");
  }
  const Json part = entry.is_array() ? entry[end] : entry;
  return part.is_null() ? Json::object() : part;
}

/// A new thermal condition replaces the default one whole.
Json on_top_of(Json defaults, const Json& given) {
  if (!given.is_object()) {
    return given;
  }
  const std::array thermal{"heat", "temperature", "heat_flux"};
  if (std::ranges::any_of(thermal, [&](const char* key) { return given.contains(key); })) {
    for (const char* key : thermal) {
      defaults.erase(key);
    }
  }
  defaults.update(given);
  return defaults;
}

}  // namespace

Json read_walls(const Json& given, const Json& defaults, Case& chosen) {
  const Grid& grid = *chosen.grid;
  std::vector<std::string> axes = grid.axis_names();
  axes.resize(grid.axes());
  poise::bind(Parameters{}, given, {"walls", {}}, axes);
  Json values = Json::object();
  for (int axis = 0; axis < grid.axes(); ++axis) {
    const std::string& name = axes[axis];
    if (!given.contains(name) && !defaults.contains(name)) {
      continue;
    }
    for (const int end : {0, 1}) {
      const Json own = end_of(given, name, end);
      const std::string key = "walls." + name + "." + std::to_string(end);
      if (axis == 0 && end == 0 && reaches_centre(grid)) {
        if (!own.empty() && given[name].is_array()) {
          throw InputError(key +
                           " is given, but the grid begins at the centre, which is no wall. " +
                           "Put null in its place.");
        }
        values[name].push_back(nullptr);
      } else if (chosen.settings.boundaries[axis][end] == Boundary::wall) {
        values[name].push_back(
            read_wall(on_top_of(end_of(defaults, name, end), own), key, axis, end, chosen));
      } else if (own.empty()) {
        values[name].push_back(nullptr);
      } else {
        throw InputError(key + " is given, but boundaries." + name + " has no wall at its " +
                         (end == 0 ? "lower" : "upper") + " end.");
      }
    }
  }
  return values;
}

void check_walls(const Case& chosen) {
  const Grid& grid = *chosen.grid;
  const auto any_source = [&](const auto& gives) {
    return std::ranges::any_of(chosen.sources, [&](const auto& source) { return gives(*source); });
  };
  const auto conducts = [&](const Source& source) {
    return source.needs_temperature() &&
           !source.face_coefficients(grid.site_at({0.5, 0.5, 0.5})).empty();
  };
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    const std::string key = key_path("walls", grid.axis_names()[axis]);
    for (const WallSettings& wall : chosen.settings.walls[axis]) {
      if (wall.no_slip() && !any_source(std::mem_fn(&Source::gives_stress))) {
        throw InputError(key + " is no_slip, but the gas has no viscosity. Add one to `sources`.");
      }
      if ((wall.holds_temperature() || wall.passes_background()) && !any_source(conducts)) {
        throw InputError(key +
                         (wall.holds_temperature() ? " holds a temperature"
                                                   : " lets the background's flux through") +
                         ", but the gas conducts no heat. Add conduction to `sources`.");
      }
      if (wall.holds_entropy() && !any_source(std::mem_fn(&Source::needs_entropy))) {
        throw InputError(
            key + " holds an entropy, but that does not diffuse. Add its diffusion to `sources`.");
      }
    }
  }
}

}  // namespace poise
