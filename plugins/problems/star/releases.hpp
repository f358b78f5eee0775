// All that `star` does only so that a run of an earlier release goes on as it began.
#pragma once

#include "analysis.hpp"
#include "domain.hpp"

namespace star {

/// How a model becomes a run.
struct Reading {
  /// `name` is the key `reading`, and `version` that of the case's defaults.
  Reading(const std::string& name, int version)
      : repairs_model(name == "full" && version >= 2),
        chooses_zone(repairs_model),
        fits_case(repairs_model),
        judges_model(repairs_model),
        bounds_species(version >= 2),
        fits_zone(repairs_model && version >= 3),
        fits_burning(fits_zone),
        rotates(version >= 3) {}

  // Release 1.0 did none of these, and `reading` = "basic" is its way.
  bool repairs_model;  ///< finds the zones and the luminosity, and does not just take them
  bool chooses_zone;   ///< and the radii round it; it refuses a grid without a zone
  bool fits_case;      ///< the equation of state and the cells follow the model
  bool judges_model;   ///< it refuses a hopeless background, and forecasts the flow
  bool bounds_species;
  // Nor did release 1.1 do these.
  bool fits_zone;     ///< the grid holds the whole zone and any centre, and the rest suits that
  bool fits_burning;  ///< all isotopes are read or settled, and the rates and temperatures suit
  bool rotates;       ///< with the model; and then its speeds leave out the mean flow

  [[nodiscard]] Domain domain(const Analysis& star, const Model& model,
                              const Request& request) const {
    return chooses_zone ? choose_domain(star, request, fits_zone)
                        : Domain{central_span(model, request), std::nullopt};
  }
};

}  // namespace star
