"""Magnetic fields against exact solutions and published values."""

import numpy as np
import pytest
from magnetic import DECAY, GAUSS, ball, box, decay_error, growth_rate, magnetised, vector
from scipy.integrate import solve_ivp
from stellar_models import EXAMPLES


def alfven_errors(poise, cells, wave, drift=0):
    """Of the shape and of the speed, after one period at an Alfven speed of 1e-3."""
    wave = 2 * np.pi * np.array(wave)
    along = wave / np.linalg.norm(wave)
    speed = 1e-3 * (1 + drift)
    run = magnetised(poise, {"kind": "alfven", "wave": list(wave),
                             "drift": list(1e-3 * drift * along)},
                     field={"uniform": list(1e-3 * GAUSS * along)}, **box(cells),
                     time={"end": 2 * np.pi / np.linalg.norm(wave) / speed})
    first, last = (vector(one) - vector(one).mean(axis=tuple(range(1, len(cells) + 1)),
                                                  keepdims=True)
                   for one in (run.snapshots[0], run.snapshots[-1]))
    grid = run.snapshots[0].grid
    carrier = np.exp(-1j * sum(k * grid[axis] for k, axis in zip(wave, "xyz"[:len(cells)])))
    lag = np.angle(np.sum(last[0] * carrier) / np.sum(first[0] * carrier)) / (2 * np.pi)
    return np.linalg.norm(last - first) / np.linalg.norm(first), abs(lag)


@pytest.mark.long(but=lambda cells, drift: len(cells) == 2)
@pytest.mark.parametrize("cells, wave, drift", [
    ([24, 48], [1, 2, 0], 0), ([24, 48], [1, 2, 0], 2), ([16, 16, 16], [1, 1, 1], 0)])
def test_an_oblique_alfven_wave_is_of_second_order(poise, cells, wave, drift):
    coarse, fine = (np.array(alfven_errors(poise, [factor * n for n in cells], wave, drift))
                    for factor in (1, 2))
    assert fine[0] < 0.1 and fine[1] < 0.015 and min(np.log2(coarse / fine)) > 1.8


def test_the_vortex_is_the_same_at_any_mach_number(poise):
    def cross(speed, cells):
        return poise.run(EXAMPLES / "magnetic_vortex.json", f"problem.speed={speed}",
                         f"grid.cells=[{cells},{cells}]").summary

    runs = [cross(speed, 48) for speed in (1e-2, 1e-4, 1e-6)]
    assert np.ptp([run["results"]["magnetic_energy_ratio"] for run in runs]) < 0.002
    work = [run["rhs_evaluations"] for run in runs]
    assert max(work) < 1.2 * min(work)
    fine = cross(1e-6, 96)["results"]
    assert fine["field_error"] < 0.04
    assert np.log2(runs[-1]["results"]["field_error"] / fine["field_error"]) > 1.8


@pytest.mark.long(but=lambda degree: degree == 1)
@pytest.mark.parametrize("degree", [1, 2])
@pytest.mark.parametrize("shell", [False, True])
@pytest.mark.parametrize("kind, wall", DECAY)
def test_free_decay_is_of_second_order(poise, kind, wall, shell, degree):
    coarse, fine = (decay_error(poise, kind, wall, degree, shell, [n, n]) for n in (16, 32))
    assert abs(fine) < 0.005 and np.log2(abs(coarse / fine)) > 1.8


@pytest.mark.long(but=lambda shell, wall: not shell and wall != "conductor")
@pytest.mark.parametrize("shell", [False, True])
@pytest.mark.parametrize("kind, wall", DECAY)
def test_so_is_that_of_a_mode_that_crosses_the_poles(poise, kind, wall, shell):
    coarse, fine = (decay_error(poise, kind, wall, 1, shell, [n, n, 2 * n], tilt=1)
                    for n in (12, 24))
    assert abs(fine) < 0.01 and np.log2(abs(coarse / fine)) > 1.8


def frozen_field(points, first, time):
    """Cauchy's solution in Hill's vortex, from a uniform field: back along the paths, and on."""
    along = np.array([0.8, 0, 0.6])

    def rates(_, values):
        x, b = values.reshape(2, -1, 3)
        u = (1 - 2 * np.sum(x * x, 1))[:, None] * along + (x @ along)[:, None] * x
        stretch = (-4 * np.sum(x * b, 1)[:, None] * along + (b @ along)[:, None] * x
                   + (x @ along)[:, None] * b)
        return np.ravel([u, stretch])

    def follow(x, span):
        start = np.ravel([x, np.broadcast_to(first, x.shape)])
        return solve_ivp(rates, span, start, t_eval=span, rtol=1e-7).y[:, -1].reshape(2, -1, 3)

    return follow(follow(points, (time, 0))[0], (0, time))[1]


@pytest.mark.long(but=lambda wellbalance: wellbalance == "deviation")
@pytest.mark.parametrize("wellbalance", ["energy_stable", "deviation"])
def test_a_flow_carries_the_field_through_the_centre_and_the_poles(poise, wellbalance):
    first = np.array([0.3, 0.9, -0.4])

    def errors(cells):
        last = magnetised(poise, {"kind": "stirred"}, ball([cells, cells, 2 * cells]),
                          field={"uniform": list(1e-9 * first)}, wellbalance=wellbalance,
                          walls={"r": {"magnetic": "normal"}}, time={"end": 500}).snapshots[-1]
        inner = last.grid["height"] < 0.7
        exact = frozen_field(np.array([last.grid[axis][inner] for axis in "xyz"]).T, first, 0.5)
        wrong = np.linalg.norm(vector(last)[:, inner].T / 1e-9 - exact, axis=1)
        return np.array([np.average(wrong, weights=last.grid["volume"][inner]), wrong.max()])

    coarse, fine = errors(10), errors(20)
    assert fine[0] < 0.01
    if wellbalance == "deviation":  # The other's own vorticity is of first order at the centre.
        assert min(np.log2(coarse / fine) - [1.8, 0.9]) > 0


@pytest.mark.long
def test_the_roberts_flow_is_a_dynamo(poise):
    """Roberts (1972), flow 1."""
    keys = box([12, 40, 40], [2 * np.pi / 0.53846, 2 * np.pi, 2 * np.pi])
    run = magnetised(poise, {"kind": "roberts", "pressure": 1e4}, **keys,
                     reconstruction="fifth_order", field={"seed": 1e-12, "diffusivity": 1 / 8},
                     time={"end": 50})
    assert growth_rate(run.history, 0.75) == pytest.approx(0.171533, rel=0.02)


@pytest.mark.long(but=lambda integrator: integrator == "rk3")
@pytest.mark.parametrize("integrator, flux", [("rk3", "hllc"), ("esdirk23", "ausm_up")])
def test_the_vortex_of_orszag_and_tang_runs_through_its_shocks(poise, integrator, flux):
    """The energies are those of Phlegethon (commit 8063f41) on the same cells, at fifth order."""
    run = magnetised(poise, {"kind": "orszag_tang"}, **box([128, 128]), flux=flux,
                     reconstruction={"type": "linear", "limiter": "mc"},
                     time={"end": 0.5, "integrator": integrator})
    history, last = run.history, run.snapshots[-1]
    assert history["magnetic_energy"][-1] == pytest.approx(0.061297, rel=0.03)
    assert history["kinetic_energy"][-1] == pytest.approx(0.045449, rel=0.03)
    assert np.ptp(history["energy"]) < 1e-13
    assert abs(np.mean(last["density"] * vector(last, "velocity"), axis=(1, 2))).max() < 1e-14
