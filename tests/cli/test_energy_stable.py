"""The method `energy_stable`: no false modes, and otherwise the answers of the other methods."""

import json

import numpy as np
import pytest
from run_files import arrays, assert_close, assert_same_outputs
from stellar_models import EXAMPLES

STAR = EXAMPLES / "star.json"
METHOD = "wellbalance=energy_stable"
BOX = {"problem": "convection_box", "wellbalance": "energy_stable", "grid": {"cells": [6, 16]}}
SHELL = {"problem": "shell_convection"}
FLOW = ["fields/density_deviation", "fields/velocity_x", "fields/pressure_deviation"]


def growth(poise, case, *sets, **options):
    result = poise("stability", poise.case_file(case), "--json", sets=sets, **options)
    return json.loads(result.stdout)["growth_per_brunt_vaisala_time"]


@pytest.mark.long(but=lambda sets: sets == ["grid.cells=[20,12]"])
@pytest.mark.parametrize("case, sets", [
    (STAR, ["grid.cells=[20,12]"]),
    (STAR, ["grid.cells=[20,12]", "grid.refine=[1.2e10,1.8e10]", "grid.refinement=3"]),
    (STAR, ["grid.cells=[8,20]", "grid.type=cartesian"]),
    (STAR, ["grid.cells=[10,4,4]", "grid.type=spherical"]),
    (EXAMPLES / "star_3d.json", ["grid.cells=[8,6,8]"]),
    (STAR, ["grid.cells=[12,12]", "grid.type=cubed_sphere", "reconstruction.species_limiter=none"]),
    (SHELL, ["grid.cells=[12,12]"]),
    (BOX, ["grid.cells=[6,20]", "grid.refine=[1.5e11,2.6e11]", "grid.refinement=3"]),
])
def test_no_mode_grows_where_those_of_deviation_do(poise, case, sets):
    assert growth(poise, case, *sets) < 1e-6
    edge = ["problem.edge_cells=0"] if case not in (SHELL, BOX) else []
    assert growth(poise, case, *sets, *edge, "wellbalance=deviation", "buoyancy_floor=0") > 1e-4


@pytest.mark.long(but=lambda setting: setting in ("flux=roe", "reconstruction=fifth_order"))
@pytest.mark.parametrize("setting", [
    *(f"flux={name}" for name in ("ausm_basic", "roe", "miczek", "li_gu", "hllc", "lhllc")),
    "reconstruction=constant", "reconstruction=parabolic", "reconstruction=wide",
    "reconstruction=fifth_order",
    "reconstruction.variables=rho_t", "eos=gas_radiation", "buoyancy_floor=0.3",
    'wellbalance={"velocity_damper": 0, "heat_damper": 0}', "boundaries.r=dirichlet",
    'wellbalance={"velocity_damper": 30, "heat_damper": 3}',
])
def test_no_mode_grows_with_other_plugins(poise, setting):
    env = poise.build("plugins/wide.cpp") if "wide" in setting else None
    assert growth(poise, STAR, "grid.cells=[16,8]", setting, env=env) < 1e-6


@pytest.mark.long(but=lambda cells: len(cells) == 2)
@pytest.mark.parametrize("case, cells", [
    (BOX, [6, 16]), (BOX, [4, 4, 12]), (SHELL, [12, 12]), (SHELL, [6, 6, 6]),
    ({"problem": "atmosphere", "wellbalance": "energy_stable"}, [16])])
def test_rest_is_exact(poise, case, cells):
    run = poise.run(case, f"grid.cells={cells}", "problem.noise=0", "sources=[]", "time.end=50")
    assert max(run.history["mach_max"]) == 0


@pytest.mark.long
@pytest.mark.parametrize("amplitude", [1e-3, 1e-15])
def test_the_hot_bubble_is_that_of_deviation(poise, amplitude):
    sets = "hot_bubble", "grid.cells=[64,96]", f"problem.amplitude={amplitude}"
    plain, stable = (poise.run(*sets, *method).summary["results"] for method in ([], [METHOD]))
    for name in "scaled_mach_max", "height":
        assert stable[name] == pytest.approx(plain[name], rel=0.02)


