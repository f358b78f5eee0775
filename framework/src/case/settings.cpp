#include "case/settings.hpp"

namespace poise {

void WallSettings::declare(Parameters& parameters) {
  parameters
      .add("velocity", velocity,
           "Whether viscous gas slides along the wall, or keeps the background's velocity there")
      .one_of({"stress_free", "no_slip"});
  parameters
      .add(
          "heat", heat,
          "What the wall holds; `temperature` or `heat_flux` implies it. `background_flux` is what "
          "the background's own gradient conducts there")
      .one_of(
          {"insulating", "fixed_temperature", "fixed_flux", "fixed_entropy", "background_flux"});
  parameters.add("temperature", temperature, "For fixed_temperature; if unset, the background's")
      .above(0)
      .unit("K");
  parameters.add("heat_flux", heat_flux, "For fixed_flux: the heat that enters; negative cools")
      .unit("erg/(cm^2 s)");
}

void StepSettings::declare(Parameters& parameters) {
  parameters
      .add("type", type,
           "How the step is chosen: from the flow and the solver's progress (auto), as given "
           "(fixed), or from the speed of the flow (cfl_u), of the flow and free fall (cfl_ug), or "
           "of the flow and sound (cfl_uc)")
      .one_of({"auto", "fixed", "cfl_u", "cfl_ug", "cfl_uc"});
  parameters.add("dt", dt, "The step, for type fixed").above(0).unit("s");
  parameters.add("cfl", cfl, "Courant number, for the other types; 0.8 by default for cfl_uc")
      .above(0);
}

void TimeSettings::declare(Parameters& parameters) {
  parameters.add("end", end, "When the run ends; unset if the problem knows when it is done")
      .at_least(0)
      .unit("s");
  parameters.add("max_steps", max_steps, "Stop, resumably, after this many steps").at_least(0);
  parameters.add("max_wall_seconds", max_wall_seconds, "Stop, resumably, after this long")
      .above(0)
      .unit("s");
}

void SolverSettings::declare(Parameters& parameters) {
  parameters.add("method", method, "The nonlinear solver of an implicit stage")
      .one_of({"anderson", "newton_krylov"});
  parameters.add("tolerance", tolerance, "Error allowed in a stage, relative to the flow")
      .above(0)
      .below(1);
  parameters
      .add("eos_tolerance", eos_tolerance,
           "Error allowed in the expansion of the equation of state, relative to the background")
      .at_least(1e-10)
      .at_most(1e-3);
  parameters
      .add("burn_tolerance", burn_tolerance,
           "Error allowed in a burn, relative to the largest change of a mass fraction in the cell")
      .at_least(1e-10)
      .at_most(1e-2);
  parameters.add("max_iterations", max_iterations, "Iterations before a stage is given up")
      .at_least(1);
}

void OutputSettings::declare(Parameters& parameters) {
  parameters
      .add("interval", interval, "Time between snapshots; if unset, only the start and the end")
      .above(0)
      .unit("s");
  parameters
      .add("history_steps", history_steps,
           "Steps between rows of history.csv; if unset, 1 (implicit) or 10 (explicit)")
      .at_least(1);
  parameters.add("profile_steps", profile_steps, "Steps between entries of profiles.h5")
      .at_least(1);
  parameters
      .add("profile_interval", profile_interval,
           "Or else the time between them; steps are shortened to meet its multiples")
      .above(0)
      .unit("s");
  parameters.add("fields", fields, "The fields that snapshots hold; if empty, all");
  parameters
      .add("precision", precision,
           "Of the snapshots' fields. Those in single precision are compressed, and share grid.h5")
      .one_of({"double", "single"});
  parameters.add("checkpoint_steps", checkpoint_steps, "Steps between checkpoints").at_least(1);
  parameters
      .add("checkpoint_wall_seconds", checkpoint_wall_seconds, "Wall time between checkpoints")
      .above(0)
      .unit("s");
}

void SpeciesSettings::declare(Parameters& parameters) {
  parameters.add("name", species.name, "Its name in the outputs").required();
  parameters.add("mass_number", species.mass_number, "Mass number; 0 makes a passive tracer")
      .at_least(0);
  parameters.add("charge", species.charge, "Charge number of the nucleus").at_least(0);
  parameters.add("mu", mu, "In place of those two: the mean molecular weight of a fluid").above(0);
  parameters.add("below", below, "Background value below `height`");
  parameters.add("above", above, "Background value above `height`");
  parameters.add("height", height, "Height or radius of the transition").unit("cm");
  parameters.add("width", width, "Scale of the transition, a tanh; 0 makes a step")
      .at_least(0)
      .unit("cm");
}

Settings::Settings() = default;

void Settings::declare(Parameters& parameters) {
  parameters
      .add("buoyancy_floor", buoyancy_floor,
           "Dissipation in proportion to the buoyancy frequency, which damps grid-scale gravity "
           "waves in stable layers; 0.03 is typical")
      .at_least(0);
  parameters.add("conserve_angular_momentum", conserve_angular_momentum,
                 "On polar and spherical grids; false is the scheme of releases 1.0 and 1.1, and "
                 "the default for their cases");
  parameters.add("filter_centre", filter_centre,
                 "Keeps the narrow cells round the centre, or round a small hole, from setting an "
                 "implicit step; by default false for the cases of releases 1.0 and 1.1");
  parameters
      .add("background_drift", background_drift,
           "Rebuild the background when the horizontal mean has drifted by this fraction")
      .above(0);
  parameters
      .add("units", units, "How the outputs are labelled; `none` suits a dimensionless problem")
      .one_of({"cgs", "none"});
  parameters.add("seed", seed, "Seed of the random perturbations").at_least(0);
  parameters
      .add("defaults_version", defaults_version,
           "Which defaults the case gets: 1 for those of release 1.0, and 2 for 1.1. A resumed run "
           "keeps the version that it began with")
      .at_least(1)
      .at_most(CaseDefaults::newest_version);
  parameters.add("from", from, "The run, or the checkpoint, to start from; `--from` sets it")
      .path();
  parameters.add("from_time", from_time, "The time that it must have reached; a run fills this in")
      .unit("s");
}

}  // namespace poise
