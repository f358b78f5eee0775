"""The diffusion coefficient against height."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from ..mixing import Mixing
from ..overshoot.fit import fit_overshoot
from .style import add_legend, label, panels, peak, power_of_ten


def mixing_figure(profiles: Sequence[Mixing], names: Sequence[str] = (),
                  cgs: bool = True) -> Figure:
    """All of each profile, and then each edge with its fits. A band is the scatter in time, and a
    cross a negative value."""
    figure, axes = panels(1 + len(profiles[0].edges), 3, 5.2, 4)
    power = power_of_ten(profiles[0].height)
    unit = 10.0**power
    top = peak(*(mixing.diffusivity for mixing in profiles)) or 1
    for panel in axes:
        lines = []
        for index, mixing in enumerate(profiles):
            x, values, colour = mixing.height / unit, mixing.diffusivity, f"C{index % 10}"
            lines += panel.plot(x, np.where(values > 0, values, np.nan), ".-", color=colour,
                                linewidth=1, markersize=3)
            panel.plot(x, np.where(values < 0, -values, np.nan), "x", color=colour, markersize=3)
            panel.fill_between(x, np.maximum(values - mixing.scatter, 1e-9 * top),
                               values + mixing.scatter, values > 0, color=colour, alpha=0.2, lw=0)
        panel.set(ylim=(1e-8 * top, 5 * top), xlabel=label("height", "cm" * cgs, power),
                  ylabel=label("diffusion coefficient", "cm^2/s" * cgs))
        panel.set_yscale("log")
        panel.grid(alpha=0.25)
        if names and panel is axes[0]:
            add_legend(panel, lines, names)
    for place, (panel, edge) in enumerate(zip(axes[1:], profiles[0].edges)):
        fits = [fit_overshoot(mixing, mixing.edges[place]) for mixing in profiles]
        sign = 1 if edge.side == "top" else -1
        for index, fit in enumerate(fits):
            style = {"color": f"C{index % 10}", "linewidth": 1.2}
            if fit.f and fit.f0:
                z = np.array([-fit.f0.value, fit.reach / fit.edge.scale_height])
                panel.plot((fit.edge.height + sign * z * fit.edge.scale_height) / unit,
                           fit.level * np.exp(-2 * (z + fit.f0.value) / fit.f.value), "--", **style)
            if fit.step:
                end = fit.edge.height + sign * fit.step.value * fit.edge.scale_height
                panel.axvline(end / unit, linestyle=":", **style)
        width = max(max(1.5 * fit.reach, 8 * fit.cell) for fit in fits)
        panel.axvline(edge.height / unit, color="0.4", linewidth=0.8)
        panel.set(xlim=np.array([edge.height - width, edge.height + width]) / unit,
                  title=f"the zone's {edge.side}"
                  + ("" if any(fit.f or fit.step for fit in fits) else ": no fit"))
    return figure
