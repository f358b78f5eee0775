"""Viscosity, walls and Rayleigh-Benard convection, against exact and published values."""

import json

import numpy as np
import pytest
from conftest import Poise
from run_files import arrays, assert_close, assert_same_outputs

SPHERE = {"type": "spherical", "theta_min": 0, "theta_max": 3.1416, "phi_min": 0,
          "phi_max": 6.2832}


@pytest.fixture(scope="module")
def flows(tmp_path_factory):
    """Runs the problem `viscous_flow`."""
    poise = Poise(tmp_path_factory.mktemp("viscous"))
    plugins = poise.build("plugins/viscous_flow.cpp")

    def run(flow, grid, viscosity, *sets, **options):
        case = {"problem": {"type": "viscous_flow", "flow": flow}, "grid": grid,
                "sources": [{"type": "viscosity", "kinematic": viscosity}]}
        return poise.run(case, *sets, env=plugins, **options)
    return run


def decay_rate(run):
    history = run.history
    energy = history["kinetic_energy"]
    return np.log(energy[0] / energy[-1]) / (2 * history["time"][-1])


def velocity(path, dimension):
    fields = arrays(path)
    return np.array([fields[f"fields/velocity_{axis}"] for axis in "xyz"[:dimension]])


@pytest.mark.long(but=lambda dimension: dimension == 2)
@pytest.mark.parametrize("dimension, cells", [(2, 16), (3, 12)])
def test_a_shear_wave_decays_at_the_exact_rate_to_second_order(flows, dimension, cells):
    exact = 0.01 * dimension * (2 * np.pi) ** 2
    errors = [decay_rate(flows("shear", {"cells": [n] * dimension}, 0.01, "time.step.dt=0.02",
                               "boundaries." + "xyz"[dimension - 1] + "=periodic")) / exact - 1
              for n in (cells, 2 * cells)]
    assert abs(errors[1]) < 0.01 and 3.5 < errors[0] / errors[1] < 4.5


def test_what_the_flow_loses_heats_the_gas(flows):
    run = flows("shear", {"cells": [32, 32]}, 0.05, "problem.speed=1e-2", "time.step.dt=0.02",
                "boundaries.y=periodic", "time.end=2")
    history = run.history
    warming = arrays(run.snapshots[-1])["fields/pressure_deviation"].mean() * 1.5
    assert warming == pytest.approx(history["kinetic_energy"][0], rel=1e-4)
    assert history["energy"][-1] == pytest.approx(history["energy"][0], rel=1e-14)


def test_sound_feels_four_thirds_of_the_viscosity(flows):
    period = 1 / np.sqrt(5 / 3)
    sets = f"time.end={2 * period}", "time.integrator=rk3", "boundaries.x=periodic"
    viscous, inviscid = (decay_rate(flows("sound", {"cells": [128]}, nu, *sets))
                         for nu in (2e-3, 0))
    assert viscous - inviscid == pytest.approx(2 / 3 * 2e-3 * (2 * np.pi) ** 2, rel=5e-3)


def test_no_slip_walls_brake_and_free_ones_do_not(flows):
    errors = [decay_rate(flows("channel", {"cells": [4, n]}, 0.1, "time.step.dt=0.01",
                               "boundaries.y=wall", "walls.y.velocity=no_slip"))
              / (0.1 * np.pi**2) - 1 for n in (8, 16)]
    assert abs(errors[1]) < 5e-3 and 3.5 < errors[0] / errors[1] < 4.5
    free = flows("channel", {"cells": [4, 16]}, 1, "time.step.dt=0.05", "boundaries.y=wall")
    first, last = (velocity(path, 2)[0] for path in free.snapshots)
    np.testing.assert_allclose(last, first.mean(), rtol=1e-6)


def viscous_force(flows, flow, grid):
    """For a unit of viscosity and of speed, from one short step with and without it."""
    dimension = len(grid["cells"])
    sets = "time.integrator=rk2", "time.step.dt=1e-9", "time.end=1e-9"
    runs = [flows(flow, grid, nu, *sets) for nu in (1, 0)]
    with_it, without = (velocity(run.snapshots[-1], dimension) for run in runs)
    return (with_it - without) / 1e-15, arrays(runs[0].snapshots[0])


@pytest.mark.long(but=lambda grid: grid["type"] == "polar" and "refine" not in grid)
@pytest.mark.parametrize("grid", [
    {"type": "polar", "cells": [8, 24]},
    {"type": "polar", "cells": [12, 6], "phi_max": 1, "refine": [1.5, 2], "refinement": 3},
    {"type": "cubed_sphere", "cells": [12, 12]},
    {"type": "spherical", "cells": [6, 8, 8]},
    {**SPHERE, "cells": [6, 12, 16]},
    {"type": "cubed_sphere", "cells": [8, 8, 8]}])
