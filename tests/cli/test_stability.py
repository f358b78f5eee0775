"""`poise stability` against a separate NumPy implementation of the scheme, and against runs."""

import json

import numpy as np
import pytest
from printed import assert_drawn, numbers

T_BV = {"isothermal": 9.93, "polytropic": 20.1, "isentropic": 9.93}


def analyse(poise, *sets, problem="atmosphere", flags=(), **options):
    result = poise("stability", poise.case_file(problem), "--json", *flags, sets=sets, **options)
    return json.loads(result.stdout) if result.returncode == 0 else result.stderr


def long_waves(poise, *sets, **options):
    """On 64 x 64 cells, the fastest mode of every case here has at most 7 waves."""
    return analyse(poise, *sets, flags=["--max-wavenumber", 7], **options)


def test_isothermal_atmosphere(poise):
    result = analyse(poise, "problem.profile=isothermal")
    assert result["growth_rate"] * 9.93 == pytest.approx(7.7e-3, rel=0.02)
    assert result["growth_per_brunt_vaisala_time"] == pytest.approx(7.7e-3, rel=0.02)
    assert result["wavenumber"] == 3 and result["unstable"]
    assert [row["wavenumber"] for row in result["spectrum"]] == list(range(33))
    # The mode is a gravity wave, and it zig-zags from layer to layer.
    assert 0 < result["frequency"] < 2 * np.pi / 9.93
    parts = result["mode"]["fields"]["mach_y"]
    mode = np.array(parts["real"]) + 1j * np.array(parts["imaginary"])
    assert np.vdot(mode[1:], mode[:-1]).real < -0.95 * np.vdot(mode, mode).real


@pytest.mark.parametrize("profile, sets, growth", [
    ("isothermal", ["wellbalance=alpha_beta"], 1.0e-2),
    ("polytropic", [], 1.7e-3),
])
def test_growth_rates(poise, profile, sets, growth):
    result = long_waves(poise, f"problem.profile={profile}", *sets)
    assert result["growth_rate"] * T_BV[profile] == pytest.approx(growth, rel=0.05)


@pytest.fixture(scope="module")
def mirrored_walls(module_poise):
    return module_poise.build("plugins/mirrored_walls.cpp")


@pytest.mark.long
@pytest.mark.parametrize("profile, setting, growth", [
    ("polytropic", "wellbalance.relative=true", 2.6e-3),
    *(("isothermal", f"buoyancy_floor={floor}", growth) for floor, growth
      in [(0, 7.8e-3), (0.003, 5.2e-4), (0.01, 2.0e-4), (0.03, 6.5e-5), (0.1, 1.8e-5)]),
])
def test_growth_rates_between_walls(poise, mirrored_walls, profile, setting, growth):
    sets = f"problem.profile={profile}", "boundaries.y=wall"
    result = long_waves(poise, *sets, "wellbalance=mirrored_walls", setting, env=mirrored_walls)
    assert result["growth_rate"] * T_BV[profile] == pytest.approx(growth, rel=0.05)
    if profile == "isothermal":  # The second-order walls of `deviation` add no growth.
        assert long_waves(poise, *sets, setting)["growth_rate"] < result["growth_rate"]


@pytest.mark.long(but=lambda setting: setting == "wellbalance=deviation")
@pytest.mark.parametrize("profile, setting", [
    ("isothermal", "flux=ausm_basic"), ("polytropic", "flux=ausm_basic"),
    ("isentropic", "wellbalance=deviation"), ("isentropic", "wellbalance=alpha_beta"),
])
def test_stable_schemes(poise, profile, setting):
    result = long_waves(poise, f"problem.profile={profile}", setting)
    assert not result["unstable"] and abs(result["growth_rate"]) < 1e-9


@pytest.mark.long
def test_a_seeded_run_grows_as_predicted(poise):
    sets = ["problem.profile=isothermal", "problem.noise=1e-14", "grid.cells=[16,16]"]
    rate = analyse(poise, *sets)["growth_rate"]
    history = poise.run("atmosphere", *sets, f"time.end={16 / rate}").history
    time, mach = np.array(history["time"]), np.array(history["mach_rms"])
    late = time > 8 / rate
    assert np.polyfit(time[late], np.log(mach[late]), 1)[0] == pytest.approx(rate, rel=0.15)


