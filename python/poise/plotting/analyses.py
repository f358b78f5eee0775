"""Entrainment, budgets and spectra."""

import numpy as np
from matplotlib.figure import Figure

from ..journals import Journal
from ..profiles import Profiles, weighted_mean
from .style import Axes, add_legend, draw_curves, label, line_style, panels, peak, quantity
from .waves import waves_figure as waves_figure  # noqa: F401 (scripts import it from here)

_MOST_SPECIES = 4


def entrainment_figure(profiles: Profiles) -> Figure:
    """The edges that the convection zone has, against time."""
    series = {**profiles.boundaries, **profiles.entrainment}
    ends = [end for end in ("bottom", "top") if np.isfinite(series[f"mass_{end}"]).any()]
    cgs = profiles.time_unit != "1"
    groups = {
        ("edge", "cm"): [f"convective_{end}" for end in ends],
        ("entrained mass", "g/cm^2"): [f"mass_{end}" for end in ends],
        ("rms speed", "cm/s"): ["velocity_convective", *(f"velocity_stable_{end}" for end in ends)],
        ("bulk Richardson number", ""): [f"richardson_{end}" for end in ends]}
    figure, axes = panels(len(groups), 2, 5, 3)
    late = profiles.time >= profiles.time[0] + np.ptp(profiles.time) / 2
    for panel, ((title, unit), names) in zip(axes, groups.items()):
        spans_decades = "Richardson" in title
        lines = draw_curves(panel, [(profiles.time, series[name]) for name in names],
                            ("time", profiles.time_unit), (title, unit * cgs), spans_decades)
        developed = np.array([series[name][late] for name in names])
        developed = developed[developed > 0]
        if panel.get_yscale() == "log" and developed.size > 0:
            panel.set_ylim(developed.min() / 3, developed.max() * 30)
        add_legend(panel, lines, [label(name.removeprefix("velocity_")) if "speed" in title
                                  else name.rpartition("_")[2] for name in names])
    return figure


def budgets_figure(profiles: Profiles) -> Figure:
    """Means over the second half of the run. Of many species, those that change most."""
    time = profiles.time
    first = min(max(int(np.searchsorted(time, (time[0] + time[-1]) / 2)), 1), len(time) - 1)
    means = {}
    for name, terms in profiles.budgets.items():
        # An entry is the mean since the one before.
        means[name] = {term: weighted_mean(values[first:], np.diff(time[first - 1:]))
                       for term, values in terms.items()}
    species = sorted((name for name in means if name.startswith("species_")),
                     key=lambda name: -peak(*means[name].values()))
    names = [name for name in ("kinetic_energy", "heat", "magnetic_energy") if name in means]
    names += species[:_MOST_SPECIES]
    order = sorted({term for terms in means.values() for term in terms})
    figure, axes = panels(len(names), 2, 5.8, 3.4)
    for panel, name in zip(axes, names):
        shown = [term for term, values in means[name].items() if peak(values) > 0]
        unit = "g/(cm^3 s)" if name in species else "erg/(cm^3 s)"
        lines = draw_curves(panel, [(profiles.height, means[name][term]) for term in shown],
                            ("height", profiles.height_unit),
                            (name, unit * (profiles.time_unit != "1")))
        for line, term in zip(lines, shown):
            line.set(**{**line_style(order.index(term)),
                        **({"color": "black", "linestyle": "--"} if term == "numerical" else {})})
        add_legend(panel, lines, [label(term) for term in shown])
    figure.suptitle(f"Budgets from t = {time[first - 1]:.4g} to "
                    + quantity(time[-1], profiles.time_unit))
    return figure


def _draw_spectra(axes: Axes, spectra: Journal, name: str) -> None:
    late = spectra.time >= (spectra.time[0] + spectra.time[-1]) / 2
    energy, wavenumber = spectra[name][late].mean(axis=0), spectra["wavenumber"][1:]
    axes.set(xlabel=label("wavenumber", spectra.units["wavenumber"]),
             ylabel=label(name, spectra.units[name]))
    if (top := peak(energy[:, 1:])) > 0:
        lines = [axes.loglog(wavenumber, row[1:], **line_style(index))[0]
                 for index, row in enumerate(energy)]
        strongest = wavenumber[np.argmax(energy[:, 1:].max(axis=0))]
        tail = wavenumber[wavenumber >= strongest]
        lines += axes.loglog(tail, 2 * top * (tail / strongest) ** (-5 / 3), "0.6", linewidth=1)
        add_legend(axes, lines, [*("height " + quantity(height, spectra.units["height"], 3)
                                   for height in spectra["height"]), "slope −5/3"])
        axes.set_ylim(max(axes.get_ylim()[0], 1e-8 * energy[:, 1:].max(axis=1).min()), 5 * top)
    axes.grid(alpha=0.25)


def spectra_figure(spectra: Journal) -> Figure:
    """Means over the second half of the run, with Kolmogorov's slope."""
    names = [name for name in ("kinetic_energy", "magnetic_energy") if name in spectra]
    figure, axes = panels(len(names), len(names), 6, 4.2)
    for panel, name in zip(axes, names):
        _draw_spectra(panel, spectra, name)
    return figure
