"""Walls that bear the weight of the gas are second order; the others are mirrors."""

import json

import numpy as np
import pytest
from run_files import arrays


def order(coarse, fine):
    return np.log2(coarse / fine)


@pytest.mark.long(but=lambda choice: choice == "wellbalance=deviation")
@pytest.mark.parametrize("choice", [
    "wellbalance=deviation", "wellbalance=alpha_beta", "wellbalance=cargo_leroux",
    "reconstruction.variables=rho_t", "reconstruction=parabolic"])
def test_a_gravity_wave_converges_at_second_order(poise, choice):
    """A kink in the pressure would start a zig-zag of first order, which this flux leaves."""
    errors = (poise.run("gravity_wave", choice, f"grid.cells=[{n},{n}]", "time.step.cfl=2")
              .summary["results"]["error"] for n in (32, 64))
    assert order(*errors) > 1.85


@pytest.mark.long(but=lambda cells: not cells)
@pytest.mark.parametrize("variables", ["rho_p", "rho_t"])
@pytest.mark.parametrize("cells", [[], [4]])
def test_the_unbalanced_force_vanishes_at_walls_too(poise, variables, cells):
    """In a second-order scheme the cells beside a wall may err at first order."""
    def kick(layers):
        axis = "xy"[len(cells)]
        return poise.run("atmosphere", "wellbalance=none", "problem.profile=polytropic",
                         f"reconstruction.variables={variables}", f"boundaries.{axis}=wall",
                         f"grid.cells={[*cells, layers]}", "time.integrator=rk2", "time.end=1e-5",
                         ).summary["final"]["mach_max"]

    assert order(kick(32), kick(64)) > 0.9


def test_so_it_does_at_curved_walls(poise):
    kicks = (poise.run("shell_convection", "wellbalance=none", "grid=polar", "problem.noise=0",
                       f"grid.cells=[{n},{4 * n}]", "time.integrator=rk2", "time.end=1e-5")
             .summary["final"]["mach_max"] for n in (32, 64))
    assert order(*kicks) > 0.9


def test_curved_walls_add_no_fast_mode(poise, repository):
    report = poise("stability", repository / "examples/shell_convection_polar.json", "--json",
                   "--set", "grid.cells=[32,32]")
    assert json.loads(report.stdout)["growth_per_brunt_vaisala_time"] < 0.02


def test_a_shock_that_meets_a_bearing_wall_stays_positive(poise):
    """The column is heated so fast that a blast runs up into cold, thin gas."""
    run = poise.run({"problem": "atmosphere", "grid": {"cells": [64]}, "boundaries": {"x": "wall"},
                     "flux": "hllc", "reconstruction": {"type": "linear", "limiter": "mc"},
                     "sources": [{"type": "heating", "rate": 1e4, "bottom": 0, "top": 0.5}],
                     "time": {"integrator": "rk2", "end": 0.2,
                              "step": {"type": "cfl_uc", "cfl": 0.3}}})
    assert max(run.history["mach_max"]) > 1
    assert arrays(run.snapshots[-1])["fields/pressure"].ravel()[-1] > 100
    assert run.summary["rejected_steps"] == 0


@pytest.mark.long(but=lambda cells: len(cells) == 1)
@pytest.mark.parametrize("cells", [[7], [4, 7]])
def test_ranks_that_split_a_column_agree(poise, cells):
    sets = ["wellbalance=none", f"boundaries.{'xy'[len(cells) - 1]}=wall", f"grid.cells={cells}",
            "time.integrator=rk2", "time.step.dt=0.01", "time.end=0.1"]
    one, three = (arrays(poise.run("atmosphere", *sets, ranks=ranks).snapshots[-1])
                  for ranks in (1, 3))
    np.testing.assert_equal(one["fields/density"], three["fields/density"])


def test_no_sound_wave_grows_between_walls(poise, repository):
    report = poise("stability", repository / "examples/atmosphere_isentropic_1d.json", "--json",
                   "--set", "boundaries.x=wall")
    assert not json.loads(report.stdout)["unstable"]


def test_without_gravity_a_wall_is_a_mirror(poise):
    stream = "problem.left=[1,1,1]", "time.integrator=rk2", "time.step.dt=1e-3", "time.end=0.1"
    whole = poise.run("shock_tube", *stream, "problem.right=[1,-1,1]", "grid.cells=[64]")
    half = poise.run("shock_tube", *stream, "problem.right=[1,1,1]", "grid.cells=[32]",
                     "grid.upper=[0.5]", "boundaries.x=[outflow,wall]")
    whole, half = (arrays(run.snapshots[-1])["fields/density"].ravel() for run in (whole, half))
    assert half.max() > 2
    np.testing.assert_allclose(half, whole[:32], rtol=1e-13)
