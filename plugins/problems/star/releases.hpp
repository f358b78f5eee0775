// All that `star` does only so that a run of an earlier release goes on as it began.
#pragma once

#include <poise/case_defaults.hpp>

#include "analysis.hpp"
#include "domain.hpp"

namespace star {

/// How a model becomes a run. Release 1.0 did none of the following, and `reading` = "basic" is its
/// way.
struct Reading {
  bool repairs_model = true;  ///< finds the zones and the luminosity, and does not just take them
  bool chooses_zone = true;   ///< and the radii round it; it refuses a grid without a zone
  bool fits_case = true;      ///< the equation of state and the cells follow the model
  bool judges_model = true;   ///< it refuses a hopeless background, and forecasts the flow
  bool bounds_species = true;

  static Reading named(const std::string& name) {
    return name == "basic" ? Reading{false, false, false, false} : Reading{};
  }
  /// The same while the defaults are set, to which it adds what keeps it so.
  static Reading for_defaults(const std::string& name, poise::CaseDefaults& defaults) {
    const bool first_release = defaults.version() < 2;
    Reading reading = named(first_release ? "basic" : name);
    reading.bounds_species = !first_release;
    if (!reading.chooses_zone) {
      defaults.set("problem.reading", "basic");
    }
    return reading;
  }

  [[nodiscard]] Domain domain(const Analysis& star, const Model& model,
                              const Request& request) const {
    return chooses_zone ? choose_domain(star, request)
                        : Domain{central_span(model, request), std::nullopt};
  }
};

}  // namespace star
