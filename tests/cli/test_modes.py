"""`poise modes` against published and exact frequencies, and runs against `poise modes`."""

import json

import numpy as np
import pytest
from gravity_modes import gravity_mode, polytrope
from poise import Run
from polytrope import RADIUS, SCALE, polytrope_case
from scipy.optimize import brentq
from scipy.special import jnp_zeros, spherical_jn
from stellar_models import EXAMPLES

SELF_GRAVITY = 'physics=["self_gravity"]'


def modes(poise, case, degree, *sets, **options):
    return json.loads(poise("modes", poise.case_file(case), "--degree", degree, "--json",
                            sets=sets, **options).stdout)


# With self-gravity: Christensen-Dalsgaard and Mullan (1994, MNRAS 270, 921).
@pytest.mark.parametrize("sets, degree, table", [
    ((), 1, [1.6888, 1.1668, 0.8946, 0.6122, 0.3442]),
    ((), 2, [2.3078, 1.7143, 1.3652, 0.9727, 0.5688]),
    ((SELF_GRAVITY,), 1, [1.586168, 1.133891, 0.880757, 0.608215, 0.343611]),
    ((SELF_GRAVITY,), 2, [2.216884, 1.681711, 1.349915, 0.967663, 0.567887])])
def test_the_polytrope_has_the_published_gravity_modes(poise, sets, degree, table):
    found = modes(poise, polytrope_case(poise.folder, 0.995), degree, *sets)
    assert SCALE * np.array(found["g"])[[0, 1, 2, 4, 9]] == pytest.approx(table, rel=2e-3)
    assert found["self_gravity"] == bool(sets) and found["geometry"] == "sphere"
    if sets:
        assert SCALE * found["p"][0] == pytest.approx([3.377036, 3.906873][degree - 1], rel=2e-3)
        assert found["f"] == (None if degree == 1 else pytest.approx(2.859255 / SCALE, rel=2e-3))


def test_the_monopole_acts_on_radial_modes_alone(poise):
    case = polytrope_case(poise.folder, 0.99)
    monopole = "physics=[{type:self_gravity,max_degree:0}]"
    radial = modes(poise, case, 0, monopole)
    assert radial["g"] == [] and SCALE * radial["p"][0] == pytest.approx(3.042155, rel=2e-3)
    assert modes(poise, case, 2, monopole) == modes(poise, case, 2)


def test_uniform_gas_rings_as_its_vessel_has_it(poise):
    def frequencies(degree, *sets):
        found = modes(poise, "uniform_flow", degree, "problem.velocity=[]", *sets)
        assert found["g"] == []
        return 2 * np.pi * np.array([found["f"], *found["p"][:2]]) / np.sqrt(5 / 3)

    round_grid = "grid.r_min=0", "grid.r_max=1", "boundaries.r=wall"
    roots = [brentq(lambda x: spherical_jn(2, x, True), low, low + 2) for low in (2.5, 6, 10)]
    assert frequencies(2, "grid.type=axisymmetric", *round_grid) == pytest.approx(roots, rel=1e-5)
    assert frequencies(3, "grid.type=polar", *round_grid) == pytest.approx(
        jnp_zeros(3, 3), rel=1e-5)
    assert frequencies(2, "boundaries.y=wall") == pytest.approx(
        np.pi * np.hypot(4, [0, 1, 2]), rel=1e-5)


def test_a_ring_says_that_its_modes_are_a_cylinders(poise):
    star = EXAMPLES / "star.json"
    ring = poise("modes", star, "--degree", 1)
    assert "cylinder" in ring.stderr and "axisymmetric" in ring.stderr
    printed = dict(line.split()[:2] for line in ring.stdout.splitlines()[3:])
    sphere = modes(poise, star, 1, "grid.type=axisymmetric")
    assert 0.68 < 1e-6 * float(printed["g3"]) / sphere["g"][2] < 0.78


@pytest.mark.parametrize("case, words, message", [
    (EXAMPLES / "star.json", ["--degree", 129], "no degree above 128"),
    (EXAMPLES / "star.json", ["--degree", 1.5], "whole number"),
    (EXAMPLES / "star.json", ["--degree=-1"], "whole number"),
    (EXAMPLES / "star.json", [], "--degree is missing"),
    ("keplerian_disk", ["--degree", 1], "moves"),
    ("uniform_flow", ["--degree", 1], "periodic")])
def test_what_has_no_modes_is_refused(poise, case, words, message):
    assert message in poise("modes", poise.case_file(case), *words, status=2).stderr


def rung(poise, env, case, cells, sets):
    """The run's frequency of g1 at degree 2, over that of `poise modes`."""
    sphere = len(cells) == 3
    sets = [*sets, f"grid.cells={cells}", *["grid.type=spherical", "grid.theta_min=0",
            "grid.theta_max=3.1416", "grid.phi_min=0", "grid.phi_max=6.2832"] * sphere]
    frequency = modes(poise, case, 2, *sets)["g"][0]
    steps = 2 * cells[0]
    kick = {"type": "kick", "file": "mode.csv", "duration": 1 / frequency,
            "axis": [1, 0, 0] if sphere else [0, 0, 1]}
    run = poise.run(case, *sets, f"sources={json.dumps([kick])}", f"time.end={4 / frequency}",
                    f"time.step.dt={1 / frequency / steps}", "solver.tolerance=1e-5",
                    f"output.waves={{heights:[{0.3 * RADIUS}],wavenumbers:2}}", env=env)
    waves = Run(run.folder).waves
    assert waves.modes(2)["g1"] == pytest.approx(frequency, rel=2e-4)
    # Other modes ring too. All are the roots of one recurrence.
    lag, terms = steps // 8, 8
    signal = waves["amplitude"][steps:-1, 0, np.flatnonzero(waves["bin"] == 2)[-1], 0]
    count = len(signal) - terms * lag
    earlier = np.column_stack([signal[k * lag:k * lag + count] for k in reversed(range(terms))])
    roots = np.roots([1, *-np.linalg.lstsq(earlier, signal[terms * lag:], rcond=None)[0]])
    ratios = np.angle(roots) * steps / lag / (2 * np.pi)
    return ratios[np.argmin(abs(ratios - 1) + abs(np.log(abs(roots))))]


@pytest.mark.long
@pytest.mark.parametrize("sets", [(), (SELF_GRAVITY,)])
@pytest.mark.parametrize("coarse", [[16, 32], [18, 9, 18]])
def test_a_sphere_rings_at_its_modes_frequency(poise, coarse, sets):
    radius, *rest = (values[:210] for values in polytrope(3, 300))
    _, radial, horizontal = gravity_mode(radius, *rest, np.sqrt(6), 1, 2)
    scale = 1e-3 / abs(radial).max()
    np.savetxt(poise.folder / "mode.csv",
               np.c_[radius * RADIUS, scale * radial, -scale * horizontal],
               header="radius radial horizontal", comments="")
    case, env = polytrope_case(poise.folder, radius[-1]), poise.build("plugins/kick.cpp")
    errors = [rung(poise, env, case, [factor * count for count in coarse], sets) - 1
              for factor in (1, 2)]
    assert abs(errors[1]) < 0.01
    assert np.log2(errors[0] / errors[1]) > 1.7
