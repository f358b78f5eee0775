"""A 3D grid with a corner cut out, drawn as the faces of its cells."""

from typing import Optional

import numpy as np
import numpy.typing as npt
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from ..derived import is_round, vertical_axis
from ..formats import Array, PoiseError
from ..snapshot import Snapshot
from .fields import field_unit, has_sign, moment
from .style import ColourScale

Mask = npt.NDArray[np.bool_]


def _cut(snapshot: Snapshot, zone: Optional[tuple[float, float]]) -> Mask:
    """The cells that are taken out. In a shell, the cut ends on a sphere within the zone."""
    last, middle, first = np.ix_(*((np.arange(size) + 0.5) / size for size in snapshot.shape))
    height = snapshot.grid["height"]
    if not (is_round(snapshot) and np.ptp(height[..., 0]) == 0):
        return np.asarray((last > 0.5) & (middle > 0.5) & (first > 0.5))
    bottom, top = zone or (height.min(), height.max())
    ends = snapshot.grid.read("nodes", np.s_[::snapshot.shape[0]])
    closed = abs(ends[0] - ends[1]).max() < 1e-6 * top
    return np.asarray((last < (0.31 if closed else 0.5)) & (middle < 0.5)
                      & (height > bottom + 0.6 * (top - bottom)))


def _faces(nodes: Array, kept: Mask, values: Array) -> tuple[Array, Array]:
    """The corners of those between a cell that is kept and none, anticlockwise from outside, and
    the cells' values."""
    corners, shown = [], []
    for axis in range(3):
        order = [axis, (axis + 1) % 3, (axis + 2) % 3]
        points, inside = nodes.transpose(*order, 3), kept.transpose(order)
        change = np.diff(np.pad(inside, [(1, 1), (0, 0), (0, 0)]).astype(int), axis=0)
        for sign in 1, -1:
            loop = [(0, 0), (1, 0), (1, 1), (0, 1)][::sign]
            i, j, k = np.nonzero(change == sign)
            corners.append(np.stack([points[i, j + a, k + b] for a, b in loop], axis=1))
            shown.append(values.transpose(order)[i - (sign < 0), j, k])
    return np.concatenate(corners), np.concatenate(shown)


def cutaway_figure(snapshot: Snapshot, name: str = "velocity_vertical",
                   zone: Optional[tuple[float, float]] = None,
                   scale: Optional[ColourScale] = None) -> Figure:
    """With the heights of a convection `zone`, most of the gas above it is left out."""
    if snapshot.dimension != 3:
        raise PoiseError(f"a cut-away needs a 3D run, but this one is {snapshot.dimension}D.")
    nodes, height = snapshot.grid["nodes"], snapshot.grid["height"]
    cut = _cut(snapshot, zone)
    layered = vertical_axis(height) is not None
    within = height <= (zone[1] + 0.25 * (zone[1] - zone[0]) if zone and layered else np.inf)
    corners, values = _faces(nodes, ~cut & within, snapshot[name])

    centres = np.stack([snapshot.grid[axis] for axis in "xyz"], axis=-1)
    origin = np.zeros(3) if is_round(snapshot) else centres.mean(axis=(0, 1, 2))
    eye = centres[cut].mean(axis=0) - origin if cut.any() else np.ones(3)
    eye = eye / np.linalg.norm(eye) * [1, 1, 0.75]
    eye /= np.linalg.norm(eye)
    right = np.cross([0, 0, 1], eye) / np.hypot(*eye[:2])
    up = np.cross(eye, right)

    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    facing = np.flatnonzero(normals @ eye > 0)
    facing = facing[np.argsort(corners[facing].mean(axis=1) @ eye)]
    lamp = (eye + 0.7 * up - 0.5 * right) / np.sqrt(1.74)
    light = normals[facing] @ lamp / np.linalg.norm(normals[facing], axis=1)
    scale = scale or ColourScale.of_flow([values[facing]], has_sign(snapshot, name))
    colours = scale.rgba(values[facing])
    colours[:, :3] *= 0.62 + 0.38 * np.maximum(light, 0)[:, None]

    figure = Figure(figsize=(7.4, 6), layout="constrained")
    axes = figure.add_subplot(aspect="equal", title=moment(snapshot))
    axes.add_collection(PolyCollection(corners[facing] @ np.transpose([right, up]),
                                       facecolors=colours, edgecolors=colours, linewidths=0.4))
    axes.autoscale_view()
    axes.axis("off")
    scale.add_bar(figure, axes, name, field_unit(snapshot, name), shrink=0.7, aspect=30)
    return figure
