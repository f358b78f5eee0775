"""What a magnetic field conserves and leaves alone, on every kind of grid and wall."""

import numpy as np
import pytest
from magnetic import ANGLES, GAUSS, ball, magnetised, vector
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
                      {"kind": "blob", "amplitude": 0}, grid, "time.end=400",
                      *sets, field={"seed": 1e-3 * GAUSS, "diffusivity": diffusivity}, **keys,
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
    print(name, np.ptp(history["energy"]) / field[0], field[-1] / field[0],
          max(history["magnetic_divergence"]), run.summary["rejected_steps"])
    assert field[-1] < 0.9 * field[0] and history["kinetic_energy"][-1] > 0
    assert np.ptp(history["energy"]) < 1e-8 * field[0]  # the total's own rounding
    assert max(history["magnetic_divergence"]) < 1e-14
    if name in ROUND:
        print(np.ptp(history["angular_momentum"]) / spin_scale(run.snapshots[-1]))
        assert np.ptp(history["angular_momentum"]) < 1e-12 * spin_scale(run.snapshots[-1])
