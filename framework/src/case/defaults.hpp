// The framework's default choices: the one place where it names plugins.
#pragma once

namespace poise {

inline constexpr const char* default_case = R"({
  "grid": "cartesian",
  "eos": "ideal_gas",
  "flux": "ausm_up",
  "wellbalance": "deviation",
  "reconstruction": "linear",
  "time": {"integrator": "esdirk23"},
  "solver": {"preconditioner": "auto"},
  "output": {"boundaries": {}, "layer_means": {}}
})";

/// In place of a preconditioner's name: the best of those that suit the grid.
inline constexpr const char* automatic = "auto";

/// What a case with a network gets, unless some of its `physics` uses that.
inline constexpr const char* network_physics = "burning";

}  // namespace poise
