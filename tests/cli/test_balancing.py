"""Atmospheres at rest, with every balancing method."""

import pytest

BALANCED = ["deviation", "alpha_beta", "cargo_leroux", "cargo_leroux_1d", "local_hydrostatic",
            "energy_stable"]


def largest_mach(poise, *sets):
    return max(poise.run("atmosphere", *sets).history["mach_max"])


@pytest.mark.long(but=lambda profile: profile == "polytropic")
@pytest.mark.parametrize("profile, buoyancy, sound", [
    ("isothermal", 9.93, 3.10), ("polytropic", 20.1, 4.13), ("isentropic", None, 4.28)])
def test_time_scales_are_the_papers(poise, profile, buoyancy, sound):
    results = poise.run("atmosphere", f"problem.profile={profile}", "time.end=1").summary["results"]
    assert results["brunt_vaisala_time"] == pytest.approx(buoyancy, rel=3e-3)
    assert results["sound_crossing_time"] == pytest.approx(sound, rel=3e-3)


@pytest.mark.long(but=lambda method, ends: ends == "wall")
@pytest.mark.parametrize("method", BALANCED)
@pytest.mark.parametrize("ends", ["dirichlet", "wall"])
def test_a_disturbed_column_stays_quiet(poise, method, ends):
    assert 0 < largest_mach(poise, "grid.cells=[64]", f"wellbalance={method}", "time.end=500",
                            f"boundaries.x={ends}", "problem.noise=1e-14") < 1e-12


def test_without_balancing_it_moves(poise):
    run = poise.run("atmosphere", "grid.cells=[64]", "wellbalance=none", "time.end=500")
    assert 1e-6 < run.summary["final"]["mach_max"] < 2e-5


@pytest.mark.parametrize("method", ["deviation", "alpha_beta"])
@pytest.mark.parametrize("cells", [[12, 16], [6, 8, 10]])
def test_rest_is_exact(poise, method, cells):
    assert largest_mach(poise, f"grid.cells={cells}", f"wellbalance={method}", "time.end=20",
                        "problem.profile=polytropic") == 0


def test_the_floor_leaves_isentropic_gas_alone(poise):
    plain, floored = (poise.run("hot_bubble", "grid.cells=[16,24]", f"buoyancy_floor={floor}")
                      .summary["final"] for floor in (0, 0.03))
    assert plain == floored
