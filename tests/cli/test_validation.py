"""The validation suite still runs, and fails runs that have hardly begun."""

import os
import subprocess
import sys

import pytest
from printed import numbers


@pytest.fixture
def trial(poise, repository):
    def run(*names):
        process = subprocess.run(
            [sys.executable, "-B", repository / "validation/suite.py", "--trial", "--jobs=1",
             "--poise", poise.executable, "--output", poise.folder, *names,
             "--model", repository / "examples/star_model.csv"], capture_output=True, text=True,
            env={**os.environ, "PYTHONPATH": repository / "python"})
        assert process.returncode == 1
        assert numbers("{} figures are not as expected", process.stderr) == [
            process.stdout.count("| FAILED |")]
        return process.stdout
    return run


def test_a_trial_of_one_experiment(trial):
    assert "| ok |" in trial("disk")


@pytest.mark.long
def test_a_trial_of_the_suite(trial, tmp_path):
    table = trial("bubble", "atmospheres", "disk", "fine_disk", "star", "boosted_star",
                  "whole_star", "dynamo")
    assert "| bubble, deviation: height | 1.83" in table
    assert "| star, unheated: largest Mach | 0 | 0 to 1e-10 | ok |" in table
    assert "| star: exponent of the speed | nan |" in table
    assert len(list(tmp_path.glob("*.png"))) == 8
