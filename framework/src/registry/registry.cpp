#include "registry/registry.hpp"

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <set>

#include "registry/library.hpp"
#include "registry/paths.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

namespace fs = std::filesystem;

/// Throws std::exception unless `file` is a plugin that can be made and asked for its parameters.
PluginInfo load_plugin(const fs::path& file) {
  const PluginEntry& entry = load_library(file);
  PluginInfo plugin{find_kind(entry.kind), entry.name, entry.description, file, entry.create};
  if (plugin.name.empty() || plugin.name.find_first_of("/ \t\n\"") != std::string::npos) {
    throw InputError("its name, \"" + plugin.name + "\", must be one word without a slash");
  }
  Parameters parameters;
  const auto instance = plugin.create();
  instance->declare(parameters);
  std::set<std::string> keys{"type"};
  for (const Parameter& parameter : parameters.list()) {
    if (!keys.insert(parameter.name).second) {
      throw InputError("the name of its parameter \"" + parameter.name + "\" is already taken");
    }
  }
  return plugin;
}

}  // namespace

std::vector<std::string> plugin_kinds() {
  return {"analysis", "eos",        "flux",           "grid",    "integrator",
          "network",  "physics",    "preconditioner", "problem", "reconstruction",
          "source",   "wellbalance"};
}

std::string key_of_kind(const std::string& kind) {
  const std::map<std::string, std::string> keys{{"analysis", "output"},
                                                {"integrator", "time.integrator"},
                                                {"preconditioner", "solver.preconditioner"},
                                                {"source", "sources"}};
  return keys.contains(kind) ? keys.at(kind) : kind;
}

bool is_listed(const std::string& kind) { return kind == "source" || kind == "physics"; }

std::string find_kind(const std::string& text) {
  if (const auto kind = match_name(text, plugin_kinds())) {
    return *kind;
  }
  throw InputError("unknown kind of plugin \"" + excerpt(text) + "\". " +
                   suggest(text, plugin_kinds()));
}

Registry Registry::discover(const Host& host, const std::vector<std::string>& directories) {
  Registry registry;
  registry.load_directory(shipped_plugin_directory(), host);
  if (const char* path = std::getenv("POISE_PLUGIN_PATH")) {
    for (const std::string& directory : split(path, ':')) {
      // In other search paths an empty entry means the working directory. Here it never does.
      if (!directory.empty()) {
        registry.load_directory(directory, host);
      }
    }
  }
  for (const std::string& directory : directories) {
    if (std::error_code error; !fs::is_directory(directory, error)) {
      throw InputError("--plugin-path \"" + directory +
                       "\" is not a folder. Name the folder that holds the plugin's .so file.");
    }
    registry.load_directory(directory, host);
  }
  return registry;
}

void Registry::load_directory(const fs::path& directory, const Host& host) {
  std::error_code error;
  std::set<fs::path> files;
  for (const auto& entry : fs::directory_iterator(directory, error)) {
    if (entry.path().extension() == ".so") {
      files.insert(fs::absolute(entry.path()).lexically_normal());
    }
  }
  if (error) {
    host.warn("cannot read the plugin folder " + directory.string() + ": " + error.message());
  }
  for (const fs::path& file : files) {
    std::optional<PluginInfo> plugin;
    try {
      if (!fs::is_regular_file(file)) {
        throw InputError("it is not a file, or is a link to none");
      }
      plugin = load_plugin(file);
    } catch (const std::exception& failure) {
      host.warn("skipped " + file.string() + ": " + failure.what());
    } catch (...) {
      host.warn("skipped " + file.string() + ": it threw an exception while being loaded");
    }
    if (plugin) {
      add(*plugin);
    }
  }
}

void Registry::add(PluginInfo plugin) {
  for (const PluginInfo& known : plugins_) {
    if (lower_case(known.label()) != lower_case(plugin.label())) {
      continue;
    }
    if (known.factory == plugin.factory) {
      return;  // one library, reached by two paths
    }
    throw InputError("two plugins are called " + plugin.label() + ": " + known.library + " and " +
                     plugin.library + ". Rename or remove one.");
  }
  const auto after = std::find_if(plugins_.begin(), plugins_.end(), [&](const PluginInfo& known) {
    return known.label() > plugin.label();
  });
  plugins_.insert(after, std::move(plugin));
}

std::vector<std::string> Registry::names(const std::string& kind) const {
  std::vector<std::string> found;
  for (const PluginInfo& plugin : plugins_) {
    if (plugin.kind == kind) {
      found.push_back(plugin.name);
    }
  }
  return found;
}

const PluginInfo& Registry::find(const std::string& kind, const std::string& name) const {
  for (const PluginInfo& plugin : plugins_) {
    if (plugin.kind == kind && match_name(name, {plugin.name})) {
      return plugin;
    }
  }
  const std::string unknown = "unknown " + kind + " plugin \"" + excerpt(name) + "\". ";
  for (const PluginInfo& plugin : plugins_) {
    // Nothing in a name tells which of the two lists it belongs in.
    if (is_listed(kind) && is_listed(plugin.kind) && match_name(name, {plugin.name})) {
      throw InputError(unknown + "There is " + plugin.label() + ", which a case lists in `" +
                       key_of_kind(plugin.kind) + "`.");
    }
  }
  throw InputError(unknown + suggest(name, names(kind)) +
                   " For a plugin of your own, give its folder with --plugin-path.");
}

const PluginInfo& Registry::find(const std::string& label) const {
  const auto slash = label.find('/');
  if (slash == std::string::npos) {
    throw InputError("\"" + excerpt(label) + "\" must have the form KIND/NAME. The kinds are: " +
                     join(plugin_kinds()) + ". `poise plugins` lists the names.");
  }
  return find(find_kind(label.substr(0, slash)), label.substr(slash + 1));
}

}  // namespace poise
