"""Burning in a flow: its order, its budgets, its silence, and what happens when it fails."""

import json

import numpy as np
import pytest
from nuclear import ENERGY, Rate, write_library
from printed import numbers
from run_files import arrays, assert_close, assert_same_outputs
from stellar_models import SHARED, read_columns

#: The gas of `uniform_flow` is at 2e8 K with this molecular weight.
MU = 2e8 * 8.31446261815324e7


def species(name, nucleons, below, above=None, **layer):
    return {"name": name, "mass_number": nucleons, "charge": nucleons / 2, "below": below,
            "above": below if above is None else above, **layer}


def flame(poise, stiff):
    """Fuel that burns in about a second, faster where it is hot, and is carried along.

    With `stiff`, it goes through a nucleus that lasts a microsecond.
    """
    heat = 0.15 * 28 / ENERGY
    rates = [Rate(["s32"], ["he4", "si28"], heat / 2, [10, -2]),
             Rate(["si28"], ["he4", "mg24"], heat / 2, [14 if stiff else 1])]
    return {"problem": {"type": "uniform_flow", "temperature_wave": 0.1, "velocity": [0.2]},
            "grid": {"cells": [24]}, "eos": {"type": "ideal_gas", "mu": MU},
            "species": [species("s32", 32, 1)],
            "solver": {"tolerance": 1e-9, "burn_tolerance": 1e-8},
            "network": {"type": "reaclib", "nuclei": ["he4", "mg24", "si28", "s32"],
                        "file": str(write_library(poise.folder / "flame.reaclib", rates))}}


@pytest.mark.long(but=lambda stiff, integrator: stiff and integrator == "esdirk23")
@pytest.mark.parametrize("stiff", [False, True])
@pytest.mark.parametrize("integrator", ["esdirk23", "rk3"])
def test_burning_is_of_second_order_in_time(poise, stiff, integrator):
    runs = [poise.run(flame(poise, stiff), f"time.integrator={integrator}", "time.end=0.5",
                      f"time.step.dt={0.5 / steps}") for steps in (64, 128, 256)]
    coarse, middle, fine = (arrays(run.snapshots[-1]) for run in runs)
    for name in "fields/species_s32", "fields/pressure", "fields/velocity_x":
        first, second = (abs(other[name] - middle[name]).max() for other in (coarse, fine))
        assert np.log2(first / second) > 1.85, name
    assert fine["fields/species_s32"].max() < 0.9


def test_a_uniform_zone_burns_as_it_does_on_its_own(poise):
    case = flame(poise, stiff=True)
    run = poise.run(case, "problem.temperature_wave=0", "grid.cells=[4]", "time.end=2",
                    "time.step.dt=0.02")
    network = case["network"]
    alone = json.loads(poise(
        "burn", "reaclib", "--rho", 1, "--T", 2e8, "--X", "s32=1", "--time", 2, "--json", "--eos",
        "ideal_gas", sets=[f"eos.mu={MU}", f"file={network['file']}",
                           f"nuclei={json.dumps(network['nuclei'])}"]).stdout)
    last = arrays(run.snapshots[-1])
    assert last["fields/temperature"][0] == pytest.approx(alone["temperature"], rel=1e-4)
    assert last["fields/species_s32"][0] == pytest.approx(alone["mass_fractions"]["s32"], rel=2e-3)
    assert alone["temperature"] > 2.1e8


def ingestion(poise, cells=(24, 36)):
    """The hot bubble carries protons into carbon, which takes them up in a microsecond."""
    rates = [Rate(["p", "c12"], ["n13"], 1e-10, [30])]
    return {"problem": "hot_bubble", "grid": {"cells": list(cells)},
            "reconstruction": {"type": "linear", "species_limiter": "van_leer"},
            "species": [{**species("p", 1, 0.01, 0, height=3.75e5), "charge": 1},
                        species("he4", 4, 0.99, 0.5, height=3.75e5),
                        species("c12", 12, 0, 0.5, height=3.75e5)],
            "network": {"type": "reaclib", "nuclei": ["p", "c12", "n13"], "screening": False,
                        "file": str(write_library(poise.folder / "ingestion.reaclib", rates))}}


