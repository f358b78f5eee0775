"""A magnetic field across restarts and grids, in the outputs, and in cases that cannot have one."""

import json

import numpy as np
import pytest
from magnetic import GAUSS, ball, box, magnetised, vector
from poise import Run
from stellar_models import EXAMPLES

STAR = EXAMPLES / "rotating_star.json"
SEEDED = 'physics=[{"type": "magnetic_field", "seed": 3e4}]'
SMALL = "grid.cells=[14,8,16]", "problem.turnovers=100"
OUTPUTS = ("output.budgets.steps=1", "output.zonal_means.steps=1", "output.spectra.steps=10",
           'output.slices.fields=["magnetic_field_vertical"]', "output.profile_interval=4e5")


def with_field(**keys):
    return f"physics={json.dumps([{'type': 'magnetic_field', **keys}])}"


@pytest.fixture(scope="module")
def star(module_poise):
    return Run(module_poise.run(STAR, *SMALL, SEEDED, *OUTPUTS, "time.end=2e6").folder)


def test_a_run_resumes_bit_for_bit(poise, star):
    sets = *SMALL, SEEDED, *OUTPUTS, "time.end=2e6"
    poise.run(STAR, *sets, "time.max_steps=23", output="run", status=3)
    resumed = Run(poise.run(STAR, *sets, output="run", flags=["--resume"]).folder)
    assert np.array_equal(vector(resumed.snapshots[-1]), vector(star.snapshots[-1]))
    for name in "magnetic_energy", "magnetic_divergence", "energy":
        assert resumed.history[name][-1] == star.history[name][-1]
    assert np.isfinite(resumed.history["magnetic_divergence"]).all()


def test_it_keeps_its_field_under_another_method(poise):
    first = poise.run(STAR, *SMALL, SEEDED, "time.max_steps=30", output="run", status=3).history
    then = poise.run(STAR, *SMALL, SEEDED, "time.max_steps=1", "flux=lhllc", output="run",
                     flags=["--resume"], status=3).history
    assert then["magnetic_energy"][-1] == pytest.approx(first["magnetic_energy"][-1], rel=0.02)
    assert first["magnetic_energy"][-1] < 0.9 * first["magnetic_energy"][0]


def test_a_resumed_run_cannot_lose_its_field(poise):
    poise.run(STAR, *SMALL, SEEDED, "time.max_steps=2", output="run", status=3)
    error = poise.run(STAR, *SMALL, output="run", flags=["--resume"], status=2).process.stderr
    assert "magnetic_field_x" in error and "--from" in error


@pytest.mark.parametrize("cells, least", [([14, 8, 16], 1 - 1e-9), ([21, 14, 28], 0.85)])
def test_from_carries_the_field_without_monopoles(poise, star, cells, least):
    grid = star.case["grid"] | {"cells": cells}
    history = poise.run(STAR, *SMALL, SEEDED, f"grid={json.dumps(grid)}", "time.end=2.1e6",
                        flags=["--from", star.folder]).history
    ratio = history["magnetic_energy"][0] / star.history["magnetic_energy"][-1]
    assert least < ratio < 2 - least and max(history["magnetic_divergence"]) < 1e-14


def test_from_is_of_second_order_and_turns_a_meridian_round_its_axis(poise):
    mode = {"kind": "poloidal", "degree": 2, "radial": [5.7635, 1, 0]}
    exact = vector(magnetised(poise, mode, ball([24, 24, 8]), time={"end": 0}).snapshots[0])

    def error(cells):
        coarse = magnetised(poise, mode, ball([cells, cells]), time={"end": 0})
        fine = magnetised(poise, mode, ball([24, 24, 8]), time={"end": 0},
                          flags=["--from", coarse.folder])
        return np.linalg.norm(vector(fine.snapshots[0]) - exact) / np.linalg.norm(exact)

    coarse, fine = error(8), error(16)
    assert fine < 0.03 and np.log2(coarse / fine) > 1.8


def test_from_seeds_a_flow_that_had_no_field(poise):
    first = poise.run(STAR, *SMALL, "time.end=2e5")
    state = Run(poise.run(STAR, *SMALL, SEEDED, "time.end=3e5",
                          flags=["--from", first.folder]).folder).snapshots[0]
    rms = np.sqrt(np.average(state["magnetic_field_strength"] ** 2, weights=state.grid["volume"]))
    assert 0.8 * 3e4 < rms < 3e4  # A cell's value is a mean of its faces'.


def test_the_outputs_agree_with_the_snapshots(star):
    last = star.snapshots[-1]
    square, volume = last["magnetic_field_strength"] ** 2, last.grid["volume"]
    assert np.allclose(square, np.sum(vector(last) ** 2, axis=0), rtol=1e-12, atol=0)
    assert np.allclose(star.profiles["magnetic_field_rms"][-1] ** 2,
                       np.average(square, (0, 1), volume), rtol=1e-10, atol=0)
    layer = np.argmin(abs(star.profiles.height - star.spectra["height"][0]))
    assert star.spectra["magnetic_energy"][-1, 0].sum() == pytest.approx(np.average(
        (square / (8 * np.pi * last["density"]))[..., layer], weights=volume[..., layer]), rel=0.05)
    first = star.snapshots[0]
    along = first["magnetic_field_vertical"]
    assert np.allclose(star.zonal_means["magnetic_field_r"][0], along.mean(axis=0), atol=1e-6)
    assert np.allclose(star.zonal_means["maxwell_r_r"][0], -along.var(axis=0) / (4 * np.pi))
    assert abs(star.slices["slice0/magnetic_field_vertical"]).max() > 1e3


