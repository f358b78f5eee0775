"""What `check` says of a case that is valid, but can hardly be what its author meant."""

import json
import resource

import pytest
from printed import numbers
from stellar_models import EXAMPLES, example

STAR = EXAMPLES / "star.json"
BURNING = EXAMPLES / "burning_core.json"
SMALL = "grid.cells=[24,8]"


def said(poise, case, *sets):
    return poise("check", poise.case_file(case), sets=[SMALL, *sets]).stderr


@pytest.mark.parametrize("case, sets, words", [
    (STAR, ["sources=[sponge]"], 'sources leaves out "heating"'),
    (STAR, ["problem.conductivity_boost=1e4"], "conductivity_boost is 10000, but has no effect"),
    (STAR, ["sources=[heating,{type:sponge,side:bottom}]"], "sponge at the bottom reaches into"),
    (STAR, ["sources=[heating,sponge]", "problem.r_max=1e10"], "sponge at the top reaches into"),
    (STAR, ["problem.turnovers=3", "time.end=1e5"], "time.end is 1e+05, which overrides it"),
    (STAR, ["problem.r_max=2.6e10", "grid.r_max=2.5e10"], "grid.r_max is 2.5e+10, which overrides"),
    (STAR, ["problem.noise=1e-3"], "will drive a faster flow than the heating"),
    ("hot_bubble", ["time.integrator=rk2", "solver.tolerance=1e-9"], "rk2 is explicit"),
    ("hot_bubble", ["solver.burn_tolerance=1e-9"], "the case has no network"),
    ("hot_bubble", ["seed=5"], "has no noise"),
    ("hot_bubble", ["output.profile_steps=7", "output.profile_interval=9"], "has no effect"),
    ("convection_box", ["sources=[sponge]"], 'sources leaves out "heating"'),
])
def test_a_likely_mistake_gets_a_warning(poise, case, sets, words):
    assert words in said(poise, case, *sets)


@pytest.mark.parametrize("sets", [
    ["sources=[heating,sponge]"], ["sources=[heating,{type:rotation,omega:1e-5}]"],
    ["sources=[heating,thermal_diffusion]", "problem.conductivity_boost=10"], ["time.end=1e5"],
    ["problem.heating_boost=0", "problem.noise=1e-3"]])
def test_what_is_meant_gets_none(poise, sets):
    assert "warning" not in said(poise, STAR, *sets)


@pytest.mark.long
@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.json")), ids=lambda path: path.stem)
def test_nor_does_an_example(poise, path):
    result = poise("check", path, "--no-grid")
    assert "warning" not in result.stderr
    resolved = poise.case_file(json.loads(result.stdout))
    assert "warning" not in poise("check", resolved, "--no-grid").stderr


def test_a_spin_beyond_break_up(poise):
    star = example()
    kepler = (6.6743e-8 * star["mass"][-1] / star["radius"][-1] ** 3) ** 0.5
    slow, fast = (said(poise, STAR, f"sources=[heating,{{type:rotation,omega:{share * kepler}}}]")
                  for share in (0.9, -1.1))
    assert "warning" not in slow
    assert numbers("break-up: at {} rad/s", fast) == pytest.approx([kepler], rel=0.01)


def test_a_boost_that_the_network_would_override_is_refused(poise):
    resolved = poise.check(BURNING, SMALL)
    assert "network.boost is 1, which overrides it" in poise.refusal(
        resolved, "problem.heating_boost=1000")
    assert poise.check(BURNING, SMALL, "problem.heating_boost=1000")["network"]["boost"] == 1000
    assert poise.check(resolved, "network.boost=30")["network"]["boost"] == 30


def test_a_grid_too_large_is_refused_before_the_star_is_built_on_it(poise):
    """The radii lie outside the model, which only the building would show."""
    message = poise.refusal(STAR, "grid.cells=[200000,400000]", "grid.r_max=1e15")
    assert "GB of memory" in message


@pytest.mark.parametrize("command", [["check"], ["run", "--output", "large"]])
def test_so_is_one_that_ulimit_leaves_no_room_for(poise, command):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))

    result = poise(*command, STAR, sets=["grid.cells=[2000,4000]"], status=2, preexec_fn=limit)
    assert "ulimit -v" in result.stderr and not (poise.folder / "large").exists()


def test_the_reference_shows_where_a_problem_changes_a_default(poise):
    usual = poise.check("hot_bubble", SMALL)["solver"]["tolerance"]
    own = poise.check(STAR, SMALL)["solver"]["tolerance"]
    assert usual != own
    assert numbers("solver.tolerance = {}", poise("plugins", "problem/star").stdout) == [own]
