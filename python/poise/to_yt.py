"""A snapshot as a dataset of yt."""

import itertools
from typing import TYPE_CHECKING, Any

import numpy as np

from .formats import Array, PoiseError

if TYPE_CHECKING:
    from .snapshot import Snapshot

Fields = dict[str, tuple[Array, str]]


def _unit(text: str) -> str:
    return "dimensionless" if text in ("", "1") else text.replace("^", "**").replace(" ", "*")


def _coordinates(nodes: Array, geometry: str) -> list[Array]:
    """Those of the nodes, whose first index runs along the grid's first axis."""
    x, y, z = np.moveaxis(nodes, -1, 0)
    if geometry == "cartesian":
        return [x, y, z][:x.ndim]
    middle = np.take(nodes, [nodes.shape[1] // 2], 1) if geometry == "spherical" else nodes
    azimuth = np.unwrap(np.arctan2(middle[-1:, ..., 1], middle[-1:, ..., 0]), axis=-1)
    radius = np.linalg.norm(nodes, axis=-1)
    colatitude = np.arctan2(np.hypot(x, y), z)
    # The centre has no direction of its own.
    angles = [np.where(radius > 0, colatitude, colatitude[-1:])] if geometry == "spherical" else []
    return [radius, *angles, np.broadcast_to(azimuth, radius.shape)]


def _edges(nodes: Array, geometry: str) -> list[Array]:
    """Along each axis; empty unless the grid is their product."""
    edges = []
    for axis, values in enumerate(_coordinates(nodes, geometry)):
        lines = np.moveaxis(values, axis, -1).reshape(-1, values.shape[axis])
        if np.ptp(lines, axis=0).max() > 1e-9 * abs(lines).max() or np.any(np.diff(lines[-1]) <= 0):
            return []
        edges.append(lines[-1])
    return edges


def _curved_vector(snapshot: "Snapshot", geometry: str, name: str) -> Fields:
    if geometry == "cartesian" or any(f"{name}_{x}" not in snapshot for x in snapshot.components):
        return {}
    x, y, height = snapshot.grid["x"], snapshot.grid["y"], snapshot.grid["height"]
    u, v = snapshot[f"{name}_x"], snapshot[f"{name}_y"]
    from_axis = np.hypot(x, y)
    outward, around = (x * u + y * v) / from_axis, (x * v - y * u) / from_axis
    parts = {"r": outward, "theta": around}
    if geometry == "spherical":
        z, w = snapshot.grid["z"], snapshot[f"{name}_z"]
        parts = {"r": (from_axis * outward + z * w) / height,
                 "theta": (z * outward - from_axis * w) / height, "phi": around}
    return {f"{name}_{axis}": (values, snapshot.units[f"{name}_x"])
            for axis, values in parts.items()}


def _curved_vectors(snapshot: "Snapshot", geometry: str) -> Fields:
    return (_curved_vector(snapshot, geometry, "velocity")
            | _curved_vector(snapshot, geometry, "magnetic_field"))


def _structured(yt: Any, snapshot: "Snapshot", fields: Fields, edges: list[Array],
                geometry: str) -> Any:
    edges = edges + [np.array([0.0, 1.0])] * (3 - len(edges))
    shape = tuple(len(line) - 1 for line in edges)
    widths = [np.diff(line) for line in edges]
    even = all(np.ptp(width) <= 1e-9 * width.max() for width in widths)
    ends = [*snapshot.case["boundaries"].values(), "periodic" * snapshot.axisymmetric, None]
    return yt.load_uniform_grid(
        {("gas", name): (values.T.reshape(shape), _unit(unit))
         for name, (values, unit) in fields.items()},
        shape, length_unit="cm", bbox=np.array([line[[0, -1]] for line in edges]),
        sim_time=snapshot.time, periodicity=tuple(end == "periodic" for end in ends[:3]),
        geometry=("polar", ("r", "theta", "z")) if geometry == "polar" and yt.version_info < (4, 2)
        else geometry, **({} if even else {"cell_widths": widths}))


def _unstructured(yt: Any, snapshot: "Snapshot", fields: Fields) -> Any:
    dimension = snapshot.dimension
    nodes = snapshot.grid["nodes"][..., :dimension]
    numbers = np.arange(nodes.size // dimension).reshape(nodes.shape[:-1])
    # Round the lower face of a cell, and then round its upper one.
    offsets = itertools.product(*[[(0,), (1,)]] * (dimension - 2), [(0, 0), (0, 1), (1, 1), (1, 0)])
    corners = [numbers[tuple(slice(first, first + size)
                             for first, size in zip(sum(offset, ()), snapshot.shape))].ravel()
               for offset in offsets]
    return yt.load_unstructured_mesh(
        np.stack(corners, axis=1), nodes.reshape(-1, dimension), length_unit="cm",
        sim_time=snapshot.time,
        elem_data={("connect1", name): yt.YTArray(values.ravel(), _unit(unit))
                   for name, (values, unit) in fields.items()})


def to_yt(snapshot: "Snapshot") -> Any:
    try:
        import yt
    except ImportError:
        raise PoiseError("to_yt needs yt 4.1 or later: install python3-yt, or `pip install yt`."
                         ) from None
    fields = {name: (snapshot[name], snapshot.units[name]) for name in snapshot}
    if "density" in snapshot and "speed" in snapshot.derived:
        # yt would want three components of the velocity for it.
        unit = "1" if snapshot.units["density"] == "1" else "erg/cm^3"
        fields["kinetic_energy_density"] = snapshot["density"] * snapshot["speed"] ** 2 / 2, unit
    if "magnetic_field_strength" in snapshot:
        unit = "1" if snapshot.units["magnetic_field_strength"] == "1" else "erg/cm^3"
        fields["magnetic_energy_density"] = (snapshot["magnetic_field_strength"] ** 2 / (8 * np.pi),
                                             unit)
    nodes = snapshot.grid["nodes"]
    nodes = nodes.transpose(*reversed(range(snapshot.dimension)), snapshot.dimension)
    if snapshot.axisymmetric:
        x, z = nodes[-1, :, 0], nodes[-1, :, 2]
        edges = [np.linalg.norm(nodes[:, 0], axis=-1), np.arctan2(x, z), np.array([0, 2 * np.pi])]
        return _structured(yt, snapshot, fields | _curved_vectors(snapshot, "spherical"), edges,
                           "spherical")
    for geometry in ["cartesian", *{2: ["polar"], 3: ["spherical"]}.get(snapshot.dimension, [])]:
        if edges := _edges(nodes, geometry):
            return _structured(yt, snapshot, fields | _curved_vectors(snapshot, geometry), edges,
                               geometry)
    return _unstructured(yt, snapshot, fields)
