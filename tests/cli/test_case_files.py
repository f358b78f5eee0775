"""How a case is put together, saved in other forms, and refused."""

import json

import pytest
from printed import numbers

BUBBLE = {"problem": "hot_bubble", "grid": {"cells": [8, 12]}}
ATMOSPHERE = {"problem": "atmosphere", "grid": {"cells": [8, 8]}}


def test_layers_merge_key_by_key(poise):
    case = poise.check(
        {**BUBBLE, "flux": "ausm_up", "eos": {"mu": 2}},
        "flux.mach_cut=1e-3", "problem.amplitude=1e-5", "grid.cells.0=4")
    assert case["flux"] == {"type": "ausm_up", "mach_cut": 1e-3, "mach_cut_pressure": 0.1}
    assert case["eos"]["mu"] == 2 and case["eos"]["gamma"] == 5 / 3
    assert case["grid"]["cells"] == [4, 12] and case["grid"]["upper"] == [1e6, 1.5e6]
    assert case["time"]["end"] == pytest.approx(3000)
    assert case["wellbalance"]["type"] == "deviation"


def test_another_type_drops_the_old_parameters(poise):
    case = poise.check(
        {**BUBBLE, "flux": {"type": "ausm_up", "mach_cut": 0.5},
         "reconstruction": {"type": "linear", "limiter": "mc", "variables": "rho_t"},
         "time": {"step": {"type": "fixed", "dt": 1}}},
        "flux=ausm_basic", "reconstruction=constant", "time.step.cfl=0.3", "time.step.type=cfl_u")
    assert case["flux"] == {"type": "ausm_basic"}
    assert case["reconstruction"] == {"type": "constant", "variables": "rho_t"}
    assert case["time"]["step"] == {"type": "cfl_u", "cfl": 0.3}


def test_set_indexes_lists_and_needs_no_quotes(poise):
    case = poise.check(
        {**ATMOSPHERE, "sources": ["sponge"]},
        "sources.0.rate=2", "sources.1={type:sponge,side:bottom}", "boundaries.y.1=outflow",
        "boundaries.x=[wall,outflow]", "output.checkpoint_wall_seconds=null")
    assert [(source["side"], source["rate"]) for source in case["sources"]] == [
        ("top", 2), ("bottom", None)]
    assert case["boundaries"] == {"x": ["wall", "outflow"], "y": ["dirichlet", "outflow"]}
    assert case["output"]["checkpoint_wall_seconds"] is None


@pytest.mark.parametrize("sets, step", [
    ([], {"type": "cfl_ug", "cfl": 0.9}),
    (["time.step=cfl_u"], {"type": "cfl_u", "cfl": 0.5}),
    (["time.step=cfl_uc"], {"type": "cfl_uc", "cfl": 0.8}),
    (["time.step.dt=2"], {"type": "fixed", "dt": 2}),
    (["time.integrator=rk2"], {"type": "auto", "cfl": 0.5}),
    (["time.integrator=rk2", "time.step.cfl=0.3"], {"type": "auto", "cfl": 0.3}),
])
def test_step_defaults(poise, sets, step):
    assert poise.check(ATMOSPHERE, *sets)["time"]["step"] == step


@pytest.mark.long
def test_a_resolved_case_resolves_to_itself(poise):
    for problem in json.loads(poise("plugins", "problem", "--json").stdout):
        if not any(parameter["required"] for parameter in problem["parameters"]):
            resolved = poise.check(problem["name"])
            assert poise.check(resolved) == resolved


CLEAN = """{
  // Röpke's bubble
  "problem": {"type": "hot_bubble", "amplitude": 1e-3},
  "grid": {"cells": [8, 12]}, /* coarse */
  "time": {"integrator": "rk2"}
}
"""


def test_a_file_with_comments_from_windows(poise):
    path = poise.folder / "case.json"
    path.write_bytes(CLEAN.replace("\n", "\r\n").encode("utf-16"))
    assert poise.check(path) == poise.check(BUBBLE, "time.integrator=rk2")


@pytest.mark.long
def test_files_as_people_save_them(poise):
    forms = [CLEAN.encode(encoding) for encoding in
             ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "latin-1")]
    forms += [CLEAN.replace(old, new).encode() for old, new in [
        ("\n", "\r\n"), ("\n", "\r"), ("12]}", "12,],}"), ('"rk2"}', '"RK2"}, // last'),
        ("8,", "8.0,"), ("8,", '"8",'), ("1e-3", '"1e-3"'), ("1e-3", '"1.0D-03"'),
        ("hot_bubble", "Hot_Bubble"), ("  ", "\u00a0"), ("//", "#")]]
    path = poise.folder / "mes étoiles" / "cas n°1.json"
    path.parent.mkdir()
    path.write_bytes(CLEAN.encode())
    expected = poise.check(path)
    for form in forms:
        path.write_bytes(form)
        assert poise.check(path, env={"LC_ALL": "de_DE.UTF-8"}) == expected, form


