#include "case/sections.hpp"

#include <algorithm>
#include <set>

#include "case/binding.hpp"
#include "case/centre.hpp"
#include "poise/errors.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

Json object_at(const Json& parent, const std::string& name) {
  return parent.value(name, Json::object());
}

Json read_step(const Json& given, StepSettings& step) {
  if (!given.is_object()) {
    refuse("time.step", given, R"(a name such as "auto", or {"type": "fixed", "dt": SECONDS})");
  }
  Json values = bind_members(step, given, {"time.step"});
  if (step.type == "fixed") {
    if (!step.dt) {
      throw InputError("time.step.dt is missing. A fixed step needs its length, in s.");
    }
    if (given.contains("cfl")) {
      throw InputError("time.step.cfl is " + shown(given["cfl"]) +
                       ", but the step is fixed. Remove it, or set time.step.type to auto.");
    }
    values.erase("cfl");
    return values;
  }
  if (step.dt) {
    throw InputError("time.step.dt is " + number_text(*step.dt) + ", but the step is " + step.type +
                     ". Remove it, or set time.step.type to fixed.");
  }
  if (step.type == "cfl_uc" && !given.contains("cfl")) {
    values["cfl"] = step.cfl = 0.8;
  }
  values.erase("dt");
  return values;
}

Json read_time(const Json& given, TimeSettings& time) {
  Json values = bind_members(time, given, {"time", {}}, {"integrator", "step"});
  values["step"] = read_step(object_at(given, "step"), time.step);
  return values;
}

Json read_output(const Json& given, OutputSettings& output, std::vector<std::string> others) {
  others.emplace_back("probes");
  Json values = bind_members(output, given, {"output", {}}, others);
  const Json probes = given.value("probes", Json::array());
  if (!probes.is_array()) {
    refuse("output.probes", probes, "a list of positions, such as [[0, 1e5], [0, 2e5]]");
  }
  for (const Json& probe : probes) {
    const Place place{"output.probes." + std::to_string(output.probes.size())};
    assign(Parameter{"", &output.probes.emplace_back(), "", "cm"}, probe, place);
  }
  values["probes"] = output.probes;
  return values;
}

void check_layer(const SpeciesSettings& layer, const std::string& key) {
  const Species& species = layer.species;
  check_species(species, key);
  for (const auto& [name, value] : {std::pair{"below", layer.below}, {"above", layer.above}}) {
    if (species.mass_number > 0 && (value < 0 || value > 1)) {
      refuse(key_path(key, name), value, "a mass fraction, from 0 to 1");
    }
  }
}

Json read_species(const Json& given, std::vector<SpeciesSettings>& layers) {
  if (!given.is_array()) {
    refuse("species", given, R"(a list, such as [{"name": "dye", "above": 1, "height": 1e5}])");
  }
  Json values = Json::array();
  std::set<std::string> names;
  for (const Json& entry : given) {
    const std::string key = "species." + std::to_string(layers.size());
    SpeciesSettings& layer = layers.emplace_back();
    values.push_back(bind_members(layer, entry, {key}));
    if (layer.mu) {
      if (layer.species.mass_number != 0 || layer.species.charge != 0) {
        throw InputError(key + ".mu is given, so mass_number and charge must not be.");
      }
      layer.species = Species::fluid(layer.species.name, *layer.mu);
    }
    check_layer(layer, key);
    if (!names.insert(layer.species.name).second) {
      refuse(key + ".name", layer.species.name, "a name that no other species has");
    }
  }
  return values;
}

Json read_ends(const Json& given, const std::string& key, std::array<Boundary, 2>& ends) {
  const std::vector<std::string> names = boundary_names();
  if (!given.is_string() && !(given.is_array() && given.size() == 2)) {
    refuse(key, given, "one of " + join(names) + ", or a pair of them for the two ends");
  }
  std::array<std::string, 2> chosen;
  for (int end = 0; end < 2; ++end) {
    assign(Parameter{"", &chosen[end], ""}.one_of(names), given.is_array() ? given[end] : given,
           {key});
    ends[end] =
        static_cast<Boundary>(std::find(names.begin(), names.end(), chosen[end]) - names.begin());
  }
  if ((ends[0] == Boundary::periodic) != (ends[1] == Boundary::periodic)) {
    refuse(key, given, "periodic at both ends or at neither");
  }
  return ends[0] == ends[1] ? Json(chosen[0]) : Json::array({chosen[0], chosen[1]});
}

}  // namespace

void check_species(const Species& species, const std::string& key) {
  if (species.name.empty() ||
      lower_case(species.name).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") !=
          std::string::npos) {
    refuse(key + ".name", species.name, "made of letters, digits and underscores");
  }
  if (species.charge > species.mass_number) {
    refuse(key + ".charge", species.charge,
           "at most the mass number, " + number_text(species.mass_number));
  }
}

std::vector<std::string> boundary_names() { return {"periodic", "wall", "dirichlet", "outflow"}; }

Json read_settings(const Json& document, Settings& settings,
                   const std::vector<std::string>& analyses, const Place& top) {
  settings.conserve_angular_momentum = settings.filter_centre = top.defaults_version >= 3;
  Json values = bind_members(
      settings, document, top,
      {"problem", "grid", "boundaries", "walls", "network", "eos", "flux", "wellbalance",
       "reconstruction", "sources", "physics", "species", "time", "solver", "output"});
  if (settings.from.empty()) {
    values.erase("from");
    values.erase("from_time");
  }
  values["species"] = read_species(document.value("species", Json::array()), settings.species);
  values["time"] = read_time(object_at(document, "time"), settings.time);
  values["solver"] =
      bind_members(settings.solver, object_at(document, "solver"), {"solver"}, {"preconditioner"});
  values["output"] = read_output(object_at(document, "output"), settings.output, analyses);
  return values;
}

Json read_boundaries(const Json& given, const Json& defaults, const Grid& grid,
                     Boundaries& boundaries) {
  std::vector<std::string> axes = grid.axis_names();
  if (std::ssize(axes) < grid.dimension()) {
    throw InputError("grid.cells has " + std::to_string(grid.dimension()) +
                     " entries, but the grid's axes are: " + join(axes) + ".");
  }
  axes.resize(grid.axes());
  poise::bind(Parameters{}, given, {"boundaries", {}}, axes);

  Json values = Json::object();
  if (grid.axisymmetric()) {
    boundaries.back().fill(Boundary::periodic);
  }
  for (int axis = 0; axis < grid.axes(); ++axis) {
    const std::string& name = axes[axis];
    const Json usual = grid.repeats_along(axis) ? "periodic" : "wall";
    const std::string key = key_path("boundaries", name);
    const Json ends = given.value(name, defaults.contains(name) ? defaults[name] : usual);
    values[name] = read_ends(ends, key, boundaries[axis]);
    if (axis == 0 && reaches_centre(grid)) {
      if (boundaries[0][0] == Boundary::periodic) {
        refuse(key, ends, "anything but periodic on a grid that begins at the centre");
      }
      boundaries[0][0] = Boundary::wall;  // It has no area.
    }
  }
  return values;
}

}  // namespace poise
