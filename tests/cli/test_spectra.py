"""Spectra of single harmonics and of noise, and the ridges of a star's wave diagram."""

import numpy as np
import pytest
from gravity_modes import gravity_mode

import poise as package

SHELL = {"r_min": 1, "r_max": 2}
SPHERE = {"type": "spherical", **SHELL, "cells": [4, 16, 32], "theta_min": 0, "theta_max": 3.1416,
          "phi_min": 0, "phi_max": 6.2832}
BALL = {"type": "cubed_sphere", "radius": 2.5, "cells": [24, 24, 24]}


@pytest.fixture(scope="module")
def harmonic(module_poise):
    env = module_poise.build("plugins/harmonic.cpp")
    return lambda case, **options: package.Run(module_poise.run(case, env=env, **options).folder)


@pytest.mark.long(but=lambda grid, flow: flow == "plane" or (grid is SPHERE and flow == "swirl"))
@pytest.mark.parametrize("flow, grid, height, wavenumber, leak", [
    ("plane", {"cells": [16, 4]}, 0.6, 6 * np.pi, 1e-12),
    ("plane", {"cells": [16, 12, 4]}, 0.6, 10 * np.pi, 1e-12),
    ("ring", {"type": "polar", **SHELL, "cells": [4, 24]}, 1.6, 3, 1e-12),
    ("ring", {**BALL, "cells": [32, 32]}, 1.6, 3, 1e-2),
    *[(flow, SPHERE, 1.6, 3, 1e-12) for flow in ("radial", "spread", "swirl")],
    ("swirl", BALL, 1.6, 3, 1e-2)])
def test_a_harmonic_has_a_bin_of_its_own(harmonic, flow, grid, height, wavenumber, leak):
    run = harmonic({"problem": {"type": "harmonic", "flow": flow}, "grid": grid,
                    "output": {"spectra": [height]}}, ranks=2)
    energy = run.spectra["kinetic_energy"][0, 0]
    assert run.spectra["wavenumber"][energy.argmax()] == pytest.approx(wavenumber)
    assert energy.max() > (1 - leak) * energy.sum()
    exact = {"plane": 1 / 4, "ring": 1 / 2, "radial": 1 / 210}.get(flow, 12 / 210)
    # A ball's layer is a staircase, which has more cells in some directions than in others.
    assert grid is BALL or energy.sum() == pytest.approx(exact, rel=0.03)


@pytest.mark.parametrize("grid", [
    {"type": "cartesian", "cells": [9, 6, 12]}, {"type": "polar", "cells": [12, 15]},
    {"type": "spherical", "cells": [12, 6, 8]}, {"type": "cubed_sphere", "cells": [16, 16]},
    {key: value for key, value in {**SPHERE, "cells": [12, 8, 16]}.items() if key not in SHELL}])
def test_the_spectra_of_noise_sum_to_its_energy(poise, repository, grid):
    run = package.Run(poise.run(
        {"problem": {"type": "star", "file": str(repository / "examples/star_model.csv"),
                     "noise": 1e-4}, "grid": grid, "time": {"max_steps": 4},
         "output": {"spectra": {"heights": [6e9, 1.2e10], "steps": 4}}}, status=3).folder)
    last = run.snapshots[-1]
    layers = package.derived.layers(last)
    for height, energy in zip(run.spectra["height"], run.spectra["kinetic_energy"][-1]):
        cells = layers == layers.flat[abs(last.grid["height"] - height).argmin()]
        mean = np.average(last["speed"][cells] ** 2 / 2, weights=last.grid["volume"][cells])
        assert energy.sum() == pytest.approx(mean, rel=1e-10) and energy.min() >= 0


@pytest.mark.long
def test_a_boosted_star_rings_at_its_gravity_modes(poise, repository):
    """Convection drives them. The eigenvalue solver gets the run's mean stratification."""
    run = package.Run(poise.run(
        repository / "examples/star.json", "grid.cells=[64,32]", "problem.heating_boost=1e4",
        "problem.noise=1e-5", "time.step.dt=150", "time.end=1.2e6", "output.profile_steps=400",
        "output.history_steps=400", "output.waves=[2.1e10]").folder)
    profiles = run.profiles
    radius = np.linspace(*profiles.face_height[[0, -1]], 200)
    rho, p, buoyancy = (np.interp(radius, profiles.height, profiles.mean(profiles[name]))
                        for name in ("density", "pressure", "buoyancy_frequency_squared"))
    gravity = np.interp(radius, profiles.height,
                        -np.gradient(profiles["pressure"][-1], profiles.height, edge_order=2)) / rho
    frequency, power = run.waves.diagram(start=0.4)
    for wavenumber in 1, 2, 3:
        modes = [gravity_mode(radius, rho, np.sqrt(5 / 3 * p / rho), gravity,
                              np.maximum(buoyancy, 0), wavenumber, order, 1)[0] / (2 * np.pi)
                 for order in (1, 2, 3)]
        for mode, lower in zip(modes, modes[1:]):
            near = abs(frequency - mode) < (mode - lower) / 2
            ridge = power[near, wavenumber]
            assert frequency[near][ridge.argmax()] == pytest.approx(mode, rel=0.03)
            assert ridge.max() > 30 * np.median(ridge)
