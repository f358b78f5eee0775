"""Spherical grids: their own preconditioner, and the poles."""

import json

import numpy as np
import pytest
from run_files import arrays, assert_close, assert_same_outputs
from stellar_models import EXAMPLES

WHOLE = {"type": "spherical", "theta_min": 0, "theta_max": 3.1416, "phi_min": 0, "phi_max": 6.2832}
CAP = {**WHOLE, "theta_max": 1, "phi_max": 2}
WEDGE = {"type": "spherical"}
STAR = EXAMPLES / "star_3d.json"
FLOW = [f"fields/{name}" for name in ("velocity_x", "velocity_z", "density_deviation")]


def shell(grid, cells, dt=40, steps=3):
    """N is up to 1.4/s. Sound crosses the radius in about 1 s."""
    return {"problem": {"type": "shell_convection", "heating": 0, "noise": 1e-13},
            "grid": {**grid, "cells": cells}, "solver": {"tolerance": 1e-6},
            "time": {"end": steps * dt, "step": {"dt": dt}}, "output": {"history_steps": 1}}


def rotation(omega):
    return f'sources=[{{"type": "rotation", "omega": {omega}}}]'


def residuals_per_step(run):
    """After the first step, which probes."""
    assert run.summary["rejected_steps"] == 0
    counts = run.history["rhs_evaluations"]
    return (counts[-1] - counts[1]) / (len(counts) - 2)


@pytest.mark.long(but=lambda ranks: ranks == 1)
@pytest.mark.parametrize("grid, cells, sets, ranks", [
    (WEDGE, [19, 13, 10], [], 1),
    (WEDGE, [19, 13, 9], ["wellbalance=deviation", "reconstruction=fifth_order"], 3),
    (WEDGE, [18, 12, 8], ['sources=[{"type": "sponge", "width": 0.2}]'], 2),
    (WHOLE, [16, 14, 24], [], 1),
    (WHOLE, [16, 14, 24], [rotation(2e-3)], 4),
    (CAP, [20, 11, 15], ["reconstruction=fifth_order"], 2),
])
def test_harmonics_agree_with_elimination_on_any_ranks(poise, grid, cells, sets, ranks):
    case = shell(grid, cells)
    exact = poise.run(case, *sets, "solver.preconditioner=elimination")
    run = poise.run(case, *sets, ranks=ranks)
    assert run.summary["preconditioner"] == "harmonics"
    assert_close(arrays(run.snapshots[-1]), arrays(exact.snapshots[-1]), FLOW, 1e-4)
    assert residuals_per_step(exact) <= 7
    assert residuals_per_step(run) <= 30


@pytest.mark.long(but=lambda setting: setting == "flux=hllc")
@pytest.mark.parametrize("grid, setting", [
    (WEDGE, rotation(0.5)), (WHOLE, rotation(0.5)), (WEDGE, "flux=hllc")])
def test_steps_of_many_rotations_or_an_upwind_flux_fall_back_to_elimination(poise, grid, setting):
    run = poise.run(shell(grid, [16, 14, 16]), setting)
    assert run.summary["preconditioner"] == "general"
    assert residuals_per_step(run) <= 12


def test_rows_of_odd_length_stay_sound(poise):
    run = poise.run(shell(WHOLE, [7, 6, 12], steps=40))
    assert run.summary["final"]["mach_max"] < 1e-10


def test_harmonics_are_refused_on_other_grids(poise):
    assert "no spherical shell" in poise.refusal("hot_bubble", "solver.preconditioner=harmonics")
    assert "poles" in poise.refusal(shell(WHOLE, [8, 8, 16]), "solver.preconditioner=schur")


@pytest.mark.parametrize("integrator", ["esdirk23", "rk3"])
def test_a_uniform_flow_crosses_the_poles_unchanged(poise, integrator):
    case = {"problem": {"type": "uniform_flow", "velocity": [0.1, -0.05, 0.02]},
            "grid": {**WHOLE, "cells": [4, 12, 24]}, "time": {"integrator": integrator}}
    run = poise.run(case)
    assert run.summary["results"]["velocity_departure"] < 1e-11
    assert run.summary["results"]["density_departure"] < 1e-11


