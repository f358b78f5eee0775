"""The grid `axisymmetric`: against exact flows, and against the whole sphere."""

import numpy as np
import pytest
from poise import Run
from printed import assert_drawn
from run_files import arrays, assert_close, assert_same_outputs
from scipy.optimize import brentq
from scipy.special import spherical_jn
from stellar_models import EXAMPLES

STAR = EXAMPLES / "star.json"
PLANE = "grid.type=axisymmetric", "grid.cells=[20,16]"
SPHERE = ("grid.type=spherical", "grid.cells=[20,16,16]", "grid.theta_min=0",
          "grid.theta_max=3.1416", "grid.phi_min=0", "grid.phi_max=6.2832")
CONVECTS = "problem.noise=1e-7", "problem.rotation_period=3e6", "problem.turnovers=2"
ANALYSES = ("output={budgets:true,spectra:{heights:[8e9],steps:1},waves:[2e10],slices:true,"
            "zonal_means:true,probes:[[5e9,0,3e9]]}")


def ball(poise, problem, cells, *sets):
    grid = {"type": "axisymmetric", "r_min": 0, "r_max": 1, "cells": cells}
    return Run(poise.run({"problem": problem, "grid": grid}, *sets,
                         env=poise.build("plugins/viscous_flow.cpp")).folder)


@pytest.mark.parametrize("method", ["deviation", "energy_stable"])
def test_a_flow_along_the_axis_passes_the_poles_and_the_centre(poise, method):
    last = ball(poise, {"type": "uniform_flow", "velocity": [0, 0, 0.01]}, [12, 16],
                "boundaries.r=dirichlet", f"wellbalance={method}").snapshots[-1]
    assert abs(last["velocity_z"] - 0.01).max() < 1e-10 > abs(last["velocity_x"]).max()


def test_a_viscous_swirl_decays_at_its_rate_to_rigid_rotation(poise):
    exact = brentq(lambda x: spherical_jn(2, x), 5, 6) ** 2

    def error(cells):
        run = ball(poise, {"type": "viscous_flow", "flow": "swirl"}, [cells, cells],
                   "sources=[{type:viscosity,kinematic:1}]", "time.end=0.3", "output.interval=0.1",
                   f"time.step.dt={0.05 / cells}")
        spin = run.history["angular_momentum"]
        assert spin == pytest.approx(1e-6 * 8 * np.pi / 21, rel=4 / cells**2 * 2)
        assert np.ptp(spin) < 1e-12 * spin[0]
        early, late = (np.ptp((state["velocity_y"] / state.grid["x"])[cells // 2])
                       for state in run.snapshots[2:])
        return np.log(early / late) / 0.1 / exact - 1

    coarse, fine = error(12), error(24)
    assert abs(fine) < 0.01 and np.log2(coarse / fine) > 1.7


@pytest.fixture(scope="module")
def core(module_poise):
    return module_poise.run(STAR, *PLANE, *CONVECTS, ANALYSES)


def test_a_rotating_core_keeps_its_totals_and_resumes_bit_for_bit(poise, core):
    last, history = Run(core.folder).snapshots[-1], core.history
    assert last.grid["volume"].sum() == pytest.approx(
        4 / 3 * np.pi * last.case["grid"]["r_max"] ** 3, rel=0.01)
    assert abs(core.summary["results"]["energy_budget_error"]) < 1e-7
    assert np.ptp(history["mass"]) < 1e-13 * history["mass"][0]
    spins = last.integral(last["density"] * last.grid["x"] * abs(last["velocity_y"]))
    assert np.ptp(history["angular_momentum"]) < 1e-8 * spins
    poise.run(STAR, *PLANE, *CONVECTS, ANALYSES, "time.max_steps=20", output="parts", status=3)
    assert_same_outputs(
        poise.run(STAR, *PLANE, *CONVECTS, ANALYSES, output="parts", flags=["--resume"]), core)


def test_its_analyses_agree_with_its_snapshot(core):
    run = Run(core.folder)
    last = run.snapshots[-1]
    layer = abs(run.profiles.height - run.spectra["height"][0]).argmin()
    assert run.spectra["kinetic_energy"][-1, 0].sum() == pytest.approx(
        np.average(last["speed"][:, layer] ** 2 / 2, weights=last.grid["volume"][:, layer]))
    nearest = np.hypot(last.grid["x"] - 5e9, last.grid["z"] - 3e9).argmin()
    assert run.probes["probe0_velocity_y"][-1] == pytest.approx(last["velocity_y"].flat[nearest])


@pytest.mark.long
def test_it_is_drawn(poise, core):
    pictures = poise("plot", core.folder, "--output", "plots").stdout.split()
    assert len(pictures) >= 12
    for path in pictures:
        assert_drawn(poise.folder / path)


def test_yt_sees_a_sphere(core):
    pytest.importorskip("yt")
    last = Run(core.folder).snapshots[-1]
    cells = last.to_yt().all_data()
    assert float(cells["gas", "mass"].sum()) == pytest.approx(core.history["mass"][-1], rel=0.01)
    assert float(abs(cells["gas", "velocity_phi"]).max()) == pytest.approx(
        abs(last["velocity_y"]).max())


def test_it_goes_on_alike_on_any_ranks_and_in_a_whole_sphere(poise, core):
    def continued(*grid, **options):
        return poise.run(STAR, *grid, *CONVECTS, "problem.noise=0", "solver.tolerance=1e-7",
                         "time.step.dt=3e3", "time.max_steps=20", flags=["--from", core.folder],
                         status=3, **options)

    plane, shared, sphere = continued(*PLANE), continued(*PLANE, ranks=3), continued(*SPHERE)
    assert_close(arrays(shared.snapshots[-1]), arrays(plane.snapshots[-1]),
                 ["fields/velocity_x", "fields/velocity_y"], 1e-4)
    flat, whole = (Run(run.folder).snapshots[-1]["velocity_vertical"] for run in (plane, sphere))
    assert np.ptp(whole, axis=0).max() < 1e-5 * abs(flat).max()
    assert np.std(whole - flat) < 0.05 * flat.std()


def test_a_3d_run_gets_noise_that_breaks_the_symmetry(poise, core):
    sphere = poise.run(STAR, *SPHERE, *CONVECTS, "time.max_steps=1", flags=["--from", core.folder],
                       status=3)
    rising = Run(sphere.folder).snapshots[0]["velocity_vertical"]
    assert 1e-4 < rising.std(axis=0).max() / rising.std() < 0.1
    assert sphere.history["kinetic_energy"][0] == pytest.approx(core.history["kinetic_energy"][-1],
                                                                rel=0.1)


def test_an_unheated_star_stays_at_rest(poise):
    run = poise.run(STAR, *PLANE, *CONVECTS, "problem.heating_boost=0", "problem.noise=0",
                    "time.end=1e7")
    assert max(run.history["mach_max"]) == 0


@pytest.mark.parametrize("sets, message", [
    (["grid.cells=[16,8,8]"], "cells"),
    (["sources=[heating,{type:rotation,omega:1e-6,axis:[1,0,0]}]"], "axis")])
def test_what_breaks_the_symmetry_is_refused(poise, sets, message):
    assert message in poise.refusal(STAR, *PLANE, *sets)
