// From a case file to plugins that are ready to use. Everything here throws InputError, naming the
// file, the key, the value and what would be right. The host must outlive what is returned.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "case/case.hpp"
#include "registry/registry.hpp"

namespace poise {

/// "KEY=VALUE", as given to `--set`.
using Overrides = std::vector<std::string>;

/// Sees the settings and the grid before the problem is set up on it, which may take long.
using EarlyCheck = std::function<void(const Settings&, const Grid&)>;

/// `defaults_version` holds unless the case gives one itself.
Case load_case(const Registry& registry, const Host& host, const std::string& path,
               const Overrides& overrides = {}, int defaults_version = CaseDefaults::newest_version,
               const EarlyCheck& check = {});

/// The same from JSON text. Messages name `file`, and relative paths start from its folder.
Case parse_case(const Registry& registry, const Host& host, const std::string& text,
                const Overrides& overrides = {}, const std::string& file = "case",
                int defaults_version = CaseDefaults::newest_version, const EarlyCheck& check = {});

/// One configured plugin. The keys are its parameters, with or without "KIND." before them.
std::unique_ptr<Plugin> make_plugin(const PluginInfo& info, const Host& host,
                                    const Overrides& overrides = {});

/// `plugin` must have been made from `info`, and be of this kind.
template <class Kind>
Chosen<Kind> chosen_as(const PluginInfo& info, std::unique_ptr<Plugin> plugin) {
  return {std::unique_ptr<Kind>(static_cast<Kind*>(plugin.release())), info.name, info.library};
}

template <class Kind>
Chosen<Kind> make_plugin(const Registry& registry, const Host& host, const std::string& name,
                         const Overrides& overrides = {}) {
  const PluginInfo& info = registry.find(Kind::kind, name);
  return chosen_as<Kind>(info, make_plugin(info, host, overrides));
}

}  // namespace poise
