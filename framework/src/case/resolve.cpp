#include "case/resolve.hpp"

#include <algorithm>

#include "case/analysis_keys.hpp"
#include "case/binding.hpp"
#include "case/centre.hpp"
#include "case/combinations.hpp"
#include "case/defaults.hpp"
#include "case/explicit_limit.hpp"
#include "case/layers.hpp"
#include "case/nuclei.hpp"
#include "case/review.hpp"
#include "case/sections.hpp"
#include "case/walls.hpp"
#include "text/text.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

constexpr std::size_t max_case_mebibytes = 4;
constexpr int max_cells_per_axis = 1 << 24;
constexpr double max_cells = 1e12;

/// Runs a plugin's own code. Whatever that throws, the case cannot work as written.
template <class Action>
void name_in_errors(const std::string& label, const Action& action) {
  try {
    action();
  } catch (const std::exception& error) {
    throw InputError(label + ": " + error.what());
  }
}

std::vector<Edit> parse_edits(const Overrides& overrides) {
  std::vector<Edit> edits(overrides.size());
  std::transform(overrides.begin(), overrides.end(), edits.begin(), parse_edit);
  return edits;
}

/// Checked before any plugin sees them.
std::vector<int> read_cells(const Json& given) {
  std::vector<int> cells;
  if (given.is_null()) {
    return cells;
  }
  assign(Parameter{"", &cells, ""}.at_least(1), given, {"grid.cells"});
  if (cells.empty() || cells.size() > 3) {
    refuse("grid.cells", given, "a list of 1, 2 or 3 numbers, one for each dimension");
  }
  double total = 1;
  for (const int count : cells) {
    total *= count;
    if (count > max_cells_per_axis || total > max_cells) {
      refuse("grid.cells", given,
             "small enough to fit in memory: the limits are " + std::to_string(max_cells_per_axis) +
                 " cells along an axis and " + number_text(max_cells) + " in all");
    }
  }
  return cells;
}

CaseDefaults::Numbers numbers_in(const Json& section) {
  CaseDefaults::Numbers numbers;
  for (const auto& [key, value] : section.items()) {
    for (const Json& element : value) {
      if (element.is_number()) {
        numbers[key].push_back(element.get<double>());
      }
    }
  }
  return numbers;
}

class Resolver {
 public:
  Resolver(const Registry& registry, const Host& host, const std::string& file,
           int defaults_version)
      : registry_(registry),
        host_(host),
        top_{"", std::filesystem::path(file).parent_path(), {}, defaults_version} {
    case_.file = file;
  }

  Case resolve(Json file, std::vector<Edit> edits, const EarlyCheck& check) {
    if (!file.is_object()) {
      refuse("the case", file, R"(an object, such as {"problem": NAME})");
    }
    file.erase("$schema");  // for editors
    file.emplace("defaults_version", top_.defaults_version);
    spell_out_analyses(registry_, file);
    for (Edit& edit : edits) {
      spell_out_analyses(registry_, edit);
      top_.typed_keys.push_back(edit.key);
    }

    // The problem's defaults depend on the user's choices, but an edit may index a default list.
    const Json early = merged(file, layer_of(edits_for_problem(file, edits), file));
    Settings given;
    bind_members(given, {{"defaults_version", early["defaults_version"]}}, {});
    top_.defaults_version = given.defaults_version;
    choose_problem(early);
    const Json defaults = merged(parse_json(default_case), problem_defaults(early));
    const Json user = merged(file, layer_of(edits, merged(defaults, file)));
    const Json document = merged(defaults, user);

    if (defaults.contains(Problem::kind)) {
      resolved_[Problem::kind].update(
          bind_members(*case_.problem, document[Problem::kind], top_ / Problem::kind, {"type"}));
    }
    Json settings = settle_settings(document, user);
    choose_preconditioners(document, settings["solver"]);
    if (Json physics = choose_list(document, case_.physics); !physics.empty()) {
      settings[Physics::kind] = std::move(physics);
    }
    read_cells(value_at(document, "grid.cells"));
    case_.grid = choose<Grid>(document);
    if (check) {
      check(case_.settings, *case_.grid);
    }
    resolved_["boundaries"] =
        read_boundaries(user.value("boundaries", Json::object()), value_at(defaults, "boundaries"),
                        *case_.grid, case_.settings.boundaries);
    if (Json walls =
            read_walls(user.value("walls", Json::object()), value_at(defaults, "walls"), case_);
        !walls.empty()) {
      resolved_["walls"] = std::move(walls);
    }
    case_.eos = choose<Eos>(document);
    case_.flux = choose<Flux>(document);
    case_.wellbalance = choose<WellBalance>(document);
    case_.reconstruction = choose<Reconstruction>(document);
    resolved_["sources"] = choose_list(document, case_.sources);
    if (!value_at(document, Network::kind).is_null()) {
      case_.network = choose<Network>(document);
    }
    match_physics_to_network();
    resolved_.update(settings);
    choose_analyses(document["output"], value_at(defaults, "output"));
    match_physics_to_analyses();

    set_up();
    check_combinations(case_);
    check_walls(case_);
    limit_explicit_step(case_, host_);
    warn_of_explicit_centre(case_, host_);
    review_.speak(case_, {defaults, resolved_, rivals_}, top_, host_);
    case_.json = pretty_json(resolved_);
    return std::move(case_);
  }

