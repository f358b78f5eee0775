"""What `star` makes of a model by itself: its zone, luminosity, equation of state and cells."""

import math

import numpy as np
import pytest
from envelope_star import LUMINOSITY, base_of_convection, envelope
from model_formats import default_columns
from printed import numbers
from star_runs import described, set_up, written
from stellar_models import NEW_SUN, example, mesa_text, plain_text

from poise import Run

CORE = {"r_min": 2.5e9, "r_max": 2.7e10}


def profile(columns, **header):
    return mesa_text({"num_zones": len(columns["mass"]), **NEW_SUN, **header}, columns)


def refusal(poise, content, *sets, **problem):
    case = {"problem": {"type": "star", "file": str(written(poise, content)), **problem}}
    return poise.refusal(case, *sets)


def radius_at(temperature):
    star = envelope()
    return next(r for r, t in zip(star["radius"], star["temperature"]) if t < temperature)


def test_a_case_with_only_a_file_finds_the_envelope_and_convects_there(poise):
    case = {"problem": {"type": "star", "file": str(written(poise, plain_text(envelope())))}}
    run = poise.run(case, "grid.cells=[24,24]", "grid.phi_max=1.5", "problem.turnovers=4")
    results, grid = run.summary["results"], Run(run.folder).case["grid"]
    assert "running zone 0" in run.process.stderr
    assert grid["r_min"] < base_of_convection() - 2e9
    assert results["zone_bottom"] == pytest.approx(base_of_convection(), abs=1e9)
    assert results["heat_carried_over_given"] == pytest.approx(1, abs=0.25)


@pytest.mark.long
def test_zone_picks_another(poise):
    star = envelope()
    star["mixing_type"] = [int(r >= base_of_convection() and not 3e5 < t < 6e5)
                           for r, t in zip(star["radius"], star["temperature"])]
    zones = described(poise, plain_text(star))["zones"]
    assert len(zones) == 2
    for index, zone in enumerate(zones):
        start = set_up(poise, plain_text(star), zone=index)
        assert numbers("running zone {} of .*?, from {} to {} cm", start.messages) == pytest.approx(
            [index, zone["r_min"], zone["r_max"]], rel=1e-3)
        assert start.results["zone_bottom"] == pytest.approx(zone["r_min"], rel=1e-2)
    message = refusal(poise, plain_text(star), zone=2)
    assert "no such zone" in message
    assert numbers("zone 1 from {} to {} cm", message) == pytest.approx(
        [zones[1]["r_min"], zones[1]["r_max"]], rel=1e-3)


def test_radii_that_miss_the_zone_are_told_where_it_is(poise):
    messages = set_up(poise, plain_text(envelope()), r_min=5e9, r_max=2e10).messages
    assert numbers("no convection zone from {} to {} cm", messages) == [5e9, 2e10]
    assert numbers("zone 0 from {} to {} cm", messages) == pytest.approx(
        [base_of_convection(), envelope()["radius"][-1]], rel=1e-2)


def test_a_star_that_convects_nowhere_is_refused(poise):
    rows = sum(radius < base_of_convection() - 3e9 for radius in envelope()["radius"])
    core = {name: values[:rows] for name, values in envelope().items()}
    assert "convects nowhere" in refusal(poise, plain_text(core))


@pytest.fixture(scope="module")
def deep_envelope(module_poise):
    return set_up(module_poise, plain_text(envelope()), "grid.cells=[128,4]", r_min=4e10,
                  r_max=radius_at(2e4))


@pytest.fixture(scope="module")
def core(module_poise):
    return set_up(module_poise, plain_text(example()), **CORE)


@pytest.mark.long
def test_cool_layers_get_partial_ionization(core, deep_envelope):
    assert deep_envelope.case["eos"]["type"] == "saha"
    assert deep_envelope.results["pressure_difference_max"] < 0.1
    assert core.case["eos"]["type"] == "helmholtz"


@pytest.mark.long
def test_cells_follow_the_scale_height_where_uniform_ones_would_fail(core, deep_envelope):
    falls = -np.diff(np.log(deep_envelope.table["pressure"]))
    assert falls.max() < 2 * falls.mean()
    assert np.diff(core.table["radius"]) == pytest.approx((2.7e10 - 2.5e9) / 32)