@pytest.mark.long(but=lambda text: text.startswith("{"))
@pytest.mark.parametrize("text, words", [
    ("", "empty"),
    ("[]", "must be an object"),
    ("{}", "problem is missing"),
    ('{"porblem": "hot_bubble"}', 'Did you mean "problem"'),
    ('{\n/* é\n*/ "é": 1 2}', "line 3, column 11"),
    ('{"problem": "hot_bubble"} /* open', "line 1"),
    ('{"problem": \u201chot_bubble\u201d}', "straight double quotes"),
    ('{"time": {"end": 1e999}}', "1e999"),
    ('{"sources": ["sponge", {"rate": 1, "rate": 2}]}', '"sources.1.rate" is repeated'),
    ("[" * 100_000, "nesting"),
    (" " * 5_000_000, "4 MiB"),
    ("\x89HDF\r\n\x1a\n\0\0\0", "binary"),
], ids=lambda value: ascii(value[:20]))
def test_broken_files(poise, text, words):
    path = poise.folder / "broken.json"
    path.write_bytes(text.encode())
    message = poise.refusal(path)
    assert "broken.json" in message and words in message and len(message) < 1000


@pytest.mark.long(but=lambda sets: sets.startswith(("flux", "time", "boundaries")))
@pytest.mark.parametrize("sets, words", [
    ("flux=ausm_upp", 'Did you mean "ausm_up"'),
    ("flux=3", "flux is 3, but must be a name"),
    ("flux.machcut=0", 'flux.machcut is an unknown key for "ausm_up". Did you mean "mach_cut"'),
    ("flux.mach_cut=2", "flux.mach_cut is 2, but must be a number, at least 0 and at most 1"),
    ("eos.gamma=nan", 'eos.gamma is "nan", but must be a number'),
    ("eos.gamma=1,4", 'eos.gamma is "1,4"'),
    ("eos.gamma=true", "eos.gamma is true"),
    ("grid.cells=[8.5,8]", "whole numbers"),
    ("grid.cells=[0,8]", "each at least 1"),
    ("grid.cells=[2,2,2,2]", "1, 2 or 3"),
    ("grid.cells=[100000,100000,100000]", "memory"),
    ("grid.cells=[4294967304,8]", "limit"),
    ("time=5", "time is 5, but must be an object"),
    ("time.end=null", "time.end is not set"),
    ("time.integrator=rk4", "The choices are: esdirk23, rk2, rk3"),
    ("time.step=fixed", "time.step.dt is missing"),
    ("time.step=auto time.step.dt=1", "time.step.dt is 1, but the step is auto"),
    ("time.step=cfl_u time.integrator=rk3", "would be unstable"),
    ("boundaries.z=wall", "boundaries.z is an unknown key"),
    ("boundaries.y=[periodic,wall]", "both ends"),
    ("sources.1.rate=1", "sources.1.rate does not exist"),
    ("output.probes=[[1]]", "must have 2"),
    ("species=[{name:a},{name:a}]", "no other species"),
    ("wellbalance=alpha_beta reconstruction.variables=rho_t", "wellbalance/alpha_beta"),
    ("wellbalance=cargo_leroux_1d", "one dimension"),
    ("problem=atmosphere boundaries.y=periodic", "same background at both ends"),
    ("flux", "KEY=VALUE"),
])
def test_bad_values(poise, sets, words):
    assert words in poise.refusal(BUBBLE, *sets.split())


def test_a_resolved_bubble_resolves_to_itself(poise):
    resolved = poise.check(BUBBLE)
    assert poise.check(resolved) == resolved


def test_a_message_says_where_the_value_came_from(poise):
    assert "--set flux.mach_cut=2" in poise.refusal(BUBBLE, "flux.mach_cut=2")
    assert "--set" not in poise.refusal({**BUBBLE, "flux": {"mach_cut": 2}}, "time.end=1")


def test_a_grid_too_large_for_this_machine(poise):
    path = poise.case_file({**BUBBLE, "grid": {"cells": [8000, 8000, 8000]}})
    message = poise.refusal(path)
    assert path.name in message and "grid.cells" in message and "memory" in message
    cells, needed, present = numbers("{} cells need at least {} GB .* has {} GB", message)
    assert cells == 8000**3 and needed > 32e-9 * cells > present
    assert json.loads(poise("check", path, "--no-grid").stdout)["grid"]["cells"] == [8000] * 3