def test_rigid_rotation_has_no_stress(flows, grid):
    """A swirl of the same speed feels a force of about ten."""
    assert abs(viscous_force(flows, "rotation", grid)[0]).max() < 1e-4


@pytest.mark.long(but=lambda grid: grid["type"] == "polar")
@pytest.mark.parametrize("grid, cells, order", [
    ({"type": "polar"}, [8, 32], 1.8), (SPHERE, [6, 12, 24], 1.5),
    ({"type": "cubed_sphere"}, [24, 24], 0.9)])
def test_the_force_of_a_swirl_converges(flows, grid, cells, order):
    errors = []
    for factor in 1, 2:
        force, first = viscous_force(flows, "swirl", {**grid, "cells": [factor * n for n in cells]})
        exact = (4 + 2 * len(cells)) * np.array([-first["grid/y"], first["grid/x"]])
        radius = first["grid/height"]
        inside = radius < 0.7 if grid["type"] == "cubed_sphere" else abs(radius - 1.5) < 0.3
        errors.append(abs(force[:2] - exact)[:, inside].mean() / abs(exact)[:, inside].mean())
    assert errors[1] < 0.02 and np.log2(errors[0] / errors[1]) > order


@pytest.mark.long(but=lambda grid: grid["type"] == "polar")
@pytest.mark.parametrize("grid", [{"type": "polar", "cells": [12, 32]},
                                  {"type": "cubed_sphere", "cells": [16, 16]},
                                  {**SPHERE, "cells": [8, 12, 16]}])
def test_a_swirl_relaxes_to_rigid_rotation_on_any_ranks(flows, grid):
    runs = [flows("swirl", grid, 1, "time.step.dt=0.1", "time.end=1.5", ranks=ranks)
            for ranks in (1, 2)]
    first, last = (arrays(path) for path in runs[0].snapshots)
    square = first["grid/x"] ** 2 + first["grid/y"] ** 2
    spins = [(fields["fields/velocity_y"] * first["grid/x"]
              - fields["fields/velocity_x"] * first["grid/y"]) / square for fields in (first, last)]
    expected = np.average(spins[0], weights=square * first["grid/volume"])
    np.testing.assert_allclose(spins[1], expected, rtol=0.1)
    assert_close(arrays(runs[1].snapshots[-1]), last, ["fields/velocity_x"], 1e-4)


@pytest.mark.long(but=lambda cells: len(cells) == 2)
@pytest.mark.parametrize("cells", [[32, 48], [12, 12, 18]])
def test_a_stiff_viscosity_takes_no_more_residuals(poise, cells):
    step, cell = 10, 1e6 / cells[0]
    sets = f"grid.cells={cells}", f"time.step.dt={step}", "time.end=300"
    source = f"sources=[{{type:viscosity,kinematic:{1000 * cell**2 / step}}}]"
    viscous, inviscid = (poise.run("hot_bubble", *sets, *more).history["rhs_evaluations"]
                         for more in ([source], []))
    assert viscous[-1] - viscous[1] <= 2 * (inviscid[-1] - inviscid[1])


def conducting_slab(poise, walls):
    """Its temperature is one, and so is its conductivity."""
    case = {"problem": "uniform_flow", "grid": {"cells": [16]}, "boundaries": {"x": "wall"},
            "eos": {"mu": 8.31446261815324e7}, "walls": {"x": walls},
            "sources": [{"type": "thermal_diffusion", "conductivity": 1}],
            "time": {"end": 300, "step": {"dt": 5}}}
    run = poise.run(case)
    last = arrays(run.snapshots[-1])
    return run, last["grid/x"], last["fields/temperature"]


def test_walls_hold_a_temperature_or_a_flux(poise):
    _, x, found = conducting_slab(poise, [{"temperature": 1.02}, {"temperature": 0.99}])
    np.testing.assert_allclose(found, 1.02 - 0.03 * x, atol=1e-7)
    run, x, found = conducting_slab(poise, [{"heat": "fixed_temperature"}, {"heat_flux": 0.01}])
    np.testing.assert_allclose(found, 1 + 0.01 * x, atol=1e-7)
    carried = arrays(run.folder / "profiles.h5")["faces/conductive_luminosity"][-1]
    np.testing.assert_allclose(carried, -0.01, rtol=1e-4)
    run = conducting_slab(poise, [{"heat_flux": 3e-3}, {"heat_flux": -1e-3}])[0]
    energy = run.history["energy"]
    assert energy[-1] - energy[0] == pytest.approx(300 * 2e-3, rel=1e-10)


