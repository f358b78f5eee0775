"""The potential against exact ones, Jeans's instability, and what self-gravity must leave alone."""

import numpy as np
import pytest
from poise import Run
from polytrope import polytrope_case
from scipy.special import erf, exp1
from stellar_models import EXAMPLES

STAR = EXAMPLES / "star.json"
ON = 'physics=["self_gravity"]'
ANGLES = {"theta_min": 0, "theta_max": 3.1416, "phi_min": 0, "phi_max": 6.2832}
WIDTH = 0.15


def cloud(poise, grid, *sets, **problem):
    case = {"problem": {"type": "cloud", "width": WIDTH, **problem.pop("keys")}, "grid": grid,
            "physics": ["self_gravity"]}
    return Run(poise.run(case, *sets, env=poise.build("plugins/cloud.cpp"), **problem).folder)


def positions(snapshot):
    return np.array([snapshot.grid[axis] for axis in snapshot.components])


def blob_error(poise, grid, centre, ranks=1):
    """The largest, over the largest potential."""
    state = cloud(poise, {"r_min": 0, "r_max": 1, **grid}, keys={"centre": centre, "amplitude": 1},
                  ranks=ranks).snapshots[0]
    x = np.linalg.norm(positions(state).T - centre[:len(state.components)], axis=-1).T / WIDTH
    if grid["type"] == "polar":  # The mean round the outer wall is zero.
        exact = WIDTH**2 / 4 * (2 * np.log(x * WIDTH) + exp1(x**2))
    else:
        exact = -np.sqrt(np.pi) * WIDTH**2 / 4 * erf(x) / x
    return abs(state["potential_deviation"] - exact).max() / abs(exact).max()


@pytest.mark.parametrize("grid, cells, centre", [
    ({"type": "polar"}, [24, 48], [0.3, 0.2, 0]),
    ({"type": "axisymmetric"}, [24, 32], [0, 0, 0.3]),
    ({"type": "axisymmetric", "spacing_heights": [0, 1], "spacing": [1, 2]}, [24, 32], [0, 0, 0.3]),
    ({"type": "spherical", **ANGLES}, [16, 12, 24], [0.2, -0.1, 0.15])])
def test_the_potential_of_a_blob_is_of_second_order(poise, grid, cells, centre):
    coarse, fine = (blob_error(poise, {**grid, "cells": [factor * n for n in cells]}, centre)
                    for factor in (1, 2))
    assert fine < 0.005 and np.log2(coarse / fine) > 1.8


def test_a_shell_joins_the_vacuum_on_both_sides(poise):
    grid = {"type": "axisymmetric", "r_min": 1, "r_max": 2, "cells": [64, 192]}
    assert blob_error(poise, grid, [0, 0, 1.5]) < 0.01


@pytest.mark.parametrize("grid", [
    {"type": "polar", "cells": [9, 15]}, {"type": "axisymmetric", "cells": [13, 7]},
    {"type": "spherical", **ANGLES, "cells": [7, 9, 10]},
    {"type": "cartesian", "cells": [6, 7, 9]}])
def test_ranks_do_not_change_the_potential(poise, grid):
    grid = grid if grid["type"] == "cartesian" else {"r_min": 0, "r_max": 1, **grid}
    one, three = (cloud(poise, grid, keys={"centre": [0.3, 0.2, 0.4]}, ranks=ranks)
                  .snapshots[0]["potential_deviation"] for ranks in (1, 3))
    assert three == pytest.approx(one, abs=1e-12 * abs(one).max())


def test_max_degree_cuts_the_series(poise):
    grid = {"type": "axisymmetric", "r_min": 0, "r_max": 1, "cells": [16, 48]}
    whole, monopole, two = (
        cloud(poise, grid, f"physics.0.max_degree={degree}", keys={"centre": [0, 0, 0.3]})
        .snapshots[0] for degree in ("null", 0, 2))
    cosine = whole.grid["z"][:, 0] / whole.grid["height"][:, 0]
    full = np.polynomial.legendre.legfit(cosine, whole["potential_deviation"], 24)
    for state, degrees in (monopole, 1), (two, 3):
        expected = np.polynomial.legendre.legval(cosine, full[:degrees]).T
        assert state["potential_deviation"] == pytest.approx(expected, abs=2e-3 * abs(full).max())


@pytest.mark.parametrize("cells, waves", [([64], [1, 0, 0]), ([48, 64], [1, 1, 0]),
                                          ([4, 48, 4], [0, 1, 0])])
def test_jeans_instability_grows_at_its_rate_and_keeps_the_energy(poise, cells, waves):
    wave = 2 * np.pi * np.array(waves)
    run = cloud(poise, {"type": "cartesian", "cells": cells}, "time.end=4", "time.step.dt=0.1",
                keys={"wave": list(wave), "sound_speed": 0.6 / np.linalg.norm(wave)})
    first, last = (abs(np.mean(state["density_deviation"] * np.exp(1j * positions(state).T
                                                                   @ wave[:len(cells)]).T))
                   for state in (run.snapshots[0], run.snapshots[-1]))
    assert np.log(last / first) / 4 == pytest.approx(0.8, rel=0.01)
    history = run.history
    assert -history["self_gravity_energy"][-1] > 1e-5 * history["energy"][0]
    assert np.ptp(history["energy"]) < 1e-14 * history["energy"][0]


