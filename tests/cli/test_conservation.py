"""Closed domains conserve mass, energy and species, whatever the case: seeded random ones."""

import json
import random

import numpy as np
import pytest

#: The balancing methods among which each seed chooses.
METHODS = (30 * [["none", "deviation", "alpha_beta", "cargo_leroux", "local_hydrostatic"]]
           + 12 * [["energy_stable"]] + 3 * [["cargo_leroux_1d"]])
SEEDS = range(len(METHODS))
QUICK_SEEDS = SEEDS[1::3]


def random_case(seed):
    choose = random.Random(seed)
    dimension, method = choose.randint(1, 3), choose.choice(METHODS[seed])
    if method == "cargo_leroux_1d":
        dimension = 1
    takes_temperature = method in ("none", "deviation", "energy_stable")
    variables = choose.choice(["rho_p", "rho_t"]) if takes_temperature else "rho_p"
    reconstruction = choose.choice([{"type": "constant"}, {"type": "parabolic"}, {"type": "linear"},
                                    {"type": "linear", "limiter": "van_leer"},
                                    {"type": "fifth_order", "limiter": "mp"}])
    axes = "xyz"[:dimension]
    layer = {"height": 1, "width": choose.uniform(0.1, 0.5)}
    return {
        "problem": {"type": "atmosphere", "noise": 10 ** choose.uniform(-8, -2),
                    "profile": choose.choice(["isothermal", "isentropic", "polytropic"])},
        "grid": {"cells": [*(choose.randint(1, 7) for _ in axes[1:]), choose.randint(12, 20)]},
        "boundaries": {**{axis: choose.choice(["periodic", "wall"]) for axis in axes},
                       axes[-1]: "wall"},
        "eos": {"type": "ideal_gas", "ionized": choose.random() < 0.5},
        "flux": choose.choice(["ausm_up", "ausm_basic", "roe", "hllc", "lhllc", "li_gu"]),
        "wellbalance": method,
        "reconstruction": {**reconstruction, "variables": variables},
        "buoyancy_floor": choose.choice([0, 0.1]),
        "species": [
            {"name": "h", "mass_number": 1, "charge": 1, "below": 0.3, "above": 0.7, **layer},
            {"name": "he", "mass_number": 4, "charge": 2, "below": 0.7, "above": 0.3, **layer}],
        "time": {"integrator": choose.choice(["esdirk23", "esdirk23", "rk2", "rk3"]),
                 "step": "auto", "end": 2},
        "solver": {"tolerance": choose.choice([1e-2, 1e-5]),
                   "method": choose.choice(["anderson", "newton_krylov"])},
        "output": {"history_steps": 1},
        "seed": choose.randrange(1000),
    }


def test_the_seeds_cover_every_method(poise):
    cases = [random_case(seed) for seed in SEEDS]
    shipped = json.loads(poise("plugins", "wellbalance", "--json").stdout)
    for seeds in SEEDS, QUICK_SEEDS:
        assert {cases[seed]["wellbalance"] for seed in seeds} == {one["name"] for one in shipped}
    stable = [case for case in cases if case["wellbalance"] == "energy_stable"]
    assert {len(case["grid"]["cells"]) for case in stable} == {1, 2, 3}
    assert {case["time"]["integrator"] for case in stable} == {"esdirk23", "rk2", "rk3"}
    assert {case["reconstruction"]["variables"] for case in stable} == {"rho_p", "rho_t"}


@pytest.mark.long(but=lambda seed: seed in QUICK_SEEDS)
@pytest.mark.parametrize("seed", SEEDS)
def test_totals_hold(poise, seed):
    history = poise.run(random_case(seed)).history
    assert history["mach_max"][-1] > 0
    for total in "mass", "energy", "mass_h", "mass_he":
        assert np.ptp(history[total]) <= 1e-13 * abs(history[total][0]), total
