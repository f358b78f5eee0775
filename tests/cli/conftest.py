"""Fixtures that run the `poise` command and read what it writes.

The command is $POISE, or else build/bin/poise.

Tests with the marker `long` are left out, unless POISE_LONG_TESTS=1: then only they run.
`long(but=lambda flux: flux == "roe")` keeps those parameter sets among the quick tests.
"""

import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from functools import cache
from inspect import signature
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).resolve().parents[2]
EXECUTABLE = Path(os.environ.get("POISE", REPOSITORY / "build/bin/poise")).resolve()
sys.path.insert(0, str(REPOSITORY / "python"))

LOCAL_MPIRUN = REPOSITORY / "scripts/local_mpirun"
#: Ranks give way while they wait, and look for no network.
LOCAL_RANKS = {"OMPI_MCA_mpi_yield_when_idle": "1", "OMPI_MCA_pml": "ob1"}
#: Once a rank has ended with a status, mpirun would give the others two seconds to follow.
NO_GRACE = {"OMPI_MCA_odls_base_sigkill_timeout": "0"}
DESELECTED = pytest.StashKey[bool]()

# Idle threads spin, and the search for an interpreter starts each one that it tries.
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
os.environ.setdefault("POISE_PYTHON", sys.executable)


def pytest_configure(config):
    config.addinivalue_line("markers", "long(but): runs only with POISE_LONG_TESTS=1")


def is_long(item):
    marker = item.get_closest_marker("long")
    if marker is None:
        return False
    quick = marker.kwargs.get("but")
    return not (quick and quick(*map(item.callspec.getparam, signature(quick).parameters)))


def pytest_collection_modifyitems(config, items):
    wanted = os.environ.get("POISE_LONG_TESTS") == "1"
    others = [item for item in items if is_long(item) != wanted]
    items[:] = [item for item in items if is_long(item) == wanted]
    config.hook.pytest_deselected(items=others)
    config.stash[DESELECTED] = bool(others)


def pytest_sessionfinish(session, exitstatus):
    """A file may have all its tests in the other suite."""
    if exitstatus == pytest.ExitCode.NO_TESTS_COLLECTED and session.config.stash[DESELECTED]:
        session.exitstatus = pytest.ExitCode.OK


def compile_library(path, source, *flags):
    """From the text of a C source."""
    subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o", path, *flags],
                   input=source, text=True, check=True)
    return path


@cache
def compiled(source):
    """The folder, which lasts as long as the tests, with the library of a source from here."""
    folder = tempfile.TemporaryDirectory()
    subprocess.run([os.environ.get("CXX", "c++"), "-std=c++20", "-shared", "-fPIC",
                    "-DPOISE_NO_CLONES", "-I", REPOSITORY / "framework/include",
                    Path(__file__).parent / source, "-o", Path(folder.name, "library.so")],
                   check=True)
    return folder


@dataclass
class Run:
    """A run's folder, and the process that wrote it."""

    folder: Path
    process: subprocess.CompletedProcess

    @property
    def summary(self):
        return json.loads((self.folder / "summary.json").read_text())

    @property
    def history(self):
        """The columns of history.csv, as lists by name."""
        with open(self.folder / "history.csv", newline="") as file:
            rows = list(csv.DictReader(file))
        return {name: [float(row[name]) for row in rows] for name in rows[0]}

    @property
    def snapshots(self):
        return sorted(self.folder.glob("snapshot_*.h5"))


class Poise:
    """The command, run in a scratch folder.

    A `case` is a dict, a problem's name or a Path. `sets` are "KEY=VALUE" strings.
    """

    def __init__(self, folder, executable=EXECUTABLE):
        self.folder = folder
        self.executable = executable
        self._count = 0

    def start(self, *arguments, sets=(), ranks=1, env=None, cwd=None, **options):
        """Starts the command and returns its Popen."""
        launcher = [LOCAL_MPIRUN, "-n", str(ranks)] if ranks > 1 else []
        words = [word for text in sets for word in ("--set", text)]
        return subprocess.Popen(
            [*launcher, str(self.executable), *map(str, arguments), *words],
            cwd=cwd or self.folder,
            env={**os.environ, "POISE_PLUGIN_PATH": "", **(LOCAL_RANKS if launcher else {}),
                 **(env or {})},
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
            encoding="utf-8", errors="replace", **options)

    def __call__(self, *arguments, status=0, timeout=600, env=None, **options):
        """Runs the command, and asserts its exit status unless `status` is None."""
        with self.start(*arguments, env={**NO_GRACE, **(env or {})}, **options) as process:
            try:
                out, err = process.communicate(timeout=timeout)
            except subprocess.TimeoutExpired:
                process.terminate()
                try:
                    process.wait(10)
                finally:
                    process.kill()
                raise
        assert status in (None, process.returncode), f"exit {process.returncode}\n{out}\n{err}"
        return subprocess.CompletedProcess(process.args, process.returncode, out, err)

    def case_file(self, case):
        if isinstance(case, Path):
            return case
        path = self._fresh("case").with_suffix(".json")
        path.write_text(json.dumps({"problem": case} if isinstance(case, str) else case))
        return path

    def check(self, case, *sets, **options):
        """The resolved case."""
        return json.loads(self("check", self.case_file(case), sets=sets, **options).stdout)

    def refusal(self, case, *sets, **options):
        """The message with which `check` refuses a case."""
        return self("check", self.case_file(case), sets=sets, status=2, **options).stderr

    def run(self, case, *sets, output=None, flags=(), **options):
        """Runs a case into `output`, or into a new folder. Also takes `ranks` and `status`."""
        folder = self.folder / (output or self._fresh("run"))
        arguments = ["run", self.case_file(case), "--output", folder, *flags]
        return Run(folder, self(*arguments, sets=sets, **options))

    def build(self, source):
        """Compiles a plugin from this folder, and returns the environment that finds it."""
        library = self.folder / Path(source).with_suffix(".so").name
        shutil.copy(Path(compiled(source).name, "library.so"), library)
        return {"POISE_PLUGIN_PATH": str(self.folder)}

    def _fresh(self, stem):
        self._count += 1
        return self.folder / f"{stem}_{self._count}"


@pytest.fixture
def poise(tmp_path):
    return Poise(tmp_path)


@pytest.fixture(scope="module")
def module_poise(tmp_path_factory):
    """For runs that several tests of a module share."""
    return Poise(tmp_path_factory.mktemp("poise"))


@pytest.fixture(scope="session")
def repository():
    return REPOSITORY
