// Problems: a background, a perturbation of it, and the case that suits them.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "poise/background.hpp"
#include "poise/case_defaults.hpp"
#include "poise/flow.hpp"
#include "poise/grid.hpp"
#include "poise/model_report.hpp"
#include "poise/network.hpp"
#include "poise/plugin.hpp"

namespace poise {

/// After `configure` come `defaults`, then `setup`, then the rest. Each rank has an instance of its
/// own and asks about its own sites, in any order, so an answer must depend on the site alone.
class Problem : public Plugin, public Observer {
 public:
  static constexpr const char* kind = "problem";

  /// Sets the keys that suit the problem: at least the grid, and how the run ends.
  virtual void defaults(CaseDefaults& defaults) const = 0;
  /// Called before `setup`, if the case has a network. Those of its nuclei that the problem does
  /// not have among its species are added, and begin at zero.
  virtual void use_network(const Network& /*network*/) {}
  /// Both arguments outlive the problem's use. Throws InputError if they do not suit it.
  virtual void setup(const Eos& /*eos*/, const Grid& /*grid*/) {}

  /// In the order of the `species` of Background and Perturbation.
  [[nodiscard]] virtual std::vector<Species> species() const { return {}; }
  /// A stationary solution of the Euler equations. It is asked for at centres and faces, and up
  /// to three cells beyond Dirichlet and outflow boundaries. If it is layered, compute it from
  /// `site.height`, so that a layer is uniform to the last bit.
  [[nodiscard]] virtual Background background(const Site& site) const = 0;
  /// Asked for at cell centres, and in the ghost cells beyond Dirichlet boundaries.
  [[nodiscard]] virtual Perturbation perturbation(const Site& /*site*/,
                                                  const Background& /*background*/) const {
    return {};
  }
  /// Relative amplitude of seeded random density perturbations at fixed pressure.
  [[nodiscard]] virtual double noise() const { return 0; }
  /// A field for sources to use, if the problem has it: "heating" in erg/(cm^3 s), averaged over
  /// the site's heights, "conductivity" in erg/(cm s K), "viscosity" in g/(cm s), or whatever your
  /// own sources ask for. Sources check their settings against "convection", which is one where the
  /// gas is meant to convect and else zero, and "breakup_rate", the fastest spin in rad/s.
  /// "rotation_rate" is the frame's spin, and "diffusivity" that of the entropy, in cm^2/s.
  [[nodiscard]] virtual std::optional<double> profile(const std::string& /*name*/,
                                                      const Site& /*site*/) const {
    return std::nullopt;
  }

  /// For a problem that knows when it is done: the fraction so far. A run without `time.end`
  /// finishes when it reaches one.
  [[nodiscard]] virtual std::optional<double> progress() const { return std::nullopt; }
  /// Further columns of history.csv, with the same names every time. Called on all ranks.
  [[nodiscard]] virtual Figures history(const Flow& /*flow*/) const { return {}; }
  /// `results` in summary.json. Called on all ranks.
  [[nodiscard]] virtual Figures results(const Flow& /*flow*/) const { return {}; }
  /// Tables about the set-up, each written as NAME.csv when the run starts.
  [[nodiscard]] virtual std::map<std::string, Table> tables() const { return {}; }

  /// For a problem that reads model files; asked of an instance that is not configured. Throws
  /// InputError if the file is not one that it can use.
  [[nodiscard]] virtual std::optional<ModelReport> describe_model(
      const Host& /*host*/, const std::string& /*path*/) const {
    return std::nullopt;
  }
  /// For the reference page, if `configure` needs a key that has no default: what `defaults` sets
  /// for any value of that. Asked of an instance that is not configured.
  virtual void describe_defaults(CaseDefaults& /*defaults*/) const {}
};

}  // namespace poise
