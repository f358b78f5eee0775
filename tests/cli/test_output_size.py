"""A run knows how much it will write, before it starts."""

import re

import pytest
from printed import numbers
from stellar_models import EXAMPLES

BUBBLE = EXAMPLES / "hot_bubble.json"


@pytest.mark.parametrize("sets", [["output.interval=70"], ["grid.cells=[12,12,18]", "time.end=5"]])
def test_the_estimate_is_what_gets_written(poise, sets):
    sets = ["grid.cells=[48,72]", *sets]
    said = poise("check", BUBBLE, "--size", sets=sets).stderr
    count, size, unit = re.search(r"(\d+) snapshots .* about (\S+) (kB|MB)", said).groups()
    run = poise.run(BUBBLE, *sets)
    assert len(run.snapshots) == int(count)
    written = sum(path.stat().st_size for path in [*run.snapshots, run.folder / "checkpoint.h5"])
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
