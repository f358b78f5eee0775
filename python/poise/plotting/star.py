"""A background against the stellar model that it was built from."""

import numpy as np
from matplotlib.figure import Figure

from ..tables import Table
from .style import add_legend, draw_curves, panels

_UNITS = {"pressure": "dyn/cm^2", "density": "g/cm^3", "temperature": "K",
          "buoyancy_frequency_squared": "1/s^2"}


def star_figure(table: Table) -> Figure:
    """Each column NAME of star_model.csv with model_NAME, and their relative differences."""
    names = [name for name in table if f"model_{name}" in table]
    radius = table["radius"]
    figure, axes = panels(len(names) + 1, 3, 4.0, 3.0)
    for panel, name in zip(axes, names):
        lines = draw_curves(panel, [(radius, table[name]), (radius, table[f"model_{name}"])],
                            ("radius", "cm"), (name, _UNITS.get(name, "")),
                            logarithmic=name != "buoyancy_frequency_squared")
        add_legend(panel, lines, ["background", "stellar model"])
    positive = [name for name in names if np.all(table[f"model_{name}"] > 0)
                and name != "buoyancy_frequency_squared"]
    curves = [(radius, 100 * (table[name] / table[f"model_{name}"] - 1)) for name in positive]
    lines = draw_curves(axes[-1], curves, ("radius", "cm"), ("difference from the model", "%"))
    add_legend(axes[-1], lines, positive)
    return figure
