"""Stars carry just their own heat, the profiles account for it, and a run says when they do not."""

import numpy as np
import pytest
from printed import numbers
from run_files import arrays
from stellar_models import EXAMPLES

STAR = EXAMPLES / "star.json"
RING = "grid.cells=[32,48]",
SHARP_DEVIATION = "wellbalance=deviation", "buoyancy_floor=0", "problem.edge_cells=0"
PARTS = "mean_flow", "convective", "kinetic", "conductive"
CONDUCTING = 'sources=["heating", {"type": "thermal_diffusion", "conductivity": 2e4}]'


@pytest.mark.long(but=lambda ranks: ranks == 1)
@pytest.mark.parametrize("case, sets, ranks", [
    ("shell_convection", ["grid.type=polar", "grid.cells=[16,12]", CONDUCTING], 1),
    ("shell_convection", ["grid.type=spherical", "grid.cells=[10,6,6]"], 2),
    ("shell_convection", ["grid.cells=[16,16]", CONDUCTING], 4),
    ("shell_convection", ["grid.cells=[16,16]", "wellbalance=alpha_beta", "flux=roe"], 1),
    ("atmosphere", ["grid.cells=[6,6,10]", "wellbalance=none", "time.step=fixed"], 2),
    ("atmosphere", ["grid.cells=[12]", "boundaries.x=outflow", "time.step=fixed"], 2),
])
def test_each_layers_budget_closes(poise, case, sets, ranks):
    """Steps this short let Simpson's rule integrate the fluxes."""
    heated = ["problem.heating=1e-4"] if case == "shell_convection" else []
    run = poise.run(case, *sets, *heated, "problem.noise=1e-2", "time.integrator=rk3",
                    "time.step.dt=5e-4", "time.end=0.1", "output.profile_steps=1", ranks=ranks)
    found = arrays(run.folder / "profiles.h5")
    luminosity = sum(found[f"faces/{part}_luminosity"] for part in PARTS)
    for content, gain in [
            ("energy", found["profiles/heating"] * found["volume"] - np.diff(luminosity)),
            ("density", -np.diff(found["faces/mass_flow"]))]:
        held = found[f"profiles/{content}_deviation"] * found["volume"]
        expected = 5e-4 / 3 * (gain[-3] + 4 * gain[-2] + gain[-1])
        assert held[-1] - held[-3] == pytest.approx(expected, abs=1e-6 * abs(expected).max())


@pytest.fixture(scope="module")
def heated(module_poise):
    return module_poise.run(STAR, *RING, "problem.turnovers=8", "output.profile_steps=5")


def test_a_star_carries_its_luminosity_and_its_stable_zone_none(heated):
    found, results = arrays(heated.folder / "profiles.h5"), heated.summary["results"]
    late = found["time"] > found["time"][-1] / 2
    total = (found["profiles/convective_luminosity"] + found["profiles/kinetic_luminosity"])[late]
    mean = np.trapz(total, found["time"][late], axis=0) / np.ptp(found["time"][late])
    assert 0.7 < mean.max() / results["heating_power"] < 1.2
    deep = found["height"] > results["zone_top"] + 3 * np.diff(found["height"])[0]
    assert abs(mean[deep]).max() < 0.02 * results["heating_power"]
    assert 0.7 < results["heat_carried_over_given"] < 1.2
    assert "outruns" not in heated.process.stderr


def test_a_star_keeps_its_species_within_bounds(heated):
    last = arrays(heated.snapshots[-1])
    for name in "hydrogen", "helium":
        least, most = (np.array(heated.history[f"{end}_{name}"]) for end in ("min", "max"))
        assert (least[-1], most[-1]) == (last[f"fields/species_{name}"].min(),
                                         last[f"fields/species_{name}"].max())
        assert least.min() > least[0] - 1e-5 and most.max() < most[0] + 1e-5


@pytest.mark.long
@pytest.mark.parametrize("grid", [RING, ("grid.type=cubed_sphere", "grid.cells=[24,24]")])
def test_without_heating_the_noise_dies_away(poise, heated, grid):
    end = 30 * heated.summary["results"]["turnover_time"]
    run = poise.run(STAR, *grid, "problem.heating_boost=0", "problem.noise=1e-9", f"time.end={end}")
    speed = run.history["zone_velocity_rms"]
    assert speed[-1] < max(speed) < 0.1 * heated.summary["results"]["velocity_rms_mean"]
    assert "outruns" not in run.process.stderr


@pytest.mark.long(but=lambda boost: boost > 0)
@pytest.mark.parametrize("boost", [0, 1e-3])
def test_a_flow_that_outruns_its_heating_is_noticed(poise, boost):
    run = poise.run(STAR, *RING, *SHARP_DEVIATION, f"problem.heating_boost={boost}",
                    "time.max_steps=1500", "time.end=1e9", status=3)
    assert run.process.stderr.count("the flow outruns its heating") == 1
    assert run.summary["results"]["heat_carried_over_given"] > 2
    time, carried, given = numbers("by {} s .* carried {} erg .* only {} erg", run.process.stderr)
    assert 0 < time < run.summary["time"] and carried > given > 0


@pytest.mark.parametrize("problem, cells", [
    ("hot_bubble", [16, 24]), ("gravity_wave", [16, 16]), ("gresho_vortex", [12, 12])])
def test_a_flow_that_began_with_its_energy_is_not(poise, problem, cells):
    assert "outruns" not in poise.run(problem, f"grid.cells={cells}").process.stderr


def test_defaults_go_with_the_method(poise):
    def chosen(case, *sets):
        found = poise.check(case, "grid.cells=[16,16]", *sets)
        return (found["wellbalance"]["type"], found["buoyancy_floor"],
                found["problem"].get("edge_cells"))

    assert chosen(STAR) == ("energy_stable", 0, 0)
    assert chosen(STAR, "wellbalance=alpha_beta") == ("alpha_beta", 3, 10)
    assert chosen(STAR, "wellbalance=deviation", "problem.edge_cells=0") == ("deviation", 3, 0)
    assert chosen(STAR, "defaults_version=1") == ("deviation", 3, 10)
    assert chosen("shell_convection") == ("energy_stable", 0, None)
    assert chosen(EXAMPLES / "shell_convection.json") == ("deviation", 3, None)
    assert "at most 3" in poise.refusal(STAR, "defaults_version=4")
