// The base of every plugin, and the line that exports one from its shared library.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "poise/errors.hpp"
#include "poise/host.hpp"
#include "poise/parameters.hpp"

namespace poise {

/// Changes when plugins built earlier have to be compiled again.
inline constexpr std::uint32_t sdk_version = 8;

namespace detail {
/// Stands for how the standard library lays out the types that cross between Poise and a plugin.
/// Another library, its debug mode and its old strings each change that.
inline constexpr std::uint64_t library_layout =
    sizeof(std::string) | sizeof(std::vector<double>) << 12U | sizeof(std::deque<double>) << 24U |
    sizeof(std::map<int, int>) << 36U | sizeof(std::function<void()>) << 48U;
}  // namespace detail

/// The framework constructs a plugin, calls `declare`, stores the case's values in the declared
/// members, and calls `configure`. Keep constructors cheap: listing plugins runs them. An instance
/// is called from one thread only.
class Plugin {
 public:
  virtual ~Plugin() = default;
  virtual void declare(Parameters& /*parameters*/) {}
  /// Checks parameters against each other and loads data. Throws InputError.
  virtual void configure(const Host& /*host*/) {}
  /// The works to cite for its methods and data, as it is configured. summary.json lists them.
  [[nodiscard]] virtual std::vector<std::string> references() const { return {}; }
};

/// What a library's one C entry point, `poise_plugin`, returns. The version comes first in every
/// SDK, and nothing else is read unless it matches.
struct PluginEntry {
  std::uint32_t version;
  const char* kind;
  const char* name;
  const char* description;
  Plugin* (*create)();
  std::uint64_t layout = detail::library_layout;
};

}  // namespace poise

/// Exports `Class` under `name`. Use it once in a library, outside any namespace.
#define POISE_PLUGIN(Class, name, description)                                                 \
  extern "C" __attribute__((visibility("default"))) const poise::PluginEntry* poise_plugin() { \
    static const poise::PluginEntry entry{poise::sdk_version, Class::kind, name, description,  \
                                          []() -> poise::Plugin* { return new (Class); }};     \
    return &entry;                                                                             \
  }
