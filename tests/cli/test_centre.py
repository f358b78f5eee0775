"""Polar and spherical grids that begin at the centre."""

import numpy as np
import pytest
from run_files import arrays, assert_close, assert_same_outputs
from stellar_models import EXAMPLES

import poise as package

DISC = {"type": "polar", "r_min": 0, "r_max": 1.5}
BALL = {"type": "spherical", "r_min": 0, "r_max": 1,
        "theta_min": 0, "theta_max": 3.1416, "phi_min": 0, "phi_max": 6.2832}
STAR, BALL_STAR = EXAMPLES / "star.json", EXAMPLES / "star_3d.json"
#: Convects within a few steps.
QUICK = "problem.noise=1e-7", "time.end=1.5e6"
SHARP = "problem.sharp=true", "reconstruction.species_limiter=van_leer"


@pytest.fixture(scope="module")
def vortex(module_poise):
    env = module_poise.build("plugins/crossing_vortex.cpp")

    def run(cells, *sets, **options):
        case = {"problem": "crossing_vortex", "output": {"history_steps": 1},
                "grid": {**(DISC if len(cells) == 2 else BALL), "cells": cells}}
        return module_poise.run(case, *sets, env=env, **options)

    return run


@pytest.fixture(scope="module")
def small_ball(vortex):
    return vortex([12, 12, 24])


def assert_second_order(coarse, fine):
    for name in "velocity_error", "dye_error":
        assert np.log2(coarse.summary["results"][name] / fine.summary["results"][name]) > 1.8


@pytest.mark.parametrize("sets", [[], ["problem.drift=2e-4"]])
def test_a_vortex_crosses_the_centre_of_a_disc_at_second_order(vortex, sets):
    coarse, fine = (vortex([3 * n, 8 * n], *sets) for n in (8, 16))
    assert_second_order(coarse, fine)
    # It leaves no mark there.
    for name in "central_velocity_error", "central_dye_error":
        assert fine.summary["results"][name] < min(0.02, 0.5 * coarse.summary["results"][name])


@pytest.mark.long
def test_and_that_of_a_ball(vortex, small_ball):
    assert_second_order(small_ball, vortex([24, 24, 48]))


@pytest.mark.parametrize("ranks", [3, pytest.param(8, marks=pytest.mark.long)])
def test_any_ranks_share_the_centre(vortex, small_ball, ranks):
    run = vortex([12, 12, 24], ranks=ranks)
    assert_close(arrays(run.snapshots[-1]), arrays(small_ball.snapshots[-1]),
                 ["fields/velocity_x", "fields/velocity_z"], 1e-3)


@pytest.mark.parametrize("hole", [0, 0.02])
def test_the_depth_of_the_layers_sets_the_step(vortex, hole):
    """The vortex is at most 1.52e-4 cm/s fast, and that at the centre."""
    def step(*sets):
        run = vortex([24, 64], f"grid.r_min={hole}", "time.max_steps=12", *sets, status=3)
        return run.history["dt"][-1]

    assert step() > 0.6 * (0.5 * (1.5 / 24) / 1.52e-4)
    assert step() > 4 * step("filter_centre=false")


@pytest.mark.parametrize("cells, ranks", [([24, 64], 1), ([12, 12, 24], 2)])
def test_a_sharp_blob_keeps_its_bounds_its_total_and_its_place(vortex, cells, ranks):
    run = vortex(cells, *SHARP, "boundaries.r=wall", ranks=ranks)
    history = run.history
    assert min(history["min_dye"]) > -1e-6 and max(history["max_dye"]) < 1 + 1e-6
    for name in "mass", "energy", "mass_dye":
        assert np.ptp(history[name]) < 1e-12 * history[name][0]
    # Bounding it must not smear it more than the flow does.
    plain = vortex(cells, *SHARP, "boundaries.r=wall", "filter_centre=false", "time.max_steps=400")
    assert run.summary["results"]["dye_error"] < 1.25 * plain.summary["results"]["dye_error"]


