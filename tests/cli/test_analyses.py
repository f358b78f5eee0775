"""The keys and files of analyses: slices, small snapshots, restarts and bad input."""

import h5py
import numpy as np
import pytest
from printed import assert_drawn
from run_files import arrays, assert_same_outputs

import poise as package

ALL = {"problem": "code_comparison", "grid": {"cells": [10, 8, 12]}, "time": {"end": 60},
       "output": {"budgets": 3, "spectra": {"heights": [1.2, 2.5], "interval": 7}, "waves": [2.5],
                  "slices": {"heights": [1.3], "planes": ["x=0.25"], "steps": 4},
                  "interval": 20, "profile_interval": 5, "precision": "single",
                  "fields": ["velocity_vertical", "entropy_deviation"]}}


@pytest.fixture(scope="module")
def whole(module_poise):
    return module_poise.run(ALL)


def test_slices_and_small_snapshots_hold_the_fields(poise, whole):
    sets = "output.precision=double", "output.fields=[]", "output.slices.interval=20"
    full = package.Run(poise.run(ALL, *sets, ranks=2).folder)
    small, last = package.Run(whole.folder).snapshots[-1], full.snapshots[-1]
    assert sorted(small) == sorted(ALL["output"]["fields"])
    assert small.path.stat().st_size < last.path.stat().st_size / 6
    with h5py.File(small.path) as file:
        assert file["fields/entropy_deviation"].dtype == np.float32
    np.testing.assert_array_equal(small.grid["nodes"], last.grid["nodes"])
    speed = last["velocity_z"]
    np.testing.assert_allclose(small["velocity_vertical"], speed, atol=1e-2 * speed.max())
    assert list(full.slices.time) == [0, 20, 40, 60]
    for group, cells in ("slice0", np.s_[..., 2]), ("slice1", 1):
        np.testing.assert_array_equal(full.slices[f"{group}/velocity_vertical"][-1],
                                      speed[cells].astype(np.float32))
    assert full.slices["slice1/nodes"][..., 2] == pytest.approx(1.25)
    assert list(full.profiles.time) == list(range(0, 61, 5))


def test_all_of_it_resumes_bit_for_bit(poise, whole):
    for steps, flags in (7, []), (6, ["--resume"]):
        poise.run(ALL, f"time.max_steps={steps}", output="parts", flags=flags, status=3)
    assert_same_outputs(poise.run(ALL, output="parts", flags=["--resume"]), whole)


@pytest.fixture(scope="module")
def bare(module_poise):
    off = [f"output.{name}=false"
           for name in ("budgets", "spectra", "waves", "slices", "boundaries", "layer_means")]
    return module_poise.run(ALL, *off)


def test_analyses_do_not_change_the_run(poise, whole, bare):
    np.testing.assert_equal(arrays(bare.snapshots[-1]), arrays(whole.snapshots[-1]))
    assert bare.summary["rhs_evaluations"] == whole.summary["rhs_evaluations"]
    assert poise.check(bare.folder / "case.json")["output"]["layer_means"] is False


@pytest.mark.long
def test_a_run_without_analyses_is_drawn(poise, bare):
    paths = poise("plot", bare.folder).stdout.splitlines()
    assert sorted(paths) == sorted(map(str, bare.folder.glob("plots/*")))
    assert_drawn(bare.folder / "plots/history.png")


def test_a_resume_may_switch_them_and_loses_nothing(poise):
    def resume(*sets, status=3):
        return poise.run(ALL, "time.max_steps=13", *sets, output="run", flags=["--resume"],
                         status=status)

    before = arrays(resume().folder / "spectra.h5")
    assert "spectra.h5 was begun with another /height" in resume(
        "output.spectra=[1.6,2.5]", status=2).process.stderr
    assert "slices.h5" in resume("output.slices.planes=[]", status=2).process.stderr
    resume("output.spectra=false", "output.budgets=false", "output.fields=[density]",
           "time.max_steps=4")
    run = package.Run(resume("time.max_steps=1000", status=0).folder)
    after = run.spectra["kinetic_energy"]
    np.testing.assert_array_equal(after[:len(before["time"])], before["kinetic_energy"])
    known = np.isfinite(run.profiles.budgets["heat"]["change"][:, 0])
    assert known[1] and known[-1] and not known[1:].all(), known
    series = (run.folder / "run.xdmf").read_text()
    assert series.count("<Attribute") == sum(map(len, run.snapshots))
    poise.run("hot_bubble", "grid.cells=[4,6]", "time.end=1", output="run", flags=["--overwrite"])
    assert not {"spectra.h5", "grid.h5"} & {path.name for path in run.folder.iterdir()}


def test_short_forms_merge(poise):
    case = {"problem": "code_comparison", "grid": {"cells": [4, 8]}, "output": {"spectra": [1.5]}}
    output = poise.check(case, "output.spectra.steps=5", "output.boundaries=true")["output"]
    assert (output["spectra"]["heights"], output["spectra"]["steps"]) == ([1.5], 5)
    assert output["boundaries"]["marker"] == "light"
    assert "spectra" not in poise.check(case, "output.spectra=[]")["output"]


@pytest.mark.parametrize("setting, words", [
    ("output.spectra=[7]", "has 7, but the grid reaches from 1 to 3"),
    ("output.spektra=true", '"spectra"'),
    ("output.slices.planes=[phi=0.5]", "axes x, y"), ("output.slices.fields=[rho]", "density"),
    ("output.fields=[speed]", "output.fields"), ("output.boundaries=oxygen", "heavy, light"),
    ("output.layer_means=3", "true or false"), ("output.budgets=0", "output.budgets.steps"),
    ("species=[{name:a,mu:2,charge:1}]", "mu is given")])
def test_bad_input(poise, setting, words):
    assert words in poise.refusal("code_comparison", "grid.cells=[4,8]", setting)


def test_fluids_have_their_own_mu(poise):
    fluids = [{"name": "a", "mu": 2, "below": 1, "height": 0.5},
              {"name": "b", "mu": 5, "above": 1, "height": 0.5}]
    run = poise.run({"problem": "uniform_flow", "grid": {"cells": [4]}, "time": {"end": 0},
                     "eos": {"type": "fluids", "gas_constant": 1}, "species": fluids})
    first = package.Run(run.folder).snapshots[0]
    mu = first["temperature"] * first["density"] / first["pressure"]
    assert mu == pytest.approx([2, 2, 5, 5])


def test_a_run_says_what_to_cite(poise, repository):
    run = poise.run(repository / "examples/burning_core.json", "grid.cells=[16,4]", "time.end=0")
    cited = {(entry["for"], entry["cite"].split(" (")[0]) for entry in run.summary["references"]}
    assert {("Poise", "Edelmann et al."), ("flux/ausm_up", "Liou"),
            ("eos/helmholtz", "Timmes and Swesty"),
            ("network/hydrogen", "Adelberger et al.")} <= cited
    assert any("burning_core.csv" in work for _, work in cited)
