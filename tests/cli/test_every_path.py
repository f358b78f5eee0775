"""Tiny runs along the paths that share the most memory, for the sanitizers to watch."""

import numpy as np
import pytest
from conftest import REPOSITORY

SHELL = ('grid={"type": "spherical", "cells": [12, 6, 12], "theta_min": 0, "theta_max": 3.1416, '
         '"phi_min": 0, "phi_max": 6.2832}')
ANALYSES = 'output={"budgets": true, "spectra": true, "slices": true, "waves": true}'


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_burning_shell_resumes_and_moves_to_finer_cells(poise, ranks):
    case = REPOSITORY / "examples/burning_core.json"
    sets = SHELL, ANALYSES, "problem.noise=1e-5", "output.history_steps=1", "time.max_steps=2"
    poise.run(case, *sets, output="first", ranks=ranks, status=3)
    first = poise.run(case, *sets, output="first", flags=["--resume"], ranks=ranks, status=3)
    assert first.history["step"] == [0, 1, 2, 3, 4]
    history = first.history
    assert history["nuclear_energy"][-1] == pytest.approx(
        history["nuclear_power"][0] * history["time"][-1], rel=1e-2)

    finer = poise.run(case, *sets, "grid.cells=[14,8,16]", flags=["--from", first.folder],
                      ranks=ranks, status=3)
    assert finer.history["time"][0] == history["time"][-1]
    assert np.ptp(finer.history["mass"]) <= 1e-13 * finer.history["mass"][0]


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_magnetic_core_with_its_own_gravity_resumes_and_moves_to_finer_cells(poise, ranks):
    case = REPOSITORY / "examples/dynamo.json"
    sets = ("grid.cells=[8,4,8]", ANALYSES, "output.zonal_means=true", "output.history_steps=1",
            'physics=[{"type": "magnetic_field", "seed": 1e3, "diffusivity": 1e12},'
            ' "self_gravity"]',
            'walls={"r": {"magnetic": "insulator"}}', "time.max_steps=2")
    poise.run(case, *sets, output="first", ranks=ranks, status=3)
    first = poise.run(case, *sets, output="first", flags=["--resume"], ranks=ranks, status=3)
    assert first.history["step"] == [0, 1, 2, 3, 4]

    finer = poise.run(case, *sets, "grid.cells=[10,6,12]", flags=["--from", first.folder],
                      ranks=ranks, status=3).history
    assert finer["magnetic_energy"][0] == pytest.approx(first.history["magnetic_energy"][-1],
                                                        rel=0.3)
    assert max(finer["magnetic_divergence"]) < 1e-13
