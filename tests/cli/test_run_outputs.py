"""What a run writes, against its own snapshots, exact solutions and VTK's reader."""

import csv
import math
from xml.etree import ElementTree

import numpy as np
import pytest
from run_files import BUBBLE, arrays, assert_same_outputs, attribute, contents


@pytest.fixture(scope="module")
def bubble(module_poise):
    return module_poise.run(BUBBLE)


def test_history_agrees_with_the_snapshot(bubble):
    data = arrays(bubble.snapshots[-1])
    mass = data["fields/density"] * data["grid/volume"]
    deviation = data["fields/density_deviation"]
    speed_squared = data["fields/velocity_x"]**2 + data["fields/velocity_y"]**2
    expected = {
        "time": 120, "mass": mass.sum(), "mass_dye": (mass * data["fields/species_dye"]).sum(),
        "mach_max": data["fields/mach"].max(),
        "mach_rms": math.sqrt(np.average(data["fields/mach"]**2, weights=mass)),
        "kinetic_energy": 0.5 * (mass * speed_squared).sum(),
        "entropy_dev_min": data["fields/entropy_deviation"].min(),
        "entropy_dev_max": data["fields/entropy_deviation"].max(),
        "density_fluct_max": np.abs(deviation - deviation.mean(axis=1, keepdims=True)).max()}
    history = bubble.history
    for name, value in expected.items():
        assert history[name][-1] == pytest.approx(value, rel=1e-13, abs=0), name
        assert bubble.summary["final"][name] == history[name][-1]
    assert history["step"] == list(range(bubble.summary["steps"] + 1))
    for name in ("mass", "energy", "mass_dye"):
        assert history[name] == pytest.approx([history[name][0]] * len(history[name]), rel=1e-14)


@pytest.mark.parametrize("amplitude", [1e-15, 1e-3, 0.14, 0.5])
def test_entropy_deviation_keeps_its_digits(poise, amplitude):
    """At constant pressure, A varies as T^gamma."""
    run = poise.run({"problem": {"type": "uniform_flow", "temperature_wave": amplitude},
                     "grid": {"cells": [16]}, "time": {"end": 0}}, "problem.velocity=[0]")
    data = arrays(run.snapshots[0])
    expected = np.expm1(5 / 3 * np.log1p(amplitude * np.cos(2 * np.pi * data["grid/x"])))
    np.testing.assert_allclose(data["fields/entropy_deviation"], expected, rtol=1e-13)
    assert run.history["entropy_dev_min"] == pytest.approx([expected.min()], rel=1e-13, abs=0)


@pytest.mark.parametrize("profile, buoyancy, sound", [
    ("isothermal", 9.93, 3.10), ("polytropic", 20.1, 4.13), ("isentropic", None, 4.28)])
def test_time_scales_are_the_papers(poise, profile, buoyancy, sound):
    results = poise.run({"problem": {"type": "atmosphere", "profile": profile},
                         "grid": {"cells": [2, 64]}, "time": {"end": 0}}).summary["results"]
    assert results["brunt_vaisala_time"] == pytest.approx(buoyancy, rel=3e-3)
    assert results["sound_crossing_time"] == pytest.approx(sound, rel=3e-3)


def test_profiles_agree_with_the_snapshot(bubble):
    data = arrays(bubble.snapshots[-1])
    found = arrays(bubble.folder / "profiles.h5")
    rho = data["fields/density"]
    u, w = data["fields/velocity_x"], data["fields/velocity_y"]

    def by_mass(values):
        return np.average(values, weights=rho, axis=1)

    expected = {
        "temperature": data["fields/temperature"].mean(axis=1), "density_rms": rho.std(axis=1),
        "species_dye": by_mass(data["fields/species_dye"]),
        "velocity_vertical_rms": np.sqrt(by_mass(w**2)),
        "velocity_horizontal_rms": np.sqrt(by_mass(u**2))}
    for name, values in expected.items():
        np.testing.assert_allclose(found[f"profiles/{name}"][-1], values, rtol=0,
                                   atol=1e-9 * np.abs(values).max(), err_msg=name)
    assert list(found["time"]) == bubble.history["time"]
    cell = np.diff(found["height"])[0]
    assert found["boundaries/composition"][0] == pytest.approx(3e5, abs=0.2 * cell)