@pytest.fixture(scope="module")
def vortex(module_poise):
    env = module_poise.build("plugins/tilted_vortex.cpp")

    def run(n, *sets, grid=WHOLE, **options):
        case = {"problem": "tilted_vortex", "output": {"history_steps": 1},
                "grid": {**grid, "cells": [2, n, 2 * n], "r_min": 0.995, "r_max": 1.005}}
        return module_poise.run(case, *sets, env=env, **options)

    return run


@pytest.fixture(scope="module")
def fine_vortex(vortex):
    return vortex(32)


def test_a_vortex_crosses_the_poles_at_second_order(vortex, fine_vortex):
    coarse, fine = (run.summary["results"] for run in (vortex(16), fine_vortex))
    for name in "velocity_error", "dye_error":
        assert np.log2(coarse[name] / fine[name]) > 1.8
        assert fine[name] < 0.025


def test_the_poles_cut_the_step_by_less_than_half(fine_vortex):
    """The flow over the poles is 0.0036 cm/s, which is as fast as any."""
    assert np.median(fine_vortex.history["dt"]) > 0.5 * (0.5 * (np.pi / 32) / 0.00364)


@pytest.mark.long(but=lambda ranks: ranks == 1)
@pytest.mark.parametrize("reconstruction, ranks", [("linear", 1), ("fifth_order", 2)])
def test_a_sharp_blob_keeps_its_bounds_and_totals_over_the_pole(vortex, reconstruction, ranks):
    history = vortex(24, "problem.sharp=true", f"reconstruction={reconstruction}",
                     "reconstruction.species_limiter=van_leer", ranks=ranks).history
    assert min(history["min_dye"]) > -1e-6 and max(history["max_dye"]) < 1 + 1e-6
    for name in "mass", "energy", "mass_dye":
        assert np.ptp(history[name]) < 1e-13 * history[name][0]


def test_a_whole_star_stays_at_rest_without_heating(poise):
    run = poise.run(STAR, "grid.cells=[12,8,16]", "problem.noise=0", "sources=[]", "time.end=1e5")
    assert max(run.history["mach_max"]) == 0


@pytest.mark.long
def test_a_whole_star_convects_alike_at_the_poles_and_keeps_its_budget(poise):
    run = poise.run(STAR, "grid.cells=[16,16,32]", "problem.turnovers=6", "output.interval=2e6")
    results = run.summary["results"]
    assert abs(results["energy_budget_error"]) < 1e-6
    assert 0.5 < results["velocity_rms_mean"] / results["velocity_mixing_length"] < 3
    assert run.summary["rhs_evaluations"] < 6 * run.summary["steps"]
    late = map(arrays, run.snapshots[len(run.snapshots) // 3:])
    squares = np.mean([sum(fields[f"fields/velocity_{axis}"] ** 2 for axis in "xyz")
                       for fields in late], axis=(0, 1, 3))
    area = np.sin(np.pi * (np.arange(16) + 0.5) / 16)
    caps = area < np.sin(np.pi / 4)
    ratio = np.average(squares[caps], weights=area[caps]) / np.average(squares, weights=area)
    assert np.sqrt(ratio) == pytest.approx(1, abs=0.15)


@pytest.mark.long
def test_a_whole_star_resumes_bit_for_bit(poise):
    sets = "grid.cells=[18,12,24]", "problem.noise=1e-6", "time.end=2e5"
    whole = poise.run(STAR, *sets)
    poise.run(STAR, *sets, "time.max_steps=9", output="parts", status=3)
    assert_same_outputs(poise.run(STAR, *sets, output="parts", flags=["--resume"]), whole)


@pytest.mark.parametrize("case", [EXAMPLES / "star.json", "shell_convection"])
def test_a_cubed_ball_points_to_the_spherical_grid(poise, case):
    def messages(cells):
        sets = ["grid.type=cubed_sphere", f"grid.cells={json.dumps(cells)}"]
        return poise("check", poise.case_file(case), "--no-grid", sets=sets).stderr

    assert "spherical" in messages([32, 32, 32]) and "spherical" not in messages([64, 64])


def test_a_star_with_an_odd_number_of_layers_takes_its_usual_steps(poise):
    def reached(layers):
        return poise.run(STAR, f"grid.cells=[{layers},10,9]", "problem.noise=1e-7",
                         "problem.r_max=1.75e10", "time.max_steps=40", status=3).summary["time"]
    assert reached(11) > 0.5 * reached(12)
