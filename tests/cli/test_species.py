"""Advected species, and a background that follows the mean."""

import json

import h5py
import numpy as np
import pytest
from printed import numbers

MIXTURE = [
    {"name": "hydrogen", "mass_number": 1, "charge": 1, "below": 0.5, "above": 0.7},
    {"name": "helium", "mass_number": 4, "charge": 2, "below": 0.4, "above": 0.3},
    {"name": "carbon", "mass_number": 12, "charge": 6, "below": 0.1, "above": 0},
]


def layered(species, height, width):
    return "species=" + json.dumps([{**one, "height": height, "width": width} for one in species])


def fields(run, index=-1):
    with h5py.File(run.snapshots[index]) as snapshot:
        return {name: values[()] for name, values in snapshot["fields"].items()}


def assert_conserved(run, names):
    history = run.history
    for name in names:
        assert np.ptp(history[name]) <= 1e-13 * abs(history[name][0]), name


def test_a_tracer_is_passive_and_moves_with_the_bubble(poise):
    sets = "hot_bubble", "grid.cells=[16,24]", "time.step.dt=5"
    plain = poise.run(*sets)
    dyed = poise.run(*sets, layered([{"name": "dye", "below": 1, "above": 0}], 3e5, 1e5))
    assert dyed.summary["rejected_steps"] == 0
    assert dyed.summary["results"] == pytest.approx(plain.summary["results"], rel=1e-3)
    assert_conserved(dyed, ["mass_dye"])
    # The bubble lifts the dye in the middle of the box, and brings clear gas down at its sides.
    change = (fields(dyed)["species_dye"] - fields(dyed, 0)["species_dye"])[5]
    assert change[8] > 0.2 and change[0] < 0


@pytest.mark.parametrize("key, limiter", [("limiter", "none"), ("limiter", "minmod"),
                                          ("limiter", "mc"), ("species_limiter", "van_leer")])
def test_mass_fractions(poise, key, limiter):
    run = poise.run("hot_bubble", "grid.cells=[24,36]", layered(MIXTURE, 2.5e5, 1e4),
                    f"reconstruction.{key}={limiter}", "eos.ionized=true")
    assert_conserved(run, ["mass", "energy", "mass_hydrogen", "mass_helium", "mass_carbon"])
    last = fields(run)
    assert abs(sum(last[f"species_{one['name']}"] for one in MIXTURE) - 1).max() < 1e-11
    lowest = last["species_carbon"].min()
    assert lowest < -1e-3 if limiter == "none" else lowest > -1e-6
    assert run.history["min_carbon"][-1] == lowest
    assert run.process.stderr.count("carbon has left its bounds") == (limiter == "none")
    if limiter == "none":
        time, least = numbers("carbon has left .* at {} s it runs from {}", run.process.stderr)
        row = abs(np.array(run.history["time"]) - time).argmin()
        assert least == pytest.approx(run.history["min_carbon"][row], rel=1e-3)


def test_a_limiter_for_species_leaves_the_flow_alone(poise):
    sets = "hot_bubble", "grid.cells=[16,24]", "time.step.dt=5", "solver.tolerance=1e-8"
    plain = fields(poise.run(*sets))
    dyed = fields(poise.run(*sets, layered([{"name": "dye", "below": 1, "above": 0}], 3e5, 1e3),
                            "reconstruction.species_limiter=mc"))
    assert dyed["entropy_deviation"] == pytest.approx(plain["entropy_deviation"], abs=1e-9)
    assert -1e-7 < dyed["species_dye"].min() and dyed["species_dye"].max() < 1 + 1e-7


@pytest.mark.long(but=lambda dt: dt == 50)
@pytest.mark.parametrize("dt", [2, 50])
def test_solver_methods_agree_on_species(poise, dt):
    """The long steps cross two cells, where the plain iteration has to hand over."""
    sets = "hot_bubble", "grid.cells=[32,48]", f"time.step.dt={dt}", layered(MIXTURE, 2.5e5, 5e4)
    runs = [poise.run(*sets, "solver.tolerance=1e-7", f"solver.method={method}")
            for method in ("anderson", "newton_krylov")]
    for run in runs:
        assert run.summary["rejected_steps"] == 0
        assert_conserved(run, ["mass", "energy", "mass_carbon"])
    first, second = (fields(run)["species_carbon"] for run in runs)
    assert first == pytest.approx(second, abs=1e-6)


@pytest.mark.parametrize("limiter", ["none", "van_leer"])
def test_a_composition_gradient_stays_at_rest(poise, limiter):
    run = poise.run("convection_box", "grid.cells=[8,24]", "sources=[]", "problem.noise=0",
                    layered(MIXTURE, 2e11, 2e10), f"reconstruction.limiter={limiter}",
                    "reconstruction.variables=rho_t", "time.end=1e6")
    assert max(run.history["mach_max"]) == 0


def test_the_background_follows_the_mean(poise):
    sets = ("convection_box", "grid.cells=[16,32]", "problem.heating=1e7", "time.end=1e5",
            "time.step.dt=250", layered([{"name": "dye", "below": 1, "above": 0}], 1e11, 2e10))
    fixed, following = poise.run(*sets), poise.run(*sets, "background_drift=2e-6")
    assert following.summary["background_updates"] > 2
    assert_conserved(following, ["mass", "mass_dye"])
    assert following.history["energy"] == pytest.approx(fixed.history["energy"], rel=1e-13)

    def drift(run):
        last = fields(run)
        return abs(last["pressure_deviation"].mean(axis=1) / last["pressure"].mean(axis=1)).max()

    assert drift(following) < 0.3 * drift(fixed)
    assert fields(following)["pressure"] == pytest.approx(fields(fixed)["pressure"],
                                                          rel=0.3 * drift(fixed))
