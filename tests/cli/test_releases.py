"""The two promises: what was written for a release, or by it, keeps working."""

import functools
import json
import shutil
import subprocess
from collections import Counter

import numpy as np
import pytest
from conftest import EXECUTABLE, REPOSITORY
from run_files import arrays

import poise as package

RELEASES = REPOSITORY / "tests/releases"
PLUGINS = [(path.parents[1].name, path.stem.removeprefix("old_"))
           for path in sorted(RELEASES.glob("*/plugins/old_*.cpp"))]
RUNS = [f"{path.parents[2].name}/runs/{path.parent.name}"
        for path in sorted(RELEASES.glob("*/runs/*/checkpoint.h5"))]
COUNTERS = "rhs_evaluations", "solver_iterations"


@pytest.fixture(scope="module")
def old_plugins(tmp_path_factory):
    """The environment that finds a release's plugins, built by their own project."""
    @functools.cache
    def built(release):
        build = tmp_path_factory.mktemp("old_plugins")
        for command in (["-S", RELEASES / release / "plugins", "-B", build,
                         f"-DCMAKE_PREFIX_PATH={EXECUTABLE.parents[1]}", "-DCMAKE_BUILD_TYPE=None",
                         "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror"], ["--build", build]):
            result = subprocess.run(["cmake", *command], capture_output=True, text=True)
            assert result.returncode == 0, result.stdout + result.stderr
        return {"POISE_PLUGIN_PATH": str(build)}
    return built


def test_each_release_has_its_plugins_and_runs():
    assert Counter(release for release, _ in PLUGINS) == {"1.0": 7, "1.1": 9, "1.2": 12}
    assert Counter(run[:3] for run in RUNS) == {"1.0": 3, "1.1": 5, "1.2": 4}


@pytest.mark.long
@pytest.mark.parametrize("release, kind", PLUGINS)
def test_an_old_plugin_builds_verifies_and_runs(poise, old_plugins, release, kind):
    found = old_plugins(release)
    poise("verify", f"{kind}/old_{kind}", env=found)
    run = poise.run(RELEASES / release / f"plugins/old_{kind}.json", "time.max_steps=3",
                    status=None, env=found)
    assert run.summary["status"] != "failed" and run.history["mach_max"][-1] > 0
    assert f"old_{kind}" in [plugin["name"] for plugin in run.summary["plugins"]]


@pytest.fixture
def runs(poise):
    return shutil.copytree(RELEASES, poise.folder / "releases")


@pytest.mark.parametrize("name", RUNS)
def test_an_old_run_opens_whole(runs, name):
    run = package.Run(runs / name)
    assert run.history["step"][-1] == run.summary["steps"]
    for opened, path, group in [(run.profiles, run.folder / "profiles.h5", "profiles/"),
                                (run.snapshots[-1], run.snapshot_paths[-1], "fields/")]:
        stored = {key.removeprefix(group): values for key, values in arrays(path).items()
                  if key.startswith(group)}
        assert len(stored) > 8
        np.testing.assert_equal({key: opened[key] for key in stored}, stored)


@pytest.mark.long
@pytest.mark.parametrize("name, pictures", [("1.0/runs/star", 4), ("1.1/runs/analyses", 8)])
def test_an_old_run_is_drawn(poise, runs, name, pictures):
    poise("plot", runs / name)
    assert len(list((runs / name / "plots").glob("*.png"))) >= pictures


@pytest.mark.long(but=lambda resolved: not resolved)
@pytest.mark.parametrize("resolved", [False, True])
@pytest.mark.parametrize("name", RUNS)
def test_an_old_run_resumes_as_it_began(poise, runs, name, resolved):
    """In two parts, so that the second starts from a checkpoint of today's."""
    folder = runs / name
    case = folder / "case.json" if resolved else folder.with_suffix(".json")
    began = json.loads((folder / "case.json").read_text())
    moved = resolved and "file" in began["problem"]
    sets = [f"problem.file={folder.parent / 'model.csv'}"] if moved else []
    before = {path.name: arrays(path) for path in folder.glob("*.h5")
              if path.name != "checkpoint.h5" and not path.name.startswith("snapshot")}
    for steps, status in (2, 3), (1000, 0):
        run = poise.run(case, *sets, f"time.max_steps={steps}", output=folder,
                        flags=["--resume"], status=status)

    now = json.loads((folder / "case.json").read_text())
    for key in "wellbalance", "buoyancy_floor", "reconstruction", "flux":
        assert now[key] == began[key]
    assert now["solver"] == {"eos_tolerance": 1e-6, "burn_tolerance": 1e-4, **began["solver"]}
    assert now["time"]["integrator"] == began["time"]["integrator"]
    for column, value in json.loads(folder.with_suffix(".final.json").read_text()).items():
        if column not in COUNTERS:
            assert run.summary["final"][column] == pytest.approx(value, rel=1e-6), column
    for file, old in before.items():
        after = arrays(folder / file)
        for key in [key for key in old if "/" in key]:
            np.testing.assert_equal(after[key][:1], old[key][:1], f"{file}: {key}")


def test_a_study_keeps_an_old_run(poise, runs):
    study = poise.folder / "study"
    runs /= "1.0/runs"
    shutil.copytree(runs / "shell_convection", study / "seed=1")
    began = (study / "seed=1/snapshot_00000.h5").read_bytes()
    poise("compare", runs / "shell_convection.json", "--vary", "seed=1,2", "--output", study,
          sets=["time.max_steps=14"], status=3)
    assert (study / "seed=1/snapshot_00000.h5").read_bytes() == began
    methods = [package.Run(study / f"seed={n}").case["wellbalance"]["type"] for n in (1, 2)]
    assert methods == ["deviation", "energy_stable"]
