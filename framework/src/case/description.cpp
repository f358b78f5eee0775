#include "case/description.hpp"

#include <algorithm>
#include <map>

#include "case/binding.hpp"
#include "case/defaults.hpp"
#include "case/layers.hpp"
#include "case/sections.hpp"
#include "poise/physics.hpp"
#include "registry/console_host.hpp"

namespace poise {
namespace {

Json value_schema(const Parameter& parameter) {
  const ValueType type = type_of(parameter);
  Json schema = {{"type", type.element}};
  if (const auto& lower = parameter.lower) {
    schema[lower->inclusive ? "minimum" : "exclusiveMinimum"] = lower->value;
  }
  if (const auto& upper = parameter.upper) {
    schema[upper->inclusive ? "maximum" : "exclusiveMaximum"] = upper->value;
  }
  if (!parameter.choices.empty()) {
    schema["enum"] = parameter.choices;
  }
  if (type.is_list) {
    return {{"type", "array"}, {"items", schema}};
  }
  if (!parameter.is_required && (type.is_optional || value_of(parameter).is_null())) {
    schema["type"] = Json::array({type.element, "null"});
  }
  return schema;
}

/// A key within a section that chooses a plugin.
Json describe_choice(const std::string& kind, const std::string& help) {
  return {{"name", kind},
          {"default", value_at(parse_json(default_case), key_of_kind(kind))},
          {"unit", ""},
          {"allowed", "a plugin of the kind [" + kind + "](#" + kind + ")"},
          {"required", false},
          {"help", help},
          {"schema", Json::object()}};
}

template <class Declarer>
Json describe_members(Declarer&& declarer) {
  Parameters parameters;
  declarer.declare(parameters);
  return describe(parameters);
}

}  // namespace

Json describe(const Parameters& parameters) {
  Json list = Json::array();
  for (const Parameter& parameter : parameters.list()) {
    const ValueType type = type_of(parameter);
    Json entry;
    entry["name"] = parameter.name;
    entry["type"] = type.is_list ? "list of " + type.element : type.element;
    entry["default"] = parameter.is_required ? Json() : value_of(parameter);
    entry["unit"] = parameter.units;
    entry["allowed"] = allowed_values(parameter);
    entry["required"] = parameter.is_required;
    entry["help"] = parameter.help;
    entry["schema"] = value_schema(parameter);
    list.push_back(entry);
  }
  return list;
}

Json describe(const PluginInfo& plugin) {
  Json entry;
  entry["kind"] = plugin.kind;
  entry["name"] = plugin.name;
  entry["description"] = plugin.description;
  entry["parameters"] = describe_members(*plugin.create());
  if (plugin.kind == Physics::kind) {
    const std::unique_ptr<Plugin> instance = plugin.create();
    Parameters wall;
    static_cast<Physics&>(*instance).declare_wall(wall, 0, 0);
    entry["wall_parameters"] = describe(wall);
  }
  entry["library"] = plugin.library;
  return entry;
}

Json changed_defaults(const Registry& registry, const PluginInfo& plugin) {
  Json changed = Json::object();
  if (plugin.kind != Problem::kind) {
    return changed;
  }
  const std::unique_ptr<Plugin> instance = plugin.create();
  auto& problem = static_cast<Problem&>(*instance);
  Parameters own;
  problem.declare(own);
  CaseDefaults defaults("", {});
  ConsoleHost host;
  host.mute();
  Settings settings;
  Json usual = merged(read_settings(Json::object(), settings, {}), parse_json(default_case));
  try {
    if (std::ranges::any_of(own.list(), &Parameter::is_required)) {
      problem.describe_defaults(defaults);
    } else {
      problem.configure(host);
      problem.defaults(defaults);
    }
    for (const auto& [key, text] : defaults.entries()) {
      const Json value = parse_json(text);
      const std::string kind = key.substr(0, key.find('.'));
      if (key == kind + ".type") {
        // The keys that follow are those of this plugin.
        for (const Json& parameter :
             describe_members(*registry.find(kind, value.get<std::string>()).create())) {
          usual[kind][parameter["name"].get<std::string>()] = parameter["default"];
        }
      }
      if (value != value_at(usual, key)) {
        changed[key] = value;
      }
    }
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): `poise verify` says why.
  }
  return changed;
}

std::vector<Section> describe_settings() {
  Json output = describe_members(OutputSettings{});
  // A list of lists is more than a Parameter can hold.
  output.push_back(parse_json(R"({
    "name": "probes", "default": [], "unit": "cm", "allowed": "a list of Cartesian positions",
    "required": false, "help": "Points at which the flow is recorded as the run goes",
    "schema": {"type": "array", "items": {"type": "array", "items": {"type": "number"}}}})"));
  Json time = describe_members(TimeSettings{});
  time.insert(time.begin(), describe_choice("integrator", "The time integrator"));
  Json solver = describe_members(SolverSettings{});
  solver.push_back(describe_choice(
      "preconditioner",
      "What inverts a stage's stiff part; `auto` takes the best that suits the grid"));
  return {
      {"", "The plain keys beside the plugins", describe_members(Settings{})},
      {"time", "How the run advances, and when it ends", time},
      {"time.step", "The length of a step", describe_members(StepSettings{})},
      {"solver", "The solver of an implicit integrator", solver},
      {"output", "What is written, and how often", output},
      {"walls",
       "By axis name: what its walls do to stress and heat; one object, or a pair for the two ends",
       describe_members(WallSettings{})},
      {"species", "A list of mass fractions and tracers, added to the problem's own",
       describe_members(SpeciesSettings{})},
  };
}

std::string kind_help(const std::string& kind) {
  const std::map<std::string, std::string> help{
      {"analysis", "What a run works out about itself; `output.NAME` switches one on"},
      {"eos", "The equation of state"},
      {"flux", "The numerical flux through a face"},
      {"grid", "The shape of the domain, and its cells"},
      {"integrator", "How a step is made of stages; `time.integrator` chooses one"},
      {"physics", "Whatever has fields of its own or a part of each step, listed in `physics`"},
      {"preconditioner",
       "How a stage's stiff part is inverted; `solver.preconditioner` chooses one"},
      {"network", "Nuclear reactions; without one, nothing burns"},
      {"problem", "The background, its perturbation, and the defaults that suit them"},
      {"reconstruction", "How values on the faces follow from those in the cells"},
      {"source", "Heating, forces, conduction and viscosity, listed in `sources`"},
      {"wellbalance", "How pressure and gravity are kept in balance"},
  };
  return help.at(kind);
}

}  // namespace poise