def test_mass_energy_and_momentum_along_the_layers_are_kept(poise):
    run = poise.run(BOX, "grid.cells=[12,24]", "problem.noise=1e-4", "sources=[]", "time.end=3e4",
                    "time.integrator=rk3", "time.max_steps=300", status=None)
    for name in "mass", "energy":
        assert np.ptp(run.history[name]) < 1e-14 * run.history[name][0]
    last = arrays(run.snapshots[-1])
    momentum = last["fields/density"] * last["fields/velocity_x"]
    assert abs(momentum.sum()) < 1e-12 * abs(momentum).sum()


@pytest.mark.long(but=lambda case: case is SHELL)
@pytest.mark.parametrize("case, sets, ranks", [
    (STAR, ["grid.cells=[20,12]", "problem.heating_boost=1e4", "time.step.dt=3e3"], 3),
    (STAR, ["grid.cells=[10,6,6]", "grid.type=spherical", "time.step.dt=1e4"], 4),
    (SHELL, ["grid.cells=[14,14]", "time.step.dt=5"], 4),
])
def test_ranks_agree(poise, case, sets, ranks):
    sets = [*sets, "problem.noise=1e-6", "solver.tolerance=1e-9", "time.max_steps=6"]
    one, many = (poise.run(case, *sets, ranks=count, status=3) for count in (1, ranks))
    assert_close(arrays(many.snapshots[-1]), arrays(one.snapshots[-1]), FLOW, 1e-6)
    assert_close(arrays(many.folder / "profiles.h5"), arrays(one.folder / "profiles.h5"),
                 ["faces/convective_luminosity", "faces/kinetic_luminosity"], 1e-5)


@pytest.mark.long
def test_multigrid_copes(poise):
    sets = "grid.cells=[8,8,8]", "problem.noise=1e-6", "time.step.dt=2", "time.end=8"
    exact, iterated = (poise.run(SHELL, *sets, "solver.tolerance=1e-6",
                                 f"solver.preconditioner={name}")
                       for name in ("auto", "schur"))
    assert iterated.summary["rejected_steps"] == 0
    assert_close(arrays(iterated.snapshots[-1]), arrays(exact.snapshots[-1]), FLOW, 1e-3)


def stability_at_the_old_edge(run):
    """N^2 of the mean state from 1.8 to 2.1, as the file gives it and from its p and rho."""
    found = arrays(run.folder / "profiles.h5")
    late, height = found["time"] > 0.8 * found["time"][-1], found["height"]
    pressure, density, stated = (found[f"profiles/{name}"][late].mean(axis=0) for name in
                                 ("pressure", "density", "buoyancy_frequency_squared"))
    gravity = 1.41487 * height**-1.25
    derived = gravity * np.gradient(0.6 * np.log(pressure) - np.log(density), height)
    near = (height > 1.8) & (height < 2.1)
    return stated[near], derived[near]


@pytest.mark.long
def test_a_mixed_layer_forgets_its_background(poise):
    sets = ("code_comparison", "grid.cells=[24,48]", "time.end=800", "output.profile_steps=20",
            "output.history_steps=100", "reconstruction.species_limiter=van_leer")
    run = poise.run(*sets, METHOD)
    stated, derived = stability_at_the_old_edge(run)
    assert stated == pytest.approx(derived, abs=1e-4)
    # Entrainment leaves the mixed gas slightly stable, the more so the nearer it is to the edge.
    assert derived.min() > 0 and abs(np.diff(derived[:-1], 2)).max() < 3e-3
    assert run.process.stderr.count("warning") == 0


@pytest.mark.long
def test_a_run_that_has_mixed_its_background_resumes_bit_for_bit(poise):
    sets = "code_comparison", "grid.cells=[16,24]", "problem.heating_boost=10", "time.end=300"
    whole = poise.run(*sets)
    part = poise.run(*sets, "time.max_steps=430", status=3)
    assert arrays(part.folder / "checkpoint.h5")["values/background/mixed"].max() > 0.5
    assert_same_outputs(poise.run(*sets, output=part.folder, flags=["--resume"]), whole)