 private:
  static std::vector<Edit> edits_for_problem(const Json& file, std::vector<Edit> edits) {
    std::erase_if(edits, [&](const Edit& edit) {
      const std::vector<std::string> names = split(edit.key, '.');
      const bool indexes_default =
          names.size() > 2 && value_at(file, key_path(names[0], names[1])).is_null();
      const bool heeded = names[0] == Problem::kind || names[0] == WellBalance::kind ||
                          names[0] == Reconstruction::kind || edit.key == Network::kind ||
                          edit.key == "network.type" || names[0] == "defaults_version";
      return !heeded && (names[0] != Grid::kind || indexes_default);
    });
    return edits;
  }

  template <class Kind>
  Chosen<Kind> choose(const Json& given, const Place& place, Json& resolved) {
    const Json type = value_at(given, "type");
    if (!type.is_string()) {
      refuse(place.key, given,
             R"(a name, or an object whose "type" is a name, from: )" +
                 join(registry_.names(Kind::kind)));
    }
    const PluginInfo* info = nullptr;
    name_in_errors(place.key, [&] { info = &registry_.find(Kind::kind, type.get<std::string>()); });
    Chosen<Kind> chosen = chosen_as<Kind>(*info, info->create());
    resolved = {{"type", info->name}};
    resolved.update(review_.bind(*chosen, given, place));
    name_in_errors(chosen.label(), [&] { chosen->configure(host_); });
    return chosen;
  }

  template <class Kind>
  Chosen<Kind> choose(const Json& document) {
    return choose<Kind>(value_at(document, Kind::kind), top_ / Kind::kind, resolved_[Kind::kind]);
  }

  void choose_problem(const Json& user) {
    if (!user.contains("problem")) {
      // A misspelt key is the likelier fault.
      read_settings(user, case_.settings, registry_.names(Analysis::kind));
      throw InputError(
          "problem is missing. It must be one of: " + join(registry_.names(Problem::kind)) + ".");
    }
    case_.problem = choose<Problem>(user);
  }

  /// Empty if the user has not picked one.
  [[nodiscard]] std::string name_of(const std::string& kind, const Json& user) const {
    std::string name;
    if (const Json type = value_at(user, kind + ".type"); type.is_string()) {
      name_in_errors(kind, [&] { name = registry_.find(kind, type.get<std::string>()).name; });
    }
    return name;
  }

  [[nodiscard]] Json problem_defaults(const Json& user) {
    CaseDefaults defaults(name_of(Grid::kind, user), read_cells(value_at(user, "grid.cells")),
                          name_of(WellBalance::kind, user), top_.defaults_version,
                          numbers_in(value_at(user, Grid::kind)),
                          name_of(Reconstruction::kind, user), name_of(Network::kind, user));
    Json layer;
    name_in_errors(case_.problem.label(), [&] {
      case_.problem->defaults(defaults);
      rivals_ = defaults.rivals();
      std::vector<Edit> edits;
      for (const auto& [key, text] : defaults.entries()) {
        name_in_errors("its default for " + key, [&, &name = key, &json = text] {
          edits.push_back({name, parse_json(json)});
        });
      }
      layer = layer_of(edits, Json::object());
      spell_out_analyses(registry_, layer);
    });
    return layer;
  }

