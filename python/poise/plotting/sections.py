"""Surfaces through a grid, laid flat in their true shape."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..formats import Array
from ..snapshot import Snapshot


@dataclass
class Section:
    """The corners of a surface's cells, in two coordinates."""

    x: Array
    y: Array
    names: tuple[str, str]
    unit: str = "cm"
    place: str = ""
    #: Picks the surface's cells from a field.
    cells: Any = ()

    @property
    def aspect(self) -> float:
        return float(np.ptp(self.y) / np.ptp(self.x))


def flatten(nodes: Array) -> Section:
    """`nodes` has the shape (rows, columns, 3)."""
    x, y, z = np.moveaxis(nodes, -1, 0)
    extents = np.ptp(nodes, axis=(0, 1))
    tolerance = 1e-6 * extents.max()
    flattest = int(np.argmin(extents))
    if extents[flattest] > tolerance:
        from_axis = np.hypot(x, y)
        radius = np.hypot(from_axis, z)
        longitude = np.degrees(np.unwrap(np.unwrap(np.arctan2(y, x), axis=0), axis=1))
        if np.ptp(radius) <= tolerance:
            return Section(longitude, np.degrees(np.arctan2(z, from_axis)),
                           ("longitude", "latitude"), "degrees", f"r = {radius.mean():.3g} cm")
        meridian = longitude[from_axis > tolerance]
        if np.ptp(meridian) <= 1e-4:
            return Section(from_axis, z, ("distance from the z axis", "z"),
                           place=f"longitude {meridian.mean():.3g}°")
    first, second = (axis for axis in range(3) if axis != flattest)
    level = nodes[..., flattest].mean()
    place = (f"seen along {'xyz'[flattest]}" if extents[flattest] > tolerance
             else f"{'xyz'[flattest]} = {level if abs(level) > tolerance else 0:.3g} cm")
    return Section(nodes[..., first], nodes[..., second], ("xyz"[first], "xyz"[second]),
                   place=place)


def sections(snapshot: Snapshot) -> list[Section]:
    """A 2D grid whole; of a 3D one the cells just past the middle of each axis, the second axis
    first. Only those are read."""
    if snapshot.dimension == 2:
        nodes = snapshot.grid["nodes"]
        return [Section(nodes[..., 0], nodes[..., 1], ("x", "y"))]
    found = []
    for axis in (1, 2, 0):
        middle = (slice(None),) * axis + (snapshot.shape[axis] // 2,)
        found.append(flatten(snapshot.grid.read("nodes", middle)))
        found[-1].cells = middle
    return found


def vertical_section(snapshot: Snapshot) -> Section:
    """The first section that cuts through the stratification."""
    candidates = sections(snapshot)
    spans = [np.ptp(snapshot.grid.read("height", section.cells)) for section in candidates]
    return next(section for section, span in zip(candidates, spans) if span >= max(spans) / 2)
