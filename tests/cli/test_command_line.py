"""Usage, `poise plugins`, `poise schema`, and the generated reference."""

import json
import os
import re
import subprocess

import jsonschema
import pytest
from printed import assert_drawn


def test_every_command_has_help(poise):
    commands = re.findall(r"^  (\w+) ", poise("--help").stdout, re.MULTILINE)
    assert {"check", "plugins", "schema", "new"} <= set(commands)
    for command in commands:
        text = poise(command, "--help").stdout
        assert f"Usage: poise {command}" in text and "--plugin-path" in text
    assert re.match(r"poise \d+\.\d+\.\d+", poise("--version").stdout)


@pytest.mark.parametrize("arguments, words", [
    ([], "Usage"),
    (["chekc"], 'Did you mean "check"'),
    (["check"], "CASE is missing"),
    (["check", "a.json", "b.json"], 'unexpected argument "b.json"'),
    (["check", "a.json", "--sett", "x=1"], 'Did you mean "--set"'),
    (["check", "a.json", "--set"], "--set"),
    (["check", "a.json"], "a.json: cannot be read"),
    (["check", "."], "folder"),
    (["plugins", "fluxes"], 'Did you mean "flux"'),
    (["plugins", "flux/ausm"], 'Did you mean "ausm_up"'),
    (["plugins", "--plugin-path", "nowhere"], '"nowhere" is not a folder'),
    (["new", "flux", "../up"], "cannot name a plugin"),
    (["new", "flux", "AUSM_up"], "already exists"),
    (["new", "flux", "mine", "--output", "a", "--output", "b"], "only once"),
])
def test_bad_usage_writes_nothing(poise, arguments, words):
    result = poise(*arguments, status=2)
    assert words in result.stderr
    assert result.stdout == "" and not list(poise.folder.iterdir())


def test_new_keeps_existing_files(poise):
    poise("new", "flux", "mine")
    source = poise.folder / "mine/mine.cpp"
    source.write_text("my work")
    assert "already exists" in poise("new", "flux", "mine", status=2).stderr
    assert source.read_text() == "my work"


def test_plugins_describes_parameters(poise):
    listing = poise("plugins", "--json")
    assert listing.stderr == ""
    assert {plugin["kind"] for plugin in json.loads(listing.stdout)} == {
        "analysis", "eos", "flux", "grid", "integrator", "network", "physics", "preconditioner",
        "problem", "reconstruction", "source", "wellbalance"}
    (flux,) = json.loads(poise("plugins", "Flux/AUSM_up", "--json").stdout)
    assert {entry["name"]: entry["default"] for entry in flux["parameters"]} == {
        "mach_cut": 1e-13, "mach_cut_pressure": 0.1}
    assert "above 0 and at most 1" in poise("plugins", "flux/ausm_up").stdout


def test_reference_is_current(poise, repository):
    page = (repository / "docs/parameters.md").read_text(encoding="utf-8")
    assert page == poise("plugins", "--markdown").stdout, (
        "docs/parameters.md is stale; run `cmake --build build --target reference`")


@pytest.fixture(scope="module")
def validator(module_poise):
    schema = json.loads(module_poise("schema").stdout)
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


@pytest.mark.parametrize("keys", [
    {},
    {"$schema": "poise.schema.json", "flux": {"mach_cut": 1e-3}, "time": {"step": "cfl_u"}},
    {"sources": ["sponge"], "boundaries": {"y": ["wall", "outflow"]}},
    {"species": [{"name": "dye", "above": 1}], "output": {"probes": [[1, 2]], "interval": None}},
])
def test_schema_accepts_what_check_does(poise, validator, keys):
    case = {"problem": "hot_bubble", "grid": {"cells": [8, 12]}, **keys}
    validator.validate(case)
    validator.validate(poise.check(case))


@pytest.mark.parametrize("keys", [
    {"fluxx": "roe"},
    {"flux": "ausm"},
    {"flux": {"type": "ausm_basic", "mach_cut": 0.1}},
    {"flux": {"mach_cut_pressure": 0}},
    {"grid": {"cells": [8.5, 8]}},
    {"time": {"step": {"type": "fixed", "dt": -1}}},
    {"boundaries": {"y": "mirror"}},
])
def test_schema_refuses_what_check_does(poise, validator, keys):
    case = {"problem": "hot_bubble", **keys}
    assert not validator.is_valid(case)
    assert f".json: {next(iter(keys))}" in poise.refusal(case)


@pytest.mark.long
def test_the_manual_on_running_cases(poise, repository):
    page = (repository / "docs/running.md").read_text(encoding="utf-8")
    (script,) = re.findall(r"```sh\n(.*?)```", page, re.DOTALL)
    path = f"{poise.executable.parent}:{os.environ['PATH']}"
    subprocess.run(["bash", "-ec", script], cwd=poise.folder, env={**os.environ, "PATH": path},
                   check=True)
    assert json.loads((poise.folder / "slow/summary.json").read_text())["status"] == "finished"
    assert_drawn(poise.folder / "slow/plots/overview.png")

    case = poise.folder / "case.json"
    case.write_text(re.findall(r"```jsonc\n(.*?)```", page, re.DOTALL)[0])
    overrides = re.findall(r"^\| `([\w.]+=\S+)` \|", page, re.MULTILINE)
    assert overrides
    plain = poise.check(case)
    for override in overrides:
        assert poise.check(case, override) != plain
