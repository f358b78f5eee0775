"""Plugin folders that hold more than plugins."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import compile_library

PLUGIN = """#include <poise/plugin.hpp>
struct Odd : poise::Plugin { static constexpr const char* kind = "%s"; };
POISE_PLUGIN(Odd, "odd", "")
"""


@pytest.fixture
def shipped(poise):
    return Path(json.loads(poise("plugins", "flux/ausm_up", "--json").stdout)[0]["library"])


def entry_point(version, body=""):
    return f"""void missing(void);
        struct {{ unsigned version; const char* text[4]; }} entry =
            {{{version}, {{"flux", "odd", "", "not a function"}}}};
        void* poise_plugin(void) {{ {body} return &entry; }}"""


def test_unusable_libraries_give_warnings(poise, shipped, repository):
    folder = poise.folder / "more"
    folder.mkdir()
    whole = shipped.read_bytes()
    lengths = [0, 40, 1000, len(whole) // 2, len(whole) - 100]
    for length in lengths:
        (folder / f"cut_{length}.so").write_bytes(whole[:length])
    (folder / "text.so").write_text("not a library")
    (folder / "dangling.so").symlink_to("nowhere")
    compile_library(folder / "foreign.so", "int other;")
    compile_library(folder / "stripped.so", "int other;", "-s")
    compile_library(folder / "future.so", entry_point(999))
    compile_library(folder / "past.so", entry_point(1))
    compile_library(folder / "later.so", entry_point(2))
    compile_library(folder / "latest.so", entry_point(3))
    compile_library(folder / "unlinked.so", entry_point(1, body="missing();"))
    for name, kind, flags in [("kind", "opacity", []), ("debug", "flux", ["-D_GLIBCXX_DEBUG"]),
                              ("strings", "flux", ["-D_GLIBCXX_USE_CXX11_ABI=0"])]:
        subprocess.run([os.environ.get("CXX", "c++"), "-std=c++20", "-shared", "-fPIC", *flags,
                        "-I", repository / "framework/include", "-xc++", "-",
                        "-o", folder / f"{name}.so"], input=PLUGIN % kind, text=True, check=True)
    reasons = {
        **{f"cut_{length}": "truncated" for length in lengths},
        "text": "not a shared library", "dangling": "not a file", "foreign": "not a Poise plugin",
        "stripped": "not a Poise plugin", "future": "SDK version 999", "kind": '"opacity"',
        "unlinked": "undefined symbol: missing", "past": "SDK version 1,",
        "later": "SDK version 2,", "latest": "SDK version 3,",
        "debug": "another C++ ABI", "strings": "another C++ ABI"}

    result = poise("plugins", "--plugin-path", folder)
    assert result.stdout == poise("plugins").stdout
    for name, reason in reasons.items():
        (line,) = [line for line in result.stderr.splitlines() if f"{folder}/{name}.so:" in line]
        assert reason in line


def test_two_plugins_of_one_name(poise, shipped):
    copy = shutil.copy(shipped, poise.folder / "copy.so")
    message = poise("plugins", "--plugin-path", poise.folder, status=2).stderr
    assert str(copy) in message and str(shipped) in message


def test_one_library_by_two_paths(poise, shipped):
    (poise.folder / "link.so").symlink_to(shipped)
    result = poise("--plugin-path", ".", "plugins", env={"POISE_PLUGIN_PATH": str(shipped.parent)})
    assert result.stdout.count("flux/ausm_up") == 1 and result.stderr == ""


def test_nothing_is_loaded_from_the_working_directory(poise, shipped):
    shutil.copy(shipped, poise.folder / "copy.so")  # Loading it would be an error.
    search = {"POISE_PLUGIN_PATH": f":{shipped.parent}::"}
    poise.check("hot_bubble", "grid.cells=[8,12]", env=search)