def test_a_source_can_change_species(poise):
    species = [{"name": name, "mass_number": a, "charge": a / 2, "below": x, "above": x}
               for name, a, x in (("fuel", 4, 1), ("ash", 12, 0))]
    case = {"problem": "uniform_flow", "grid": {"cells": [4, 4]}, "species": species,
            "sources": ["decay"], "time": {"step": {"dt": 0.02}}}
    history = poise.run(case, env=poise.build("plugins/decay.cpp")).history
    assert history["mass_fuel"][-1] == pytest.approx(np.exp(-1), rel=1e-4)
    assert history["mass_ash"][-1] + history["mass_fuel"][-1] == pytest.approx(1, rel=1e-12)


@pytest.mark.long(but=lambda plates: plates == "no_slip")
@pytest.mark.parametrize("theta, m, plates, critical, wavenumber", [
    (1e-4, 1, "stress_free", 657.51, 2.2215), (1, 1, "stress_free", 724.71, 2.2508),
    (10, 1, "stress_free", 1188.64, 2.4214), (10, 1.4, "stress_free", 1350.30, 2.5053),
    (1e-4, 1, "no_slip", 1707.76, 3.117)])
def test_convection_sets_in_at_the_critical_rayleigh_number(poise, theta, m, plates, critical,
                                                            wavenumber):
    """The first is Rayleigh's exact value, and the last is in Chandrasekhar's book (1961)."""
    for factor in 0.99, 1.01:
        problem = {"type": "rayleigh_benard", "theta": theta, "m": m, "plates": plates,
                   "rayleigh": factor * critical, "aspect": 2 * np.pi / wavenumber}
        found = json.loads(poise("stability", poise.case_file({"problem": problem}), "--json",
                                 "--max-wavenumber", "1").stdout)
        assert found["unstable"] == (factor > 1)


@pytest.mark.long
def test_the_nusselt_number_of_steady_rolls(poise):
    """Clever and Busse (1974, J. Fluid Mech. 65, 625) have 2.116 for Boussinesq rolls in air."""
    problem = {"type": "rayleigh_benard", "theta": 1e-3, "plates": "no_slip", "rayleigh": 5000,
               "prandtl": 0.71, "aspect": 2 * np.pi / 3.117}
    results = poise.run({"problem": problem}).summary["results"]
    for name in "nusselt", "nusselt_bottom", "nusselt_top":
        assert results[name] == pytest.approx(2.116, rel=0.01)
    quiet = poise.run({"problem": {**problem, "rayleigh": 1000}, "grid": {"cells": [16, 12]}})
    assert quiet.summary["results"]["nusselt"] == pytest.approx(1, abs=1e-6)


@pytest.mark.long
def test_a_viscous_run_resumes_bit_for_bit(poise):
    case = {"problem": {"type": "rayleigh_benard", "free_falls": 20}, "grid": {"cells": [8, 8, 8]}}
    stopped = poise.run(case, "time.max_steps=12", status=3)
    assert_same_outputs(poise.run(case, output=stopped.folder.name, flags=["--resume"]),
                        poise.run(case))


@pytest.mark.parametrize("problem, sets, words", [
    ("hot_bubble", ["sources=[viscosity]"], "`kinematic`"),
    ("hot_bubble", ["sources=[{type:viscosity,dynamic:1,kinematic:1}]"], "not both"),
    ("hot_bubble", ["sources=[{type:viscosity,dynamic:-1}]"], "at least 0"),
    ("hot_bubble", ["walls.y.velocity=no_slip"], "has no wall"),
    ("gravity_wave", ["walls.y.velocity=no_slip"], "no viscosity"),
    ("gravity_wave", ["walls.y.0.temperature=1"], "conducts no heat"),
    ("gravity_wave", ["walls.y.heat=fixed_flux"], "heat_flux is missing"),
    ("gravity_wave", ["walls.y={temperature:1,heat_flux:1}"], "cannot also hold"),
    ("gravity_wave", ["walls.r.heat_flux=1"], "unknown key"),
    ("gravity_wave", ["walls.y=[{},{},{}]"], "a pair"),
    ("rayleigh_benard", ["problem.m=1.5"], "below 1.5"),
    ("rayleigh_benard", ["eos=gas_radiation"], "ideal gas"),
])
def test_bad_input(poise, problem, sets, words):
    assert words in poise.refusal(problem, *sets)
