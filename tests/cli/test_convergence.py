"""Orders of accuracy, from the differences between successive refinements of a smooth flow."""

import h5py
import numpy as np
import pytest


def velocity(run):
    with h5py.File(run.snapshots[-1]) as snapshot:
        return snapshot["fields/velocity_y"][()]


def order(coarse, medium, fine, restrict=lambda values: values):
    return np.log2(abs(restrict(medium) - coarse).mean() / abs(restrict(fine) - medium).mean())


def halve(values):
    return values.reshape(len(values) // 2, 2, -1, 2).mean(axis=(1, 3))


@pytest.mark.long(but=lambda method: method == "deviation")
@pytest.mark.parametrize("method", ["deviation", "alpha_beta", "energy_stable"])
def test_second_order_in_space(poise, method):
    runs = [poise.run("hot_bubble", f"grid.cells=[{2 * n},{3 * n}]", f"wellbalance={method}",
                      "time.end=30", "time.step.dt=3") for n in (32, 64, 128)]
    assert order(*map(velocity, runs), halve) > 1.8


def test_second_order_in_time(poise):
    runs = [poise.run("hot_bubble", "grid.cells=[32,48]", "problem.amplitude=1e-7", "time.end=1e4",
                      f"time.step.dt={dt}", "solver.tolerance=1e-8") for dt in (250, 125, 62.5)]
    assert order(*map(velocity, runs)) == pytest.approx(2, abs=0.2)


@pytest.mark.long(but=lambda integrator: integrator == "rk3")
@pytest.mark.parametrize("integrator, expected", [("rk2", 2), ("rk3", 3)])
def test_explicit_orders(poise, integrator, expected):
    runs = [poise.run("hot_bubble", "grid.cells=[16,24]", f"time.integrator={integrator}",
                      "time.end=4", f"time.step.dt={dt}") for dt in (0.02, 0.01, 0.005)]
    assert order(*map(velocity, runs)) == pytest.approx(expected, abs=0.2)
