"""What a plugin's author does, from a prefix that was installed and then moved."""

import json
import os
import re
import subprocess
import sys

import pytest
from conftest import EXECUTABLE, REPOSITORY, Poise
from printed import assert_drawn

#: The tutorial makes a flux, and test_outside_plugins.py the other kinds.
KINDS = ["analysis", "eos", "grid", "network", "problem", "reconstruction", "source", "wellbalance"]


def call(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    call("cmake", "--install", EXECUTABLE.parents[1], "--prefix", folder / "first")
    return (folder / "first").rename(folder / "déplacé ici")


@pytest.fixture
def installed(prefix, tmp_path):
    return Poise(tmp_path, prefix / "bin/poise")


def test_the_prefix_stands_alone(prefix, installed):
    assert not [path for path in prefix.rglob("*") if path.is_symlink()]
    for path in (prefix / "lib/cmake").rglob("*.cmake"):
        assert str(REPOSITORY) not in path.read_text()
    for plugin in json.loads(installed("plugins", "--json").stdout):
        assert plugin["library"].startswith(str(prefix))
    installed.run("hot_bubble", "grid.cells=[8,12]", "time.end=5", "solver.preconditioner=schur")
    installed("eos", "helmholtz", "--rho", "1", "--T", "1e7", "--abar", "4", "--zbar", "2")
    run = installed.run(prefix / "share/poise/examples/hot_bubble.json", "grid.cells=[16,24]")
    # With no interpreter named, the command finds one itself.
    installed("plot", run.folder, "--field", "mach", env={"POISE_PYTHON": ""})
    assert_drawn(run.folder / "plots/mach_00001.png")


@pytest.mark.long(but=lambda kind: kind == "source")
@pytest.mark.parametrize("kind", KINDS)
def test_a_new_project_builds_verifies_and_runs(installed, kind):
    installed("new", kind, "first_try", "--output", "my project")
    project = installed.folder / "my project"
    call("cmake", "-B", "build", "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror", cwd=project)
    assert "-O3" in call("cmake", "--build", "build", "--verbose", cwd=project)
    found = {"POISE_PLUGIN_PATH": str(project / "build")}
    installed("verify", f"{kind}/first_try", env=found)
    run = installed.run(project / "case.json", env=found)
    assert run.summary["status"] == "finished" and run.history["mach_max"][-1] > 0
    assert "first_try" in (run.folder / "case.json").read_text()
    assert "first_try" in [plugin["name"] for plugin in run.summary["plugins"]]


@pytest.mark.long
def test_the_tutorial(prefix, tmp_path):
    """Runs the page's commands, which make, change and build a flux."""
    page = (REPOSITORY / "docs/plugins.md").read_text(encoding="utf-8")
    script = "\n".join(re.findall(r"```sh\n(.*?)```", page, re.DOTALL))
    environment = {**os.environ, "PATH": f"{prefix}/bin:{os.environ['PATH']}"}
    call("bash", "-ec", script, cwd=tmp_path, env=environment)
    (code,) = re.findall(r"```cpp\n(.*?)```", page, re.DOTALL)
    assert code == (tmp_path / "my_flux/my_flux.cpp").read_text()
    assert json.loads((tmp_path / "my_flux/run/summary.json").read_text())["status"] == "finished"


def follow_the_first_hour(executable, share, folder):
    """Each run has a quarter of the page's cells along each axis, and is otherwise as typed."""
    page = (REPOSITORY / "docs/tutorial.md").read_text(encoding="utf-8")
    script = "".join(re.findall(r"```sh\n(.*?)```", page, re.DOTALL))
    script = re.sub(r"\[\d+(, ?\d+)+\]", lambda cells: json.dumps(
        [n // 4 for n in json.loads(cells[0])], separators=",:"), script)
    (folder / "examples").symlink_to(share / "examples")
    environment = {**os.environ, "PATH": f"{executable.parent}:{os.environ['PATH']}",
                   "PYTHONPATH": str(share / "python")}
    call("bash", "-ec", script, cwd=folder, env=environment)
    code = "".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL))
    printed = call(sys.executable, "-B", "-c", code, cwd=folder, env=environment)
    assert "nan" not in printed and "Edelmann" in printed
    for picture in re.findall(r"`(\w+/plots/\w+\.png|\w+\.gif)`", page):
        assert_drawn(folder / "first_hour" / picture)


@pytest.mark.long
def test_the_first_hour(prefix, tmp_path):
    follow_the_first_hour(prefix / "bin/poise", prefix / "share/poise", tmp_path)


@pytest.mark.skipif("POISE_TEST_PACKAGE" not in os.environ, reason="slow; .ci/run runs it")
def test_the_debian_package(tmp_path):
    call("cpack", "--config", EXECUTABLE.parents[1] / "CPackConfig.cmake", "-B", tmp_path,
         "-D", "CPACK_DEBIAN_COMPRESSION_TYPE=zstd")
    (package,) = tmp_path.glob("poise_*.deb")
    needs = call("dpkg-deb", "--field", package, "Depends")
    for name in ("libtrilinos-nox", "libhdf5-openmpi", "libfftw3", "openmpi-bin"):
        assert name in needs
    call("dpkg-deb", "--extract", package, tmp_path / "root")
    follow_the_first_hour(tmp_path / "root/usr/bin/poise", tmp_path / "root/usr/share/poise",
                          tmp_path)
