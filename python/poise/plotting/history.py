"""Totals and extremes against time."""

from collections.abc import Sequence
from typing import Optional

import numpy as np
from matplotlib.figure import Figure

from ..run import Run
from ..tables import Table
from .style import add_legend, draw_curves, panels, unit_in

_COUNTERS = ("step", "time", "rhs_evaluations", "solver_iterations", "rejected_steps")
#: By the end of a column's name.
_UNITS = {"dt": "s", "_time": "s", "density_fluct_max": "g/cm^3", "velocity_rms": "cm/s",
          "_radius": "cm", "_drift": "cm", "_width": "cm", "height": "cm",
          "boundary": "cm", "entrained_mass": "g/cm^2", "velocity_convective": "cm/s",
          "velocity_stable": "cm/s"}
_TOTALS = {"_energy": "erg", "_power": "erg/s", "_added": "erg", "_gained": "erg"}


def _unit(name: str, dimension: int) -> str:
    per = {1: "/cm^2", 2: "/cm"}.get(dimension, "")
    units = {"angular_momentum": "g cm^2/s" if dimension == 3 else "g cm/s", **_UNITS,
             **{end: unit + per for end, unit in _TOTALS.items()}}
    return next((unit for end, unit in units.items() if name.endswith(end)), "")


def _series(history: Table) -> Table:
    """Conserved totals become their relative change."""
    series = Table()
    for name, values in history.items():
        if name in ("mass", "energy") or name.startswith("mass_"):
            if values.size > 0 and values[0] != 0:
                series[f"{name}: relative change"] = (values - values[0]) / abs(values[0])
        elif name not in _COUNTERS:
            series[name] = np.where(history["step"] > 0, values, np.nan) if name == "dt" else values
    return series


def history_figure(runs: Sequence[Run], names: Optional[Sequence[str]] = None) -> Figure:
    """A panel for each column of history.csv, with a curve for each run."""
    series = [_series(run.history) for run in runs]
    columns = list(dict.fromkeys(column for table in series for column in table))
    dimensions = {len(run.case["grid"]["cells"]) for run in runs}
    dimension = dimensions.pop() if len(dimensions) == 1 else 0
    figure, axes = panels(len(columns) + bool(names), 3, 4.0, 2.6)
    nothing = np.empty(0)
    for panel, column in zip(axes[bool(names):], columns):
        curves = [(run.history["time"], table[column]) if column in table else (nothing, nothing)
                  for run, table in zip(runs, series)]
        lines = draw_curves(panel, curves, ("time", unit_in(runs[0].case, "s")),
                            (column, unit_in(runs[0].case, _unit(column, dimension))),
                            logarithmic=not column.endswith("change"))
    if names:
        axes[0].axis("off")
        add_legend(axes[0], lines, names)
    return figure