def test_a_stiff_burn_keeps_the_step_the_bounds_and_the_budgets(poise):
    case = ingestion(poise)
    run, unburnt = poise.run(case), poise.run(case, "network.boost=0")
    history = run.history
    assert run.summary["steps"] < 1.3 * unburnt.summary["steps"]
    assert history["mass_p"][-1] < 0.95 * history["mass_p"][0]
    assert min(min(history[f"min_{name}"]) for name in ("p", "c12", "n13")) > -1e-5
    assert history["mass"][-1] == pytest.approx(history["mass"][0], rel=1e-14)
    made = history["mass_n13"][-1] / 13
    assert history["mass_p"][0] - history["mass_p"][-1] == pytest.approx(made, rel=1e-10)
    assert history["nuclear_energy"][-1] == pytest.approx(ENERGY * 1e-10 * made, rel=1e-8)
    assert history["energy"][-1] - history["energy"][0] == pytest.approx(
        history["nuclear_energy"][-1], rel=1e-8)
    assert max(unburnt.history["nuclear_energy"]) == 0


def test_it_resumes_bit_for_bit_and_runs_on_any_ranks(poise):
    case = ingestion(poise, (12, 18))
    whole = poise.run(case)
    stopped = poise.run(case, "time.max_steps=14", status=3)
    assert_same_outputs(poise.run(case, output=stopped.folder.name, flags=["--resume"]), whole)
    assert_close(arrays(poise.run(case, ranks=2).snapshots[-1]), arrays(whole.snapshots[-1]),
                 ["fields/species_n13", "fields/velocity_y"], 1e-3)


def test_a_cell_that_cannot_be_burnt_is_named(poise):
    case = {"problem": {"type": "uniform_flow", "temperature_wave": 0.02},
            "grid": {"cells": [8]}, "eos": {"type": "ideal_gas", "mu": 2.9 * MU},
            "species": [species("he4", 4, 1)], "network": {"type": "helium", "boost": 1e-6}}
    run = poise.run(case, "time.end=100", status=1)
    for words in "network/helium", "cell (", "6e+08 K":
        assert words in run.process.stderr
    assert numbers("at time {} s", run.process.stderr) == pytest.approx([run.summary["time"]], 1e-5)
    assert run.summary["rejected_steps"] > 5
    hot = poise.run(case, f"eos.mu={4 * MU}", status=2)
    assert "cannot be burnt in cell (0)" in hot.process.stderr
    assert numbers("the temperature is {} K", hot.process.stderr) == pytest.approx(
        [8e8 * (1 + 0.02 * np.cos(np.pi / 8))], rel=1e-5)


@pytest.mark.parametrize("sets, words", [
    (["network=helium"], "none of its nuclei"),
    (["network=helium", "species=[{name:he4,mass_number:3,charge:2,below:1,above:1}]"], "he4 has"),
    (["network=reaclib"], "network.file is missing"),
    (["network=carbon"], "hydrogen"),
])
def test_bad_input(poise, sets, words):
    assert words in poise.refusal("uniform_flow", *sets)


@pytest.fixture
def core(repository):
    return repository / "examples/burning_core.json"


def screened_luminosity(case):
    """The model's formulas lack Salpeter's screening, and the pp chains that go through Be7."""
    star = {name: np.array(values)
            for name, values in read_columns(case.with_suffix(".csv")).items()}
    x, t6 = star["hydrogen"], star["temperature"] / 1e6
    weak = 0.188 * np.sqrt(star["density"] * (3 + x) / 2 / t6**3)
    pp = 2.4e6 * star["density"] * x**2 * np.exp(-33.8 / t6 ** (1 / 3)) / t6 ** (2 / 3)
    rates = 1.6 * pp * np.exp(weak) + (star["eps_nuc"] - pp) * np.exp(7 * weak)
    inside = star["radius"] > 2.45e9
    return np.trapz(rates[inside], star["mass"][inside])


