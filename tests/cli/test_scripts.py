"""The scripts' set-up and the build, on pretend machines that lack something."""

import os
import subprocess

import pytest
from conftest import compile_library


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


def configure_error(repository, folder, option):
    result = subprocess.run(["cmake", "-S", repository, "-B", folder / "build", option],
                            capture_output=True, text=True)
    assert result.returncode != 0
    return " ".join(result.stderr.split())


@pytest.mark.long(but=lambda words: "13.2" in words)
@pytest.mark.parametrize("version, words", [
    ("12.18.1", "needs Trilinos 13.2 or later, and found 12.18.1"), ("16.1.0", "lacks NOX")])
def test_a_trilinos_that_will_not_do_is_named(tmp_path, repository, version, words):
    (tmp_path / "TrilinosConfig.cmake").write_text(
        f"set(Trilinos_VERSION {version})\nset(Trilinos_PACKAGE_LIST Tpetra Belos MueLu)\n")
    assert words in configure_error(repository, tmp_path, f"-DTrilinos_DIR={tmp_path}")


@pytest.mark.long
def test_headers_of_one_trilinos_never_get_the_libraries_of_another(tmp_path, repository):
    headers = tmp_path / "include"
    headers.mkdir()
    for name in "Tpetra_Core.hpp", "BelosTypes.hpp", "NOX.H", "MueLu.hpp", "Kokkos_Core.hpp":
        (headers / name).touch()
    (headers / "Trilinos_version.h").write_text('#define TRILINOS_VERSION_STRING "16.1.0"\n')
    assert "lacks its library nox" in configure_error(repository, tmp_path,
                                                      f"-DTRILINOS_INCLUDE_DIR={headers}")


@pytest.mark.long
def test_an_arpack_without_its_c_interface_is_named(tmp_path, repository):
    arpack = compile_library(tmp_path / "libarpack.so", "void dnaupd_(void) {}")
    assert "arpack-ng+icb" in configure_error(repository, tmp_path, f"-DARPACK_LIBRARY={arpack}")


def test_a_threaded_blas_gets_one_thread(poise):
    blas = compile_library(
        poise.folder / "libblas.so", '#include <stdio.h>\n'
        'void openblas_set_num_threads(int n) { fprintf(stderr, "threads %d;", n); }')
    assert "threads 1;" in poise("plugins", env={"LD_PRELOAD": str(blas)}).stderr
