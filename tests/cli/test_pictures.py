"""Derived fields, pictures and films, yt, and the report in a browser."""

import shutil
import subprocess

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.colors import Normalize
from matplotlib.image import imread
from PIL import Image
from printed import assert_drawn

import poise as package
from poise import plotting

SPHERE = {"type": "spherical", "cells": [10, 8, 16], "theta_min": 0, "theta_max": 3.1416,
          "phi_min": 0, "phi_max": 6.2832}
GRIDS = {"line": {"type": "cartesian", "cells": [12]},
         "plane": {"type": "cartesian", "cells": [6, 12]},
         "box": {"type": "cartesian", "cells": [6, 4, 12]},
         "stretched": {"type": "cartesian", "cells": [6, 4, 16], "refine": [8e9, 1.4e10],
                       "refinement": 2},
         "ring": {"type": "polar", "cells": [12, 16]},
         "wedge": {"type": "spherical", "cells": [10, 6, 8]}, "shell": SPHERE,
         "disc": {"type": "cubed_sphere", "cells": [12, 12]},
         "ball": {"type": "cubed_sphere", "cells": [8, 8, 8]}}


@pytest.fixture(scope="module")
def star(module_poise, repository):
    def run(name):
        case = {"problem": {"type": "star", "file": str(repository / "examples/star_model.csv"),
                            "noise": 1e-5}, "grid": GRIDS[name], "time": {"end": 4000},
                "output": {"interval": 1000}}
        return package.Run(module_poise.run(case, output=name, flags=["--resume"]).folder)
    return run


def colourful(path):
    """The share of a picture's pixels that are not grey."""
    return np.mean(np.ptp(imread(path)[..., :3], axis=-1) > 0.1)


@pytest.mark.long(but=lambda grid: grid["type"] == "polar")
@pytest.mark.parametrize("grid", [{"type": "polar", "cells": [6, 48]},
                                  {"type": "cubed_sphere", "cells": [8, 8, 8]}])
def test_rigid_rotation_has_a_uniform_vorticity(poise, grid):
    run = poise.run({"problem": {"type": "viscous_flow", "flow": "rotation"}, "time": {"end": 0},
                     "grid": {**grid, **({"r_min": 1, "r_max": 2} if "polar" in grid.values()
                                         else {"radius": 1})}},
                    env=poise.build("plugins/viscous_flow.cpp"))
    first = package.Run(run.folder).snapshots[0]
    x, y = first.grid["x"], first.grid["y"]
    rate = np.vdot(x, first["velocity_y"]) / np.vdot(x, x)
    assert first["vorticity" if first.dimension == 2 else "vorticity_z"] == pytest.approx(2 * rate)
    assert abs(first["velocity_vertical"]).max() < 1e-12 * rate * abs(y).max()


@pytest.mark.parametrize("name", ["box", "ring", "shell", "disc"])
def test_fluctuations_have_the_rms_of_the_profiles(star, name):
    run = star(name)
    last = run.snapshots[-1]
    assert last.integral(last["density_fluctuation"] ** 2) == pytest.approx(
        run.profiles["density_rms"][-1] ** 2 @ run.profiles.volume, rel=1e-8)


@pytest.mark.long(but=lambda name: name == "ring")
@pytest.mark.parametrize("name", GRIDS)
def test_yt_takes_every_grid(star, name):
    yt = pytest.importorskip("yt")
    last = star(name).snapshots[-1]
    dataset = last.to_yt()
    cells = dataset.all_data()
    assert dataset.current_time.to_value("s") == last.time
    group = "connect1" if name in ("disc", "ball") else "gas"
    density = cells[group, "density"].to_value("kg/m**3")
    np.testing.assert_allclose(np.sort(density), 1e3 * np.sort(last["density"], axis=None))
    if group == "gas":
        # The cells' faces are flat in Poise, and curved in yt.
        mass = (cells["gas", "density"] * cells["index", "cell_volume"]).to_value("g").sum()
        assert mass == pytest.approx(last.integral(last["density"]), rel=0.08)
        assert cells["gas", "kinetic_energy_density"].to_value("erg/cm**3").max() == pytest.approx(
            (last["density"] * last["speed"] ** 2).max() / 2)
        axis = "r" if name in ("ring", "wedge", "shell") else "xyz"[last.dimension - 1]
        heights = cells["index", axis].to_value("cm")
        assert np.all(np.diff(density[np.argsort(heights)]) < 1e-3 * density.max())
        assert abs(cells["gas", f"velocity_{axis}"].to_value("cm/s")).max() == pytest.approx(
            abs(last["velocity_vertical"]).max())
    if name != "line":
        normal = "phi" if name in ("wedge", "shell") else "y" if last.dimension == 3 else "z"
        image = np.array(yt.SlicePlot(dataset, normal, (group, "density")).frb[group, "density"])
        assert 0.5 < np.nanmax(image) / last["density"].max() < 1.0001