def test_a_hopeless_background_is_refused_with_its_cause_unless_allowed(poise):
    text, problem = plain_text(envelope()), {"r_max": radius_at(1.5e4), "radial_cells": "uniform"}
    message = refusal(poise, text, "eos=helmholtz", "grid.cells=[32,4]", **problem)
    for words in "cm", "Set `eos` to `saha`", "scale_height", "allow_mismatch":
        assert words in message
    allowed = set_up(poise, text, "eos=helmholtz", allow_mismatch=True, **problem)
    for said in message, allowed.messages:
        assert numbers("pressure is up to {}% from the model's", said) == pytest.approx(
            [100 * allowed.results["pressure_difference_max"]], abs=1)


def test_a_wrong_temperature_alone_gets_a_warning(poise, core):
    star = example()
    star["temperature"] = [1.3 * value for value in star["temperature"]]
    start = set_up(poise, plain_text(star), **CORE)
    assert start.results["pressure_difference_max"] < 0.1
    assert "equation of state" in start.messages
    assert numbers("warning: .* temperature is up to {}%", start.messages) == pytest.approx(
        [100 * (1 - 1 / 1.3)], abs=1)
    assert "warning" not in core.messages


def test_default_columns_give_an_envelope_no_false_lid(poise):
    top = radius_at(2e5)
    start = set_up(poise, profile(default_columns(envelope())), r_min=base_of_convection() - 5e9,
                   r_max=top)
    assert start.results["zone_top"] == pytest.approx(top)
    assert "a guess" in start.messages


def test_a_contracting_star_has_the_luminosity_of_its_header(poise):
    columns = default_columns(envelope())
    columns["cno"] = [1e-5 * rate for rate in columns["cno"]]
    path = written(poise, profile(columns, photosphere_L=LUMINOSITY / NEW_SUN["lsun"]))
    assert "contraction" in poise("model", path).stderr
    assert described(poise, path.read_text())["zones"][-1]["luminosity"] == pytest.approx(
        LUMINOSITY, rel=0.02)


def test_every_kind_of_burning_counts_less_the_neutrinos(poise):
    columns = default_columns(envelope())
    rates = columns.pop("cno")
    for name, share in [("c12_c12", 1), ("burn_o", 1.5), ("si_alpha", 0.5), ("non_nuc_neu", 2)]:
        columns[name] = [share * rate for rate in rates]
    assert described(poise, profile(columns))["luminosity"] == pytest.approx(LUMINOSITY, rel=1e-3)


@pytest.mark.long
def test_a_model_may_start_above_the_centre(poise):
    star = envelope()
    cut = sum(radius < 1.2e10 for radius in star["radius"])
    columns = {name: values[:-cut] for name, values in default_columns(star).items()}
    header = {f"{letter}_center": star[name][cut - 1] for letter, name in
              [("M", "mass"), ("R", "radius"), ("L", "luminosity")]}
    assert described(poise, profile(columns, **header))["luminosity"] == pytest.approx(
        LUMINOSITY, rel=1e-3)
    radii = {"r_min": 2e10, "r_max": radius_at(5e5)}
    whole, part = (set_up(poise, text, **radii)
                   for text in (profile(default_columns(star)), profile(columns, **header)))
    assert part.table["pressure"] == pytest.approx(whole.table["pressure"], rel=1e-3)


def test_a_luminosity_column_is_held_against_the_header(poise):
    columns = default_columns(envelope())
    agreeing = written(poise, profile(columns, photosphere_L=LUMINOSITY / NEW_SUN["lsun"]))
    assert poise("model", agreeing).stderr == ""
    columns["luminosity"] = [2 * erg / NEW_SUN["lsun"] for erg in envelope()["luminosity"]][::-1]
    path = written(poise, profile(columns, photosphere_L=LUMINOSITY / NEW_SUN["lsun"]))
    said = poise("model", path).stderr
    assert numbers("is {} erg/s at the surface, but its header has {}", said) == [7.6e33, 3.8e33]


def test_a_grid_follows_its_table_of_spacings(poise):
    """Cells that grow in proportion to the radius have faces in a geometric series."""
    grid = {"type": "polar", "cells": [16, 4], "r_min": 1, "r_max": 4, "spacing_heights": [1, 2, 4],
            "spacing": [1, 2, 4]}
    run = poise.run({"problem": "uniform_flow", "grid": grid}, "time.end=1e-3")
    nodes = Run(run.folder).snapshots[0].grid["nodes"]
    radii = np.unique(np.hypot(nodes[..., 0], nodes[..., 1]).round(9))
    assert np.diff(np.log(radii)) == pytest.approx(math.log(4) / 16, rel=1e-6)