def test_the_faces_fluxes_approach_the_products_of_cell_values(poise):
    def misfits(cells):
        run = poise.run("hot_bubble", f"grid.cells={cells}", "time.end=60")
        data, found = arrays(run.snapshots[-1]), arrays(run.folder / "profiles.h5")
        rho, u, w = (data[f"fields/{name}"] for name in ("density", "velocity_x", "velocity_y"))
        enthalpy = 2.5 * data["fields/pressure"] / rho
        enthalpy -= np.average(enthalpy, weights=rho, axis=1)[:, None]
        for name, carried in ("convective", enthalpy), ("kinetic", 0.5 * (u**2 + w**2)):
            flux = (rho * w * carried).mean(axis=1)
            assert found[f"profiles/{name}_luminosity"][-1] == pytest.approx(
                found[f"profiles/{name}_flux"][-1] * np.ptp(data["grid/nodes"][..., 0]))
            yield abs(found[f"profiles/{name}_flux"][-1] - flux).max() / abs(flux).max()

    for coarse, fine in zip(misfits([48, 72]), misfits([96, 144])):
        assert fine < min(coarse / 3, 0.03)


def test_buoyancy_and_balance_follow_the_mean_state(poise):
    """Random densities in a column change N^2 by -g dln(rho)/dz, and weigh rho' g."""
    run = poise.run({"problem": {"type": "atmosphere", "profile": "isothermal", "noise": 1e-3},
                     "grid": {"cells": [64]}, "time": {"end": 0}})
    data, found = arrays(run.snapshots[0]), arrays(run.folder / "profiles.h5")
    rho, p, z = data["fields/density"], data["fields/pressure"], data["grid/x"]
    gravity = -np.gradient(np.log(p), z) * p / (rho - data["fields/density_deviation"])
    expected = gravity * np.gradient(0.6 * np.log(p) - np.log(rho), z)
    assert np.ptp(expected) > 0.05 * expected.mean()
    np.testing.assert_allclose(found["profiles/buoyancy_frequency_squared"][0], expected, rtol=3e-4)
    np.testing.assert_allclose(found["profiles/hydrostatic_departure"][0],
                               data["fields/density_deviation"] / rho, rtol=0, atol=1e-13)
    assert np.isnan(found["boundaries/convective_top"][0])


@pytest.mark.parametrize("grid, tolerance", [("polar", 1e-3), ("cubed_sphere", 0.05)])
def test_layers_of_round_grids_are_circles(poise, grid, tolerance):
    """The cubed sphere's shells are only two cells thick, and so ragged."""
    run = poise.run({"problem": "shell_convection", "grid": {"type": grid, "cells": [24, 96]
                     if grid == "polar" else [48, 48]}, "time": {"end": 0, "integrator": "rk2"}})
    found = arrays(run.folder / "profiles.h5")
    np.testing.assert_allclose(found["area"][3:-1], 2 * np.pi * found["height"][3:-1], tolerance)


def test_convection_ends_where_the_gas_turns_stable(poise):
    run = poise.run({"problem": {"type": "convection_box", "heating": 1e4, "turnovers": 1},
                     "grid": {"cells": [8, 36]}})
    found = arrays(run.folder / "profiles.h5")
    height = found["height"]
    stable = height[np.argmax(found["profiles/buoyancy_frequency_squared"][0] > 1e-12)]
    np.testing.assert_allclose(found["boundaries/convective_top"], stable,
                               atol=2 * np.diff(height)[0])
    assert np.all(found["boundaries/convective_bottom"] == height[0])
    assert not found["boundaries/bottom_is_reach"].any()


