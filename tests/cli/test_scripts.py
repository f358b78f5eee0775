"""The scripts' set-up and the build, on pretend machines that lack something."""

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


@pytest.mark.parametrize("compiler, version", [("GNU", "10.3.0"), ("Clang", "13.0.1")])
def test_an_old_compiler_is_named_at_configure_time(tmp_path, repository, compiler, version):
    pretence = tmp_path / "old.cmake"
    pretence.write_text(f"set(CMAKE_CXX_COMPILER_ID {compiler})\n"
                        f"set(CMAKE_CXX_COMPILER_VERSION {version})\n")
    result = subprocess.run(["cmake", "-S", repository, "-B", tmp_path / "build",
                             f"-DCMAKE_PROJECT_Poise_INCLUDE={pretence}"],
                            capture_output=True, text=True)
    message = " ".join(result.stderr.split())
    assert result.returncode != 0 and f"or later, and found {version}" in message


def test_an_old_library_is_named_at_configure_time(tmp_path, repository):
    (tmp_path / "TrilinosConfig.cmake").write_text("set(Trilinos_VERSION 12.18.1)\n")
    result = subprocess.run(["cmake", "-S", repository, "-B", tmp_path / "build",
                             f"-DTrilinos_DIR={tmp_path}"], capture_output=True, text=True)
    assert result.returncode != 0
    assert "needs Trilinos 13.2 or later, and found 12.18.1" in " ".join(result.stderr.split())
