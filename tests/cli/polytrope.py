"""A polytrope of index 3 with the Sun's mass and radius, as a case of `star`."""

import numpy as np
from scipy.integrate import solve_ivp

G, MASS, RADIUS = 6.6743e-8, 1.989e33, 6.96e10
#: Frequencies in Hz, times this, are omega over (GM/R^3)^(1/2).
SCALE = 2 * np.pi / np.sqrt(G * MASS / RADIUS**3)


def polytrope_case(folder, top):
    """`top` is the wall's share of the radius."""
    surface = 6.8968486
    x = np.linspace(1e-3, 0.999, 1500) * surface
    theta, slope = solve_ivp(lambda x, y: [y[1], -max(y[0], 0)**3 - 2 * y[1] / x], [1e-4, surface],
                             [1 - 1e-8 / 6, -1e-4 / 3], t_eval=x, rtol=1e-10, atol=1e-12).y
    centre = MASS / (4 * np.pi * RADIUS**3) * surface**3 / 2.018236
    density = centre * theta**3
    pressure = np.pi * G * (centre * RADIUS / surface)**2 * theta**4
    columns = {"radius": x / surface * RADIUS, "mass": -x**2 * slope / 2.018236 * MASS,
               "density": density, "pressure": pressure,
               "temperature": pressure / density / 8.314462618e7 / 1.625,
               "hydrogen": 0.7 + 0 * x, "helium": 0.3 + 0 * x,
               "gradT": 0.25 + 0 * x, "grada": 0.4 + 0 * x}
    path = folder / "polytrope.csv"
    np.savetxt(path, np.column_stack(list(columns.values())), delimiter=",",
               header=",".join(columns), comments="")
    return {"problem": {"type": "star", "file": str(path), "heating_boost": 0, "noise": 0,
                        "r_min": 0, "r_max": top * RADIUS, "radial_cells": "uniform"},
            "grid": {"type": "axisymmetric"}, "eos": {"type": "ideal_gas", "ionized": True}}
