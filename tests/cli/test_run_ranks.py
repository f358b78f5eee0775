"""The files of a run do not depend on the number of ranks."""

import subprocess

import numpy as np
import pytest
from run_files import BUBBLE, arrays, assert_close, assert_same_outputs, attribute

MOTION = ["fields/velocity_x", "fields/density_deviation"]


def shell(grid, cells):
    return {"problem": {"type": "shell_convection", "noise": 1e-4},
            "grid": {"type": grid, "cells": cells}, "time": {"end": 0.3}}


@pytest.mark.long(but=lambda case: case is BUBBLE or case["grid"].get("type") == "cubed_sphere")
@pytest.mark.parametrize("case, ranks", [
    ({"problem": "shock_tube", "grid": {"cells": [17]}}, 3), (BUBBLE, 4),
    ({"problem": "hot_bubble", "grid": {"cells": [6, 7, 9]}, "time": {"end": 10}}, 4),
    (shell("polar", [11, 12]), 3), (shell("spherical", [9, 5, 7]), 4),
    (shell("cubed_sphere", [13, 11]), 2)],
    ids=["line", "box", "box_3d", "polar", "spherical", "cubed_sphere"])
def test_ranks_agree(poise, case, ranks):
    serial, parallel = poise.run(case), poise.run(case, ranks=ranks)
    assert parallel.summary["ranks"] == ranks
    assert parallel.process.stderr.count("Finished") == 1
    assert {path.name for path in parallel.folder.iterdir()} == {
        path.name for path in serial.folder.iterdir()}
    np.testing.assert_equal(arrays(parallel.snapshots[0]), arrays(serial.snapshots[0]))
    assert_close(arrays(parallel.snapshots[-1]), arrays(serial.snapshots[-1]), MOTION, 1e-4)
    assert_close(parallel.history, serial.history,
                 ["mass", "mach_rms", "entropy_dev_min", "density_fluct_max"], 1e-4)
    assert_close(arrays(parallel.folder / "profiles.h5"), arrays(serial.folder / "profiles.h5"),
                 ["area", "profiles/density", "profiles/velocity_vertical_rms"], 1e-4)
    for name in ("brunt_vaisala_time", "sound_crossing_time"):
        assert parallel.summary["results"][name] == pytest.approx(serial.summary["results"][name])


def test_resumes_on_any_number_of_ranks(poise):
    reference = poise.run(BUBBLE, ranks=2)
    poise.run(BUBBLE, "time.max_steps=9", output="same", ranks=2, status=3)
    assert_same_outputs(poise.run(BUBBLE, output="same", flags=["--resume"], ranks=2), reference)

    poise.run(BUBBLE, "time.max_steps=9", output="other", ranks=3, status=3)
    run = poise.run(BUBBLE, output="other", flags=["--resume"])
    assert_close(arrays(run.snapshots[-1]), arrays(reference.snapshots[-1]), MOTION, 1e-4)
    found, expected = (np.loadtxt(one.folder / "probes.csv", delimiter=",", skiprows=1).T
                       for one in (run, reference))
    assert_close(found, expected, range(len(expected)), 1e-4)


def test_too_many_ranks_are_refused_once(poise):
    run = poise.run({"problem": "shock_tube", "grid": {"cells": [2]}}, ranks=3, status=2)
    assert run.process.stderr.count("fewer ranks") == 1
    assert "2 cells cannot be shared among 3 ranks" in run.process.stderr
    assert not run.folder.exists()


def test_a_rank_may_have_a_single_cell(poise):
    sets = ("atmosphere", "grid.cells=[7]", "problem.noise=1e-2", "time.end=5",
            "solver.tolerance=1e-9")
    one, four = (poise.run(*sets, ranks=ranks).summary["final"] for ranks in (1, 4))
    assert four["mach_max"] == pytest.approx(one["mach_max"], rel=1e-5)


@pytest.fixture(params=["romio321", "ompio"])
def io_layer(request):
    """The environment that picks one of Open MPI's two ways to write."""
    if request.param not in subprocess.getoutput("ompi_info"):
        pytest.skip(f"this MPI has no {request.param}")
    return {"OMPI_MCA_io": request.param}


@pytest.mark.long(but=lambda folder: ":" in folder)
@pytest.mark.parametrize("folder", ["run at 12:30", "a" * 240])
def test_any_folder_name_suits_parallel_output(poise, io_layer, folder):
    run = poise.run("hot_bubble", "grid.cells=[8,12]", "time.end=10", output=folder, ranks=2,
                    env=io_layer)
    assert [attribute(path, "time") for path in run.snapshots] == [0, 10]
    last = arrays(run.snapshots[-1])
    assert np.vdot(last["fields/density"], last["grid/volume"]) == pytest.approx(
        run.history["mass"][-1], rel=1e-13)


@pytest.mark.long(but=lambda io_layer: io_layer == "ompio")
def test_a_disk_that_fills_during_a_collective_write_ends_the_job(poise, io_layer):
    case = {"problem": "hot_bubble", "grid": {"cells": [13, 14]}, "time": {"max_steps": 2}}
    options = {"output": "run", "flags": ["--resume"], "ranks": 2, "timeout": 60}
    poise.build("broken/full_disk.cpp")
    disk = {**io_layer, "LD_PRELOAD": str(poise.folder / "full_disk.so"),
            "FULL_FOR_BYTES": str(13 * 7 * 8)}
    folder = poise.run(case, env={**disk, "FULL_ON_RANK": "none"}, status=3, **options).folder
    checkpoint = (folder / "checkpoint.h5").read_bytes()
    run = poise.run(case, env={**disk, "FULL_ON_RANK": "0"}, status=1, **options)
    assert "cannot write" in run.process.stderr
    assert (folder / "checkpoint.h5").read_bytes() == checkpoint
    assert poise.run(case, status=3, **options).summary["steps"] == 4
