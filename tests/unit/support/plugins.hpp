// The shipped plugins, for tests.
#pragma once

#include <string>

#include "case/resolve.hpp"
#include "plugins/console_host.hpp"

namespace poise::test {

inline const Host& host() {
  static const ConsoleHost console;
  return console;
}

inline const Registry& registry() {
  static const Registry shipped = Registry::discover(host());
  return shipped;
}

/// plugin<Flux>("ausm_up", {"mach_cut=1e-3"})
template <class Kind>
Chosen<Kind> plugin(const std::string& name, const Overrides& overrides = {}) {
  return make_plugin<Kind>(registry(), host(), name, overrides);
}

/// resolve(R"({"problem": "hot_bubble"})", {"grid.cells=[8,12]"})
inline Case resolve(const std::string& json, const Overrides& overrides = {}) {
  return parse_case(registry(), host(), json, overrides);
}

}  // namespace poise::test
