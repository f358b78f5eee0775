"""The analysis `mixing` on a flow whose diffusivity is known, and in a star."""

import numpy as np
import pytest
from poise import PoiseError, Run
from printed import assert_drawn
from run_files import assert_same_outputs
from stellar_models import EXAMPLES

STAR = EXAMPLES / "star.json"
CORE = ("grid.type=axisymmetric", "grid.cells=[24,24]", "problem.noise=1e-7", "problem.turnovers=4",
        "output.profile_steps=20")


def rolls_diffusivity(heights, molecular, modes=16):
    """Solves u.grad c + w = molecular lap c, less its horizontal mean, in a series of cosines."""
    points = np.pi * (np.arange(3 * modes) + 0.5) / (3 * modes)
    x, y = (grid.reshape(-1, 1) for grid in np.meshgrid(points, points))
    m, n = (grid.ravel() for grid in np.meshgrid(np.arange(1, modes), np.arange(modes)))
    u, w = np.sin(x) * np.cos(y), -np.cos(x) * np.sin(y)
    basis = np.cos(m * x) * np.cos(n * y)
    terms = (np.pi**2 * molecular * (m**2 + n**2) * basis
             - np.pi * (u * m * np.sin(m * x) * np.cos(n * y)
                        + w * n * np.cos(m * x) * np.sin(n * y)))
    series = np.linalg.solve(basis.T @ terms, -basis.T @ w)[m == 1, 0]
    y = np.pi * heights
    return np.sin(y) * (np.cos(np.outer(y, np.arange(modes))) @ series) / 2


@pytest.mark.parametrize("molecular, ranks", [(0.1, 1), (0.03, 1)])
def test_rolls_mix_at_their_known_rate(poise, molecular, ranks):
    case = {"problem": "rolls", "grid": {"cells": [48, 24]},
            "physics": [{"type": "mixing_tracers", "diffusivity": molecular}],
            "time": {"end": 0.6 / molecular, "step": {"dt": 4e-4 / molecular}},
            "output": {"mixing": True}}
    mixing = Run(poise.run(case, env=poise.build("plugins/rolls.cpp"), ranks=ranks).folder).mixing
    expected = rolls_diffusivity(mixing.height, molecular)
    assert mixing.diffusivity == pytest.approx(expected, rel=0.05)
    assert mixing.scatter.max() < 0.02 * expected.max() and mixing.edges == []


def test_waves_mix_nothing(poise):
    run = Run(poise.run("gravity_wave", "output.mixing=true", "problem.periods=12",
                        "output.profile_steps=10").folder)
    # The product of a wave's speed and its displacement is what a wrong count would give.
    stirring = (run.profiles["velocity_vertical_rms"][0].max() ** 2
                / run.summary["results"]["frequency_exact"])
    assert abs(run.mixing.diffusivity).max() < 0.01 * stirring


@pytest.fixture(scope="module")
def core(module_poise):
    return module_poise.run(STAR, *CORE, "output.mixing=true")


def test_a_core_mixes_as_its_eddies_suggest_and_its_envelope_does_not(core):
    mixing, results = Run(core.folder).mixing, core.summary["results"]
    (edge,) = mixing.edges
    assert edge.side == "top"
    assert edge.height == pytest.approx(results["zone_top"], abs=mixing.cell_at(edge.height))
    within = np.median(mixing.diffusivity[mixing.height < edge.height])
    assert 0.03 < within / (results["velocity_rms_mean"] * edge.depth) < 3
    assert abs(mixing.diffusivity[-4:]).max() < 1e-3 * within


def test_the_tracers_leave_the_flow_alone_and_resume_bit_for_bit(poise, core):
    short = "time.max_steps=60"
    parts = poise.run(STAR, *CORE, "output.mixing=true", short, output="parts", status=3)
    assert parts.summary["final"]["kinetic_energy"] == pytest.approx(
        poise.run(STAR, *CORE, short, status=3).summary["final"]["kinetic_energy"], rel=0.01)
    assert_same_outputs(
        poise.run(STAR, *CORE, "output.mixing=true", output="parts", flags=["--resume"]), core)


def test_a_true_luminosity_gets_no_fit_and_the_reason(poise, core):
    printed = poise("overshoot", core.folder, "--output", "mesa").stdout
    assert printed.count("no fit, since") == 2 and "overshoot_f" not in printed
    assert not (poise.folder / "mesa/inlist_overshoot").exists()
    assert_drawn(poise.folder / "mesa/mixing.png")
    table = np.genfromtxt(poise.folder / f"mesa/mixing_{core.folder.name}.csv", delimiter=",",
                          names=True)
    model = np.genfromtxt(EXAMPLES / "star_model.csv", delimiter=",", names=True, skip_header=1)
    assert table["mass"][4:] == pytest.approx(
        np.interp(table["radius"][4:], model["radius"], model["mass"]), rel=0.03)
    assert all(table["resolved"] == (table["radius"] <= Run(core.folder).mixing.edges[0].height))


def test_what_has_no_mixing_is_refused(poise):
    plain = poise.run(STAR, *CORE, "time.max_steps=1", status=3)
    assert "output.mixing" in poise("overshoot", plain.folder, status=2).stderr
    short = poise.run(STAR, *CORE, "output.mixing=true", "time.max_steps=1", status=3)
    with pytest.raises(PoiseError, match="too few entries"):
        Run(short.folder).mixing
    assert "in layers" in poise.refusal(STAR, "grid.type=cubed_sphere", "grid.cells=[16,16]",
                                        "output.mixing=true")
    assert "not periodic" in poise.refusal("hot_bubble", "grid.cells=[8,8]", "output.mixing=true")
