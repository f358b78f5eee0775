"""The benchmarks still run. Their figures are not judged here."""

import re
import subprocess
import sys

import pytest
from printed import assert_drawn, numbers


@pytest.fixture
def trial(poise, repository):
    return lambda *names: subprocess.run(
        [sys.executable, "-B", repository / "benchmarks/benchmark.py", "--trial", "--repeats=1",
         "--build", poise.executable.parents[1], "--output", poise.folder,
         "--model", repository / "examples/star_model.csv",
         "--against", poise.executable.parents[1], *names],
        stdout=subprocess.PIPE, text=True, check=True).stdout


def test_a_trial_of_one_benchmark(trial):
    rows = trial("explicit").splitlines()[2:]
    assert [numbers(r"explicit stage, \({},.* {} ns a cell", row)[0] for row in rows] == [128, 64]


@pytest.mark.long
def test_a_trial_of_the_benchmarks(trial, tmp_path):
    table = trial()
    for words in ("An explicit stage", "Two ranks", "cubed sphere", "`preconditioner`", "`saha`",
                  "whole sphere", "`fifth_order`", "burning core", "viscous", "other build"):
        assert words in table
    for row in table.splitlines()[2:]:
        assert re.fullmatch(r"\| .+ \| .*\d.* \|", row), row
    assert_drawn(tmp_path / "time_to_solution.png")
