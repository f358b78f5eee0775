"""A plugin's fields, together with each of the engine's grids and features."""

import json
import re

import numpy as np
import pytest
from conftest import REPOSITORY
from run_files import arrays, assert_close, assert_same_outputs

NOISE = "problem.noise=1e-5", "time.step.dt=300"
CASES = {
    "column": ("shock_tube", "grid.cells=[32]", "time.step.dt=1e-3"),
    "walls": ("hot_bubble_3d", "grid.cells=[7,7,10]", "boundaries.x=wall", "time.step.dt=5"),
    "drift": ("star", "grid.cells=[16,24]", *NOISE, "background_drift=1e-12", "time.max_steps=24"),
    "shell": ("star_3d", "grid.cells=[12,8,16]", *NOISE, "output.budgets=true"),
    "wedge": ("star", "grid.type=spherical", "grid.cells=[12,6,6]", *NOISE),
    "burning": ("burning_core", "grid.cells=[16,16]", *NOISE),
    "cubed": ("shell_convection", "grid.cells=[14,14]", "problem.noise=1e-4", "time.step.dt=4"),
    "schur": ("shell_convection", "grid.cells=[14,14]", "problem.noise=1e-4", "time.step.dt=2",
              "solver.preconditioner=schur"),
    "viscous": ("rayleigh_benard", "grid.cells=[12,8]", "time.step.dt=1"),
    "disk": ("keplerian_disk", "grid.cells=[9,32]", "time.step.dt=0.01"),
}


@pytest.mark.long(but=lambda name, stiff: name == "shell" and stiff == "true")
@pytest.mark.parametrize("stiff", ["false", "true"])
@pytest.mark.parametrize("name", CASES)
def test_fields_that_only_ride_change_nothing_and_resume(poise, name, stiff):
    example, *sets = CASES[name]
    case = REPOSITORY / f"examples/{example}.json"
    sets = ["time.max_steps=4", "solver.tolerance=1e-7", "output.history_steps=1", *sets]
    plain = poise.run(case, *sets, status=3)
    options = {"env": poise.build("plugins/passenger.cpp"), "status": 3,
               "ranks": 2 if stiff == "true" or name == "shell" else 1}
    sets += ["physics=[passenger]", f"physics.0.stiff={stiff}"]
    whole = poise.run(case, *sets, **options)
    first, last = arrays(whole.snapshots[0]), arrays(whole.snapshots[-1])
    assert_close(last, arrays(plain.snapshots[-1]), ["fields/mach"], 1e-4)
    assert not np.array_equal(last["fields/arrow_x"], first["fields/arrow_x"])
    if name not in ("column", "disk"):  # These are open.
        totals = [np.sum(one["fields/load"] * one["grid/volume"]) for one in (first, last)]
        assert totals[1] == pytest.approx(totals[0], rel=1e-7)

    for steps in 2, whole.summary["steps"] - 2:
        resumed = poise.run(case, *sets, f"time.max_steps={steps}", output="parts",
                            flags=["--resume"], **options)
    assert_same_outputs(resumed, whole)


def test_stability_names_the_fields_that_it_leaves_out(poise):
    def analyse(*sets):
        done = poise("stability", poise.case_file("atmosphere"), "--json",
                     sets=["grid.cells=[8,8]", *sets], env=poise.build("plugins/passenger.cpp"))
        return json.loads(done.stdout)["growth_rate"], done.stderr

    growth, quiet = analyse()
    assert growth > 1e-5 and quiet == ""
    for stiff in "true", "false":
        found, said = analyse("physics=[passenger]", f"physics.0.stiff={stiff}")
        assert found == pytest.approx(growth, rel=1e-6)
        assert said == "" if stiff == "true" else re.search("physics/passenger .*load, arrow", said)


@pytest.mark.parametrize("name", ["density", "arrow_x", "a b", ""])
def test_a_field_needs_a_name_of_its_own(poise, name):
    case = {"problem": "hot_bubble", "physics": [{"type": "passenger", "name": name}]}
    message = poise.refusal(case, "grid.cells=[8,8]", env=poise.build("plugins/passenger.cpp"))
    assert "physics/passenger" in message and f'"{name.removesuffix("_x")}' in message