@pytest.mark.parametrize("integrator", ["esdirk23", "rk3"])
def test_a_collapsing_blob_keeps_its_energy_and_angular_momentum(poise, integrator):
    grid = {"type": "spherical", **ANGLES, "r_min": 0.2, "r_max": 1, "cells": [8, 6, 12]}
    run = cloud(poise, grid, "time.end=1", f"time.integrator={integrator}",
                "wellbalance=energy_stable",
                keys={"centre": [0.5, 0.1, 0.2], "width": 0.3, "amplitude": 1, "swirl": 0.1,
                      "sound_speed": 0.5})
    history, last = run.history, run.snapshots[-1]
    bound = last.integral(last["density_deviation"] * last["potential_deviation"]) / 2
    assert history["self_gravity_energy"][-1] == pytest.approx(bound, rel=1e-12)
    assert np.ptp(history["self_gravity_energy"]) > 1e-5 * history["energy"][0]
    gas = 1.5 * last["pressure"] + 0.5 * last["density"] * last["speed"]**2
    assert last.integral(gas) + bound == pytest.approx(history["energy"][0], rel=1e-13)
    assert np.ptp(history["angular_momentum"]) < 1e-10 * history["angular_momentum"][0]


def test_a_star_stays_exactly_at_rest(poise):
    run = poise.run(STAR, ON, "grid.type=axisymmetric", "grid.cells=[24,16]", "problem.noise=0",
                    "problem.heating_boost=0", "time.end=1e7")
    assert run.summary["steps"] > 5 and max(run.history["mach_max"]) == 0


@pytest.mark.parametrize("top, sets", [
    (0.9, ["grid.cells=[48,12]"]), (0.8, ["grid.cells=[24,32]"]),
    (0.5, ["grid.cells=[24,32]", "grid.type=polar"]),
    (0.9, ["grid.cells=[32,32]", "grid.type=polar"])])
@pytest.mark.parametrize("step", [300, 30000])
def test_a_whole_star_does_not_drift_off_its_centre(poise, top, sets, step):
    machs = poise.run(polytrope_case(poise.folder, top), ON, *sets, "problem.noise=1e-12",
                      f"time.step.dt={step}", f"time.end={800 * step}").history["mach_rms"]
    assert max(machs[-10:]) < max(machs[:10])


@pytest.mark.parametrize("grid", ["axisymmetric", "polar"])
def test_a_star_convects_in_the_same_steps_and_resumes_bit_for_bit(poise, grid):
    sets = (f"grid.type={grid}", "grid.cells=[24,24]", "problem.turnovers=2",
            "problem.rotation_period=1e7")
    without, whole = poise.run(STAR, *sets), poise.run(STAR, *sets, ON)
    for key in "steps", "rhs_evaluations":
        assert whole.summary[key] == pytest.approx(without.summary[key], rel=0.25)
    assert abs(whole.summary["results"]["energy_budget_error"]) < 1e-8
    poise.run(STAR, *sets, ON, "time.max_steps=130", output="parts", status=3)
    parts = poise.run(STAR, *sets, ON, output="parts", flags=["--resume"])
    assert parts.history["kinetic_energy"] == whole.history["kinetic_energy"]


def test_the_potential_counts_what_the_background_has_taken_up(poise):
    sets = ("grid.type=axisymmetric", "grid.cells=[24,4]", "problem.heating_from=burning", ON,
            "problem.heating_boost=1e7", "problem.noise=0", "sources.0.modulation=0",
            "time.step.dt=300", "time.end=3e4")
    fixed, following = (Run(poise.run(STAR, *sets, *more).folder)
                        for more in ((), ["background_drift=1e-4"]))
    assert following.summary["background_updates"] > 0
    expected = fixed.snapshots[-1]["potential_deviation"]
    assert following.snapshots[-1]["potential_deviation"] == pytest.approx(
        expected, abs=0.02 * abs(expected).max())
    assert abs(following.summary["results"]["energy_budget_error"]) < 1e-8


@pytest.mark.parametrize("case, sets, message", [
    (STAR, ["grid.type=cubed_sphere", "grid.cells=[16,16]"], "no solver"),
    (STAR, ["grid.type=spherical"], "lacks a pole"),
    (STAR, ["grid.type=axisymmetric", "grid.cells=[24,16]", "physics.0.max_degree=16"],
     "no degree above 15"),
    (STAR, ["grid.cells=[24,16]", "physics.0.max_degree=9"], "no degree above 8"),
    (STAR, ["physics.0.max_degree=-1"], "max_degree"),
    ("hot_bubble", ["grid.cells=[8,8]", "boundaries.x=wall"], "boundaries.x is not periodic")])
def test_a_grid_without_a_solver_is_refused(poise, case, sets, message):
    assert message in poise.refusal(case, ON, *sets)


def test_a_wedge_takes_the_monopole_and_a_ring_warns(poise):
    poise.check(STAR, ON, "grid.type=spherical", "grid.cells=[16,4,4]", "physics.0.max_degree=0")
    said = poise("check", STAR, sets=[ON, "grid.cells=[16,8]"]).stderr
    assert "cylinder" in said and "dipole cut to" in said
