"""A 3D grid with a corner cut out, drawn as the faces of its cells."""

from typing import Optional

import numpy as np
import numpy.typing as npt
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from ..derived import is_round, vertical_axis
from ..formats import Array, PoiseError
from ..snapshot import Snapshot
from .fields import field_unit, has_sign, moment
from .style import ColourScale

Mask = npt.NDArray[np.bool_]
Indices = npt.NDArray[np.int_]


def _holds_centre(snapshot: Snapshot) -> bool:
    corners = snapshot.grid.read("nodes", np.s_[:, :, 0])
    return is_round(snapshot) and not corners.any()


def _cut(snapshot: Snapshot, zone: Optional[tuple[float, float]]) -> tuple[Mask, Mask]:
    """The cells of the corner that faces the viewer, and all that are taken out. In a shell, the
    cut ends on a sphere within the zone. In a core it reaches the centre, and the whole front is
    peeled down to such a sphere."""
    last, middle, first = np.ix_(*((np.arange(size) + 0.5) / size for size in snapshot.shape))
    height = snapshot.grid["height"]
    if not (is_round(snapshot) and np.ptp(height[..., 0]) == 0):
        corner = np.asarray((last > 0.5) & (middle > 0.5) & (first > 0.5))
        return corner, corner
    bottom, top = zone or (height.min(), height.max())
    ends = snapshot.grid.read("nodes", np.s_[::snapshot.shape[0]])
    closed = abs(ends[0] - ends[1]).max() < 1e-6 * top
    corner = np.broadcast_to((last < (0.31 if closed else 0.5)) & (middle < 0.5), height.shape)
    if bottom <= height.min() and _holds_centre(snapshot):
        return corner, corner | (closed & (height > 0.85 * top))
    corner = corner & (height > bottom + 0.6 * (top - bottom))
    return corner, corner


def _draw_arrows(axes: Axes, places: Array, flows: Array) -> None:
    """One from each square of a mesh on the screen."""
    side = np.ptp(places, axis=0).max() / 22
    squares = np.round(places / side)
    order = np.argsort(np.hypot(*(places / side - squares).T))
    chosen = order[np.unique(squares[order], axis=0, return_index=True)[1]]
    fastest = np.percentile(np.hypot(*flows[chosen].T), 95)
    if fastest > 0:
        axes.quiver(*places[chosen].T, *flows[chosen].T, angles="xy", scale_units="xy",
                    scale=fastest / (1.2 * side), pivot="middle", width=0.003, color="0.1")


def _faces(nodes: Array, kept: Mask) -> tuple[Array, Indices, Indices]:
    """The corners of those between a cell that is kept and none, anticlockwise from outside; the
    cells' flat indices; and the axis of the arrays that each face lies across."""
    corners, shown, axes = [], [], []
    values = np.arange(kept.size).reshape(kept.shape)
    for axis in range(3):
        order = [axis, (axis + 1) % 3, (axis + 2) % 3]
        points, inside = nodes.transpose(*order, 3), kept.transpose(order)
        change = np.diff(np.pad(inside, [(1, 1), (0, 0), (0, 0)]).astype(int), axis=0)
        for sign in 1, -1:
            loop = [(0, 0), (1, 0), (1, 1), (0, 1)][::sign]
            i, j, k = np.nonzero(change == sign)
            corners.append(np.stack([points[i, j + a, k + b] for a, b in loop], axis=1))
            shown.append(values.transpose(order)[i - (sign < 0), j, k])
            axes.append(np.full(len(i), axis))
    return np.concatenate(corners), np.concatenate(shown), np.concatenate(axes)


def cutaway_figure(snapshot: Snapshot, name: str = "velocity_vertical",
                   zone: Optional[tuple[float, float]] = None,
                   scale: Optional[ColourScale] = None) -> Figure:
    """With the heights of a convection `zone`, most of the gas above it is left out. On cuts
    through the centre, arrows show the flow along them."""
    if snapshot.dimension != 3:
        raise PoiseError(f"a cut-away needs a 3D run, but this one is {snapshot.dimension}D.")
    nodes, height = snapshot.grid["nodes"], snapshot.grid["height"]
    corner, cut = _cut(snapshot, zone)
    layered = vertical_axis(height) is not None
    within = height <= (zone[1] + 0.25 * (zone[1] - zone[0]) if zone and layered else np.inf)
    corners, cells, axis = _faces(nodes, ~cut & within)
    values = snapshot[name].ravel()[cells]

    centres = np.stack([snapshot.grid[axis] for axis in "xyz"], axis=-1)
    origin = np.zeros(3) if is_round(snapshot) else centres.mean(axis=(0, 1, 2))
    eye = centres[corner].mean(axis=0) - origin if corner.any() else np.ones(3)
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
    # Those of the corner; the ends in azimuth are hidden below it.
    beside = np.broadcast_to(corner.any(axis=0), cut.shape).ravel()[cells]
    walls = (axis == 1) | (axis == 0) & beside
    planes = facing[walls[facing]]
    if (cut & ~corner).any() and planes.size and all(f"velocity_{x}" in snapshot for x in "xyz"):
        flows = np.stack([snapshot[f"velocity_{x}"].ravel()[cells[planes]] for x in "xyz"], axis=-1)
        across = normals[planes] / np.linalg.norm(normals[planes], axis=1, keepdims=True)
        flows -= across * np.sum(flows * across, axis=1, keepdims=True)
        screen = np.transpose([right, up])
        _draw_arrows(axes, corners[planes].mean(axis=1) @ screen, flows @ screen)
    axes.autoscale_view()
    axes.axis("off")
    scale.add_bar(figure, axes, name, field_unit(snapshot, name), shrink=0.7, aspect=30)
    return figure
