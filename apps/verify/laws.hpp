// The laws that every plugin of a kind has to obey.
#pragma once

#include "case/resolve.hpp"
#include "parallel/communicator.hpp"
#include "verify/report.hpp"

namespace poise::verify {

/// The plugin to verify.
struct Subject {
  const Registry& registry;
  const Host& host;
  const PluginInfo& info;
  Overrides overrides;
  Communicator ranks = {};  ///< those of an MpiSession, if the kind `needs_mpi`

  /// With `defaults` for the keys that the user has not set.
  template <class Kind>
  [[nodiscard]] Chosen<Kind> make(Overrides defaults = {}) const {
    defaults.insert(defaults.end(), overrides.begin(), overrides.end());
    return chosen_as<Kind>(info, make_plugin(info, host, defaults));
  }

  /// The overrides as keys of a case in which the plugin stands at `key`. Those that are not its
  /// parameters are taken to be keys of the case already.
  [[nodiscard]] Overrides overrides_at(const std::string& key) const;
  /// A plugin that cannot do without a parameter is tried in its example, if Poise ships one.
  [[nodiscard]] std::optional<Case> example(Report& report) const;
};

/// Whether the laws of a kind use the solvers, and may be checked on several ranks.
bool needs_mpi(const std::string& kind);
/// Throws InputError if the plugin cannot be set up with these parameters.
void check_laws(const Subject& subject, Report& report);

void check_analysis(const Subject& subject, Report& report);
void check_eos(const Subject& subject, Report& report);
void check_flux(const Subject& subject, Report& report);
void check_grid(const Subject& subject, Report& report);
void check_integrator(const Subject& subject, Report& report);
void check_network(const Subject& subject, Report& report);
void check_physics(const Subject& subject, Report& report);
void check_preconditioner(const Subject& subject, Report& report);
void check_problem(const Subject& subject, Report& report);
void check_reconstruction(const Subject& subject, Report& report);
void check_source(const Subject& subject, Report& report);
void check_wellbalance(const Subject& subject, Report& report);

/// Calls `attempt(dimension)` for 2, 3 and 1. A plugin may refuse some of them with an InputError;
/// if it refuses all, the first error is thrown on.
void for_accepted_dimensions(const std::function<void(int)>& attempt);

/// Points spread evenly through the unit cube, on none of its planes of symmetry.
std::vector<Vec3> scattered_points(int count);

}  // namespace poise::verify
