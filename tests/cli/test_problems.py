"""The problems against their exact solutions, on small grids."""

import json
import math
from pathlib import Path

import pytest

EXAMPLES = sorted((Path(__file__).resolve().parents[2] / "examples").glob("*.json"))


def results(poise, case, *sets):
    return poise.run(case, *sets).summary["results"]


@pytest.mark.parametrize("example", [path for path in EXAMPLES if "star" not in path.name],
                         ids=lambda path: path.stem)
def test_examples_are_valid(poise, example):
    poise.check(example)


@pytest.mark.parametrize("flux", ["ausm_up", "miczek", "li_gu", "lhllc"])
def test_low_mach_fluxes_keep_the_vortex(poise, flux):
    fast, slow = (results(poise, "gresho_vortex", f"flux={flux}", f"problem.mach={mach}")
                  ["kinetic_energy_ratio"] for mach in (1e-2, 1e-4))
    assert 0.95 < slow < 1
    assert fast == pytest.approx(slow, abs=2e-3)


@pytest.mark.parametrize("flux", ["roe", "hllc"])
def test_other_fluxes_lose_it(poise, flux):
    assert results(poise, "gresho_vortex", f"flux={flux}")["kinetic_energy_ratio"] < 0.9


@pytest.mark.parametrize("flux", ["ausm_up", "ausm_basic", "roe", "hllc", "miczek", "li_gu",
                                  "lhllc"])
def test_sod_converges(poise, flux):
    """A contact that spreads as in a second-order scheme limits the order to 2/3."""
    coarse, fine = (results(poise, "shock_tube", f"flux={flux}", f"grid.cells=[{cells}]")
                    ["density_error"] for cells in (100, 400))
    assert fine < 3e-3
    assert math.log(coarse / fine, 4) > 2 / 3


def test_gravity_wave_converges(poise):
    coarse, fine = (results(poise, "gravity_wave", f"grid.cells=[{n},{n}]") for n in (16, 32))
    assert math.log2(coarse["error"] / fine["error"]) > 1.8
    assert abs(fine["frequency_error"]) < 0.01
    assert abs(fine["amplitude_loss_per_period"]) < 0.01
    boussinesq = math.sqrt(0.4 / (1 + 0.25 + 0.25 / math.pi**2))
    assert fine["frequency_exact"] == pytest.approx(boussinesq, rel=0.01)


def test_disk_without_blob_is_kept(poise):
    sets = ["problem.blob_density=1", "problem.orbits=0.5"]
    kept = results(poise, "keplerian_disk", *sets)
    assert max(kept["density_deviation_max"], kept["velocity_deviation_max"]) < 1e-14
    lost = results(poise, "keplerian_disk", *sets, "wellbalance=none")
    assert lost["density_deviation_max"] > 1e-4


@pytest.mark.parametrize("grid, cells", [("cubed_sphere", [15, 16]), ("cubed_sphere", [8, 7, 8]),
                                         ("polar", [8, 24]), ("spherical", [6, 7, 8])])
def test_uniform_flow_on_curved_grids(poise, grid, cells):
    case = {"problem": {"type": "uniform_flow", "velocity": [0.3, -0.2, 0.1][:len(cells)]},
            "grid": {"type": grid, "cells": cells},
            "time": {"integrator": "rk3", "end": 0.3}}
    assert max(results(poise, case).values()) < 1e-13


def test_walls_with_every_flux_and_method(poise):
    plugins = json.loads(poise("plugins", "--json").stdout)
    fluxes, methods = ([plugin["name"] for plugin in plugins if plugin["kind"] == kind]
                       for kind in ("flux", "wellbalance"))
    for flux in fluxes:
        for method in methods:
            plane = not method.endswith("_1d")
            common = {"flux": flux, "wellbalance": method,
                      "grid": {"cells": [8, 8] if plane else [16]},
                      "boundaries": {"y" if plane else "x": "wall"},
                      "time": {"integrator": "rk3", "end": 0.2,
                               "step": {"type": "cfl_uc", "cfl": 0.2}}}
            stirred = poise.run({"problem": {"type": "atmosphere", "noise": 0.2}, **common}).history
            assert stirred["mach_max"][-1] > 1e-3
            for total in (stirred["mass"], stirred["energy"]):
                assert total[-1] == pytest.approx(total[0], rel=1e-14), (flux, method)
            if plane:
                departures = results(poise, {"problem": "uniform_flow", **common})
                assert max(departures.values()) < 1e-15, (flux, method)


@pytest.mark.parametrize("problem, sets, words", [
    ("hot_bubble", ["grid=polar"], '"cartesian"'),
    ("hot_bubble", ["grid.cells=[64]"], "2 to 3"),
    ("shell_convection", ["grid=cartesian"], '"cubed_sphere"'),
    ("keplerian_disk", ["grid.r_max=0.5"], "r_min"),
    ("keplerian_disk", ["grid.phi_max=360"], "radians"),
    ("atmosphere", ["problem.profile=polytropic", "problem.nu=3"], "ends at"),
    ("atmosphere", ["grid.upper=[1,2,3]"], "upper"),
    ("atmosphere", ["grid.refinement=4"], "refine"),
    ("shock_tube", ["problem.left=[1,0]"], "[1, 0]"),
    ("shock_tube", ["problem.left=[1,-20,1]"], "vacuum"),
    ("atmosphere", ['sources=["heating"]'], "rate"),
    ("atmosphere", ['sources=["thermal_diffusion"]'], "conductivity"),
])
def test_refusals(poise, problem, sets, words):
    assert words in poise.refusal(problem, *sets)
