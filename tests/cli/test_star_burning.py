"""A star burns at its model's rate, or the run says why not."""

import numpy as np
import pytest
from model_formats import fgong
from printed import numbers
from star_runs import set_up
from stellar_models import EXAMPLES, SHARED, example, plain_text, read_columns

needs_shared = pytest.mark.skipif(not SHARED.exists(), reason="the public models are not here")
CORE = {"heating_from": "network", "r_min": 2.5e9, "r_max": 2.7e10}


def share(start):
    return start.results["nuclear_luminosity"] / start.results["nuclear_luminosity_model"]


def burning_core():
    return read_columns(EXAMPLES / "burning_core.csv")


def test_a_burn_far_from_the_model_s_gets_a_warning(poise):
    star = burning_core()
    assert "warning" not in set_up(poise, plain_text(star), **CORE).messages
    for name in "c12", "n14":
        star[name] = [value / 10 for value in star[name]]
    start = set_up(poise, plain_text(star), **CORE)
    assert numbers("which is {} times the model's rate", start.messages) == pytest.approx(
        [share(start)], abs=0.01)


def test_catalysts_that_a_model_lacks_start_in_equilibrium(poise):
    """The cycle waits at N14, which gets all the carbon. In time it gets the oxygen too."""
    star = example()
    metals = 1 - star["hydrogen"][0] - star["helium"][0]
    run = poise.run({"problem": {"type": "star", "file": str(EXAMPLES / "star_model.csv"), **CORE}},
                    "grid.cells=[32,4]", "time.max_steps=1", status=3)
    assert "does not list he3, c12, n14, o16" in run.process.stderr
    assert "warning" not in run.process.stderr
    assert 0.25 * metals < run.history["max_n14"][0] < 0.67 * metals
    assert run.history["min_c12"][0] < 0.02 * run.history["max_n14"][0]


def test_an_fgong_file_s_isotopes_are_read(poise):
    isotopes = {21: 1e-6, 22: 1e-4, 24: 4e-3, 25: 6e-3}
    (poise.folder / "model").write_text(fgong(example(), isotopes=isotopes))
    run = poise.run({"problem": {"type": "star", "file": "model", **CORE}}, "grid.cells=[32,4]",
                    "time.max_steps=0", status=3)
    assert "does not list" not in run.process.stderr
    for name, value in zip(["he3", "c12", "n14", "o16"], isotopes.values()):
        assert run.history[f"max_{name}"][0] == pytest.approx(value, rel=1e-3)


@needs_shared
@pytest.mark.long(but=lambda name: "2msun" in name)
@pytest.mark.parametrize("name, problem", [
    ("mesa/2msun_main_sequence.data", {"r_min": 2e9, "r_max": 2e10}),
    ("mesa/1msun.data", {"r_min": 2e9, "r_max": 2e10}),
    ("stars/1msun.fgong", {"r_min": 2e9, "r_max": 2e10}),
    ("stars/model_s.fgong", {"r_min": 2e9, "r_max": 2e10}),
    ("stars/default_columns.data", {"r_min": 2e9, "r_max": 2e10}),
    ("stars/helium_flash.data", {"zone": 0})])
def test_real_stars_burn_at_their_models_rates(poise, name, problem):
    start = set_up(poise, SHARED / name, "grid.cells=[64,4]", heating_from="network", **problem)
    assert share(start) == pytest.approx(1, abs=0.05)
    assert "times the model's rate" not in start.messages


@needs_shared
def test_the_gas_below_a_helium_shell_has_the_model_s_temperature(poise):
    table = set_up(poise, SHARED / "stars/helium_flash.data", "grid.cells=[64,4]", zone=0,
                   heating_from="network").table
    hot = np.array(table["model_temperature"]) > 0.95 * max(table["model_temperature"])
    assert np.array(table["temperature"])[hot] == pytest.approx(
        np.array(table["model_temperature"])[hot], rel=3e-3)
