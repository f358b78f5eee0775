// What a case says of its star.
#pragma once

#include <poise/parameters.hpp>

#include "domain.hpp"
#include "smoothing.hpp"

namespace star {

struct Keys {
  void declare(poise::Parameters& parameters) {
    parameters
        .add("file", file,
             "A MESA, GYRE, FGONG, KEPLER or AMReX-Astro model, or a table with named columns; "
             "gzipped or not")
        .path()
        .required();
    parameters
        .add("zone", request.zone, "The convection zone to run, as `poise model` numbers them")
        .at_least(0);
    parameters
        .add("r_min", request.r_min,
             "Inner radius; by default 0 for a core, and else in the stable gas below the zone")
        .unit("cm")
        .at_least(0);
    parameters
        .add("r_max", request.r_max, "Outer radius; by default in the stable gas above the zone")
        .unit("cm")
        .above(0);
    parameters
        .add("radial_cells", radial_cells,
             "The cells' depth is uniform, follows the pressure scale height, or grows away from "
             "the zone. `auto` takes `zone` for a core with its centre, and else `scale_height` "
             "where uniform cells would not resolve that")
        .one_of({"auto", "uniform", "scale_height", "zone"});
    parameters.add("allow_mismatch", allow_mismatch,
                   "Run even if the background is more than a factor of two from the model");
    parameters
        .add("boost", boost,
             "Factor on the model's heating and its conductivity together. The whole temperature "
             "is then conducted, and the model's light passes the walls")
        .above(0);
    parameters.add("heating_boost", heating_boost, "Factor on the model's heating")
        .at_least(0)
        .idle_if([this] { return !burns() && !asked_for_heating && whole_heating_boost() > 0; },
                 "no source takes the star's heating");
    parameters
        .add("heating_from", heating_from,
             "The model's luminosity less what radiation carries; or its burning alone, with no "
             "cooling; or the case's network, less the model's neutrino losses")
        .one_of({"luminosity", "burning", "network"});
    parameters
        .add("conductivity_boost", conductivity_boost,
             "Factor on the model's conductivity, for `thermal_diffusion`")
        .at_least(0)
        .idle_if([this] { return !asked_for_conductivity; },
                 "no source takes the star's conductivity. Add thermal_diffusion to `sources`");
    parameters
        .add("rotation_period", period,
             "Of a frame that turns about z; by default that of the model's mean rotation within "
             "the grid, if it has one")
        .unit("s")
        .above(0);
    parameters
        .add("model_rotation", model_rotation, "False leaves a rotating model's own rotation out")
        .idle_if([this] { return period.has_value(); }, "`rotation_period` is set");
    parameters
        .add("noise", noise,
             "Relative amplitude of random density perturbations; by default less, down to 1e-18, "
             "for a flow below Mach 4.5e-5")
        .at_least(0)
        .below(1);
    parameters
        .add("turnovers", turnovers,
             "Length of the run, unless `time.end` is set; means cover its second half")
        .above(0);
    parameters
        .add("smoothing", fidelity.smoothing,
             "Cells between the knots of N^2 and of the composition gradient")
        .at_least(0.1);
    parameters
        .add("edge_cells", fidelity.edge_cells,
             "Most cells over which a stable zone sets in; 10 by default unless the method is "
             "`energy_stable`, as others drive a false flow at a sharp edge")
        .at_least(0);
    parameters
        .add("species_threshold", fidelity.species_threshold,
             "Isotopes whose mass fraction stays below this are lumped into `metals`")
        .at_least(0)
        .at_most(1);
    parameters
        .add("adiabatic_tolerance", fidelity.adiabatic_tolerance,
             "Layers with nabla this near the neutral gradient convect; by default 1e-4, or 5e-3 "
             "if the file has no gradients")
        .at_least(0);
    parameters
        .add("reading", reading,
             "`basic` takes zones and luminosity from the file as release 1.0 did, for runs "
             "that began with it")
        .one_of({"full", "basic"});
  }

  [[nodiscard]] double whole_heating_boost() const {
    return network_boost.value_or(boost.value_or(1) * heating_boost);
  }
  [[nodiscard]] double whole_conductivity_boost() const {
    return boost.value_or(1) * conductivity_boost;
  }
  [[nodiscard]] bool burns() const { return heating_from == "network"; }

  std::string file;
  Request request;
  std::string radial_cells = "auto";
  bool allow_mismatch = false;
  std::string reading = "full";
  std::optional<double> boost;
  double heating_boost = 1;
  std::string heating_from = "luminosity";
  double conductivity_boost = 1;
  std::optional<double> period;
  bool model_rotation = true;
  double noise = 1e-9;
  double turnovers = 10;
  Fidelity fidelity;

  /// What the case's other parts have made of them.
  std::optional<double> network_boost;
  mutable bool asked_for_heating = false;
  mutable bool asked_for_conductivity = false;
};

}  // namespace star
