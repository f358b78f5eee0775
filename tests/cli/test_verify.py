"""`poise verify` passes every shipped plugin, and names the law that a broken one breaks."""

import json

import pytest
from printed import numbers

LAWS = {
    "analysis": ["shapes", "rest", "repeats", "memory"],
    "flux": ["consistency", "reference state", "mirror symmetry", "isotropy", "resting contact",
             "tiny deviations", "dissipation"],
    "reconstruction": ["rest", "shift", "mirror symmetry", "bounds", "bounds of the flow", "order"],
    "eos": ["limits", "stability", "derivatives", "consistency", "gamma law"],
    "grid": ["axes", "volumes", "up", "layers", "repetition"],
    "integrator": ["rest", "repeats", "stages", "order", "stability"],
    "physics": ["finite", "repeats", "adds", "mass", "figures", "memory"],
    "preconditioner": ["grids", "zero", "inverse", "repeats", "not a number"],
    "network": ["nucleons", "charge", "energy", "neutrinos", "rates", "abundances"],
    "problem": ["background", "force balance", "steady transport", "potential", "total enthalpy",
                "initial state", "figures"],
    "source": ["finite", "adds", "work", "second law", "memory"],
    "wellbalance": ["equilibrium", "conservation", "order", "energy stability"],
}


def line_of(result, law):
    (line,) = [line for line in result.stdout.splitlines() if line[6:28].strip() == law]
    return line


def test_every_kind_has_laws(poise):
    assert {plugin["kind"] for plugin in json.loads(poise("plugins", "--json").stdout)} == set(LAWS)


@pytest.mark.long(but=lambda kind: kind != "problem")
@pytest.mark.parametrize("kind", LAWS)
def test_shipped_plugins_pass(poise, kind):
    for plugin in json.loads(poise("plugins", kind, "--json").stdout):
        text = poise("verify", f"{kind}/{plugin['name']}").stdout
        verdicts = [line.split()[0] for line in text.splitlines()[:-1]]
        assert numbers("obeys all {} laws", text) == [verdicts.count("pass")], text
        assert "FAIL" not in verdicts


@pytest.mark.long
@pytest.mark.parametrize("plugin, sets", [
    *[("reconstruction/linear", [f"limiter={name}"]) for name in ("minmod", "van_leer", "mc")],
    *[("reconstruction/fifth_order", [f"limiter={name}"]) for name in ("mp", "bounded")],
    ("grid/spherical", ["theta_min=0", "theta_max=3.1416", "phi_min=0", "phi_max=6.2832"]),
    ("grid/cartesian", ["refine=[0.3,0.6]", "refinement=5"]),
    ("grid/polar", ["refine=[1.5,2]", "refinement=5", "phi_max=1"]),
    ("eos/ideal_gas", ["ionized=true", "gamma=1.4"]),
    ("problem/atmosphere", ["profile=polytropic", "grid.cells=[8,8,8]"]),
    ("problem/atmosphere", ["profile=isentropic", "eos.gamma=1.4"]),
    ("problem/hot_bubble", ["grid.cells=[8,8,12]", "eos.mu=2"]),
    ("problem/atmosphere", ["eos=gas_radiation", "grid.cells=[8]"]),
    ("problem/atmosphere", ["eos=gas_radiation", "profile=polytropic", "grid.cells=[8]"]),
    ("problem/hot_bubble", ["eos=gas_radiation", "grid.cells=[8,12]"]),
    ("problem/convection_box", ["eos=ideal_gas", "grid.cells=[8,16]"]),
    ("problem/convection_box", ["eos=gas_radiation", "grid.cells=[8,8,16]"]),
    ("problem/shell_convection", ["grid=spherical"]),
    ("problem/shell_convection", ["grid.cells=[9,9,9]"]),
    ("source/rotation", ["omega=1", "axis=[1,2,3]", "centrifugal=full"]),
    ("wellbalance/cargo_leroux", ["potential_at=faces"]),
    ("wellbalance/deviation", ["reconstruction.variables=rho_t"]),
    ("wellbalance/energy_stable", ["reconstruction.variables=rho_t"]),
    ("wellbalance/energy_stable", ["velocity_damper=0", "heat_damper=0"]),
])
def test_other_parameters_pass(poise, plugin, sets):
    poise("verify", plugin, sets=sets)


def test_what_is_not_claimed_is_only_noted(poise):
    assert line_of(poise("verify", "wellbalance/none"), "equilibrium").startswith("note")
    assert line_of(poise("verify", "wellbalance/deviation"), "equilibrium").startswith("pass")
    assert line_of(poise("verify", "flux/miczek"), "mirror symmetry").startswith("note")


@pytest.mark.long
def test_check_finds_names_that_cannot_be_written(poise):
    plugins = poise.build("broken/problem.cpp")
    poise.check("broken", env=plugins)
    assert '"c/o"' in poise.refusal("broken", "problem.fault=species name", env=plugins)
    assert "history.csv" in poise.refusal("broken", "problem.fault=table name", env=plugins)


@pytest.mark.long
def test_check_finds_a_rate_that_would_replace_the_state_in_checkpoints(poise):
    assert 'a rate called "state"' in poise.refusal(
        "hot_bubble", "time.integrator=broken", "time.integrator.fault=name",
        env=poise.build("broken/integrator.cpp"))


@pytest.mark.long(but=lambda kind: kind == "flux")
@pytest.mark.parametrize("kind", LAWS)
def test_broken_plugins_fail(poise, kind):
    poise.build(f"broken/{kind}.cpp")
    command = ["verify", f"{kind}/broken", "--plugin-path", poise.folder]
    poise(*command)
    for law in LAWS[kind]:
        assert line_of(poise(*command, "--set", f"fault={law}", status=1), law).startswith("FAIL")
    for law in ["mirror symmetry", "order"] if kind == "reconstruction" else []:
        result = poise(*command, "--set", f"fault=species' {law}", status=1)
        assert line_of(result, law).startswith("FAIL")


@pytest.mark.long
def test_broken_stress_and_rates_of_species_fail(poise):
    poise.build("broken/source.cpp")
    species = [f"species.0.{text}" for text in ("mass_number=4", "charge=2", "below=1", "above=1")]
    for fault, law in ("stress", "second law"), ("stress work", "work"), ("mass", "mass"):
        result = poise("verify", "source/broken", "--plugin-path", poise.folder,
                       sets=[f"fault={fault}", "species.0.name=he4", *species], status=1)
        assert line_of(result, law).startswith("FAIL")


@pytest.mark.parametrize("arguments, words", [
    (["flux/rose"], '"roe"'),
    (["flux/ausm_up", "--set", "mach_cut=2"], "mach_cut"),
    (["grid/polar", "--set", "r_min=3"], "r_max"),
    (["source/sponge", "--set", "wdith=1"], '"width"'),
    (["problem/hot_bubble", "--set", "amplitude=-1"], "amplitude"),
    (["wellbalance/deviation", "--set", "colour=red"], "colour"),
])
def test_bad_input(poise, arguments, words):
    result = poise("verify", *arguments, status=2)
    assert words in result.stderr and result.stdout == ""