  Json settle_settings(Json document, const Json& user) {
    const std::vector<std::string> analyses = registry_.names(Analysis::kind);
    Json values = read_settings(document, case_.settings, analyses, top_);
    Json integrator;
    case_.integrator = choose_within<Integrator>(document, integrator);
    const bool implicit = case_.integrator->traits().implicit;
    if (!implicit && outruns_sound(case_.settings.time) &&
        value_at(user, "time.step.type").is_null()) {
      // The problem's step was meant for the implicit integrator.
      document["time"]["step"] = user.value("time", Json::object()).value("step", Json::object());
      case_.settings = {};
      values = read_settings(document, case_.settings, analyses, top_);
    }
    case_.settings.time.implicit = implicit;
    Json time = {{Integrator::kind, integrator}};
    time.update(values["time"]);
    values["time"] = time;
    return values;
  }

  /// For a key within a section, which stays a plain name unless the plugin has parameters.
  template <class Kind>
  Chosen<Kind> choose_within(const Json& document, Json& resolved) {
    const std::string key = key_of_kind(Kind::kind);
    Chosen<Kind> chosen = choose<Kind>(value_at(document, key), top_ / key, resolved);
    if (resolved.size() == 1) {
      resolved = chosen.name;
    }
    return chosen;
  }

  /// The one that the case names, if any, and then all that have a lower merit.
  void choose_preconditioners(const Json& document, Json& solver) {
    const std::string key = key_of_kind(Preconditioner::kind);
    const Json type = value_at(document, key + ".type");
    std::vector<Chosen<Preconditioner>>& list = case_.preconditioners;
    case_.names_preconditioner =
        !type.is_string() || !match_name(trimmed(type.get<std::string>()), {automatic});
    if (case_.names_preconditioner) {
      std::vector<std::string> names = registry_.names(Preconditioner::kind);
      names.emplace(names.begin(), automatic);
      if (type.is_string() && !match_name(type.get<std::string>(), names)) {
        const std::string name = type;
        throw InputError(key + ": unknown preconditioner \"" + excerpt(name) + "\". " +
                         suggest(name, names) +
                         " For a plugin of your own, give its folder with --plugin-path.");
      }
      list.push_back(choose_within<Preconditioner>(document, solver[Preconditioner::kind]));
    } else {
      poise::bind(Parameters{}, value_at(document, key), top_ / key, {"type"});
      solver[Preconditioner::kind] = automatic;
    }
    for (const std::string& name : registry_.names(Preconditioner::kind)) {
      const PluginInfo& info = registry_.find(Preconditioner::kind, name);
      const int merit = chosen_as<Preconditioner>(info, info.create())->merit();
      if (merit > 0 && (!case_.names_preconditioner || merit < list[0]->merit())) {
        list.push_back(make_plugin<Preconditioner>(registry_, host_, name));
      }
    }
    std::ranges::stable_sort(list, std::greater(), [](const auto& one) { return one->merit(); });
  }

  template <class Kind>
  Json choose_list(const Json& document, std::vector<Chosen<Kind>>& list) {
    const std::string key = key_of_kind(Kind::kind);
    const Json given = document.value(key, Json::array());
    if (!given.is_array()) {
      refuse(key, given, "a list, [...], of plugins from: " + join(registry_.names(Kind::kind)));
    }
    Json resolved = Json::array();
    for (std::size_t i = 0; i < given.size(); ++i) {
      list.push_back(choose<Kind>(given[i], top_ / key / std::to_string(i), resolved[i]));
    }
    return resolved;
  }

  /// What is implied stays out of the resolved case, from which the network can then be taken.
  void match_physics_to_network() {
    const auto uses_network = [](const auto& physics) { return physics->traits().uses_network; };
    if (case_.network && std::ranges::none_of(case_.physics, uses_network)) {
      case_.physics.push_back(make_plugin<Physics>(registry_, host_, network_physics));
    }
    check_physics_list(case_);
  }

  void match_physics_to_analyses() {
    for (const Chosen<Analysis>& analysis : case_.analyses) {
      if (const std::string name = analysis->needed_physics();
          !name.empty() && std::ranges::count(case_.physics, name, &Chosen<Physics>::name) == 0) {
        name_in_errors("output." + analysis.name, [&] {
          case_.physics.push_back(make_plugin<Physics>(registry_, host_, name));
        });
      }
    }
  }