def test_mass_fractions_keep_their_bounds_and_their_sum(poise):
    run = poise.run(STAR, "grid.cells=[24,48]", "problem.heating_boost=1e7", "problem.turnovers=3")
    history, last = run.history, package.Run(run.folder).snapshots[-1]
    names = [name[4:] for name in history if name.startswith("min_")]
    assert len(names) == 3
    for name in names:
        low, high = history[f"min_{name}"], history[f"max_{name}"]
        assert min(low) > low[0] - 1e-5 and max(high) < high[0] + 1e-5
        assert np.ptp(history[f"mass_{name}"]) < 1e-11 * history[f"mass_{name}"][0]
    assert abs(sum(last[f"species_{name}"] for name in names) - 1).max() < 1e-7


@pytest.mark.parametrize("degree, critical", [(1, 3091.19), (2, 5224.11)])
def test_a_heated_sphere_begins_to_convect_where_it_should(poise, degree, critical):
    def growth(share):
        return poise.run(
            "marti_benchmark", f"grid.cells=[16,8,{32 // degree}]", "problem.rotates=false",
            f"problem.symmetry={degree}", f"problem.rayleigh={share * critical}",
            "problem.amplitude=1e-3", "time.step.dt=0.01", "time.end=0.4"
        ).summary["results"]["growth_rate"]

    assert growth(0.99) < 0 < growth(1.01)


@pytest.mark.parametrize("case, cells", [(STAR, "[24,48]"), (BALL_STAR, "[12,10,20]")])
def test_a_core_keeps_its_totals_and_resumes_bit_for_bit(poise, case, cells):
    sets = f"grid.cells={cells}", *QUICK
    whole = poise.run(case, *sets)
    last, history = package.Run(whole.folder).snapshots[-1], whole.history
    assert last.grid["nodes"][..., 0, :].max() == 0
    assert abs(whole.summary["results"]["energy_budget_error"]) < 1e-7
    assert np.ptp(history["mass"]) < 1e-13 * history["mass"][0]
    spins = last.grid["volume"] * last["density"] * last.grid["height"] * last["speed"]
    assert np.ptp(history["angular_momentum"]) < 1e-10 * spins.sum()
    poise.run(case, *sets, "time.max_steps=20", output="parts", status=3)
    assert_same_outputs(poise.run(case, *sets, output="parts", flags=["--resume"]), whole)


def test_an_unheated_core_stays_as_slow_as_its_noise(poise):
    """Noise in the density sinks at a Mach number of at most its square root."""
    run = poise.run(STAR, "grid.cells=[24,48]", "problem.heating_boost=0", "problem.noise=1e-12",
                    "time.end=1e10")
    machs = run.history["mach_rms"]
    assert 0 < max(machs) < 1e-6 and machs[-1] < 0.7 * max(machs)


def test_a_star_spends_its_layers_on_its_core(poise):
    run = poise.run(BALL_STAR, "grid.cells=[32,4,8]", "time.max_steps=1", status=3)
    heights = package.Run(run.folder).profiles.height
    assert np.sum(heights < run.summary["results"]["zone_top"]) >= 19


def test_the_case_of_an_earlier_release_keeps_its_hole_and_its_scheme(poise):
    case = poise.check(BALL_STAR, "defaults_version=2")
    assert case["grid"]["r_min"] == pytest.approx(case["grid"]["r_max"] / 10)
    assert not case["filter_centre"] and not case["grid"].get("spacing")


def test_an_explicit_integrator_is_told_its_cost(poise):
    def said(*sets):
        case = {"problem": "uniform_flow", "grid": {**DISC, "cells": [8, 64]}}
        return poise("check", poise.case_file(case), sets=sets).stderr
    assert "about 20 times as many steps" in said("time.integrator=rk2")
    assert said("time.integrator=esdirk23") == ""


@pytest.mark.parametrize("key, words", [
    ("grid.r_min=-1", "r_min"), ("boundaries.r=periodic", "begins at the centre"),
    ('walls.r=[{"velocity": "no_slip"}, null]', "no wall")])
def test_bad_input_is_refused(poise, key, words):
    assert words in poise.refusal("marti_benchmark", key)
