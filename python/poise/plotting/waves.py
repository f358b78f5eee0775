"""Waves by wavenumber and frequency, with the background's own modes over them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.colors import LogNorm, SymLogNorm
from matplotlib.figure import Figure

from ..formats import Array
from ..journals import Waves
from .style import DIVERGING, Axes, decade_ticks, label, peak, power_of_ten, quantity

_FAINTEST = 1e-10  # of the strongest
_START = 0.2
_MOST_NAMED = 8


@dataclass
class _Diagram:
    """One height's two panels, which share a logarithmic axis of frequency."""

    waves: Waves
    ridges: Axes
    spectrum: Axes

    @property
    def scale(self) -> float:
        return 1e6 if self.waves.units["time"] != "1" else 1

    def paint(self, frequency: Array, values: Array, norm: Any, colours: Any) -> Any:
        """Neighbouring frequencies are summed, or a ridge would be thinner than a pixel."""
        starts = np.unique(np.geomspace(1, len(frequency), 260).astype(int))
        edges = (starts - 0.5) * frequency[1] * self.scale
        summed = np.add.reduceat(values[:, 1:], starts[:-1])
        wavenumber = self.waves["wavenumber"]
        sides = np.append(wavenumber[1:], wavenumber[-1] + wavenumber[1]) - wavenumber[1] / 2
        mesh = self.ridges.pcolormesh(sides, edges, np.clip(summed, norm.vmin, norm.vmax),
                                      norm=norm, cmap=colours, rasterized=True)
        strength = abs(values[:, 1:]).max(axis=1)
        seen = frequency[strength > _FAINTEST * strength.max()].max(initial=frequency[2])
        top = min(1.3 * max(seen, self._buoyancy()) * self.scale, edges[-1])
        self.ridges.set(yscale="log", xlim=sides[[0, -1]], ylim=(max(edges[0], top / 100), top),
                        xlabel=label("wavenumber or degree", self.waves.units["wavenumber"]),
                        ylabel=label("frequency", "µHz" * (self.scale != 1)))
        return mesh

    def _buoyancy(self) -> float:
        return float(self.waves["buoyancy_frequency"][0]) if "modes/g" in self.waves else 0

    def add_modes(self, colour: str) -> None:
        """Runs of release 1.1 have none."""
        if "modes/g" not in self.waves:
            return
        wavenumber = self.waves["wavenumber"][1:]
        modes = np.column_stack([self.waves[f"modes/{kind}"][1:] for kind in "gfp"])
        lines = self.ridges.plot(wavenumber, np.where(modes > 0, modes, np.nan) * self.scale, ".",
                                 color=colour, markersize=3)
        lines[0].set_label("the background's modes")
        if self._buoyancy() > 0:
            self.ridges.plot(wavenumber, self.waves["lowest_frequency"][1:] * self.scale, "--",
                             color=colour, linewidth=1, label="lowest that the cells resolve")
            for axes in self.ridges, self.spectrum:
                axes.axhline(self._buoyancy() * self.scale, color="C2", linewidth=1.2,
                             label="largest N" if axes is self.ridges else None)
        self.ridges.legend(fontsize="x-small", loc="lower right", framealpha=0.5)

    def name_modes(self, wavenumber: float) -> None:
        low, high = self.ridges.get_ylim()
        modes = self.waves.modes(wavenumber) if "modes/g" in self.waves else {}
        shown = [(name, value * self.scale) for name, value in modes.items()
                 if low < value * self.scale < high]
        for name, value in shown[:_MOST_NAMED]:
            self.spectrum.axhline(value, color="C1", linewidth=0.6, zorder=0)
            self.spectrum.annotate(name, (1.01, value), xycoords=("axes fraction", "data"),
                                   va="center", fontsize="x-small", color="C1")


def _diagrams(waves: Waves) -> tuple[Figure, list[_Diagram]]:
    heights = waves["height"]
    figure = Figure(figsize=(10, 4.6 * len(heights)), layout="constrained")
    grid = figure.add_gridspec(len(heights), 2, width_ratios=(3, 2))
    diagrams = []
    for row, height in enumerate(heights):
        ridges = figure.add_subplot(grid[row, 0],
                                    title="height " + quantity(height, waves.units["height"], 3))
        diagrams.append(_Diagram(waves, ridges, figure.add_subplot(grid[row, 1], sharey=ridges)))
        diagrams[-1].spectrum.tick_params(labelleft=False)
    return figure, diagrams


def waves_figure(waves: Waves, field: str = "velocity_vertical", named: int = 1) -> Figure:
    """A field's power at each height. Beside it is the spectrum of all wavenumbers, and that of the
    one with the index `named`."""
    figure, diagrams = _diagrams(waves)
    unit = waves.units.get(f"fields/{field}", waves.units.get(field, waves.units["amplitude"]))
    title = label(f"power of {field}", f"({unit})^2" * (unit != "1"))
    for index, diagram in enumerate(diagrams):
        frequency, power = waves.diagram(index, _START, field)
        top = peak(power[1:, 1:]) or 1
        mesh = diagram.paint(frequency, power, LogNorm(_FAINTEST * top, top), "magma")
        figure.colorbar(mesh, ax=diagram.ridges, label=title, location="left")
        diagram.add_modes("cyan")
        wavenumber = waves["wavenumber"][named]
        for values, colour, name in ((power[1:, 1:].sum(axis=1), "0.7", "all"),
                                     (power[1:, named], "C0", f"at {wavenumber:.3g}")):
            diagram.spectrum.plot(np.maximum(values, _FAINTEST * top / 10),
                                  frequency[1:] * diagram.scale, colour, linewidth=0.8, label=name)
        diagram.spectrum.set(xscale="log", xlim=(_FAINTEST * top, 5 * top), xlabel=title)
        diagram.spectrum.legend(fontsize="x-small", loc="lower left")
        diagram.name_modes(wavenumber)
    return figure


def wave_luminosity_figure(waves: Waves) -> Figure:
    """What the waves carry upward at each height, and beside it all that they do above a
    frequency."""
    figure, diagrams = _diagrams(waves)
    unit = {"cm^2": "erg/s", "cm": "erg/(cm s)"}.get(waves.units["area"], "")
    for index, diagram in enumerate(diagrams):
        frequency, luminosity = waves.luminosity(index, _START)
        top = peak(luminosity[1:, 1:]) or 1
        norm = SymLogNorm(10.0 ** np.ceil(np.log10(top) - 5), 1, -top, top)
        mesh = diagram.paint(frequency, luminosity, norm, DIVERGING)
        figure.colorbar(mesh, ax=diagram.ridges, label=label("luminosity", unit), location="left",
                        ticks=decade_ticks(norm))
        diagram.add_modes("black")
        above = np.cumsum(luminosity[:0:-1, 1:].sum(axis=1))[::-1]
        power = power_of_ten(above)
        diagram.spectrum.plot(above / 10.0**power, frequency[1:] * diagram.scale)
        diagram.spectrum.set(xlabel=label("luminosity above this frequency", unit, power))
        diagram.spectrum.grid(alpha=0.25)
    return figure
