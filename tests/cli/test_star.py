"""The problem `star`: files as they come, the background that it builds, and short runs."""

import math
import subprocess
import sys

import pytest
from star_runs import written
from stellar_models import (EXAMPLES, NEW_SUN, SHARED, example, mesa_columns, mesa_text,
                            new_profile, old_profile, plain_text, read_columns)

CASE = EXAMPLES / "star.json"
REAL_MODELS = SHARED / "mesa"
COARSE = "grid.cells=[32,16]"
UNIFORM = "problem.radial_cells=uniform"


def model_file(poise, text):
    return f"problem.file={written(poise, text)}"


def without(columns, *names):
    return {name: values for name, values in columns.items() if name not in names}


def set_up(poise, *sets):
    """The results of a run of one step, and its comparison with the model."""
    run = poise.run(CASE, "time.max_steps=1", "problem.r_max=2.7e10", *sets, status=None)
    assert run.process.returncode in (0, 3), run.process.stderr
    return run.summary["results"], read_columns(run.folder / "star_model.csv")


def test_the_example_model_is_what_its_script_writes(tmp_path):
    with open(tmp_path / "model.csv", "w") as file:
        subprocess.run([sys.executable, EXAMPLES / "star_model.py"], stdout=file, check=True)
    fresh = read_columns(tmp_path / "model.csv")
    assert fresh == {name: pytest.approx(values, rel=1e-6) for name, values in example().items()}


def in_solar_units():
    model = example()
    for name, unit in [("radius", "rsun"), ("mass", "msun"), ("luminosity", "lsun")]:
        model[f"{name} [{unit}]"] = [value / NEW_SUN[unit] for value in model.pop(name)]
    return plain_text({name: values[::-1] for name, values in model.items()}, ";")


def with_mean_composition():
    model = example()
    pairs = list(zip(model.pop("hydrogen"), model.pop("helium")))
    model["abar"] = [1 / (x + y / 4 + 0.02 / 16) for x, y in pairs]
    model["ye"] = [(1 + x) / 2 for x, _ in pairs]
    return plain_text(model)


def with_units(separator, comment="", blank="-", **units):
    units = {"radius": "cm", "mass": "g", "density": "g/cm^3", "pressure": "[dyn/cm^2]", **units}
    header, rows = plain_text(example(), separator).split("\n", 1)
    row = separator.join(units.get(name, blank) for name in example())
    return f"{comment}{header}\n{comment}{row}\n{rows}"


FORMS = {
    "a row of units": lambda: with_units(",", blank=""),
    "commented names and units": lambda: with_units(" ", "# "),
    "new MESA": new_profile,
    "old MESA, D exponents, CRLF": lambda: old_profile().replace("\n", "\r\n"),
    "solar units, surface first": in_solar_units,
    "no gradients": lambda: plain_text(without(example(), "gradT", "grada"), " "),
    "burning for luminosity": lambda: plain_text(without(example(), "luminosity")),
    "abar and ye": with_mean_composition,
}


@pytest.fixture(scope="module")
def reference(module_poise):
    """Its radii do not follow the zone's edge, which each form of the model gives differently."""
    return set_up(module_poise, COARSE, UNIFORM)


@pytest.mark.long(but=lambda form: "MESA" in form)
@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_the_model_gives_the_same_star(poise, reference, form):
    results, table = set_up(poise, COARSE, UNIFORM, model_file(poise, FORMS[form]()))
    assert table["pressure"] == pytest.approx(reference[1]["pressure"], rel=5e-3)
    assert table["abar"] == pytest.approx(reference[1]["abar"], rel=1e-2)
    assert results["zone_top"] == pytest.approx(reference[0]["zone_top"], rel=2e-2)
    assert results["heating_power"] == pytest.approx(reference[0]["heating_power"], rel=2e-2)


def test_names_may_be_written_as_words(poise, reference):
    words = {"gradT": "Grad T", "grada": "grad_a", "gradr": "Grad R"}
    text = plain_text({words.get(name, name): values for name, values in example().items()}, ",")
    results, _ = set_up(poise, COARSE, UNIFORM, model_file(poise, text))
    for figure in "zone_top", "heating_power":
        assert results[figure] == pytest.approx(reference[0][figure], rel=1e-9)


def test_the_background_follows_the_model(poise):
    results, table = set_up(poise, "grid.cells=[128,8]", "problem.edge_cells=0", UNIFORM)
    assert results["pressure_difference_max"] < 2e-3
    model = example()
    edge = min(r for r, rad, ad in zip(model["radius"], model["gradr"], model["grada"]) if rad < ad)
    assert results["zone_top"] == pytest.approx(edge, abs=3e8)

    # N^2 of an ideal gas with radiation, in the radiative envelope.
    row = model["radius"].index(2.7e10)
    m, rho, p, t = (model[name][row] for name in ("mass", "density", "pressure", "temperature"))
    beta = 1 - 7.5657e-15 * t**4 / (3 * p)
    stability = (4 - 3 * beta) / beta * (model["grada"][row] - model["gradT"][row])
    exact = (6.6743e-8 * m / 2.7e10**2) ** 2 * rho / p * stability
    assert table["buoyancy_frequency_squared"][-1] == pytest.approx(exact, rel=1e-2)


