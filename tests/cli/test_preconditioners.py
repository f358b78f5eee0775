"""The preconditioners for grids that are not separable.

Any preconditioner must lead to the same solution, so they are compared with each other. For
perturbations small enough to be linear, an exact one solves a stage at once.
"""

import h5py
import numpy as np
import pytest

CONDUCTION = 'sources=[{"type": "thermal_diffusion", "conductivity": 1e8}]'
ROTATION = 'sources=[{"type": "rotation", "omega": 0.5}]'
#: A frame stirs up mean flows round the axis, and P leaves out the torque of the floor on those.
NO_FLOOR = "buoyancy_floor=0"
SCHUR = "solver.preconditioner=schur"
STEPS = 3


def shell(grid, cells, dt):
    """N is up to 1.4/s. Sound crosses the radius in about 1 s."""
    return {
        "problem": {"type": "shell_convection", "heating": 0, "noise": 1e-13},
        "grid": {"type": grid, "cells": cells},
        "time": {"end": STEPS * dt, "step": {"type": "fixed", "dt": dt}},
        "buoyancy_floor": 0.3,
        "solver": {"tolerance": 1e-6},
        "output": {"history_steps": 1, "interval": STEPS * dt},
    }


def bubble(cells, amplitude):
    """At amplitude 1e-3, the acoustic Courant number is about 20."""
    dt = 6 * (1e-3 / amplitude) ** 0.5
    return {
        "problem": {"type": "hot_bubble", "amplitude": amplitude},
        "grid": {"cells": cells},
        "time": {"end": STEPS * dt, "step": {"type": "fixed", "dt": dt}},
        "output": {"interval": STEPS * dt},
    }


def final_fields(run):
    with h5py.File(run.snapshots[-1]) as file:
        fields = file["fields"]
        velocity = np.array([fields[name] for name in fields if name.startswith("velocity")])
        return velocity, fields["density_deviation"][()], fields["pressure_deviation"][()]


def assert_same_flow(run, reference, tolerance=1e-4):
    for found, expected in zip(final_fields(run), final_fields(reference)):
        assert np.abs(found - expected).max() <= tolerance * np.abs(expected).max()


def residuals_per_step(run):
    """After the first step, which probes."""
    assert run.summary["rejected_steps"] == 0
    counts = run.history["rhs_evaluations"]
    return (counts[-1] - counts[1]) / (len(counts) - 2)


@pytest.mark.parametrize("grid, cells, sets", [
    ("cubed_sphere", [21, 18], []),
    ("cubed_sphere", [16, 16], [CONDUCTION]),
    ("cubed_sphere", [16, 16], ["reconstruction=parabolic", "flux=hllc"]),
    ("cubed_sphere", [6, 7, 6], []),
    ("polar", [12, 23], ['boundaries.phi="wall"']),
    ("spherical", [12, 7, 11], []),
    ("spherical", [12, 5, 4], [CONDUCTION]),
    ("spherical", [10, 6, 8], [ROTATION, NO_FLOOR]),
])
def test_elimination_is_exact_at_long_steps(poise, grid, cells, sets):
    assert residuals_per_step(poise.run(shell(grid, cells, 40), *sets)) <= 7


@pytest.mark.long(but=lambda grid: grid == "spherical")
@pytest.mark.parametrize("grid, cells, sets, ranks", [
    ("cubed_sphere", [20, 17], [], 3),
    ("cubed_sphere", [16, 16], [CONDUCTION], 2),
    ("spherical", [12, 7, 9], [ROTATION, NO_FLOOR], 2),
])
def test_both_methods_agree_on_any_ranks(poise, grid, cells, sets, ranks):
    case = shell(grid, cells, 2)
    reference = poise.run(case, *sets)
    exact = poise.run(case, *sets, ranks=ranks)
    assert_same_flow(exact, reference)
    assert residuals_per_step(exact) <= 7
    lumped = poise.run(case, *sets, SCHUR, ranks=ranks)
    assert_same_flow(lumped, reference)
    assert residuals_per_step(lumped) <= 45


@pytest.mark.parametrize("cells, amplitude", [
    ([23, 31], 1e-3), ([24, 36], 1e-11), ([3, 12, 10], 1e-7),
])
def test_multigrid_agrees_with_the_fft_at_any_mach_number(poise, cells, amplitude):
    reference = poise.run(bubble(cells, amplitude))
    run = poise.run(bubble(cells, amplitude), SCHUR)
    assert_same_flow(run, reference)
    assert residuals_per_step(run) <= 2 * residuals_per_step(reference)


def test_walls_on_all_sides_act_as_mirrors(poise):
    """The bubble is symmetric, so side walls change nothing, at a Courant number of 2e6 too."""
    case = bubble([24, 36], 1e-13)
    reference = poise.run(case)
    run = poise.run(case, "boundaries.x=wall")
    assert_same_flow(run, reference)
    assert residuals_per_step(run) <= residuals_per_step(reference) + 2


@pytest.mark.parametrize("grid, cells, sets", [
    ("spherical", [10, 6, 8], []), ("cubed_sphere", [16, 16], [SCHUR]),
])
def test_a_resumed_run_repeats_the_bits(poise, grid, cells, sets):
    case = shell(grid, cells, 2)
    whole = poise.run(case, *sets)
    poise.run(case, *sets, "time.max_steps=1", output="parts", status=None)
    resumed = poise.run(case, *sets, output="parts", flags=["--resume"])
    assert_same_flow(resumed, whole, tolerance=0)


@pytest.mark.parametrize("sets, used", [
    ([], {"anderson"}),
    (["species.0.name=dye"], {"anderson", "unaccelerated"}),
    (["species.0.name=dye", "solver.method=newton_krylov"], {"newton", "krylov"}),
    (["time.integrator=rk2"], set())])
def test_the_kinds_of_iteration_are_counted_apart(poise, sets, used):
    summary = poise.run("hot_bubble", "grid.cells=[10,14]", "time.max_steps=12", *sets,
                        status=3).summary
    counts = summary["iterations"]
    assert {kind for kind, count in counts.items() if count > 0} == used
    assert counts["anderson"] + counts["newton"] == summary["solver_iterations"]
    assert counts["unaccelerated"] <= counts["anderson"] and counts["newton"] <= counts["krylov"]
