#include <algorithm>
#include <iomanip>
#include <iostream>
#include <map>

#include "case/description.hpp"
#include "command.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

std::string text(const Json& entry, const char* key) { return entry[key].get<std::string>(); }

std::string value_text(const Json& value) {
  if (value.is_number_float()) {
    return number_text(value.get<double>());
  }
  std::vector<std::string> lines = split(value.is_null() ? "unset" : pretty_json(value), '\n');
  std::ranges::transform(lines, lines.begin(), trimmed);
  return join(lines, " ");
}

std::string default_text(const Json& parameter) {
  return parameter["required"].get<bool>() ? "required" : value_text(parameter["default"]);
}

void print_list(const std::vector<PluginInfo>& plugins) {
  std::size_t width = 0;
  for (const PluginInfo& plugin : plugins) {
    width = std::max(width, plugin.label().size());
  }
  for (const PluginInfo& plugin : plugins) {
    std::cout << std::left << std::setw(static_cast<int>(width + 2)) << plugin.label()
              << plugin.description << '\n';
  }
}

/// With those that it adds to `walls`.
Json all_parameters(const PluginInfo& plugin) {
  const Json described = describe(plugin);
  Json parameters = described["parameters"];
  for (Json parameter : described.value("wall_parameters", Json::array())) {
    parameter["name"] = "walls.AXIS." + text(parameter, "name");
    parameters.push_back(parameter);
  }
  return parameters;
}

void print_plugin(const Registry& registry, const PluginInfo& plugin) {
  const Json parameters = all_parameters(plugin);
  std::cout << plugin.label() << ": " << plugin.description << "\nLibrary: " << plugin.library
            << (parameters.empty() ? "\n\nIt has no parameters.\n" : "\n\nParameters:\n");
  for (const Json& parameter : parameters) {
    const std::string unit = text(parameter, "unit");
    std::cout << "  " << text(parameter, "name") << (unit.empty() ? "" : " [" + unit + "]")
              << "\n      " << text(parameter, "help")
              << "\n      Default: " << default_text(parameter)
              << ". Allowed: " << text(parameter, "allowed") << ".\n";
  }
  const Json changed = changed_defaults(registry, plugin);
  std::cout << (changed.empty() ? "" : "\nDefaults that it changes:\n");
  for (const auto& [key, value] : changed.items()) {
    std::cout << "  " << key << " = " << value_text(value) << '\n';
  }
}

std::string table_cell(const std::string& content) { return join(split(content, '|'), "\\|"); }

class Reference {
 public:
  explicit Reference(const Registry& registry) {
    for (const PluginInfo& plugin : registry.plugins()) {
      if (Json changed = changed_defaults(registry, plugin); !changed.empty()) {
        changes_[plugin.name] = std::move(changed);
      }
    }
  }

  void print_settings() const {
    std::cout << "# Parameter reference\n\n"
                 "Every key of a case file; [running.md](running.md) says how they combine. Each "
                 "[problem](#problem)\nlists the defaults that it changes, and `poise check CASE` "
                 "shows the values in force.\n\n"
                 "This page is the output of `poise plugins --markdown`. To bring it up to date, "
                 "run\n`cmake --build build --target reference`.\n\n## Framework\n";
    for (const Section& section : describe_settings()) {
      print_table(section.key.empty() ? "Top level" : section.key, section.help, section.parameters,
                  section.key, "");
    }
  }

  void print_plugins(const std::vector<PluginInfo>& plugins) const {
    std::string kind;
    for (const PluginInfo& plugin : plugins) {
      if (plugin.kind != kind) {
        kind = plugin.kind;
        std::cout << "\n## " << kind << "\n\n" << kind_help(kind) << ".\n";
      }
      print_table(plugin.label(), plugin.description, all_parameters(plugin), kind, plugin.name);
      if (kind == "problem" && changes_.contains(plugin.name)) {
        std::vector<std::string> words;
        for (const auto& [key, value] : changes_[plugin.name].items()) {
          words.push_back('`' + key + "` = `" + value_text(value) + '`');
        }
        std::cout << "\nIt changes these defaults: " << join(words, "; ") << ".\n";
      }
    }
  }

 private:
  /// "; 0.001 with A, B". `type` is that of the plugin whose key it is, if any.
  [[nodiscard]] std::string exceptions(const std::string& section, const std::string& name,
                                       const std::string& type) const {
    const std::string key = key_path(section, name);
    std::map<std::string, std::vector<std::string>> problems;
    for (const auto& [problem, changed] : changes_.items()) {
      if (changed.contains(key) && changed.value(section + ".type", type) == type) {
        problems[value_text(changed[key])].push_back('`' + problem + '`');
      }
    }
    std::string text;
    for (const auto& [value, names] : problems) {
      text += "; " + value + " with " + join(names);
    }
    constexpr std::size_t most = 3;
    return problems.size() > most || (section == "grid" && !text.empty()) ? ", or the problem's"
                                                                          : text;
  }

  void print_table(const std::string& heading, const std::string& help, const Json& parameters,
                   const std::string& section, const std::string& type) const {
    std::cout << "\n### " << heading << "\n\n" << help << ".\n";
    if (!parameters.empty()) {
      std::cout << "\n| Key | Default | Unit | Allowed | Meaning |\n|---|---|---|---|---|\n";
    }
    for (const Json& parameter : parameters) {
      const std::string name = text(parameter, "name");
      std::cout << "| `" << name << "` | "
                << table_cell(default_text(parameter) + exceptions(section, name, type)) << " | "
                << table_cell(text(parameter, "unit")) << " | "
                << table_cell(text(parameter, "allowed")) << " | "
                << table_cell(text(parameter, "help")) << " |\n";
    }
  }

  Json changes_ = Json::object();  ///< by problem
};

std::vector<PluginInfo> select(const Registry& registry, const std::string& filter) {
  if (filter.find('/') != std::string::npos) {
    return {registry.find(filter)};
  }
  std::vector<PluginInfo> plugins = registry.plugins();
  if (!filter.empty()) {
    std::erase_if(plugins,
                  [kind = find_kind(filter)](const auto& plugin) { return plugin.kind != kind; });
  }
  return plugins;
}

int plugins(Invocation& invocation) {
  const std::string filter = invocation.operands().empty() ? "" : invocation.operands()[0];
  const std::vector<PluginInfo> selected = select(invocation.registry(), filter);
  if (invocation.has("json")) {
    Json list = Json::array();
    for (const PluginInfo& plugin : selected) {
      list.push_back(describe(plugin));
      if (plugin.kind == "problem") {
        list.back()["defaults"] = changed_defaults(invocation.registry(), plugin);
      }
    }
    std::cout << pretty_json(list) << '\n';
  } else if (invocation.has("markdown")) {
    const Reference reference(invocation.registry());
    if (filter.empty()) {
      reference.print_settings();
    }
    reference.print_plugins(selected);
  } else if (filter.find('/') != std::string::npos) {
    print_plugin(invocation.registry(), selected.front());
  } else {
    print_list(selected);
  }
  return exit_status::done;
}

const Registration registration({
    .name = "plugins",
    .summary = "List the plugins, or describe one with its parameters",
    .operands = {"[KIND[/NAME]]"},
    .options = {{"json", "", "Print a list of {kind, name, description, parameters, library}"},
                {"markdown", "", "Print a reference page"}},
    .details = "The kinds are: " + join(plugin_kinds()) + ".",
    .run = plugins,
});

}  // namespace
}  // namespace poise
