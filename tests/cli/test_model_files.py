"""`poise model`, and the formats that it shares with `star`."""

import gzip
import json
import math
import os
import struct

import pytest
from model_formats import amrex, default_columns, fgong, gsm, gyre, kepler, kepler_commented
from printed import assert_drawn, numbers
from star_runs import described, set_up, written
from stellar_models import NEW_SUN, example, mesa_text, new_profile, plain_text

CORE = {"r_min": 2.5e9, "r_max": 2.7e10}
FORMATS = {
    "mesa": new_profile,
    **{f"gyre {version}": lambda version=version: gyre(example(), version)
       for version in (1, 19, 100, 101, 120)},
    "fgong with numbers that touch": lambda: fgong(example()),
    "fgong wide": lambda: fgong(example(), 27),
    "fgong without a version": lambda: fgong(example(), old=True),
    "kepler": lambda: kepler(example()),
    "kepler with its titles in comments": lambda: kepler_commented(example()),
    "gsm": lambda: gsm(example()),
}
SAVED_AS = {
    "gzipped": lambda text: gzip.compress(text.encode()),
    "gzipped in two parts": lambda text: b"".join(
        gzip.compress(part.encode()) for part in (text[:999], text[999:])),
    "CRLF and UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "CR, a mark and D exponents": lambda text: text.replace("\n", "\r").replace(
        "E+", "D+").encode("utf-8-sig"),
}


def edge_of_the_core():
    star = example()
    return min(r for r, rad, ad in zip(star["radius"], star["gradr"], star["grada"]) if rad < ad)


@pytest.fixture(scope="module")
def reference(module_poise):
    return set_up(module_poise, plain_text(example()), **CORE)


@pytest.mark.long(but=lambda form: form in ("mesa", "gyre 101", "fgong wide", "kepler", "gsm"))
@pytest.mark.parametrize("form", FORMATS)
def test_each_format_is_recognised_and_gives_the_same_star(poise, reference, form):
    report, star = described(poise, FORMATS[form]()), example()
    assert report["format"] == form.split()[0]
    for name in "mass", "radius", "luminosity":
        assert report[name] == pytest.approx(star[name][-1], rel=1e-3)
    assert [(zone["r_min"], zone["r_max"]) for zone in report["zones"]] == [
        pytest.approx((0, edge_of_the_core()), abs=3e8)]

    start = set_up(poise, FORMATS[form](), **CORE)
    for name in "pressure", "density", "temperature":
        assert start.table[name] == pytest.approx(reference.table[name], rel=1e-2)


@pytest.mark.long(but=lambda form: form == "mesa")
@pytest.mark.parametrize("form", ["mesa", "gyre 101", "fgong with numbers that touch", "kepler"])
def test_how_a_file_was_saved_makes_no_difference(poise, form):
    text = FORMATS[form]()
    plain = described(poise, text)
    for save in SAVED_AS.values():
        assert described(poise, save(text)) == plain


