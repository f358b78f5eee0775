// The declared parameters, described for programs and for people.
#pragma once

#include <string>
#include <vector>

#include "registry/registry.hpp"
#include "text/json.hpp"

namespace poise {

/// A list of {name, type, default, unit, allowed, required, help, schema}.
Json describe(const Parameters& parameters);
/// {kind, name, description, parameters, library}, and for physics its wall_parameters.
Json describe(const PluginInfo& plugin);

/// The keys of a case that a problem sets to other values than Poise would, with its own keys at
/// their defaults: {dotted key: value}. Empty for another kind of plugin.
Json changed_defaults(const Registry& registry, const PluginInfo& plugin);

/// A group of the framework's own keys.
struct Section {
  std::string key;  ///< dotted; empty for the top level
  std::string help;
  Json parameters;
};
/// Each comes after the section that holds it.
std::vector<Section> describe_settings();

/// What plugins of this kind do, in a line.
std::string kind_help(const std::string& kind);

}  // namespace poise
