"""Surfaces through a grid, laid flat in their true shape."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..derived import is_round, layers, vertical_axis
from ..formats import Array, PoiseError
from ..snapshot import Snapshot
from .style import quantity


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

    def values(self, snapshot: Snapshot, name: str) -> Array:
        scattered = any(isinstance(index, np.ndarray) for index in self.cells)
        return np.asarray(snapshot[name][self.cells] if scattered
                          else snapshot.read(name, self.cells))

    @property
    def aspect(self) -> float:
        return float(np.ptp(self.y) / np.ptp(self.x))


def flatten(nodes: Array, unit: str = "cm") -> Section:
    """`nodes` has the shape (rows, columns, 3)."""
    x, y, z = np.moveaxis(nodes, -1, 0)
    extents = np.ptp(nodes, axis=(0, 1))
    tolerance = 1e-6 * extents.max()
    flattest = int(np.argmin(extents))
    if extents[flattest] > tolerance:
        from_axis = np.hypot(x, y)
        radius = np.hypot(from_axis, z)
        angle = np.arctan2(y, x)
        for pole, beside in (0, 1), (-1, -2):
            if from_axis[:, pole].max() <= tolerance:
                angle[:, pole] = angle[:, beside]
        longitude = np.degrees(np.unwrap(np.unwrap(angle, axis=0), axis=1))
        if np.ptp(radius) <= tolerance:
            return Section(longitude, np.degrees(np.arctan2(z, from_axis)),
                           ("longitude", "latitude"), "degrees",
                           f"r = {quantity(radius.mean(), unit, 3)}")
        meridian = longitude[from_axis > tolerance]
        if np.ptp(meridian) <= 1e-4:
            return Section(from_axis, z, ("distance from the z axis", "z"), unit,
                           f"longitude {meridian.mean():.3g}°")
    first, second = (axis for axis in range(3) if axis != flattest)
    level = nodes[..., flattest].mean()
    place = (f"seen along {'xyz'[flattest]}" if extents[flattest] > tolerance
             else f"{'xyz'[flattest]} = {quantity(level * (abs(level) > tolerance) + 0, unit, 3)}")
    return Section(nodes[..., first], nodes[..., second], ("xyz"[first], "xyz"[second]), unit,
                   place)


def across(snapshot: Snapshot, axis: int, index: int) -> Section:
    """The cells at one index of a 3D array's axis. Only those are read."""
    nodes = snapshot.grid.read("nodes", (slice(None),) * axis + (slice(index, index + 2),))
    corners = np.take(nodes, 0, axis)
    if np.ptp(np.linalg.norm(corners, axis=-1)) <= 1e-6 * np.ptp(corners):
        corners = nodes.mean(axis)  # a shell, at its own radius
    section = flatten(corners, snapshot.grid.units["x"])
    section.cells = (slice(None),) * axis + (index,)
    return section


def sections(snapshot: Snapshot) -> list[Section]:
    """A 2D grid whole; of a 3D one the cells just past the middle of each axis, the second axis
    first."""
    if snapshot.dimension == 2:
        nodes = snapshot.grid["nodes"]
        return [Section(nodes[..., 0], nodes[..., 1 + snapshot.axisymmetric],
                        ("x", snapshot.components[-1]), snapshot.grid.units["x"])]
    return [across(snapshot, axis, snapshot.shape[axis] // 2) for axis in (1, 2, 0)]


def telling_sections(snapshot: Snapshot, name: str) -> list[Section]:
    """The same, but a horizontal one is where the field varies most."""
    found = sections(snapshot)
    if snapshot.dimension == 2:
        return found
    upright = vertical_section(snapshot)
    heights, values = snapshot.grid.read("height", upright.cells), upright.values(snapshot, name)
    for place, section in enumerate(found):
        if np.ptp(snapshot.grid.read("height", section.cells)) == 0:
            spread = np.var(values, axis=0 if np.ptp(heights[:, 0]) == 0 else 1)
            if spread.max() > 0:
                found[place] = across(snapshot, len(section.cells) - 1, int(spread.argmax()))
    return found


def _shell_of_ball(snapshot: Snapshot, radius: float) -> Section:
    """The cells nearest to points by longitude and latitude."""
    layer, height = layers(snapshot), snapshot.grid["height"]
    cells = np.nonzero(abs(layer - layer.flat[np.argmin(abs(height - radius))]) <= 1)
    centres = np.array([snapshot.grid[axis][cells] for axis in "xyz"])
    count = 2 * snapshot.shape[0]
    east, north = np.meshgrid(np.linspace(-np.pi, np.pi, 4 * count + 1),
                              np.linspace(-np.pi / 2, np.pi / 2, 2 * count + 1))
    nodes = radius * np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east),
                               np.sin(north)], axis=-1)
    half_square = np.sum(centres**2, axis=0) / 2
    nearest = np.array([np.argmax(row @ centres - half_square, axis=1)
                        for row in nodes[1::2, 1::2]])
    unit = snapshot.grid.units["x"]
    return Section(np.degrees(east[::2, ::2]), np.degrees(north[::2, ::2]),
                   ("longitude", "latitude"), "degrees", f"r = {quantity(radius, unit, 3)}",
                   tuple(index[nearest] for index in cells))


def chosen_section(snapshot: Snapshot, text: str) -> Section:
    """`text` is AXIS=FRACTION, or height=VALUE."""
    if snapshot.dimension < 3:
        raise PoiseError(f"--slice needs a 3D run, but this one is {snapshot.dimension}D.")
    names = list(snapshot.case["boundaries"])
    name, _, number = text.partition("=")
    try:
        value = float(number)
    except ValueError:
        value = np.nan
    if name in names and 0 <= value <= 1:
        axis = 2 - names.index(name)
        return across(snapshot, axis, min(int(value * snapshot.shape[axis]),
                                          snapshot.shape[axis] - 1))
    height = snapshot.grid["height"]
    if name != "height" or not height.min() <= value <= height.max():
        raise PoiseError(
            f'--slice is "{text}", but must be AXIS=FRACTION, with one of {", ".join(names)} and a '
            f"fraction from 0 to 1; or height=VALUE, from {height.min():.4g} to "
            f"{height.max():.4g}.")
    nearest = np.unravel_index(np.argmin(abs(height - value)), height.shape)
    if (vertical := vertical_axis(height)) is not None:
        return across(snapshot, vertical, int(nearest[vertical]))
    if not is_round(snapshot):
        raise PoiseError("this grid has no layers: give --slice as AXIS=FRACTION.")
    return _shell_of_ball(snapshot, value)


def vertical_section(snapshot: Snapshot) -> Section:
    """The first section that cuts through the stratification."""
    candidates = sections(snapshot)
    spans = [np.ptp(snapshot.grid.read("height", section.cells)) for section in candidates]
    return next(section for section, span in zip(candidates, spans) if span >= max(spans) / 2)