@pytest.mark.long
@pytest.mark.parametrize("name, radii, tolerance, zone", [
    ("2msun_main_sequence.data", (2.5e9, 2.7e10), 2e-3, (2.5e9, 1.4e10)),
    ("1msun.data", (3e9, 5.8e10), 1e-2, (4.55e10, 5.8e10)),
])
def test_real_mesa_profiles(poise, name, radii, tolerance, zone):
    if not (REAL_MODELS / name).exists():
        pytest.skip(f"the MESA profile {name} is not here")
    sets = [f"problem.file={REAL_MODELS / name}", "grid.cells=[128,8]",
            f"problem.r_min={radii[0]}", f"problem.r_max={radii[1]}"]
    assert set_up(poise, *sets, "problem.edge_cells=0")[0]["pressure_difference_max"] < tolerance
    results, _ = set_up(poise, *sets)
    assert results["pressure_difference_max"] < 0.03
    assert (results["zone_bottom"], results["zone_top"]) == pytest.approx(zone, rel=1e-2)


def with_cell(name, row, value):
    model = example()
    model[name][row] = value
    return plain_text(model)


def profile_without(*names):
    columns = without(mesa_columns(NEW_SUN, logarithms=True), *names)
    return mesa_text({"model_number": 1, "num_zones": 150}, columns)


FAULTS = {
    "columns": (lambda: profile_without("logT", "logRho", "y_mass_fraction_He"),
                ["missing", "logT", "temperature", "logRho", "he4"]),
    "no luminosity": (lambda: profile_without("logL", "tri_alfa"), ["logL", "heating_boost"]),
    "history": (lambda: mesa_text({"version_number": 1, "initial_mass": 2},
                                  {"model_number": [1, 2], "num_zones": [9, 9], "log_R": [0, 0]}),
                ["history file"]),
    "cut in a row": (lambda: new_profile()[:20000], ["cut off", "line"]),
    "cut after a row": (lambda: "".join(new_profile().splitlines(True)[:46]),
                        ["cut off", "40 of the 150"]),
    "cut in the last number": (lambda: new_profile()[:-12], ["cut off"]),
    "cut in the header": (lambda: new_profile()[:250], ["cut off"]),
    "not a number": (lambda: new_profile().replace("7.0000000000000000E-001", "NaN", 1)
                     .replace("6.9999999999999996E-001", "NaN", 1), ["line 7", "NaN"]),
    "negative": (lambda: with_cell("density", 4, -1), ["row 5", "density", "positive"]),
    "disorder": (lambda: with_cell("radius", 20, 1e9), ["row 21", "out of order"]),
    "per cent": (lambda: with_cell("hydrogen", 0, 64), ["hydrogen", "64", "0 to 1"]),
    "watts": (lambda: with_units(";", luminosity="W"), ["luminosity", "cgs"]),
    "pascals": (lambda: plain_text(example() | {"p": [p / 10 for p in example()["pressure"]]})
                .replace("pressure", "unused"), ["hydrostatic", "cgs"]),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_faulty_file_is_refused_with_its_fault(poise, fault):
    text, words = FAULTS[fault]
    message = poise.refusal(CASE, model_file(poise, text()))
    for word in ["model.data", *words]:
        assert word in message


@pytest.mark.parametrize("setting, words", [
    ("problem.r_max=4e10", ["r_max", "4e+10", "outside the model", "3e+10"]),
    ("problem.r_max=0.3", ["not in solar radii"]),
    ("problem.r_min=3e10", ["less than `r_max`"]),
    ("grid.r_max=4e10", ["top of the grid", "outside the model"]),
])
def test_radii_that_cannot_work_are_refused(poise, setting, words):
    message = poise.refusal(CASE, setting)
    for word in words:
        assert word in message


GRIDS = {"polar": [24, 16], "spherical": [16, 6, 6], "cubed_sphere": [24, 24], "cartesian": [8, 24]}


@pytest.mark.parametrize("grid", GRIDS)
def test_an_unheated_star_stays_at_rest(poise, grid):
    run = poise.run(CASE, f"grid.type={grid}", f"grid.cells={GRIDS[grid]}", "time.end=1e4",
                    "problem.heating_boost=0", "problem.noise=0")
    assert max(run.history["mach_max"]) < 1e-13


@pytest.mark.parametrize("grid", GRIDS)
def test_the_energy_budget_closes(poise, grid):
    run = poise.run(CASE, f"grid.type={grid}", f"grid.cells={GRIDS[grid]}", "time.end=2e4",
                    "problem.heating_boost=1e5", "problem.heating_from=burning")
    results, energy = run.summary["results"], run.history["energy"]
    assert results["heat_added"] > 0
    assert energy[-1] - energy[0] == pytest.approx(results["heat_added"], rel=1e-6)
    assert abs(results["energy_budget_error"]) < 1e-6


@pytest.mark.long
def test_speed_grows_as_the_cube_root_of_the_boost(poise):
    speeds = [poise.run(CASE, "grid.cells=[24,16]", "grid.phi_max=1.5708",
                        f"problem.heating_boost={boost}").summary["results"]["velocity_rms_mean"]
              for boost in (1, 1000)]
    assert math.log(speeds[1] / speeds[0], 1000) == pytest.approx(1 / 3, abs=0.04)
