"""Fields that follow from those of a snapshot."""

from typing import TYPE_CHECKING, Optional

import numpy as np

from .formats import Array

if TYPE_CHECKING:
    from .snapshot import Snapshot

FLUCTUATION = "_fluctuation"


def is_round(snapshot: "Snapshot") -> bool:
    """Whether the height is the distance from the origin."""
    if snapshot.dimension == 1:
        return False
    height = snapshot.grid["height"]
    distance = np.linalg.norm(_positions(snapshot), axis=0)
    return bool(abs(distance - height).max() < 1e-6 * abs(height).max())


def vertical_axis(height: Array) -> Optional[int]:
    """The axis of the cells' heights across which they lie in layers, if there is one."""
    return next((axis for axis in range(height.ndim) if np.ptp(np.take(height, 0, axis)) == 0),
                None)


def layers(snapshot: "Snapshot") -> Array:
    """Each cell's layer, as in profiles.h5."""
    height = snapshot.grid["height"]
    levels, index = np.unique(height, return_inverse=True)
    if len(levels) in snapshot.shape and vertical_axis(height) is not None:
        return np.asarray(index.reshape(height.shape))
    count = (snapshot.shape[-1] + 1) // 2
    place = (height - height.min()) / np.ptp(height)
    return np.asarray(np.minimum((place * count).astype(int), count - 1))


def fluctuation(snapshot: "Snapshot", values: Array) -> Array:
    """Less the mean over the layer's volume."""
    layer, volume = layers(snapshot).ravel(), snapshot.grid["volume"].ravel()
    means = np.bincount(layer, volume * values.ravel())[layer] / np.bincount(layer, volume)[layer]
    return np.asarray(values - means.reshape(values.shape))


def _positions(snapshot: "Snapshot") -> Array:
    return np.array([snapshot.grid[axis] for axis in snapshot.components])


def _velocity(snapshot: "Snapshot") -> Array:
    return np.array([snapshot[f"velocity_{axis}"] for axis in snapshot.components])


def _vertical_velocity(snapshot: "Snapshot") -> Array:
    if not is_round(snapshot):
        return snapshot["velocity_" + "xyz"[snapshot.dimension - 1]]
    along = np.sum(_velocity(snapshot) * _positions(snapshot), axis=0)
    return np.asarray(along / np.maximum(snapshot.grid["height"], 1e-300))


def _vorticity(snapshot: "Snapshot") -> list[Array]:
    """Its components, of which a 2D flow has one. Differences are along the grid's axes."""
    def differences(vector: Array) -> Array:
        along = [np.gradient(vector, axis=axis + 1, edge_order=2 if size > 2 else 1)
                 for axis, size in enumerate(snapshot.shape)]
        return np.moveaxis(np.array(along), (0, 1), (-2, -1))

    if snapshot.axisymmetric:
        plane, velocity = _positions(snapshot)[::2], _velocity(snapshot)
        outward, north = np.moveaxis(np.linalg.solve(differences(plane), differences(velocity)),
                                     (-2, -1), (0, 1))
        return [-north[1], north[0] - outward[2], outward[1] + velocity[1] / plane[0]]
    # [..., i, j] is the derivative along i of component j.
    slope = np.linalg.solve(differences(_positions(snapshot)), differences(_velocity(snapshot)))
    pairs = [(0, 1)] if snapshot.dimension == 2 else [(1, 2), (2, 0), (0, 1)]
    return [slope[..., i, j] - slope[..., j, i] for i, j in pairs]


def derived_units(snapshot: "Snapshot") -> dict[str, str]:
    """Of all the fields that can be derived, by name."""
    units = {}
    if all(f"velocity_{axis}" in snapshot for axis in snapshot.components):
        speed = snapshot.units["velocity_x"]
        units = {"velocity_vertical": speed, "speed": speed}
        if snapshot.dimension > 1 and min(snapshot.shape) > 1:
            parts = ["", "_x", "_y", "_z"] if "z" in snapshot.components else [""]
            units |= {f"vorticity{part}": "1" if speed == "1" else "1/s" for part in parts}
    units |= {name.removesuffix("_deviation") + FLUCTUATION: unit
              for name, unit in {**units, **snapshot.units}.items()}
    return {name: unit for name, unit in units.items() if name not in snapshot}


def derive(snapshot: "Snapshot", name: str) -> Array:
    if name.endswith(FLUCTUATION):
        whole = name.removesuffix(FLUCTUATION)
        # A deviation has more digits to spare, and no stratification within a shell of cells.
        deviation = whole + "_deviation"
        return fluctuation(snapshot, snapshot[deviation if deviation in snapshot else whole])
    if name == "velocity_vertical":
        return _vertical_velocity(snapshot)
    if name == "speed":
        return np.asarray(np.linalg.norm(_velocity(snapshot), axis=0))
    parts = _vorticity(snapshot)
    if name == "vorticity":  # In 2D, the component that is normal to the plane.
        return (parts[len(parts) // 2] if snapshot.dimension == 2
                else np.asarray(np.linalg.norm(parts, axis=0)))
    return parts["xyz".index(name[-1])]
