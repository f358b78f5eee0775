"""The problems against their exact solutions, on small grids."""

import json
import math
import re
from pathlib import Path

import pytest
from printed import numbers

EXAMPLES = sorted((Path(__file__).resolve().parents[2] / "examples").glob("*.json"))


def results(poise, case, *sets):
    return poise.run(case, *sets).summary["results"]


def departure(poise, case):
    found = results(poise, case)
    return max(found[f"{field}_departure"] for field in ("density", "velocity", "pressure"))


@pytest.mark.long(but=lambda example: example.stem in ("hot_bubble", "burning_core"))
@pytest.mark.parametrize("example", [path for path in EXAMPLES if "star" not in path.name],
                         ids=lambda path: path.stem)
def test_examples_are_valid(poise, example):
    """Large grids are thinned, because a check builds the whole mesh."""
    case = json.loads(re.sub("//.*", "", example.read_text()))
    grid = case.get("grid")
    cells = grid.get("cells", []) if isinstance(grid, dict) else []
    thinned = [f"grid.cells={[count // 8 for count in cells]}"] if math.prod(cells) > 1e4 else []
    poise.check(example, *thinned)


@pytest.mark.parametrize("flux", ["ausm_up", "miczek", "li_gu", "lhllc"])
def test_low_mach_fluxes_keep_the_vortex(poise, flux):
    fast, slow = (results(poise, "gresho_vortex", f"flux={flux}", f"problem.mach={mach}")
                  ["kinetic_energy_ratio"] for mach in (1e-2, 1e-4))
    assert 0.95 < slow < 1
    assert fast == pytest.approx(slow, abs=2e-3)


@pytest.mark.parametrize("flux", ["roe", "hllc"])
def test_other_fluxes_lose_it(poise, flux):
    assert results(poise, "gresho_vortex", f"flux={flux}")["kinetic_energy_ratio"] < 0.9


@pytest.mark.long(but=lambda flux: flux in ("ausm_up", "roe", "hllc"))
@pytest.mark.parametrize("flux", ["ausm_up", "ausm_basic", "roe", "hllc", "miczek", "li_gu",
                                  "lhllc"])
def test_sod_converges(poise, flux):
    """A contact that spreads as in a second-order scheme limits the order to 2/3."""
    coarse, fine = (results(poise, "shock_tube", f"flux={flux}", f"grid.cells=[{cells}]")
                    ["density_error"] for cells in (100, 400))
    assert fine < 3e-3
    assert math.log(coarse / fine, 4) > 2 / 3


@pytest.mark.parametrize("flux, order", [("roe", 2), ("ausm_up", 1.85)])
def test_gravity_wave_converges(poise, flux, order):
    coarse, fine = (results(poise, "gravity_wave", f"flux={flux}", f"grid.cells=[{n},{n}]")
                    for n in (16, 32))
    assert math.log2(coarse["error"] / fine["error"]) > order
    assert math.log2(coarse["frequency_error"] / fine["frequency_error"]) > 1.8
    assert abs(fine["frequency_error"]) < 1e-3
    assert 0 < fine["amplitude_loss_per_period"] < coarse["amplitude_loss_per_period"] / 4
    boussinesq = math.sqrt(0.4 / (1 + 0.25 + 0.25 / math.pi**2))
    assert fine["frequency_exact"] == pytest.approx(boussinesq, rel=0.01)


def test_disk_without_blob_is_kept(poise):
    sets = ["problem.blob_density=1", "problem.orbits=0.5"]
    kept = results(poise, "keplerian_disk", *sets)
    assert max(kept["density_deviation_max"], kept["velocity_deviation_max"]) < 1e-14
    lost = results(poise, "keplerian_disk", *sets, "wellbalance=none")
    assert lost["density_deviation_max"] > 1e-4


def test_only_the_disks_control_loses_angular_momentum(poise):
    def change(*sets):
        spin = poise.run("keplerian_disk", "problem.orbits=1", *sets).history["angular_momentum"]
        return spin[-1] / spin[0] - 1

    assert abs(change()) < 1e-10
    assert change("wellbalance=none") < -1e-4
    assert abs(change("wellbalance=none", "conserve_angular_momentum=true")) < 1e-10


@pytest.mark.parametrize("grid, cells", [("cubed_sphere", [15, 16]), ("cubed_sphere", [8, 7, 8]),
                                         ("polar", [8, 24]), ("spherical", [6, 7, 8])])
def test_uniform_flow_on_curved_grids(poise, grid, cells):
    case = {"problem": {"type": "uniform_flow", "velocity": [0.3, -0.2, 0.1][:len(cells)]},
            "grid": {"type": grid, "cells": cells},
            "time": {"integrator": "rk3", "end": 0.3}}
    assert departure(poise, case) < 1e-13


def test_convection_turns_over(poise):
    """The speed follows the cube root of the heating, and the run ends by itself."""
    def convect(heating):
        run = poise.run("convection_box", "grid.cells=[24,48]", "eos=gas_radiation",
                        f"problem.heating={heating}", "problem.turnovers=2")
        assert run.process.stderr.count("vertical wavelength") == 1
        (cells,) = numbers("vertical wavelength of about {} cells", run.process.stderr)
        return {**run.summary["results"], "wavelength": cells}

    slow, fast = convect(1e2), convect(1e5)
    assert fast["wavelength"] / slow["wavelength"] == pytest.approx(10, rel=0.2)
    assert 2 <= slow["turnovers"] < 2.02
    assert 0.25 < math.log(fast["mach_rms_mean"] / slow["mach_rms_mean"], 1e3) < 0.4
    assert 0.5 < slow["hydrostatic_departure"] / slow["zone_mach_rms"]**2 < 20


def test_unheated_shell_stays_quiet_only_with_balancing(poise):
    def mach(*sets):
        return max(poise.run("shell_convection", "grid.cells=[32,32]", "problem.heating=0",
                             *sets).history["mach_max"])

    assert mach("time.end=1000", 'time.step={"type": "fixed", "dt": 10}') < 1e-8
    assert mach("time.end=2", "wellbalance=none") > 1e-2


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
