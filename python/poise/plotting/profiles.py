"""Horizontal means against height, and against height and time."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from ..formats import Array
from ..profiles import Profiles
from .style import (DIVERGING, ColourScale, add_legend, draw_curves, finite, is_signed, label,
                    panels, peak, power_of_ten, quantity, symmetric_log)

_GROUPS: dict[str, Sequence[str]] = {
    "rms velocity": ("velocity_vertical_rms", "velocity_horizontal_rms"),
    "rms magnetic field": ("magnetic_field_rms", "magnetic_field_vertical_rms"),
    "luminosity": ("convective_luminosity", "kinetic_luminosity"),
    **{name: (name,) for name in (
        "mach_rms", "buoyancy_frequency_squared", "entropy_deviation", "entropy_rms",
        "density", "temperature", "downflow_fraction", "hydrostatic_departure")},
}
_MAPS = ("velocity_vertical_rms", "velocity_horizontal_rms", "convective_luminosity",
         "kinetic_luminosity", "entropy_deviation", "buoyancy_frequency_squared",
         "magnetic_field_rms")


def _species(profiles: Profiles) -> list[str]:
    return [name for name in profiles if name.startswith("species_")]


def _edges(profiles: Profiles) -> list[Array]:
    return [heights for name, heights in profiles.boundaries.items() if "convective" in name]


def _late(time: Array) -> int:
    """The first entry of the run's second half."""
    return int(np.searchsorted(time, (time[0] + time[-1]) / 2))


def profiles_figure(profiles: Profiles) -> Figure:
    """Means over the second half of the run, with the last convection zone shaded."""
    groups = {title: names for title, names in _GROUPS.items() if names[0] in profiles}
    if "total_luminosity" in profiles and peak(profiles.faces["conductive_luminosity"]) > 0:
        groups["thermal balance"] = ["total_luminosity", "supplied_luminosity"]
    if flows := [name for name in profiles if name.startswith("mean_flow_")]:
        groups["mean flow"] = flows
    if species := _species(profiles):
        groups["composition"] = species
    if "nuclear_energy_rate" in profiles:
        groups["nuclear_energy_rate"] = ["nuclear_energy_rate"]
    figure, axes = panels(len(groups), 3, 4.0, 2.7)
    late = _late(profiles.time)
    time = profiles.time[late:]
    zone = finite(heights[-1:] for heights in _edges(profiles))
    for panel, (title, names) in zip(axes, groups.items()):
        curves = [(profiles.height, profiles.mean(profiles[name])) for name in names]
        lines = draw_curves(panel, curves, ("height", profiles.height_unit),
                            (title, profiles.units[names[0]]), logarithmic=not is_signed(names[0]))
        if len(names) > 1 or title == "composition":
            add_legend(panel, lines, [label(name.removeprefix("species_")) for name in names])
        if zone.size == 2:
            panel.axvspan(*zone / 10.0 ** power_of_ten(profiles.height), color="0.92", zorder=0)
    figure.suptitle(f"Means from t = {time[0]:.4g} to {quantity(time[-1], profiles.time_unit)}"
                    + ("; the convection zone is shaded" if zone.size == 2 else ""))
    return figure


def evolution_figure(profiles: Profiles) -> Figure:
    """Maps over time and height, with the boundaries of the convection zone."""
    spans = {name: float(np.ptp(profiles[name])) for name in _species(profiles)}
    varied = sorted((name for name in spans if spans[name] > 1e-12), key=lambda n: -spans[n])[:3]
    names = [name for name in (*_MAPS, *varied) if name in profiles]
    has_boundaries = peak(*profiles.boundaries.values()) > 0
    figure, axes = panels(len(names) + has_boundaries, 2, 5.6, 2.8)
    time_power, height_power = power_of_ten(profiles.time), power_of_ten(profiles.height)
    time = profiles.time / 10.0**time_power
    for panel, name in zip(axes, names):
        values = profiles[name].T
        scale = (ColourScale(symmetric_log(values), DIVERGING) if name.startswith("buoyancy")
                 else ColourScale.of_flow([values], is_signed(name)))
        scale.paint(panel, time, profiles.height / 10.0**height_power, values)
        scale.add_bar(figure, panel, "", profiles.units[name])
        for edge in _edges(profiles):
            heights = edge / 10.0**height_power
            panel.plot(time, heights, color="black" if is_signed(name) else "red", linewidth=0.8)
        panel.set(xlabel=label("time", profiles.time_unit, time_power), xlim=(time[0], time[-1]),
                  ylabel=label("height", profiles.height_unit, height_power), title=label(name))
    if has_boundaries:
        curves = [(profiles.time, heights) for heights in profiles.boundaries.values()]
        lines = draw_curves(axes[-1], curves, ("time", profiles.time_unit),
                            ("height", profiles.height_unit))
        names = [label(name) for name in profiles.boundaries]
        for name, reach in profiles.is_reach.items():
            if reach.any():
                heights = profiles.boundaries[name][reach] / 10.0 ** power_of_ten(
                    *profiles.boundaries.values())
                lines += axes[-1].plot(time[reach], heights, "kx", markersize=3)
                names.append(f"{label(name)}: only the plumes' reach")
        add_legend(axes[-1], lines, names)
        axes[-1].set_title("boundaries")
    return figure
