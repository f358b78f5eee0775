// The plugins that are installed, by kind and name.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "poise/plugin.hpp"

namespace poise {

/// In alphabetical order.
std::vector<std::string> plugin_kinds();
/// The dotted key of a case that chooses the plugins of a kind, and whether that holds a list.
std::string key_of_kind(const std::string& kind);
bool is_listed(const std::string& kind);

/// The kind that `text` names, in any letter case. Throws InputError.
std::string find_kind(const std::string& text);

struct PluginInfo {
  std::string kind;
  std::string name;
  std::string description;
  std::string library;
  Plugin* (*factory)() = nullptr;

  [[nodiscard]] std::string label() const { return kind + "/" + name; }
  /// Not yet configured; see `make_plugin` in case/resolve.hpp.
  [[nodiscard]] std::unique_ptr<Plugin> create() const {
    return std::unique_ptr<Plugin>(factory());
  }
};

class Registry {
 public:
  /// Loads the shipped plugins, those in POISE_PLUGIN_PATH and those in `directories`. A library
  /// that is no usable plugin gives a warning. Two plugins of one name throw InputError.
  static Registry discover(const Host& host, const std::vector<std::string>& directories = {});

  void load_directory(const std::filesystem::path& directory, const Host& host);
  /// Throws InputError if the name is taken.
  void add(PluginInfo plugin);

  /// By kind, then by name.
  [[nodiscard]] const std::vector<PluginInfo>& plugins() const { return plugins_; }
  [[nodiscard]] std::vector<std::string> names(const std::string& kind) const;
  /// Letter case does not matter. Throws InputError with the nearest name.
  [[nodiscard]] const PluginInfo& find(const std::string& kind, const std::string& name) const;
  /// The same, for "KIND/NAME".
  [[nodiscard]] const PluginInfo& find(const std::string& label) const;

 private:
  std::vector<PluginInfo> plugins_;
};

}  // namespace poise
