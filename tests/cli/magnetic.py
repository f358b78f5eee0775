"""Runs of plugins/magnetised.cpp, and the exact values that they are held to."""

import numpy as np
from poise import Run
from scipy.special import spherical_jn, spherical_yn

GAUSS = np.sqrt(4 * np.pi)
ANGLES = {"theta_min": 0, "theta_max": 3.1416, "phi_min": 0, "phi_max": 6.2832}
SHELL = 7 / 13, 20 / 13
#: The rates of free decay, for degrees 1 and 2, in a sphere and then in that shell.
DECAY = {("poloidal", "insulator"): [9.869604, 20.190729, 4.242335, 8.571095],
         ("poloidal", "normal"): [7.527930, 14.978747, 2.227904, 5.853954],
         ("poloidal", "conductor"): [20.190729, 33.217462, 11.897254, 15.841640],
         ("toroidal", "normal"): [20.190729, 33.217462, 11.897254, 15.841640],
         ("toroidal", "conductor"): [7.527930, 14.978747, 2.227904, 5.853954]}


def magnetised(poise, problem, grid, sets=(), field=None, ranks=1, flags=(), **keys):
    case = {"problem": {"type": "magnetised", **problem}, "grid": grid,
            "physics": [{"type": "magnetic_field", **(field or {})}], **keys}
    return Run(poise.run(case, *sets, env=poise.build("plugins/magnetised.cpp"), ranks=ranks,
                         flags=flags).folder)


def box(cells, upper=None):
    """The keys of a periodic one."""
    return {"grid": {"type": "cartesian", "cells": cells, "upper": upper or [1] * len(cells)},
            "boundaries": dict.fromkeys("xyz"[:len(cells)], "periodic")}


def ball(cells, r_min=0, r_max=1, **keys):
    kind = keys.pop("type", "spherical" if len(cells) == 3 else "axisymmetric")
    return {"type": kind, "cells": cells, "r_min": r_min, "r_max": r_max,
            **(ANGLES if kind == "spherical" else {}), **keys}


def vector(snapshot, name="magnetic_field"):
    return np.array([snapshot[f"{name}_{axis}"] for axis in snapshot.components])


def growth_rate(history, start=0.5):
    """Of the field's amplitude, from that share of the run on."""
    late = history["time"] >= start * history["time"][-1]
    return 0.5 * np.polyfit(history["time"][late], np.log(history["magnetic_energy"][late]), 1)[0]


def radial_parts(kind, wall, degree, k, r_min):
    """Of j and y in a mode of free decay, from the condition at the inner wall."""
    if r_min == 0:
        return [1, 0]

    def condition(bessel):
        x = k * r_min
        if wall == "insulator":
            return bessel(degree + 1, x)
        if (kind == "poloidal") == (wall == "normal"):
            return bessel(degree, x) + x * bessel(degree, x, derivative=True)
        return bessel(degree, x)

    return [condition(spherical_yn), -condition(spherical_jn)]


def decay_error(poise, kind, wall, degree, shell, cells, tilt=0):
    """The relative error of the rate, over one e-folding of the energy."""
    rate = DECAY[kind, wall][2 * shell + degree - 1]
    radii = SHELL if shell else (0, 1)
    k = np.sqrt(rate)
    problem = {"kind": kind, "degree": degree, "tilt": tilt, "amplitude": 1e-8,
               "radial": [k, *radial_parts(kind, wall, degree, k, radii[0])]}
    run = magnetised(poise, problem, ball(cells, *radii), field={"diffusivity": 1},
                     walls={"r": {"magnetic": wall}},
                     time={"end": 0.5 / rate, "step": {"dt": 0.5 / rate / cells[0]}})
    return -growth_rate(run.history) / rate - 1
