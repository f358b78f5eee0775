"""The scripts' set-up, on a pretend machine that lacks FFTW."""

import os
import subprocess

import pytest


@pytest.fixture
def set_up(tmp_path, repository):
    def run(user_id):
        tools = {
            "id": f"echo {user_id}",
            "dpkg-query": 'case "$*" in *fftw*) exit 1;; esac; echo installed',
            "apt-get": 'echo "called apt-get $*"',
            "sudo": 'echo "called sudo $*"',
        }
        for name, body in tools.items():
            (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
            (tmp_path / name).chmod(0o755)
        return subprocess.run(
            ["bash", "-euc", "source scripts/setup.sh; require_packages build plot"],
            cwd=repository, env={"PATH": f"{tmp_path}:{os.environ['PATH']}"},
            stdin=subprocess.DEVNULL, capture_output=True, text=True)
    return run


def test_root_gets_the_missing_packages(set_up):
    result = set_up(user_id=0)
    assert result.returncode == 0
    assert result.stderr.splitlines() == [
        "called apt-get update", "called apt-get install -y --no-install-recommends libfftw3-dev"]


def test_a_user_who_cannot_be_asked_gets_the_line_to_run(set_up):
    result = set_up(user_id=1000)
    assert result.returncode == 1 and "called" not in result.stderr
    assert "apt-get install --no-install-recommends libfftw3-dev\n" in result.stderr
