"""What a magnetic field conserves and leaves alone, on every kind of grid and wall."""

import numpy as np
import pytest
from magnetic import GAUSS, ball, box, magnetised, vector
from poise import Run
from stellar_models import EXAMPLES

STRETCHED = {"spacing_heights": [0, 1], "spacing": [1, 2]}
BOX = {"type": "cartesian", "lower": [-1, -1, -1], "upper": [1, 1, 1]}
WEDGE = {"theta_min": 0.9, "theta_max": 2.0, "phi_min": 0, "phi_max": 1}


def walls(**kinds):
    return {"walls": {axis: [{"magnetic": one} for one in kind] if isinstance(kind, tuple)
                      else {"magnetic": kind} for axis, kind in kinds.items()}}


def closed(axes):
    return {"boundaries": dict.fromkeys(axes, "wall")}


#: A grid, and further keys.
ROUND = {
    "sphere": (ball([10, 10, 20]), {}),
    "stretched sphere": (ball([11, 9, 18], **STRETCHED), walls(r="normal")),
    "sphere in vacuum": (ball([8, 16, 16]), walls(r="insulator")),
    "shell": (ball([8, 10, 20], 0.4), walls(r=("insulator", "normal"))),
    "half a shell": (ball([8, 8, 12], 0.4, theta_max=np.pi / 2, phi_max=np.pi),
                     walls(theta="normal")),
    "wedge": (ball([8, 9, 10], 0.4, **WEDGE), closed(["theta"]) | walls(r="normal")),
    "wedge with normal sides": (ball([8, 9, 10], 0.4, **WEDGE),
                                closed(["theta"]) | walls(theta="normal")),
    "meridian": (ball([14, 18]), walls(r="insulator")),
    "disc": (ball([14, 32], type="polar", **STRETCHED), {}),
    "ring": (ball([12, 32], 0.4, type="polar"), walls(r=("normal", "insulator")))}
GRIDS = ROUND | {
    "closed wedge": (ball([6, 7, 8], 0.4, **WEDGE),
                     closed(["theta", "phi"]) | walls(phi="normal")),
    "periodic box": ({**BOX, "cells": [8, 9, 10]},
                     {"boundaries": dict.fromkeys("xyz", "periodic")}),
    "layer": ({**BOX, "cells": [8, 9, 10], "spacing_heights": [-1, 1], "spacing": [1, 2]},
              closed("z") | walls(z=("conductor", "insulator"))),
    "channel": ({**BOX, "cells": [8, 6, 7]}, closed("yz") | walls(y="normal", z="normal")),
    "closed box": ({**BOX, "cells": [6, 7, 8]},
                   closed("xyz") | walls(x=("normal", "conductor"), z="normal")),
    "square": ({"type": "cartesian", "cells": [15, 14]}, closed("xy") | walls(y="normal"))}


def tangle(poise, name, diffusivity, *sets, **options):
    """A random field of Alfven speed 1e-3 sets the gas moving."""
    grid, keys = GRIDS[name]
    return magnetised(poise, {"kind": "stirred"} if grid.get("r_min") == 0 else
                      {"kind": "blob", "amplitude": 0}, grid, ["time.end=400", *sets],
                      field={"seed": 1e-3 * GAUSS, "diffusivity": diffusivity}, **keys,
                      **options)


def spin_scale(snapshot):
    grid = snapshot.grid
    return np.sum(grid["volume"] * snapshot["density"] * np.hypot(grid["x"], grid["y"])
                  * snapshot["speed"])


@pytest.mark.parametrize("diffusivity", [0, 1e-5])
@pytest.mark.parametrize("name", GRIDS)
def test_energy_and_angular_momentum_are_conserved_without_monopoles(poise, name, diffusivity):
    run = tangle(poise, name, diffusivity)
    history = run.history
    field = history["magnetic_energy"]
    assert field[-1] < 0.9 * field[0] and history["kinetic_energy"][-1] > 0
    assert np.ptp(history["energy"]) < 1e-8 * field[0]  # the total's own rounding
    assert max(history["magnetic_divergence"]) < 1e-14
    if name in ROUND:
        assert np.ptp(history["angular_momentum"]) < 1e-12 * spin_scale(run.snapshots[-1])


def test_the_force_conserves_momentum(poise):
    last = tangle(poise, "periodic box", 0, "solver.tolerance=1e-10").snapshots[-1]
    momentum = last["density"] * vector(last, "velocity")
    assert abs(momentum.mean(axis=(1, 2, 3))).max() < 1e-9 * abs(momentum).mean()


def test_resistivity_heats_where_the_current_flows(poise):
    """A long step does not shorten: the field's own decay is 40 times as fast."""
    grid, keys = GRIDS["meridian"]
    run = magnetised(poise, {"kind": "toroidal", "radial": [4.4934, 1, 0]}, grid, **keys,
                     field={"diffusivity": 1e4}, time={"end": 1e-3, "step": {"dt": 2e-4}})
    first, last = run.snapshots[0], run.snapshots[-1]
    assert run.summary["steps"] == 5 and run.history["magnetic_energy"][-1] < (
        1e-8 * run.history["magnetic_energy"][0])
    warming = 1.5 * last["pressure_deviation"]
    assert np.sum(warming * first.grid["volume"]) == pytest.approx(
        run.history["magnetic_energy"][0], rel=1e-4)
    height = first.grid["height"]
    assert warming[height < 0.2].mean() > 3 * warming[height > 0.8].mean()


