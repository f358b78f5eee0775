"""The defaults of `star` suit its zone: the grid's extent and width, and the noise."""

import math

import numpy as np
import pytest
from envelope_star import base_of_convection, envelope
from poise import Run
from printed import numbers
from run_files import arrays
from star_runs import described, set_up, written
from stellar_models import EXAMPLES, SHARED, example, plain_text

STAR = EXAMPLES / "star.json"
THIN = {"r_min": base_of_convection() + 5e9, "r_max": base_of_convection() + 6e9}


def case_of(poise, content, **problem):
    return {"problem": {"type": "star", "file": str(written(poise, content)), **problem}}


def vertical_speed(run):
    speeds = arrays(run.folder / "profiles.h5")["profiles/velocity_vertical_rms"]
    return speeds[len(speeds) // 2:].mean()


def with_a_shell(bottom, top):
    """The envelope star, said to convect only between two temperatures."""
    star = envelope()
    star["mixing_type"] = [int(top < value < bottom) for value in star["temperature"]]
    return plain_text(star)


def test_the_grid_holds_the_whole_zone(poise):
    text = with_a_shell(2.1e6, 1e5)
    zone, = described(poise, text)["zones"]
    assert zone["pressure_scale_heights"] > 6
    start = set_up(poise, text, "grid.cells=[64,4]")
    assert start.case["grid"]["r_max"] > zone["r_max"]
    assert start.results["zone_top"] == pytest.approx(zone["r_max"], rel=2e-3)


@pytest.mark.skipif(not SHARED.exists(), reason="the public models are not here")
def test_so_it_does_for_a_shell_that_begins_near_the_centre(poise):
    path = SHARED / "stars/helium_flash.data"
    assert set_up(poise, path, "grid.cells=[64,4]").results["zone_top"] == pytest.approx(
        described(poise, path)["zones"][0]["r_max"], rel=0.02)


@pytest.mark.parametrize("layers", [23, 32, 45])
def test_no_heat_goes_into_the_stable_cells_at_a_zone_s_edges(poise, layers):
    """No flow could fetch it, and in tens of turnovers their drift would change the flow."""
    case = case_of(poise, with_a_shell(2.1e6, 1e6), radial_cells="uniform")
    run = poise.run(case, f"grid.cells=[{layers},4]", "time.end=0")
    results, profiles = run.summary["results"], Run(run.folder).profiles
    power, half = profiles["heating"][0] * profiles.volume, np.diff(profiles.height)[0] / 2
    whole = ((profiles.height - half > results["zone_bottom"])
             & (profiles.height + half < results["zone_top"]))
    assert not whole[0] and not whole[-1] and not power[~whole].any()
    assert power[whole][0] > 0 > power[whole][-1] and abs(power.sum()) < 1e-12 * power.max()


@pytest.mark.parametrize("kind", ["polar", "spherical"])
def test_a_thin_layer_gets_cells_that_are_about_square(poise, kind):
    case = case_of(poise, plain_text(envelope()), **THIN)
    grid = poise.check(case, f"grid.type={kind}")["grid"]
    depth = (grid["r_max"] - grid["r_min"]) / grid["cells"][0]
    width = grid["r_max"] * (grid["phi_max"] - grid["phi_min"]) / grid["cells"][-1]
    assert 1 < width / depth < 3.5


def test_and_a_warning_if_it_is_made_to_go_all_round(poise):
    case = case_of(poise, plain_text(envelope()), **THIN)
    assert "far too low" in poise("check", poise.case_file(case), sets=[
        "grid.cells=[16,32]", f"grid.phi_max={2 * math.pi}"]).stderr


@pytest.mark.long
def test_a_thin_layer_convects_as_it_does_in_a_box(poise):
    case = case_of(poise, plain_text(envelope()), **THIN, turnovers=8)
    ring, box = (poise.run(case, "grid.cells=[16,32]", *sets)
                 for sets in ([], ["grid.type=cartesian", "grid.upper.0=4e9"]))
    assert vertical_speed(ring) == pytest.approx(vertical_speed(box), rel=0.4)


@pytest.mark.long
def test_the_noise_leaves_a_dim_flow_to_its_heating(poise):
    """The speed goes as the cube root of the heating."""
    sets = "grid.cells=[24,32]", "problem.turnovers=3"
    bright, dim = (poise.run(STAR, *sets, f"problem.heating_boost={boost}").summary["results"]
                   for boost in (1, 1e-9))
    assert dim["velocity_rms_mean"] == pytest.approx(1e-3 * bright["velocity_rms_mean"], rel=0.3)


def test_the_noise_goes_as_the_square_of_the_mach_number(poise):
    dim, dimmer, old = (poise.check(STAR, "grid.cells=[16,4]", *sets)["problem"]["noise"]
                        for sets in (["problem.heating_boost=1e-3"], ["problem.heating_boost=1e-6"],
                                     ["problem.heating_boost=1e-6", "defaults_version=2"]))
    assert (dim / dimmer, old) == pytest.approx((100, 1e-9))


def test_a_zone_that_a_run_would_refuse_is_not_called_suited(poise):
    text = with_a_shell(1.5e6, 1.45e6)
    for index, zone in enumerate(described(poise, text)["zones"]):
        refused = poise("check", poise.case_file(case_of(poise, text, zone=index)), status=None,
                        sets=["grid.cells=[128,4]"]).returncode != 0
        assert zone["suitable"] != refused
    assert index == 0


def test_a_model_that_rotates_gets_a_note(poise):
    star = example()
    star["omega"] = np.full(len(star["radius"]), 2.5e-5)
    for messages in (poise("model", written(poise, plain_text(star))).stderr,
                     set_up(poise, plain_text(star)).messages):
        assert numbers("rotates, at a mean of {} rad/s", messages) == [2.5e-5]
