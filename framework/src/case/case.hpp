// A resolved case: its plugins, configured and set up, and the framework's settings.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "case/settings.hpp"
#include "poise/analysis.hpp"
#include "poise/flux.hpp"
#include "poise/integrator.hpp"
#include "poise/physics.hpp"
#include "poise/preconditioner.hpp"
#include "poise/source.hpp"
#include "poise/wellbalance.hpp"

namespace poise {

/// A plugin, and where it came from.
template <class Kind>
struct Chosen {
  std::unique_ptr<Kind> plugin;
  std::string name;
  std::string library;

  Kind* operator->() const { return plugin.get(); }
  Kind& operator*() const { return *plugin; }
  /// As messages name it: "flux/NAME".
  [[nodiscard]] std::string label() const { return std::string(Kind::kind) + "/" + name; }
};

struct Case {
  std::string file;  ///< as the user named it
  std::string json;  ///< every key, defaults filled in
  Settings settings;
  Chosen<Eos> eos;
  Chosen<Grid> grid;
  Chosen<Problem> problem;
  Chosen<Flux> flux;
  Chosen<Reconstruction> reconstruction;
  Chosen<WellBalance> wellbalance;
  std::vector<Chosen<Source>> sources;
  std::optional<Chosen<Network>> network;
  std::vector<Chosen<Physics>> physics;
  std::vector<Chosen<Analysis>> analyses;
  Chosen<Integrator> integrator;
  /// In the order in which they are tried.
  std::vector<Chosen<Preconditioner>> preconditioners;
  bool names_preconditioner = false;  ///< the first of those

  [[nodiscard]] std::vector<Species> species() const;
};

/// The part of a case that makes its equations. Nothing in it says how they are solved, or what is
/// written. The case must outlive it.
struct Equations {
  explicit Equations(const Case& whole)
      : eos(whole.eos),
        grid(whole.grid),
        problem(whole.problem),
        flux(whole.flux),
        reconstruction(whole.reconstruction),
        wellbalance(whole.wellbalance),
        sources(whole.sources),
        physics(whole.physics),
        conditions(whole.settings),
        eos_tolerance(whole.settings.solver.eos_tolerance),
        filters_centre(whole.settings.filter_centre && whole.settings.time.implicit) {}

  const Chosen<Eos>& eos;
  const Chosen<Grid>& grid;
  const Chosen<Problem>& problem;
  const Chosen<Flux>& flux;
  const Chosen<Reconstruction>& reconstruction;
  const Chosen<WellBalance>& wellbalance;
  const std::vector<Chosen<Source>>& sources;
  const std::vector<Chosen<Physics>>& physics;
  const Conditions& conditions;
  double eos_tolerance;
  bool filters_centre;

  /// The angular velocity of the frame, rad/s.
  [[nodiscard]] Vec3 frame_rotation() const {
    Vec3 sum;
    for (const Chosen<Source>& source : sources) {
      sum = sum + source->frame_rotation();
    }
    return sum;
  }

  [[nodiscard]] double attraction(int degree) const {
    double sum = 0;
    for (const Chosen<Physics>& one : physics) {
      sum += one->attraction(degree);
    }
    return sum;
  }

  /// The problem's, then those of the settings.
  [[nodiscard]] std::vector<Species> species() const {
    std::vector<Species> all = problem->species();
    for (const SpeciesSettings& added : conditions.species) {
      all.push_back(added.species);
    }
    return all;
  }
};

inline std::vector<Species> Case::species() const { return Equations(*this).species(); }

}  // namespace poise
