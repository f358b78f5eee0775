"""The fits of MESA's overshoot, on profiles whose parameters are known."""

import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from poise import PoiseError
from poise.mixing import Edge, Mixing
from poise.overshoot import (Estimate, OvershootStudy, extrapolate_boost, extrapolate_cells,
                             fit_overshoot)

LEVEL, SCALE = 1e13, 1e10


def exponential(f, f0):
    return lambda z: np.exp(-2 * np.maximum(z + f0, 0) / f)


def profile(shape, cell, seed=0, noise=0.2, side="top"):
    """`shape` is of the distance beyond the edge; that and `cell` are in scale heights."""
    z = cell * np.arange(-round(1 / cell), round(1 / cell) + 1)
    exact = LEVEL * shape(z if side == "top" else -z)
    error = np.hypot(noise * exact, 1e-7 * LEVEL)
    return Mixing(SCALE * (2 + z), np.random.default_rng(seed).normal(exact, error), error,
                  [Edge(2 * SCALE, SCALE, SCALE, side)])


@pytest.mark.parametrize("side", ["top", "bottom"])
def test_an_exponential_is_found_within_its_errors(side):
    fits = [fit_overshoot(profile(exponential(0.05, 0.02), 0.005, seed, side=side))
            for seed in range(100)]
    for name, exact in ("f", 0.05), ("f0", 0.02):
        misses = [(getattr(fit, name).value - exact) / getattr(fit, name).error for fit in fits]
        assert abs(np.mean(misses)) < 0.5 and 0.6 < np.std(misses) < 1.4
    assert max(fit.f.error for fit in fits) < 0.001


def test_a_step_is_found_within_its_error():
    for seed, step in enumerate(np.linspace(0.1005, 0.3005, 21)):
        fit = fit_overshoot(profile(lambda z: 1.0 * (z < step), 0.013, seed))
        assert abs(fit.step.value - step) <= fit.step.error < 0.01
        assert fit.f is None


@pytest.mark.parametrize("f, reason", [(0.005, "grid's noise within"), (0.04, "the grid's")])
def test_an_edge_that_the_cells_do_not_resolve_has_no_fit(f, reason):
    fit = fit_overshoot(profile(exponential(f, 0), 0.03))
    assert fit.f is fit.f0 is fit.step is None
    assert reason in fit.reasons["f"] and "a fit needs" in fit.reasons["step"]


def test_cells_and_boosts_are_extrapolated():
    trend = extrapolate_cells({cell: Estimate(0.1 + 10 * cell**2, 1e-4) for cell in (0.01, 0.02)})
    assert trend.converged and trend.limit.value == pytest.approx(0.1) and trend.limit.error < 0.003
    trend = extrapolate_cells({0.02: Estimate(0.065, 0.003), 0.01: Estimate(0.029, 0.002)})
    assert trend.limit is None and "the grid sets it" in trend.words
    assert not extrapolate_cells({0.01: Estimate(0.1, 0.01)}).converged

    def by_boost(share):
        return extrapolate_boost({boost: Estimate(f := 0.002 * boost**0.25, share * f)
                                  for boost in (1e5, 1e6, 1e7)})

    assert by_boost(0.02).limit.value == pytest.approx(0.002)
    assert 0.05 < by_boost(0.02).limit.error / 0.002 < 0.15
    assert by_boost(0.4).limit is None and "leaves" in by_boost(0.4).words


def run(shape, cell, boost, grid="axisymmetric"):
    return SimpleNamespace(mixing=profile(shape, cell, noise=0.05),
                           folder=Path(f"{boost:g}_{cell}"),
                           case={"problem": {"boost": boost}, "grid": {"type": grid}})


def controls(study):
    return dict(re.findall(r"^overshoot_(\w+)\(1\) = (.*)$", study.inlist(), re.MULTILINE))


def test_runs_at_several_boosts_give_the_inlist(tmp_path):
    study = OvershootStudy([run(exponential(f := 0.01 * boost**0.15, f / 4), cell, boost)
                            for boost in (1e4, 1e6) for cell in (0.004, 0.008)])
    found = controls(study)
    assert (found["scheme"], found["bdy_loc"]) == ("'exponential'", "'top'")
    assert [float(found["f"]), float(found["f0"])] == pytest.approx([0.01, 0.0025], rel=0.1)
    assert study.report().count(": converged") >= 2
    assert len(list(study.write(tmp_path))) == 6
    assert (tmp_path / "inlist_overshoot").read_text() == study.inlist()


def test_mesa_counts_a_step_from_inside_the_edge():
    found = controls(OvershootStudy([run(lambda z: 1.0 * (z < 0.205), 0.01, 1)]))
    assert found["scheme"] == "'step'" and float(found["f0"]) > 0
    assert float(found["f"]) - float(found["f0"]) == pytest.approx(0.205, abs=0.002)


def test_a_fit_that_shrinks_with_the_cells_gives_no_inlist():
    study = OvershootStudy([run(exponential(6 * cell, 0), cell, 1) for cell in (0.005, 0.01)])
    assert study.inlist() == "" and "the grid sets it" in study.report()


def test_what_only_the_highest_boost_has_gives_no_inlist():
    study = OvershootStudy([run(lambda z: 1.0 * (z < step), 0.01, boost)
                            for step, boost in ((0.015, 1e6), (0.205, 1e8))])
    assert study.inlist() == "" and "does not bear out" in study.report()


def test_runs_that_do_not_belong_together_are_refused():
    one, other = (run(exponential(0.1, 0), 0.01, 1, grid) for grid in ("polar", "spherical"))
    with pytest.raises(PoiseError, match="different types"):
        OvershootStudy([one, other])
    other.mixing.edges[0].height *= 1.2
    with pytest.raises(PoiseError, match="one star"):
        OvershootStudy([one, other])
