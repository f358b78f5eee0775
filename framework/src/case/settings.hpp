// The keys of a case file that belong to the framework rather than to a plugin.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "poise/background.hpp"
#include "poise/case_defaults.hpp"
#include "poise/parameters.hpp"

namespace poise {

enum class Boundary { periodic, wall, dirichlet, outflow };
/// By axis, then lower and upper end.
using Boundaries = std::array<std::array<Boundary, 2>, 3>;

/// An entry of `walls`: what a wall does to the sources' stress and heat flux.
struct WallSettings {
  std::string velocity = "stress_free";
  std::string heat = "insulating";
  std::optional<double> temperature;
  std::optional<double> heat_flux;

  void declare(Parameters& parameters);
  [[nodiscard]] bool no_slip() const { return velocity == "no_slip"; }
  [[nodiscard]] bool holds_temperature() const { return heat == "fixed_temperature"; }
  [[nodiscard]] bool holds_entropy() const { return heat == "fixed_entropy"; }
  [[nodiscard]] bool passes_background() const { return heat == "background_flux"; }
  [[nodiscard]] bool insulates() const { return heat == "insulating"; }
  /// Whether the gas decides how much heat crosses it.
  [[nodiscard]] bool conducts() const { return holds_temperature() || holds_entropy(); }
};
/// By axis, then lower and upper end.
using WallConditions = std::array<std::array<WallSettings, 2>, 3>;

/// `time.step`
struct StepSettings {
  std::string type = "auto";
  std::optional<double> dt;  ///< set if `type` is "fixed"
  double cfl = 0.5;

  void declare(Parameters& parameters);
};

/// `time`
struct TimeSettings {
  std::optional<double> end;  ///< if unset, the problem says when it is done
  std::optional<int> max_steps;
  std::optional<double> max_wall_seconds;
  StepSettings step;
  bool implicit = true;  ///< no key, but what the integrator says of itself

  void declare(Parameters& parameters);
};

/// `solver`
struct SolverSettings {
  std::string method = "anderson";
  double tolerance = 1e-5;
  double eos_tolerance = 1e-6;
  double burn_tolerance = 1e-4;
  int max_iterations = 40;

  void declare(Parameters& parameters);
};

/// `output`
struct OutputSettings {
  std::optional<double> interval;
  std::optional<int> history_steps;  ///< if unset, 1 for implicit runs and 10 for explicit ones
  int profile_steps = 100;
  std::optional<double> profile_interval;
  std::vector<std::string> fields;  ///< of the snapshots; empty for all
  std::string precision = "double";
  std::optional<int> checkpoint_steps;
  std::optional<double> checkpoint_wall_seconds = 1800;
  std::vector<std::vector<double>> probes;  ///< Cartesian positions

  void declare(Parameters& parameters);
  [[nodiscard]] bool packed() const { return precision == "single"; }
};

/// An entry of `species`: a layer added to the problem's own species, whose background value
/// goes from `below` to `above` as tanh((height - `height`)/`width`).
struct SpeciesSettings {
  Species species;
  std::optional<double> mu = {};
  double below = 0;
  double above = 0;
  double height = 0;
  double width = 0;
  bool from_network = false;  ///< no entry of the case, but a nucleus that only the network has

  void declare(Parameters& parameters);
};

/// Those that shape the equations, as against how they are solved and what is written.
struct Conditions {
  Boundaries boundaries{};
  WallConditions walls{};
  double buoyancy_floor = 0;
  bool conserve_angular_momentum = true;
  bool filter_centre = true;
  int seed = 1;
  int defaults_version = CaseDefaults::newest_version;
  std::vector<SpeciesSettings> species;
};

struct Settings : Conditions {
  Settings();  ///< Not constexpr: Clang 14 may crash as it tries to evaluate one.

  /// Rebuild the background when the horizontal mean has drifted by this fraction.
  std::optional<double> background_drift;
  std::string units = "cgs";
  /// The run that this one starts from, if any, and the time that it had reached.
  std::string from;
  std::optional<double> from_time;
  TimeSettings time;
  SolverSettings solver;
  OutputSettings output;

  /// The plain keys at the top level.
  void declare(Parameters& parameters);
  /// What the outputs say in place of these cgs units.
  [[nodiscard]] std::string labelled(const std::string& cgs) const {
    return units == "cgs" ? cgs : "1";
  }
};

}  // namespace poise
