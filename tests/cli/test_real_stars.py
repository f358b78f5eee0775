"""Public stellar models, where they are at hand. `validation/run gallery` runs them in full."""

import numpy as np
import pytest
from printed import numbers
from star_runs import described, set_up
from stellar_models import SHARED

pytestmark = pytest.mark.skipif(not SHARED.exists(), reason="the public models are not here")


@pytest.mark.long(but=lambda name: name == "mesa/1msun.data")
@pytest.mark.parametrize("name, problem, edges", [
    ("mesa/2msun_main_sequence.data", {}, (None, 1.4e10)),
    ("mesa/1msun.data", {}, (4.56e10, None)),
    ("stars/sun.data", {}, (5.07e10, None)),
    ("stars/sun.data", {"r_min": 4.5e10, "r_max": 6.925e10}, (5.07e10, None)),
    ("stars/red_giant.data", {}, (4.98e10, None)),
    ("stars/helium_flash.data", {"zone": 0}, (1.44e9, 3e9)),
    ("stars/presupernova.data", {"zone": 0}, (1.6e8, 3.17e8)),
    ("stars/presupernova.data", {"zone": 1}, (3.88e8, 1.16e9)),
    ("stars/default_columns.data", {"r_min": 4e10, "r_max": 5.9e10}, (4.5e10, 5.9e10)),
])
def test_the_background_and_the_edges_are_the_model_s(poise, name, problem, edges):
    start = set_up(poise, SHARED / name, "grid.cells=[128,4]", **problem)
    assert start.results["pressure_difference_max"] < 0.03
    radii = np.array(start.table["radius"])
    for edge, figure in zip(edges, ["zone_bottom", "zone_top"]):
        if edge:
            cells = np.interp([edge, start.results[figure]], radii, np.arange(len(radii)))
            assert abs(cells[1] - cells[0]) < 2, figure


@pytest.mark.long
def test_one_star_in_three_formats(poise):
    mesa, *others = (set_up(poise, SHARED / name, "grid.cells=[128,4]", r_min=3e10, r_max=5.8e10)
                     for name in ("mesa/1msun.data", "stars/1msun.gyre", "stars/1msun.fgong"))
    for other in others:
        for name in "pressure", "density", "temperature":
            assert other.table[name] == pytest.approx(mesa.table[name], rel=1e-2)
        assert other.results["heating_power"] == pytest.approx(mesa.results["heating_power"],
                                                               rel=1e-2)


@pytest.mark.long
def test_degenerate_matter_keeps_its_temperature(poise):
    dwarf = set_up(poise, SHARED / "stars/white_dwarf.data", r_min=4e7, r_max=3.6e8,
                   heating_boost=0)
    assert dwarf.results["temperature_difference_max"] < 0.05
    # Its core ends at 1.1e9 cm, where the temperature rises fivefold within a cell.
    giant = set_up(poise, SHARED / "stars/helium_flash.data", "grid.cells=[128,4]",
                   r_min=1.73e8, r_max=1.73e9)
    core = np.array(giant.table["radius"]) < 1e9
    assert np.array(giant.table["temperature"])[core] == pytest.approx(
        np.array(giant.table["model_temperature"])[core], rel=0.05)
    assert "temperature" in giant.messages and "steps" in giant.messages
    assert numbers("temperature (?:is up to )?{}%", giant.messages) == pytest.approx(
        [100 * giant.results["temperature_difference_max"]], abs=1)


def test_a_contracting_star_is_as_bright_as_its_header_says(poise):
    zone = described(poise, SHARED / "stars/contracting.data")["zones"][-1]
    assert zone["luminosity"] == pytest.approx(4.3e33, rel=0.1)