def test_waves_along_an_axis_of_a_3d_box_are_those_of_2d(poise):
    flat = analyse(poise, "grid.cells=[8,12]")["spectrum"]
    assert max(row["growth_rate"] for row in flat) > 1e-3
    # A square box has twice the symmetries of an oblong one.
    for cells, count in (("[8,8,12]", 15), ("[8,6,12]", 20)):
        spectrum = analyse(poise, f"grid.cells={cells}")["spectrum"]
        assert len(spectrum) == count
        along_x = [row["growth_rate"] for row in spectrum if row["wave_vector"][1] == 0]
        assert along_x == pytest.approx([row["growth_rate"] for row in flat], abs=1e-9)


def test_a_rotating_box_is_not_taken_for_mirror_symmetric(poise):
    result = analyse(poise, "grid.cells=[6,6,8]", 'sources=[{"type":"rotation","omega":0.1}]')
    assert [1, -1] in [row["wave_vector"] for row in result["spectrum"]]


@pytest.mark.long(but=lambda cells: cells == [12, 12])
@pytest.mark.parametrize("cells", [[12, 12], [24, 24]])
def test_a_box_with_side_walls_has_the_modes_of_a_periodic_one_twice_as_wide(poise, cells):
    """The smaller goes to LAPACK whole, and the larger to ARPACK."""
    periodic = analyse(poise, f"grid.cells={[2 * cells[0], cells[1]]}", "grid.upper=[4,2]",
                       "boundaries.y=wall")
    walled = analyse(poise, f"grid.cells={cells}", "boundaries.x=wall", "boundaries.y=wall",
                     flags=["--periods=3000"])
    assert walled["unstable"] and walled["wavenumber"] is None
    for name in "growth_rate", "frequency":
        assert walled[name] == pytest.approx(periodic[name], rel=0.01)


def test_a_seeded_cubed_sphere_grows_as_predicted(poise):
    sets = "grid.cells=[24,24]", "wellbalance=deviation", "buoyancy_floor=0", "sources=[]"
    rate = analyse(poise, *sets, "time.end=1", problem="shell_convection")["growth_rate"]
    history = poise.run("shell_convection", *sets, "problem.noise=1e-16", "time.step.dt=1",
                        f"time.end={16 / rate}").history
    time, mach = np.array(history["time"]), np.array(history["mach_rms"])
    late = time > 10 / rate
    assert np.polyfit(time[late], np.log(mach[late]), 1)[0] == pytest.approx(rate, rel=0.15)


@pytest.mark.parametrize("sets", [
    ["grid.cells=[24,24]"], ["grid=spherical", "grid.cells=[10,6,6]"]])
def test_a_stable_scheme_on_a_larger_grid(poise, sets):
    result = analyse(poise, *sets, problem="shell_convection")
    assert not result["unstable"] and result["growth_per_brunt_vaisala_time"] < 1e-6


@pytest.mark.long
@pytest.mark.parametrize("cells", [[10, 10], [5, 5, 5]])
def test_a_picture_of_the_cubed_sphere(poise, cells):
    case = poise.case_file({"problem": "shell_convection", "wellbalance": "deviation",
                            "buoyancy_floor": 0, "grid": {"cells": cells}})
    text = poise("stability", case, "--output", "mode.png").stdout
    layer, layers, height = numbers("largest in layer {} of {}, at a height of {} cm", text)
    assert layers == (cells[0] + 1) // 2
    assert height == pytest.approx((layer + 0.5) / layers, abs=0.1)
    assert_drawn(poise.folder / "mode.png")


def test_pictures(poise):
    case = poise.case_file({"problem": "atmosphere", "grid": {"cells": [12, 12]}})
    text = poise("stability", case, "--output", "mode.png").stdout
    assert "Unstable: growth rate" in text and "@@" in text and "##" in text
    result = json.loads(poise("stability", case, "--json").stdout)
    assert numbers("growth rate {} /s .* frequency {} rad/s", text) == pytest.approx(
        [result["growth_rate"], result["frequency"]], rel=5e-3)
    assert_drawn(poise.folder / "mode.png")


@pytest.mark.long
def test_a_grid_that_is_too_large_is_refused(poise):
    assert "too large" in analyse(poise, "grid.cells=[28,28,28]", problem="shell_convection",
                                  status=2)


def test_refusals(poise):
    assert "--periods is 0, but must be from 1 to 1e8" in analyse(
        poise, flags=["--periods=0"], status=2)
    assert "is -1, but must be a whole number" in analyse(
        poise, flags=["--max-wavenumber=-1"], status=2)
    assert ".png" in analyse(poise, flags=["--output", "mode.txt"], status=2)
