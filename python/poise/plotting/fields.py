"""Fields in their true geometry."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np
from matplotlib.figure import Figure

from ..formats import Array
from ..snapshot import Snapshot
from .sections import Section, chosen_section, telling_sections, vertical_section
from .style import (Axes, ColourScale, add_legend, draw_curves, is_signed, label, panels, peak,
                    plain, power_of_ten, quantity, unit_in)


@dataclass
class Map:
    section: Section
    values: Array
    title: str


def draw_map(axes: Axes, picture: Map, scale: ColourScale) -> Any:
    section = picture.section
    power = power_of_ten(section.x, section.y)
    x, y = section.x / 10.0**power, section.y / 10.0**power
    mesh = scale.paint(axes, x, y, picture.values)
    for axis in (0, 1):
        ends = np.take([x, y], [0, -1], axis=axis + 1)
        first, last = np.moveaxis(ends, axis + 1, 0)
        if not np.allclose(first, last):  # An annulus has no edge where it closes.
            axes.plot(*first, *last, color="0.5", linewidth=0.6, scalex=False, scaley=False)
    axes.set(xlabel=label(section.names[0], section.unit, power),
             ylabel=label(section.names[1], section.unit, power), aspect="equal")
    axes.set_title(plain(picture.title), fontsize="medium")
    return mesh


def field_unit(snapshot: Snapshot, name: str) -> str:
    return snapshot.units[name] if name in snapshot else snapshot.derived.get(name, "")


def has_sign(snapshot: Snapshot, name: str) -> bool:
    return is_signed(name) and (name != "vorticity" or snapshot.dimension == 2)


def moment(snapshot: Snapshot) -> str:
    return "t = " + quantity(snapshot.time, unit_in(snapshot.case, "s"))


def maps_figure(maps: Sequence[Map], name: str, unit: str,
                scale: Optional[ColourScale] = None) -> Figure:
    """Side by side, on one colour scale."""
    aspect = float(np.clip(max(picture.section.aspect for picture in maps), 0.2, 2.5))
    area = 20 if len(maps) == 1 else 9
    width = (area / aspect) ** 0.5
    lines = max(picture.title.count("\n") for picture in maps)
    figure, axes = panels(len(maps), max(int(12.5 / width), 1),
                          width + 0.6 + 0.5 * (aspect > 1.5),
                          width * aspect + 0.4 + 0.2 * lines)
    scale = scale or ColourScale.shared_by([picture.values for picture in maps], is_signed(name))
    for panel, picture in zip(axes, maps):
        draw_map(panel, picture, scale)
    scale.add_bar(figure, axes, name, unit, aspect=30,
                  shrink=min(0.9, 5 / figure.get_figheight()))
    return figure


def field_figure(snapshots: Sequence[Snapshot], name: str, titles: Optional[Sequence[str]] = None,
                 slices: Sequence[str] = ()) -> Figure:
    """One field of several snapshots: overlaid if all are 1D, and otherwise side by side on one
    colour scale. A lone 3D snapshot gets three sections, and several get a vertical one each,
    unless `slices` names some as --slice does. Snapshots with `titles` are taken to be of different
    runs, and their scale shows weak flows beside strong ones."""
    times = [moment(snapshot) for snapshot in snapshots]
    unit = field_unit(snapshots[0], name)
    if all(snapshot.dimension == 1 for snapshot in snapshots) and not slices:
        figure, (axes,) = panels(1, 1, 6.5, 4)
        curves = [(snapshot.grid["x"], snapshot[name]) for snapshot in snapshots]
        lines = draw_curves(axes, curves, ("x", snapshots[0].grid.units["x"]), (name, unit),
                            name in ("mach", "density"))
        add_legend(axes, lines, [f"{title}, {time}".replace("\n", ", ")
                                 for title, time in zip(titles, times)] if titles else times)
        return figure
    maps = []
    for index, snapshot in enumerate(snapshots):
        for section in ([chosen_section(snapshot, text) for text in slices] if slices
                        else telling_sections(snapshot, name) if len(snapshots) == 1
                        else [vertical_section(snapshot)]):
            values = section.values(snapshot, name)
            title = ", ".join(filter(None, (times[index], section.place)))
            if titles:
                title = f"{titles[index]}\n{title}, peak {peak(values):.3g}"
            maps.append(Map(section, values, title))
    scaled = ColourScale.shared_by if titles else ColourScale.of_flow
    return maps_figure(maps, name, unit,
                       scaled([picture.values for picture in maps], has_sign(snapshots[0], name)))
