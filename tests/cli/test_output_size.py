"""A run knows how much it will write, before it starts."""

import re

import pytest
from printed import numbers
from stellar_models import EXAMPLES

BUBBLE = EXAMPLES / "hot_bubble.json"


@pytest.mark.parametrize("sets", [
    ["output.interval=70", "time.step.dt=2"],
    ["grid.cells=[12,12,18]", "time.end=5", "time.step.dt=1"],
    ["grid.cells=[32,48]", "time.step.dt=2", "output.slices.steps=1", "output.waves=true",
     "output.budgets=true", "output.profile_steps=2"]])
def test_the_estimate_is_what_gets_written(poise, sets):
    sets = ["grid.cells=[48,72]", *sets]
    said = poise("check", BUBBLE, "--size", sets=sets).stderr
    count, size, unit = re.search(r"(\d+) snapshots .* about (\S+) (kB|MB)", said).groups()
    run = poise.run(BUBBLE, *sets)
    assert len(run.snapshots) == int(count)
    written = sum(path.stat().st_size for path in run.folder.iterdir())
    assert float(size) * {"kB": 1e3, "MB": 1e6}[unit] == pytest.approx(written, rel=0.1)


def test_thousands_of_snapshots_get_a_warning(poise):
    assert poise("check", BUBBLE, sets=["problem.amplitude=1e-11"]).stderr == ""
    warning = poise("check", BUBBLE, sets=["problem.amplitude=1e-11", "output.interval=100"]).stderr
    assert "30001 snapshots" in warning and "output.interval" in warning
    assert numbers("time.end at {} s.* than {} s", warning) == pytest.approx([3e6, 100])


def test_a_run_that_cannot_fit_is_refused(poise):
    run = poise.run(BUBBLE, "output.interval=1e-10", status=2)
    assert "has room for" in run.process.stderr and not run.folder.exists()
    assert numbers("write {} snapshots", run.process.stderr) == [300 / 1e-10 + 1]


def test_so_is_one_whose_slices_cannot(poise):
    sets = ["grid.cells=[48,72]", "time.step.dt=1e-9", "output.slices.steps=1",
            "output.history_steps=1000000000", "output.profile_steps=1000000000"]
    assert "has room for" in poise.run(BUBBLE, *sets, status=2).process.stderr
    assert "has room for" in poise("check", BUBBLE, "--output", "a", sets=sets, status=2).stderr