@pytest.mark.long(but=lambda name: name == "shell")
@pytest.mark.parametrize("name, place", [("box", "x=0.2"), ("wedge", "phi=1"),
                                         ("shell", "height=8e9"), ("ball", "height=1.2e10")])
def test_slices_and_cutaways(poise, star, name, place):
    paths = poise("plot", star(name).folder, "--slice", place, "--cutaway", "--field",
                  "entropy_fluctuation", "--output", "plots").stdout.splitlines()
    assert len(paths) == 2 and all(colourful(poise.folder / path) > 0.08 for path in paths)


@pytest.mark.long(but=lambda name: name == "box")
@pytest.mark.parametrize("name", ["box", "shell"])
def test_every_field_has_a_cutaway(star, name):
    last = star(name).snapshots[-1]
    fields = [*last, *last.derived] if name == "shell" else ["temperature", "speed", "pressure"]
    for field in fields:
        figure = plotting.cutaway_figure(last, field)
        colours = figure.axes[0].collections[0].get_facecolor()
        assert np.isfinite(colours).all()
        assert np.ptp(last[field]) == 0 or np.ptp(colours[:, 0]) > 0, field
        plt.close(figure)


def test_a_whole_shell_is_mapped_by_longitude(star):
    mesh = plotting.field_figure(star("shell").snapshots[-1:], "speed").axes[1].collections[0]
    longitude, latitude = np.moveaxis(mesh.get_coordinates(), -1, 0)
    np.testing.assert_allclose(np.diff(longitude, axis=0), 22.5, rtol=1e-4)
    np.testing.assert_allclose(np.diff(latitude, axis=1), -22.5, rtol=1e-4)


@pytest.mark.long
def test_convection_sets_the_scale(poise, repository):
    run = package.Run(poise.run(repository / "examples/star.json", "grid.cells=[24,48]",
                                "problem.turnovers=2", "output.slices.steps=40").folder)
    mesh = plotting.field_figure(run.snapshots, "velocity_vertical").axes[1].collections[0]
    assert type(mesh.norm) is Normalize and 0.3 < mesh.norm.vmax / abs(mesh.get_array()).max() <= 1
    assert [axes.get_yscale() for axes in plotting.profiles_figure(run.profiles).axes
            if axes.get_ylabel().startswith("N²")] == ["symlog"]
    poise("plot", run.folder, "--film", "film.gif")
    film = Image.open(poise.folder / "film.gif")
    assert film.n_frames == len(run.slices.time) > 5


def test_a_short_film(poise):
    run = poise.run("hot_bubble", "grid.cells=[8,12]", "output.interval=150")
    poise("plot", run.folder, "--film", "film.gif")
    assert Image.open(poise.folder / "film.gif").n_frames == len(run.snapshots) == 3
    assert_drawn(poise.folder / "film.gif")


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("ffmpeg"), reason="ffmpeg is not installed")
def test_a_film_of_snapshots(poise, star):
    poise("plot", star("shell").folder, "--film", "film.mp4", "--cutaway")
    frames = subprocess.check_output(
        ["ffprobe", "-v", "error", "-count_frames", "-show_entries", "stream=nb_read_frames", "-of",
         "csv=p=0", poise.folder / "film.mp4"])
    assert int(frames) == 5


@pytest.mark.long(but=lambda words: words == ["--cutaway"])
@pytest.mark.parametrize("name, words, message", [
    ("ring", ["--cutaway"], "3D"), ("box", ["--slice", "r=0.5"], "x, y, z"),
    ("box", ["--slice", "height=1"], "height=VALUE"), ("ring", ["--film", "a.avi"], ".gif"),
    ("line", ["--film", "a.gif"], "2D"), ("ring", ["--field", "vortcity"], '"vorticity"')])
def test_bad_requests(poise, star, name, words, message):
    assert message in poise("plot", star(name).folder, *words, status=2).stderr


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not installed")
@pytest.mark.parametrize("window", ["1280,800", "500,900"])
def test_the_report_opens_with_its_pictures(module_poise, repository, window):
    folder = module_poise.folder
    module_poise("compare", repository / "examples/hot_bubble.json", "--vary",
                 "wellbalance=alpha_beta,deviation", "--output", "study",
                 sets=["grid.cells=[16,24]"])
    subprocess.run(["chromium", "--headless", "--no-sandbox", "--disable-background-networking",
                    "--host-resolver-rules=MAP * ~NOTFOUND",
                    f"--user-data-dir={folder / 'browser'}",
                    f"--window-size={window}", f"--screenshot={folder / 'screen.png'}",
                    (folder / "study/report.html").as_uri()],
                   check=True, capture_output=True, timeout=120)
    assert colourful(folder / "screen.png") > 0.02