  void choose_analyses(const Json& output, const Json& defaults) {
    for (const std::string& name : registry_.names(Analysis::kind)) {
      Json given = output.value(name, Json());
      if (given.is_object()) {
        given["type"] = name;
        Json& resolved = resolved_["output"][name];
        case_.analyses.push_back(choose<Analysis>(given, top_ / "output" / name, resolved));
        resolved.erase("type");
      } else if (defaults.contains(name)) {
        resolved_["output"][name] = false;
      }
    }
  }

  void set_up() {
    name_in_errors(case_.problem.label(), [&] {
      if (case_.network) {
        case_.problem->use_network(**case_.network);
      }
      case_.problem->setup(*case_.eos, *case_.grid);
    });
    if (case_.network) {
      name_in_errors(case_.network->label(), [&] { add_missing_nuclei(case_); });
    }
    for (const Chosen<Source>& source : case_.sources) {
      name_in_errors(source.label(),
                     [&] { source->setup(*case_.problem, *case_.eos, *case_.grid); });
    }
    std::array<bool, 3> periodic{};
    std::array<std::array<bool, 2>, 3> open{};
    for (int side = 0; side < 2 * case_.grid->dimension(); ++side) {
      const Boundary boundary = case_.settings.boundaries[side / 2][side % 2];
      periodic[side / 2] = boundary == Boundary::periodic;
      open[side / 2][side % 2] = boundary != Boundary::periodic && boundary != Boundary::wall;
    }
    for (const Chosen<Physics>& physics : case_.physics) {
      const std::optional<Chosen<Network>>& network = case_.network;
      name_in_errors(physics.label(), [&] {
        physics->setup(
            {*case_.problem, *case_.eos, *case_.grid, case_.species(), case_.settings.seed,
             network ? network->plugin.get() : nullptr, network ? network->label() : "",
             case_.settings.solver.burn_tolerance,
             network ? species_of((*network)->nuclei(), case_.species()) : std::vector<int>(),
             *case_.reconstruction, periodic, open});
      });
    }
    for (const Chosen<Analysis>& analysis : case_.analyses) {
      name_in_errors("output." + analysis.name,
                     [&] { analysis->setup(*case_.grid, case_.species()); });
    }
  }

  const Registry& registry_;
  const Host& host_;
  Place top_;
  Case case_;
  Review review_;
  std::vector<CaseDefaults::Rival> rivals_;
  Json resolved_ = Json::object();
};

/// Messages start with their key. If the command line gave that, the file is not to blame.
std::string origin(const std::string& message, const std::string& file,
                   const Overrides& overrides) {
  const std::string key = message.substr(0, message.find_first_of(" :")) + ".";
  for (auto text = overrides.rbegin(); text != overrides.rend(); ++text) {
    if (key.starts_with(text->substr(0, text->find('=')) + ".")) {
      return file + " with --set " + excerpt(*text);
    }
  }
  return file;
}

}  // namespace

Case load_case(const Registry& registry, const Host& host, const std::string& path,
               const Overrides& overrides, int defaults_version, const EarlyCheck& check) {
  return parse_case(registry, host, read_text_file(path, max_case_mebibytes), overrides, path,
                    defaults_version, check);
}

Case parse_case(const Registry& registry, const Host& host, const std::string& text,
                const Overrides& overrides, const std::string& file, int defaults_version,
                const EarlyCheck& check) {
  const std::vector<Edit> edits = parse_edits(overrides);
  try {
    if (trimmed(text).empty()) {
      throw InputError(R"(the file is empty. The least that a case needs is {"problem": NAME}.)");
    }
    return Resolver(registry, host, file, defaults_version).resolve(parse_json(text), edits, check);
  } catch (const InputError& error) {
    throw InputError(origin(error.what(), file, overrides) + ": " + error.what());
  }
}

std::unique_ptr<Plugin> make_plugin(const PluginInfo& info, const Host& host,
                                    const Overrides& overrides) {
  std::vector<Edit> edits = parse_edits(overrides);
  for (Edit& edit : edits) {
    if (edit.key.starts_with(info.kind + ".")) {
      edit.key.erase(0, info.kind.size() + 1);
    }
  }
  std::unique_ptr<Plugin> plugin = info.create();
  name_in_errors(info.label(), [&] {
    bind_members(*plugin, layer_of(edits, Json::object()), {});
    plugin->configure(host);
  });
  return plugin;
}

}  // namespace poise