@pytest.mark.parametrize("name, uniform", [
    ("sphere", [1, 2, 3]), ("disc", [1, 2, 0]), ("wedge", [0, 0, 1]), ("closed box", [1, 2, 3])])
def test_a_uniform_field_between_conductors_stays_at_rest(poise, name, uniform):
    grid, keys = GRIDS[name]
    run = magnetised(poise, {"kind": "blob", "amplitude": 0}, grid | (
        STRETCHED if name == "sphere" else {}), field={"uniform": uniform, "diffusivity": 0.01},
        boundaries=keys.get("boundaries", {}), time={"end": 1})
    last = run.snapshots[-1]
    assert run.summary["steps"] > 5 and last["mach"].max() < 1e-11
    assert abs(vector(last).T - uniform[:len(last.components)]).max() < 1e-11


@pytest.mark.long(but=lambda ranks: ranks == 2)
@pytest.mark.parametrize("name, ranks", [
    ("sphere", 2), ("sphere in vacuum", 3), ("disc", 5), ("closed wedge", 2), ("periodic box", 4),
    ("meridian", 6), ("channel", 3)])
def test_ranks_do_not_change_the_field(poise, name, ranks):
    one, several = (vector(tangle(poise, name, 1e-5, "time.end=40", "time.step.dt=10",
                                  "solver.tolerance=1e-9", ranks=n).snapshots[-1])
                    for n in (1, ranks))
    assert abs(several - one).max() < 1e-7 * abs(one).max()


@pytest.mark.parametrize("wellbalance", ["energy_stable", "deviation"])
def test_a_star_without_heat_lets_its_seed_decay(poise, wellbalance):
    def run(seed):
        return Run(poise.run(
            EXAMPLES / "rotating_star.json", "grid.cells=[16,8,16]", 'sources=["rotation"]',
            "problem.noise=0", f"wellbalance={wellbalance}", "time.end=3e6",
            f'physics=[{{"type": "magnetic_field", "seed": {seed}}}]').folder).history

    history = run(1e3)
    field = history["magnetic_energy"]
    assert max(field) <= field[0] and max(field + history["kinetic_energy"]) < 1.001 * field[0]
    assert max(run(0)["kinetic_energy"]) == 0


def weakly_seeded(poise, *sets):
    """The rms field by time and layer, over the seed's, in a core that has begun to convect."""
    run = poise.run(EXAMPLES / "dynamo.json", "output={}", "time.end=3e7",
                    'physics=[{"type": "magnetic_field", "seed": 1e-6}]', *sets)
    return np.array(Run(run.folder).profiles["magnetic_field_rms"]) / 1e-6


@pytest.mark.long(but=lambda wellbalance: wellbalance == "energy_stable")
@pytest.mark.parametrize("wellbalance", ["energy_stable", "deviation"])
def test_an_axisymmetric_flow_is_no_dynamo(poise, wellbalance):
    """Cowling's theorem. Shear only winds the field up, by less than the cells that it passes."""
    field = weakly_seeded(poise, 'grid={"type": "axisymmetric", "cells": [28, 28]}',
                          f"wellbalance={wellbalance}")
    assert 2 < field.max() < 300


@pytest.mark.long
def test_the_field_at_the_centre_is_like_that_round_it(poise):
    field = weakly_seeded(poise, "grid.cells=[14,14,28]")
    square = np.mean(field[len(field) // 2:] ** 2, axis=0)
    assert 0.5 < np.sqrt(square[0] / square[1:4].mean()) < 2  # A dynamo of its own gives 10.


def test_a_background_that_moves_turns_the_field(poise):
    """A quarter of a turn, rigidly."""
    run = magnetised(poise, {"kind": "poloidal", "tilt": np.pi / 2, "radial": [4.4934, 1, 0],
                             "amplitude": 1e-9, "spin": 0.01}, ball([10, 10, 24]),
                     time={"end": 50 * np.pi})
    first, last = (one["magnetic_field_vertical"] for one in (run.snapshots[0], run.snapshots[-1]))
    assert abs(last - np.roll(first, 6, axis=0)).max() < 0.02 * abs(first).max()


@pytest.mark.parametrize("sets", [[], ["problem.r_min=3e9", "grid.cells=[12,96]"]])
def test_a_strong_field_without_current_stirs_nothing(poise, sets):
    """On curved cells the reconstruction's jumps do not vanish, though the current does."""
    history = poise.run(EXAMPLES / "star.json", "grid.cells=[24,32]", "problem.heating_boost=0",
                        "problem.noise=1e-12", "physics=[{type:magnetic_field,uniform:[3e8,0,0]}]",
                        "time.max_steps=400", *sets, status=3).history
    assert max(history["mach_max"]) < 1e-10


@pytest.mark.parametrize("drift, uniform", [([1, 1, 1], [0, 0, 0]), ([0, 0, 0], [1, 1, 1]),
                                            ([1, -1, 1], [1, 1, 0]), ([1, 0, 0], [0.3, 0, 0])])
def test_small_waves_die_away_at_the_longest_step(poise, drift, uniform):
    run = magnetised(poise, {"kind": "blob", "amplitude": 0, "drift": [1e-3 * u for u in drift]},
                     field={"uniform": [1e-3 * GAUSS * b for b in uniform], "seed": 1e-9},
                     **box([8, 8, 8]), time={"end": 2e4, "step": {"type": "auto", "cfl": 1}})
    first, last = (np.std(vector(one), axis=(1, 2, 3)).max()
                   for one in (run.snapshots[0], run.snapshots[-1]))
    assert run.summary["steps"] > 150 and last < first
