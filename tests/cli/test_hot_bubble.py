"""The hot bubble against an independent NumPy implementation of the same scheme."""

import h5py
import numpy as np
import pytest


def bubble(poise, cells, steps, amplitude, *sets, **options):
    dt = 300 * (1e-3 / amplitude) ** 0.5 / steps
    return poise.run("hot_bubble", f"grid.cells={list(cells)}", f"problem.amplitude={amplitude}",
                     f"time.step.dt={dt}", *sets, **options)


def field(run, name):
    with h5py.File(run.snapshots[-1]) as snapshot:
        return snapshot["fields"][name][()]


@pytest.mark.long(but=lambda cells: cells == (64, 96))
@pytest.mark.parametrize("cells, steps, amplitude, method, mach, lowest, highest, height", [
    ((128, 192), 300, 1e-3, "deviation", 0.0365, -0.107, 0.882, 4.895e5),
    ((64, 96), 150, 1e-3, "alpha_beta", 0.0358, -0.062, 0.734, 4.796e5),
    ((64, 96), 150, 1e-15, "deviation", 0.0360, -0.101, 0.756, 4.811e5),
])
def test_reference_values(poise, cells, steps, amplitude, method, mach, lowest, highest, height):
    results = bubble(poise, cells, steps, amplitude, f"wellbalance={method}").summary["results"]
    assert results["scaled_mach_max"] == pytest.approx(mach, rel=0.02)
    assert results["scaled_entropy_min"] == pytest.approx(lowest, rel=0.1)
    assert results["scaled_entropy_max"] == pytest.approx(highest, rel=0.02)
    assert results["height"] == pytest.approx(height, rel=0.005)


@pytest.mark.long(but=lambda amplitude: amplitude == 1e-15)
@pytest.mark.parametrize("amplitude", [1e-3, 1e-7, 1e-11, 1e-15])
def test_default_settings_at_any_mach_number(poise, amplitude):
    run = poise.run("hot_bubble", "grid.cells=[64,96]", f"problem.amplitude={amplitude}")
    summary, history = run.summary, run.history
    assert summary["results"]["scaled_entropy_max"] == pytest.approx(0.756, rel=0.02)
    assert summary["results"]["height"] == pytest.approx(4.811e5, rel=0.005)
    assert summary["rhs_evaluations"] <= 10 * summary["steps"]
    entropy = field(run, "entropy_deviation")
    assert abs(entropy - entropy[:, ::-1]).max() < 1e-4 * amplitude
    for total in "mass", "energy":
        assert np.ptp(history[total]) <= 1e-13 * abs(history[total][0])


def test_a_slow_bubble_takes_few_more_steps(poise):
    """Both start from the step of free fall, and the slow one has 13 octaves further to climb."""
    fast, slow = (poise.run("hot_bubble", "grid.cells=[32,48]", f"problem.amplitude={amplitude}",
                            "output.interval=null").summary["steps"] for amplitude in (1e-3, 1e-11))
    assert fast < slow <= fast + 16


@pytest.mark.long
@pytest.mark.parametrize("sets", [["time.integrator=rk3", "time.step.dt=1e-3"],
                                  ["time.step.dt=2", "solver.tolerance=1e-9"]])
def test_the_horizontal_axes_are_alike(poise, sets):
    """Rows this long are swept in three strips; with the axes swapped, in several others."""
    along, across = (field(poise.run("hot_bubble", f"grid.cells={cells}", "time.max_steps=3", *sets,
                                     status=3), "entropy_deviation")
                     for cells in ([130, 21, 9], [21, 130, 9]))
    change = along - field(poise.run("hot_bubble", "grid.cells=[130,21,9]", "time.max_steps=0",
                                     status=3), "entropy_deviation")
    assert abs(along - across.transpose(0, 2, 1)).max() < 1e-6 * abs(change).max()


@pytest.mark.long(but=lambda method: method == "cargo_leroux")
@pytest.mark.parametrize("method", ["none", "cargo_leroux"])
def test_false_entropy_without_an_exact_background(poise, method):
    results = bubble(poise, (32, 48), 150, 1e-3, f"wellbalance={method}").summary["results"]
    assert results["scaled_entropy_min"] < -1


def test_the_potential_on_faces_takes_the_pressure_error_out_of_cargo_leroux(poise):
    lowest = [bubble(poise, (32, 48), 150, 1e-3, "wellbalance=cargo_leroux",
                     f"wellbalance.potential_at={place}").summary["results"]["scaled_entropy_min"]
              for place in ("centers", "faces")]
    assert lowest[0] < 2 * lowest[1] < 0


@pytest.mark.long(but=lambda amplitude: amplitude == 1e-3)
@pytest.mark.parametrize("amplitude", [1e-3, 1e-13])
def test_solver_methods_agree(poise, amplitude):
    first, second = (field(bubble(poise, (32, 48), 75, amplitude, f"solver.method={method}"),
                           "entropy_deviation") for method in ("anderson", "newton_krylov"))
    assert abs(first - second).max() < 1e-4 * amplitude


@pytest.mark.long(but=lambda change: "reconstruction.variables=rho_t" in change)
@pytest.mark.parametrize("change", [
    ["time.integrator=rk2", "time.step=cfl_uc"],  # Its Courant number of 0.8 has to be lowered.
    ["time.integrator=rk3", "time.step=auto"],
    ["time.step=cfl_u"],
    ["time.step=cfl_ug"],
    ["reconstruction.variables=rho_t"],
])
def test_other_choices_give_the_same_bubble(poise, change):
    usual, other = (poise.run("hot_bubble", "grid.cells=[32,48]", "time.end=100", *sets).summary
                    for sets in ([], change))
    for figure in "height", "scaled_mach_max", "scaled_entropy_max":
        assert other["results"][figure] == pytest.approx(usual["results"][figure], rel=0.02)


@pytest.mark.parametrize("cells", [(15, 21), (3, 20), (7, 5, 13)])
def test_awkward_sizes_converge_as_fast(poise, cells):
    summary = bubble(poise, cells, 30, 1e-9, "time.end=1e5").summary
    assert summary["rejected_steps"] == 0
    assert summary["solver_iterations"] <= 8 * summary["steps"]