def test_the_budgets_close(star):
    volume = star.zonal_means.mean("volume")
    torques = {name: np.sum(volume * abs(star.zonal_means.mean(f"budget/{name}")))
               for name in ("magnetic", "sources", "rest")}
    terms = {name: np.sum(values[-1] * star.profiles.volume)
             for name, values in star.profiles.budgets["magnetic_energy"].items()}
    assert torques["sources"] < 1e-9 * torques["magnetic"] and torques["rest"] < torques["magnetic"]
    span = star.profiles.time[-2:]
    lost = np.diff(np.interp(span, star.history["time"], star.history["magnetic_energy"]))[0]
    assert (terms["work"] + terms["dissipation"]) == pytest.approx(lost / np.ptp(span), rel=0.05)
    assert np.array_equal(star.profiles.budgets["kinetic_energy"]["magnetic"][-1],
                          -star.profiles.budgets["magnetic_energy"]["work"][-1])


def test_the_poynting_flux_closes_the_budget_of_a_wave(poise):
    """Along the vertical, a plane wave's energy moves from layer to layer."""
    wave = 2 * np.pi * np.array([1e-9, 1, 0])
    run = magnetised(poise, {"kind": "alfven", "wave": list(wave)},
                     sets=["output.budgets.steps=1"], **box([4, 64]),
                     field={"uniform": [0, 1e-3 * GAUSS, 0]}, time={"end": 100})
    terms = {name: abs(values[-1]).max()
             for name, values in run.profiles.budgets["magnetic_energy"].items()}
    assert terms["numerical"] < 0.1 * terms["transport"]


def test_yt_has_the_field_along_the_grid(star):
    pytest.importorskip("yt")
    cells = star.snapshots[-1].to_yt().all_data()
    parts = sum(cells["gas", f"magnetic_field_{axis}"] ** 2 for axis in ("r", "theta", "phi"))
    assert np.allclose(parts.to("G**2").value / (8 * np.pi),
                       cells["gas", "magnetic_energy_density"].to("erg/cm**3").value)


@pytest.mark.long
def test_the_plots_are_drawn(poise, star):
    poise("plot", star.folder, "--output", "plots")
    assert {"budgets.png", "spectra.png", "zonal_means.png", "magnetic_field_vertical_00001.png"
            } <= {path.name for path in (poise.folder / "plots").iterdir()}


@pytest.mark.parametrize("case, sets, words", [
    ("shock_tube", [with_field(seed=1)], "one axis"),
    ("shell_convection", [with_field(seed=1)], "do not lie in plane or round layers"),
    ("hot_bubble", [with_field(seed=1), "boundaries.y=outflow"], "boundaries.y is open"),
    ("hot_bubble", [with_field(uniform=[0, 0, 1])], "cannot move that way"),
    ("hot_bubble", [with_field(uniform=[0, 1])], "needs three"),
    ("hot_bubble", [with_field(uniform=[0, 1e200, 0])], "far too strong"),
    ("hot_bubble", [with_field(seed=1e9)], "too strong: Alfven's speed"),
    ("hot_bubble", [with_field(diffusivity=-1)], "diffusivity"),
    ("convection_box", ["walls.y.magnetic=normal"], "magnetic"),
    ("convection_box", [with_field(seed=1), "walls.y.magnetic=vacuum"], "insulator"),
    ("convection_box", [with_field(seed=1), "boundaries.x=wall", "walls.y.magnetic=insulator"],
     "has no sides"),
    ("rotating_star", [with_field(seed=1), "boundaries.phi=wall"], "periodic azimuth"),
    ("rotating_star", [with_field(uniform=[1, 0, 0]), "grid.phi_max=3.14159265"], "along z")])
def test_what_cannot_work_is_refused(poise, case, sets, words):
    assert words in poise.refusal(EXAMPLES / f"{case}.json", *sets)


def test_a_fixed_step_that_is_too_long_is_shortened(poise):
    summary = poise.run(EXAMPLES / "magnetic_vortex.json", "grid.cells=[32,32]",
                        "time.step.dt=400").summary
    assert summary["rejected_steps"] > 0 and summary["results"]["field_error"] < 0.35


def test_a_case_without_a_field_is_told(poise):
    run = poise.run(EXAMPLES / "hot_bubble.json", with_field(), "time.end=0")
    assert "no field to begin with" in run.process.stderr


@pytest.mark.parametrize("sets", [[], ["time.end=1e9"]])
def test_a_field_that_leaves_the_run_no_end_stops_it(poise, sets):
    run = poise.run(EXAMPLES / "star.json", "grid.cells=[24,32]", with_field(uniform=[3e8, 0, 0]),
                    *sets, status=1, timeout=60)
    assert "collapsed" in run.process.stderr and "physics/magnetic_field" in run.process.stderr
    assert (run.folder / "checkpoint.h5").exists()
