"""The house as docs/architecture.md draws it. The build keeps its libraries in their order."""

import json
import re
import shlex
import subprocess

import pytest
from conftest import EXECUTABLE, REPOSITORY

BUILD = EXECUTABLE.parents[1]
#: Names of plugins that are also words for something else: a key of the case, and a plain word.
WORDS = {"boundaries", "none"}


def sources(*folders):
    return sorted(path for folder in folders for path in (REPOSITORY / folder).rglob("*.?pp"))


def includes(path):
    return re.findall(r'^#include [<"](.+)[>"]', path.read_text(), re.MULTILINE)


def command_for(source):
    """The compiler and its flags, without the files."""
    (entry,) = [entry for entry in json.loads((BUILD / "compile_commands.json").read_text())
                if entry["file"] == str(REPOSITORY / source)]
    words = shlex.split(entry["command"])
    return [words[0], *[word for word in words if word.startswith(("-I", "-std"))]]


def sees(source, header):
    code = f'#if !__has_include("{header}")\n#error\n#endif'
    return subprocess.run([*command_for(source), "-xc++", "-E", "-"], input=code,
                          capture_output=True, text=True).returncode == 0


def test_the_sdk_needs_only_the_standard_library():
    for path in sources("framework/include", "apps/templates"):
        assert all(re.fullmatch(r"poise/\w+\.hpp|[a-z_]+", name) for name in includes(path)), path


def test_the_framework_needs_no_mpi_trilinos_or_hdf5():
    heavy = re.compile("mpi|hdf5|H5|trilinos|Tpetra|Teuchos|NOX|Belos|fftw")
    for path in sources("framework/src"):
        assert not [name for name in includes(path) if heavy.match(name)], path
    libraries = [BUILD / f"framework/libpoise_{name}.a" for name in ("text", "registry", "case")]
    needed = subprocess.run(["nm", "--undefined-only", *libraries], capture_output=True, text=True,
                            check=True).stdout
    assert "dlopen" in needed and not re.search("MPI_|ompi_|H5|Tpetra|Teuchos|NOX|Belos", needed)


@pytest.mark.parametrize("source, below, above", [
    ("framework/src/case/resolve.cpp", "registry/registry.hpp", "parallel/communicator.hpp"),
    ("engine/mesh/halo.cpp", "parallel/communicator.hpp", "background/model.hpp"),
    ("engine/hydro/residual.cpp", "mesh/mesh.hpp", "solver/stage_solver.hpp"),
    ("engine/time/simulation.cpp", "solver/stage_solver.hpp", "io/hdf5.hpp"),
    ("engine/run/run.cpp", "time/simulation.hpp", "burner/burner.hpp"),
    ("plugins/preconditioners/fft.cpp", "poise/preconditioner.hpp", "mesh/mesh.hpp"),
    ("plugins/physics/burning.cpp", "poise/physics.hpp", "case/case.hpp"),
])
def test_a_library_sees_only_what_is_below_it(source, below, above):
    assert list(REPOSITORY.glob(f"[efp]*/**/{above}"))
    assert sees(source, below) and not sees(source, above)


def test_no_include_climbs_out_of_its_folder():
    assert not [path for path in sources("framework", "engine", "support")
                if any(".." in name for name in includes(path))]


def test_plugins_are_named_only_in_defaults_and_for_earlier_releases(poise):
    names = {plugin["name"] for plugin in json.loads(poise("plugins", "--json").stdout)} - WORDS
    found = {str(path.relative_to(REPOSITORY)): named for path in sources("framework/src", "engine")
             if "releases" not in path.parts
             and (named := names & set(re.findall(r'"(\w+)"', path.read_text())))}
    assert set(found) == {"framework/src/case/defaults.hpp"}, found
