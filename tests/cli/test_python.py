"""The Python package, and `poise plot`."""

import json
import shutil

import h5py
import numpy as np
import pytest
from printed import assert_drawn

from poise import PoiseError, Run, Snapshot
from poise.plotting import field_figure, spectrum
from poise.plotting.sections import sections

SPECIES = "dye"


@pytest.fixture(scope="module")
def bubble(module_poise):
    return Run(module_poise.run({
        "problem": "hot_bubble", "grid": {"cells": [16, 20]},
        "species": [{"name": SPECIES, "below": 1, "height": 3e5, "width": 1e5}],
        "output": {"interval": 150, "profile_steps": 5, "probes": [[5e5, 3e5]]}}).folder)


@pytest.fixture
def copy(bubble, tmp_path):
    return shutil.copytree(bubble.folder, tmp_path / "moved é")


def test_the_files_agree_with_each_other(bubble):
    assert [snapshot.time for snapshot in bubble.snapshots] == [0, 150, 300]
    last = bubble.snapshots[-1]
    assert last.shape == last[f"species_{SPECIES}"].shape == (20, 16)
    assert last.units["density"] == "g/cm^3"
    assert last.integral(last["density"]) == pytest.approx(bubble.history["mass"][-1], rel=1e-13)
    assert last["mach"].max() == pytest.approx(bubble.summary["final"]["mach_max"], rel=1e-13)
    assert bubble.profiles.time[-1] == bubble.probes["time"][-1] == 300
    np.testing.assert_allclose(bubble.profiles["density"][-1], last["density"].mean(axis=1))
    with pytest.raises(KeyError, match='Did you mean "density"'):
        last["densty"]


def test_newer_and_damaged_files_are_refused(poise, copy):
    with h5py.File(copy / "snapshot_00002.h5", "r+") as file:
        file.attrs["format_version"] = 2
    assert "format_version 2" in poise("plot", copy, status=2).stderr
    (copy / "snapshot_00000.h5").write_bytes(b"cut off")
    with pytest.raises(PoiseError, match="snapshot_00000.h5"):
        Run(copy).snapshots
    (copy / "summary.json").write_text(json.dumps({"format_version": 2}))
    with pytest.raises(PoiseError, match="newer Poise"):
        Run(copy)


def test_a_row_that_is_being_written_is_left_out(bubble, copy):
    (copy / "summary.json").unlink()
    with open(copy / "history.csv", "a") as file:
        file.write("99,3")
    np.testing.assert_array_equal(Run(copy).history["time"], bubble.history["time"])


def test_plot_draws_all_that_a_run_has(poise, copy):
    # Nothing may be imported from the working directory.
    (poise.folder / "numpy.py").write_text("raise SystemExit(9)")
    result = poise("plot", copy)
    assert result.stderr == ""
    pictures = list((copy / "plots").iterdir())
    assert sorted(result.stdout.splitlines()) == sorted(map(str, pictures))
    for path in pictures:
        assert path.suffix == ".png"
        assert_drawn(path)
    assert {path.stem for path in pictures} > {
        "overview", "history", "profiles", "profiles_in_time", "probes", "entropy_deviation_00002"}


@pytest.mark.long
def test_plot_refuses_what_it_cannot_draw(poise, copy):
    assert "holds no run" in poise("plot", ".", status=2).stderr
    assert 'Did you mean "mach"' in poise("plot", copy, "--field", "mac", status=2).stderr
    assert "from 0 to 2" in poise("plot", copy, "--snapshot", "3", status=2).stderr
    assert "python3-h5py" in poise("plot", copy, env={"POISE_PYTHON": "false"}, status=1).stderr
    assert not (copy / "plots").exists()


def test_deviations_share_a_scale_centred_on_zero(bubble):
    *maps, bar = field_figure(bubble.snapshots, "density_deviation").axes
    (limits,) = {axes.collections[0].get_clim() for axes in maps}
    assert limits[0] == -limits[1] < 0
    assert "g/cm³" in bar.get_ylabel()
    assert all(axes.get_aspect() == 1 and axes.get_xlabel() == "x (10⁶ cm)" for axes in maps)


def first_snapshot(poise, case):
    run = poise.run(case, "time.max_steps=1", "time.integrator=rk3", "time.step=cfl_uc", status=3)
    return Run(run.folder).snapshots[0]


def test_a_disk_is_drawn_as_a_ring(poise):
    snapshot = first_snapshot(poise, "keplerian_disk")
    mesh = field_figure([snapshot], "density").axes[0].collections[0]
    corners = mesh.get_coordinates()
    radii = np.hypot(corners[..., 0], corners[..., 1])
    np.testing.assert_allclose(radii, np.broadcast_to(np.linspace(1, 2, 21), (71, 21)))
    # The blob's colour lies where its cells do.
    blob = np.unravel_index(np.argmax(mesh.get_array()), snapshot.shape)
    centre = [snapshot.grid[name][blob] for name in "xy"]
    assert np.linalg.norm(corners[blob] - centre) < 0.15


@pytest.mark.parametrize("grid, names", [
    ("spherical", ["x y", "longitude latitude", "distance from the z axis z"]),
    ("cubed_sphere", ["x z", "y z", "x y"]),
])
def test_sections_of_curved_grids(poise, grid, names):
    case = {"problem": "shell_convection", "grid": {"type": grid, "cells": [8, 10, 9]}}
    snapshot = first_snapshot(poise, case)
    cuts = sections(snapshot)
    assert [" ".join(cut.names) for cut in cuts] == names
    for cut in cuts:
        radius = snapshot.grid.read("height", cut.cells)
        if cut.unit == "cm":
            assert np.abs(np.hypot(cut.x, cut.y)[:-1, :-1] - radius).max() < 0.25
        else:
            assert np.ptp(radius) == 0


def test_spectrum_of_an_unevenly_sampled_wave():
    time = np.cumsum(np.random.default_rng(1).uniform(0.05, 0.15, 2000))
    frequency, power = spectrum(time, 7 + 3 * np.sin(2 * np.pi * 0.2 * time))
    assert frequency[np.argmax(power)] == pytest.approx(0.2, abs=frequency[0])
    assert power.sum() * frequency[0] == pytest.approx(3**2 / 2, rel=0.02)


def test_a_file_that_h5py_has_open_can_be_opened_again(poise):
    path = poise.run("hot_bubble", "grid.cells=[8,12]", "time.end=0").snapshots[0]
    with h5py.File(path) as file:
        np.testing.assert_equal(Snapshot(path)["density"], file["fields/density"][()])