def test_probe_reads_the_nearest_cell(bubble):
    data = arrays(bubble.snapshots[-1])
    nearest = np.argmin(np.hypot(data["grid/x"] - 4.2e5, data["grid/y"] - 3e5))
    with open(bubble.folder / "probes.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [float(row["time"]) for row in rows] == bubble.history["time"]
    for column, field in [("velocity_vertical", "velocity_y"), ("entropy_deviation",) * 2]:
        assert float(rows[-1][f"probe0_{column}"]) == data[f"fields/{field}"].flat[nearest]


@pytest.mark.parametrize("end, interval, times", [
    (0.9, 0.3, [0, 0.3, 0.6, 0.9]), (1, 0.33333, [0, 0.33333, 0.66666, 1]),
    (1, 0.33334, [0, 0.33334, 0.66668, 1]), (1, 0.45, [0, 0.45, 0.9, 1]), (1, 7, [0, 1])])
def test_times_are_hit_without_slivers(poise, end, interval, times):
    run = poise.run(BUBBLE, f"time.end={end}", f"output.interval={interval}",
                    "time.step={type: fixed, dt: 0.07}")
    assert [attribute(path, "time") for path in run.snapshots] == times
    assert min(run.history["dt"][1:]) >= 0.035


@pytest.fixture(scope="module", ids=str, params=[
    ("shock_tube", "cartesian", [7]), ("hot_bubble", "cartesian", [5, 8]),
    ("hot_bubble", "cartesian", [4, 5, 6]), ("shell_convection", "polar", [5, 8]),
    ("shell_convection", "spherical", [6, 4, 5]), ("shell_convection", "cubed_sphere", [6, 8])])
def moved(request, module_poise):
    problem, grid, cells = request.param
    run = module_poise.run({"problem": problem, "grid": {"type": grid, "cells": cells},
                            "time": {"end": 0.01, "integrator": "rk2"}})
    run.folder = run.folder.rename(f"{run.folder} moved é & <here>")
    return run


def test_series_refers_to_the_snapshots(moved):
    grids = ElementTree.parse(moved.folder / "run.xdmf").findall("Domain/Grid/Grid")
    assert [float(grid.find("Time").get("Value")) for grid in grids] == [0, 0.01]
    for grid, snapshot in zip(grids, moved.snapshots):
        assert {item.text: tuple(map(int, item.get("Dimensions").split()))
                for item in grid.iter("DataItem")} == {
            f"{snapshot.name}:/{name}": values.shape for name, values in arrays(snapshot).items()
            if name.startswith(("fields/", "grid/nodes"))}


@pytest.mark.parametrize("module, name", [("vtkIOXdmf2", "vtkXdmfReader"),
                                          ("vtkIOXdmf3", "vtkXdmf3Reader")])
def test_vtk_reads_the_series(moved, module, name):
    readers = pytest.importorskip(f"vtkmodules.{module}", reason="needs python3-paraview")
    to_numpy = pytest.importorskip("vtkmodules.util.numpy_support").vtk_to_numpy
    reader = getattr(readers, name)()
    reader.SetFileName(str(moved.folder / "run.xdmf"))
    reader.UpdateTimeStep(0.01)
    mesh = reader.GetOutputDataObject(0)
    data = arrays(moved.snapshots[-1])
    cells = data["grid/x"].shape
    assert mesh.GetNumberOfCells() == math.prod(cells)
    for field in ("density", "velocity_x"):
        np.testing.assert_equal(to_numpy(mesh.GetCellData().GetArray(field)),
                                data[f"fields/{field}"].ravel())
    # Each cell that VTK builds lies around the centre that belongs to its values.
    centres = np.stack([data[f"grid/{axis}"].ravel() for axis in "xyz"[:len(cells)]], axis=1)
    for number, centre in enumerate(centres):
        corners = to_numpy(mesh.GetCell(number).GetPoints().GetData())[:, :len(cells)]
        assert len(corners) == 2**len(cells)
        assert np.argmin(np.linalg.norm(centres - corners.mean(axis=0), axis=1)) == number, centre


def test_resolved_case_repeats_the_run(poise, bubble):
    assert_same_outputs(poise.run(bubble.folder / "case.json"), bubble)


def test_folder_is_replaced_only_on_request(poise):
    case = poise.case_file(BUBBLE)
    poise("run", case)
    folder = poise.folder / "runs" / case.stem
    others = {"notes.txt", "snapshot_best.h5", "mine.csv"}
    for name in others:
        (folder / name).write_text("kept")
    before = contents(folder)
    assert "--overwrite" in poise("run", case, status=2).stderr
    poise("run", case, "--overwrite", "--set", "flux=nothing", status=2)
    assert contents(folder) == before
    assert poise("run", case, "--overwrite", "--quiet", "--set", "time.end=0").stderr == ""
    assert before.keys() - contents(folder).keys() == {f"snapshot_0000{n}.h5" for n in (1, 2, 3)}


@pytest.mark.parametrize("setting, words", [("grid.cells=[0,4]", "grid.cells"),
                                            ("output.probes=[[0,-1e6]]", "outside the grid")])
def test_bad_input_writes_nothing(poise, setting, words):
    run = poise.run(BUBBLE, setting, status=2)
    assert words in run.process.stderr
    assert not run.folder.exists()