@pytest.mark.long
def test_a_burning_core_is_as_quiet_as_a_heated_one(poise, core):
    """Heat that came in lumps would make sound, at a hundred times the pressure of the flow."""
    sets = "grid.cells=[24,48]", "problem.turnovers=2"
    run = poise.run(core, *sets)
    heated = poise.run(core, *sets, "network=null", "problem.heating_from=burning")
    results = run.summary["results"]
    assert results["nuclear_luminosity"] == pytest.approx(screened_luminosity(core), rel=0.1)
    assert abs(results["energy_budget_error"]) < 1e-8
    # The step stays that of the flow, and has the two residuals that correct for the burns.
    assert run.summary["steps"] < 1.3 * heated.summary["steps"]
    burnt, plain = (one.summary["rhs_evaluations"] / one.summary["steps"] for one in (run, heated))
    assert burnt < plain + 2.5

    def loudness(one):
        profiles = arrays(one.folder / "profiles.h5")
        dynamic = profiles["profiles/density"] * sum(
            profiles[f"profiles/velocity_{part}_rms"] ** 2 for part in ("vertical", "horizontal"))
        return profiles["profiles/pressure_rms"][-1].max() / dynamic[-1].max()
    assert loudness(run) < 1.5 * loudness(heated)

    last = arrays(run.snapshots[-1])
    power = np.vdot(last["fields/nuclear_energy_rate"] * last["fields/density"],
                    last["grid/volume"])
    assert power == pytest.approx(run.history["nuclear_power"][-1], rel=1e-12)
    profiles = arrays(run.folder / "profiles.h5")
    for rate in (profiles["profiles/nuclear_energy_rate"] * profiles["profiles/density"],
                 profiles["profiles/heating"]):
        assert rate[-1] @ profiles["volume"] == pytest.approx(power, rel=1e-10)


def test_a_core_that_does_not_burn_stays_at_rest(poise, core):
    run = poise.run(core, "grid.cells=[24,8]", "problem.heating_boost=0", "problem.noise=0",
                    "time.end=1e7")
    assert max(run.history["mach_max"]) < 1e-12


@pytest.mark.long
def test_a_burning_shell_with_poles_closes_its_budget_and_goes_onto_finer_cells(poise, core):
    sets = ("grid={type:spherical,theta_min:0,theta_max:3.1416,phi_min:0,phi_max:6.2832}",
            "network.boost=1e3", "problem.noise=1e-6", "time.max_steps=60")
    run = poise.run(core, *sets, "grid.cells=[12,8,16]", status=3)
    finer = poise.run(core, *sets, "grid.cells=[18,12,24]", flags=["--from", run.folder], status=3)
    for one in run, finer:
        assert abs(one.summary["results"]["energy_budget_error"]) < 1e-8


def test_a_star_and_its_network_must_agree(poise, core, repository):
    assert 'must be "network"' in poise.refusal(repository / "examples/star.json", "network=helium")
    assert "is null" in poise.refusal(core, "network=null")


@pytest.mark.long
@pytest.mark.skipif(not SHARED.exists(), reason="the public data are not here")
def test_real_shells_begin_at_their_luminosity(poise):
    """`validation/run burning` runs them in full."""
    def start(name, zone, **more):
        problem = {"type": "star", "file": str(SHARED / "stars" / name), "zone": zone,
                   "heating_from": "network"}
        return {"problem": problem, "grid": {"cells": [96, 4]}, **more}

    oxygen = start("presupernova.data", 1)
    assert "reaclib" in poise.refusal(oxygen)
    network = {"type": "reaclib", "file": str(SHARED / "nuclear/stellar.reaclib")}
    for case in start("helium_flash.data", 0), {**oxygen, "network": network}:
        results = poise.run(case, "time.max_steps=10", status=3).summary["results"]
        assert 1 / 1.5 < results["nuclear_luminosity"] / results["nuclear_luminosity_model"] < 1.5
