"""`star`'s `boost`: heating and radiation scaled together, and in balance."""

import numpy as np
import pytest
from poise import Run
from printed import numbers
from stellar_models import EXAMPLES, example

STAR = {"problem": {"type": "star", "file": str(EXAMPLES / "star_model.csv"), "boost": 1e6},
        "grid": {"cells": [32, 24]}}
UNBOOSTED = "problem.boost=null", "problem.heating_boost=1e7", "problem.conductivity_boost=1e7"
CONDUCTING = "sources=[heating,{type:thermal_diffusion,background_conducts:true}]"


def carried_over_model(run, boost):
    """At the faces that are more than three cells from the zone's ends."""
    profiles, model = run.profiles, example()
    radius = profiles.face_height
    carried = sum(profiles.mean(profiles.faces[f"{part}_luminosity"])
                  for part in ("convective", "kinetic", "conductive"))
    face = np.arange(len(radius))
    away = ((abs(face - np.searchsorted(radius, run.summary["results"]["zone_top"])) > 3)
            & (face > (3 if radius[0] > 0 else 0)))
    return carried[away] / boost / np.interp(radius[away], model["radius"], model["luminosity"])


@pytest.mark.parametrize("sets", [(), ("problem.r_min=5e9",)])
def test_a_boosted_star_carries_its_model_s_luminosity(poise, sets):
    done = poise.run(STAR, "problem.turnovers=16", "output.profile_steps=2", *sets)
    run, results = Run(done.folder), done.summary["results"]
    assert run.case["grid"]["type"] == "axisymmetric" and "thermal time" in done.process.stderr
    assert carried_over_model(run, 1e6) == pytest.approx(1, abs=0.1)
    assert max(done.history["temperature_drift"]) < 0.01 and results["thermal_imbalance"] < 0.01
    assert abs(results["energy_budget_error"]) < 1e-9
    first, top = run.snapshots[0], run.profiles["total_luminosity"][0, -1]
    assert results["thermal_time"] == pytest.approx(
        first.integral(1.5 * first["pressure"]) / top, rel=0.1)


def test_the_layers_begin_in_balance_on_any_cells(poise):
    for cells in "[20,32]", "[200,32]":
        profiles = Run(poise.run(STAR, f"grid.cells={cells}", "time.end=0").folder).profiles
        carried, supplied = (profiles[f"{name}_luminosity"][0] for name in ("total", "supplied"))
        stable = profiles.height > 1.6e10
        assert carried[stable] == pytest.approx(supplied[stable], rel=0.01)


@pytest.mark.parametrize("integrator", ["esdirk23", "rk3"])
def test_the_budget_counts_what_a_wall_of_fixed_temperature_takes(poise, integrator):
    results = poise.run(STAR, "walls.r=[null,{heat:fixed_temperature}]", "time.max_steps=40",
                        f"time.integrator={integrator}", status=3).summary["results"]
    assert -results["wall_heat"] > 10 * abs(results["energy_gained"]) > 0
    assert abs(results["energy_budget_error"]) < 1e-9


@pytest.mark.parametrize("sets, reason", [
    (["grid.type=polar"], "in a ring"),
    (["grid.type=cartesian"], "plane layer"),
    (["walls.r.heat=insulating"], "outer wall does not let"),
    (["sources=[heating,thermal_diffusion]"], "background_conducts"),
    (["sources=[{type:thermal_diffusion,background_conducts:true}]"], "no source heats"),
    (["problem.heating_boost=10"], "different factors"),
    (["problem.boost=0"], "boost")])
def test_a_star_that_cannot_balance_is_refused(poise, sets, reason):
    assert reason in poise.refusal(STAR, *sets)


def test_a_network_is_as_far_from_balance_as_from_its_model_s_burning(poise):
    burns = "problem.heating_from=network", "time.end=0"
    results = poise.run(STAR, *burns, "problem.boost=null",
                        "grid.type=axisymmetric").summary["results"]
    miss = abs(results["nuclear_luminosity"] / results["nuclear_luminosity_model"] - 1)
    (percent,) = numbers("gain or lose {}%", poise.refusal(STAR, *burns))
    # The fuel that is scarce at the start also changes the temperature that is conducted.
    assert miss < percent / 100 < miss + 0.1


@pytest.mark.parametrize("sets, reason", [
    (["problem.heating_from=burning"], "does not fit a ring"),
    (["grid.type=axisymmetric"], "radiation taken off already")])
def test_the_keys_of_earlier_releases_still_run_but_are_warned(poise, sets, reason):
    said = poise("check", poise.case_file(STAR), sets=[*UNBOOSTED, CONDUCTING, *sets]).stderr
    assert "cannot balance" in said and reason in said and "`boost`" in said