@pytest.mark.parametrize("form", ["gyre 101", "fgong with numbers that touch", "kepler"])
def test_a_file_that_is_cut_off_is_refused(poise, form):
    text = FORMATS[form]()
    half = text[:len(text) // 2 + 7]
    message = poise("model", written(poise, half), status=2).stderr
    assert "cut off" in message and "model.data" in message
    if form.startswith("fgong"):
        assert numbers("has {} of the {} points", message) == pytest.approx([75, 150], abs=1)
    else:
        assert numbers("line {} has", message) == [len(half.splitlines())]


UNFIT = {
    "saved model": ("! note: initial lines of file can contain comments\n!\n  36 -- model for "
                    "mesa/star, cell boundary velocities (v).\n\n n_shells 601\n",
                    [".mod", "profile"]),
    "index": ("  3 models.    lines hold model number, priority, and profile number.\n 1 2 1\n",
              ["index", "profile1.data"]),
    "inlist": ("&star_job\n/\n&controls\n initial_mass = 2\n/\n", ["inlist", "profile"]),
    "history as a table": ("model_number,star_age\n1,0\n2,1e5\n", ["history", "profile"]),
    "cut gzip": (gzip.compress(b"radius,mass\n" * 999)[:-9], ["gzip"]),
    "empty": ("", ["empty"]),
    "adipls": (struct.pack("<3i68di", 552, 1, 10, *range(68), 552), ["ADIPLS", "FGONG"]),
    "osc": ("Fichier pour oscillations\nCESAM2k\nof\na test\n 2 H1 He4\n 2 15 22 2 -1\n 1.9E+33\n",
            ["OSC", "FGONG"]),
    "yrec": ("MOD2  100  900 1.0E+00\nTLUMX 0.9 0.1\n", ["YREC", "FGONG"]),
    "cut gsm": (gsm(example())[:3000], ["HDF5", "cut off"]),
}


@pytest.mark.parametrize("kind", UNFIT)
def test_a_file_that_cannot_serve_is_named_for_what_it_is(poise, kind):
    content, words = UNFIT[kind]
    message = poise("model", written(poise, content), status=2).stderr
    for word in ["model.data", *words]:
        assert word in message


def test_amrex_s_table_gets_its_masses_from_its_densities(poise):
    report, star = described(poise, amrex(example())), example()
    assert report["format"] == "amrex"
    assert report["mass"] == pytest.approx(star["mass"][-1], rel=3e-3)
    assert report["zones"][0]["r_max"] == pytest.approx(edge_of_the_core(), abs=6e8)


@pytest.mark.long(but=lambda unit: unit in ("J/s", "kg m^-3"))
@pytest.mark.parametrize("name, unit, in_cgs", [
    ("luminosity", "J/s", 1e7), ("luminosity", "1e30 W", 1e37), ("luminosity", "L_sun", 3.828e33),
    ("density", "kg m^-3", 1e-3), ("radius", "Mm", 1e8), ("pressure", "N/m**2", 10),
    ("temperature", "MK", 1e6), ("mass", "kg", 1e3), ("hydrogen", "%", 0.01)])
def test_a_unit_is_used(poise, reference, name, unit, in_cgs):
    star = example()
    star[f"{name} [{unit}]"] = [value / in_cgs for value in star.pop(name)]
    start = set_up(poise, plain_text(star), **CORE)
    assert start.results["heating_power"] == pytest.approx(reference.results["heating_power"])
    for column in "density", "temperature":
        assert start.table[column] == pytest.approx(reference.table[column])


@pytest.mark.parametrize("name, unit", [("luminosity", "foe/fortnight"), ("density", "g/cm^2"),
                                        ("gradT", "K/cm")])
def test_or_else_refused(poise, name, unit):
    star = example()
    star[f"{name} [{unit}]"] = star.pop(name)
    message = poise("model", written(poise, plain_text(star)), status=2).stderr
    assert name.lower() in message.lower() and unit in message


def test_a_path_need_not_be_utf_8(poise):
    path = poise.folder / os.fsdecode(b"mod\xe8le.csv")
    path.write_text(plain_text(example()))
    sets = "grid.cells=[16,4]", "time.max_steps=1"
    first = poise.run("star", f"problem.file={path}", *sets, status=3)
    assert json.loads((first.folder / "case.json").read_text())["problem"]["file"] == str(path)
    again = poise.run(first.folder / "case.json", output=first.folder, flags=["--resume"], status=3)
    assert again.summary["steps"] == 2


@pytest.mark.long
def test_the_limit_on_size_holds_after_unzipping(poise):
    bomb = gzip.compress(b"1 2 3 4\n" * 2**20) * 65
    assert "512 MiB" in poise("model", written(poise, bomb), status=2).stderr


def test_the_report_gives_what_mixing_length_theory_expects(poise):
    star = example()
    zone, = described(poise, plain_text(star))["zones"]
    top = star["radius"].index(edge_of_the_core())
    assert zone["pressure_scale_heights"] == pytest.approx(
        math.log(star["pressure"][0] / star["pressure"][top]), rel=0.05)
    carried = [power * (1 - ad / rad) for power, ad, rad in
               zip(star["luminosity"], star["grada"], star["gradr"])]
    assert zone["luminosity"] == pytest.approx(max(carried), rel=0.01)
    row = carried.index(max(carried))
    speed = (max(carried) / (4 * math.pi * star["radius"][row]**2 * star["density"][row]))**(1 / 3)
    assert 0.3 * speed < zone["velocity"] < speed
    sound = math.sqrt(5 / 3 * star["pressure"][row] / star["density"][row])
    assert zone["mach"] == pytest.approx(zone["velocity"] / sound, rel=0.1)
    assert zone["suitable"] and not zone["guessed"]


@pytest.mark.long
def test_it_draws_the_star(poise):
    printed = poise("model", written(poise, new_profile()), "--output", "star.png").stdout
    assert "MESA profile" in printed and "runs zone 0" in printed
    assert numbers(r"with {} rows .*\s+mass +{} g .*\s+radius +{} cm", printed) == pytest.approx(
        [150, example()["mass"][-1], example()["radius"][-1]], rel=1e-3)
    assert_drawn(poise.folder / "star.png")


def test_a_column_that_is_nearly_known_gets_a_note(poise):
    star = example()
    assert poise("model", written(poise, plain_text(star))).stderr == ""
    star["grad_adiabatic"] = star.pop("grada")
    message = poise("model", written(poise, plain_text(star))).stderr
    assert '"grad_adiabatic" is not used' in message and '"grada"' in message


EVIDENCE = {
    "mixing_type": lambda row: int(row["gradr"] > row["grada"]),
    "conv_vel": lambda row: 3e3 if row["gradr"] > row["grada"] else 1e-3,
    "gradr": lambda row: row["gradr"],
    "brunt_N2": lambda row: 0,
}


@pytest.mark.parametrize("column", [*EVIDENCE, None])
def test_zones_come_from_whatever_the_file_has(poise, column):
    """A column of zeros is no data. Without a firm criterion, the zones are said to be a guess."""
    star = example()
    columns = default_columns(star)
    if column:
        columns[column] = [EVIDENCE[column](dict(zip(star, row)))
                           for row in zip(*star.values())][::-1]
    path = written(poise, mesa_text({"num_zones": 150, **NEW_SUN}, columns))
    zone, = json.loads(poise("model", path, "--json").stdout)["zones"]
    assert (zone["r_min"], zone["r_max"]) == pytest.approx((0, edge_of_the_core()), abs=6e8)
    assert zone["guessed"] == (column not in ("mixing_type", "conv_vel"))
