"""An integrator, a preconditioner and physics with a field, built on an installed SDK alone."""

import csv
import json
import subprocess

import jsonschema
import numpy as np
import pytest
from conftest import EXECUTABLE, Poise
from printed import assert_drawn, numbers
from run_files import arrays, assert_close, assert_same_outputs

import poise as package

NAMES = {"integrator": "third", "preconditioner": "sweeps", "physics": "smoke"}
CELLS = "grid.cells=[12,16]"
SMOKE = {"type": "smoke", "height": 4e5, "diffusivity": 1e8}


class Outside(Poise):
    """The installed command, with the three projects on its path."""

    def start(self, *arguments, **options):
        path = ":".join(str(self.folder / name / "build") for name in NAMES.values())
        return super().start(*arguments, **{**options, "env": {"POISE_PLUGIN_PATH": path}})

    def example(self, kind):
        return self.folder / NAMES[kind] / "case.json"


@pytest.fixture(scope="module")
def outside(tmp_path_factory):
    folder = tmp_path_factory.mktemp("outside")

    def cmake(*arguments):
        done = subprocess.run(["cmake", *arguments], cwd=folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr

    cmake("--install", EXECUTABLE.parents[1], "--prefix", folder / "prefix")
    for kind, name in NAMES.items():
        Poise(folder, folder / "prefix/bin/poise")("new", kind, name)
        cmake("-S", name, "-B", f"{name}/build", "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror")
        cmake("--build", f"{name}/build")
    return Outside(folder, folder / "prefix/bin/poise")


def last_fields(run):
    return {name.removeprefix("fields/"): values
            for name, values in arrays(run.snapshots[-1]).items()}


@pytest.mark.parametrize("kind", NAMES)
def test_it_verifies_and_is_described(outside, kind):
    assert numbers("obeys all {} laws", outside("verify", f"{kind}/{NAMES[kind]}").stdout)[0] >= 5
    assert NAMES[kind] in outside("plugins", "--markdown").stdout
    validator = jsonschema.Draft7Validator(json.loads(outside("schema").stdout))
    text = outside.example(kind).read_text()
    validator.validate(json.loads(text))
    assert not validator.is_valid(json.loads(text.replace(f'"{NAMES[kind]}"', '"other"', 1)))


@pytest.mark.long(but=lambda kind: kind == "physics")
@pytest.mark.parametrize("kind", NAMES)
def test_it_runs_on_two_ranks_and_resumes_bit_for_bit(outside, kind):
    case, sets = outside.example(kind), [CELLS, "solver.tolerance=1e-8"]
    whole = outside.run(case, *sets, ranks=2)
    assert {"kind": kind, "name": NAMES[kind]}.items() <= next(
        plugin for plugin in whole.summary["plugins"] if plugin["kind"] == kind).items()

    assert whole.summary["steps"] > 3
    outside.run(case, *sets, "time.max_steps=3", output=kind, ranks=2, status=3)
    assert_same_outputs(outside.run(case, *sets, output=kind, flags=["--resume"], ranks=2), whole)

    names = ["velocity_x", "velocity_y", *(["smoke"] if kind == "physics" else [])]
    assert_close(last_fields(outside.run(case, *sets)), last_fields(whole), names, 1e-5)


@pytest.mark.parametrize("integrator, order", [("third", 3), ("esdirk23", 2)])
def test_the_integrator_shows_its_order_in_a_flow(outside, integrator, order):
    """On one grid, in steps that resolve the sound."""
    speeds = [last_fields(outside.run(
        "hot_bubble", CELLS, f"time.integrator={integrator}", "problem.amplitude=0.1", "time.end=1",
        f"time.step.dt={1 / steps}", "solver.tolerance=1e-10"))["velocity_y"]
        for steps in (32, 64, 128)]
    coarse, fine = np.linalg.norm(np.diff(speeds, axis=0), axis=(1, 2))
    assert np.log2(coarse / fine) == pytest.approx(order, abs=0.15)


def test_the_preconditioner_changes_only_the_cost(outside):
    sets = "time.step.dt=1e-4", "time.end=1e-3", "solver.tolerance=1e-9"
    own, shipped = (outside.run(outside.example("preconditioner"), *sets, choice)
                    for choice in ("solver.preconditioner.sweeps=2", "solver.preconditioner=auto"))
    assert [run.summary["preconditioner"] for run in (own, shipped)] == ["sweeps", "fft"]
    assert own.summary["solver_iterations"] > shipped.summary["solver_iterations"]
    assert_close(last_fields(own), last_fields(shipped), ["velocity_x", "velocity_y"], 1e-7)


@pytest.mark.parametrize("wall", ["reflected", "absorbed"])
def test_the_field_diffuses_between_its_walls_as_it_should(outside, wall):
    """In gas at rest, the gravest mode that the walls allow is soon all that is left."""
    rate = 1e9 * (np.pi / 1.5e6) ** 2
    run = outside.run(outside.example("physics"), "grid.cells=[4,32]", "problem.amplitude=1e-12",
                      "physics.0.diffusivity=1e9", f"walls.y={json.dumps([{'smoke': wall}] * 2)}",
                      "time.step.dt=20", "time.end=1200", "output.interval=200")
    earlier, later = (np.ptp(one["smoke"]) for one in package.Run(run.folder).snapshots[-2:])
    assert np.log(earlier / later) / 200 == pytest.approx(rate, rel=3e-3)
    total = run.history["total_smoke"]
    assert (np.ptp(total) < 1e-5 * total[0]) == (wall == "reflected")


@pytest.mark.long
def test_the_field_reaches_every_output_and_finer_cells(outside):
    case = {"problem": "hot_bubble", "physics": [SMOKE], "time": {"end": 60, "integrator": "third"},
            "output": {"probes": [[5e5, 4e5]]}}
    first = outside.run(case, CELLS)
    opened = package.Run(first.folder)
    assert opened.snapshots[-1].units["smoke"] == "1/cm^3"
    assert opened.probes["probe0_smoke"][-1] in opened.snapshots[-1]["smoke"]
    outside("plot", first.folder, "--field", "smoke")
    assert_drawn(first.folder / "plots/smoke_00001.png")

    finer = outside.run(case, "grid.cells=[18,24]", "time.end=70", flags=["--from", first.folder],
                        ranks=2)
    assert finer.history["total_smoke"][0] == pytest.approx(first.history["total_smoke"][-1],
                                                            rel=1e-12)
    message = outside.run(case, CELLS, "physics=[]", "time.end=70", output=first.folder,
                          flags=["--resume"], status=2).process.stderr
    assert "smoke" in message and "--from" in message


@pytest.mark.long
def test_each_kind_can_be_varied(outside):
    outside("compare", outside.example("preconditioner"), "--output", "study",
            "--vary", "time.integrator=third,esdirk23", "--vary", "physics=[],[smoke]",
            "--vary", "solver.preconditioner=sweeps,fft", sets=[CELLS, "time.end=1e-3"])
    with open(outside.folder / "study/comparison.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 8
    for row in rows:
        used = {plugin["name"] for plugin in
                package.Run(outside.folder / "study" / row["folder"]).summary["plugins"]}
        assert {row["time.integrator"], row["solver.preconditioner"]} <= used
        assert ("smoke" in used) == ("smoke" in row["physics"])
