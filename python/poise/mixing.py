"""The diffusion coefficient that the analysis `mixing` has measured."""

from dataclasses import dataclass
from typing import Optional

import numpy as np

from .formats import Array, PoiseError, open_hdf5
from .profiles import Profiles

#: The time is cut into so many blocks, whose means count as independent.
BLOCKS = 6


@dataclass
class Edge:
    """Where a convection zone meets stable gas. Lengths are in cm."""

    height: float
    #: That of the pressure.
    scale_height: float
    #: Of the zone.
    depth: float
    side: str = "top"


@dataclass
class Mixing:
    """Against the heights between the layers, which ascend. Coefficients are in cm^2/s."""

    height: Array
    diffusivity: Array
    #: The standard error of that mean.
    error: Array
    edges: list[Edge]
    #: Its means over blocks of time, with the block as first axis.
    blocks: Optional[Array] = None
    gravity: Optional[Array] = None

    @property
    def scatter(self) -> Array:
        """The standard deviation from one block of time to the next."""
        return np.asarray(self.error * np.sqrt(BLOCKS if self.blocks is None else len(self.blocks)))

    def cell_at(self, height: float) -> float:
        """The depth of the layers there."""
        return float(np.interp(height, (self.height[1:] + self.height[:-1]) / 2,
                               np.diff(self.height)))


def _edges(faces: Array, stable: Array, scale_height: Array) -> list[Edge]:
    """`faces` includes the grid's ends, and the scale height is at those between."""
    changes = np.flatnonzero(np.diff(np.concatenate([[True], stable, [True]])))
    return [Edge(float(faces[face]), float(scale_height[face - 1]),
                 float(faces[top] - faces[bottom]), side)
            for bottom, top in changes.reshape(-1, 2) if top > bottom + 2
            for face, side in ((bottom, "bottom"), (top, "top")) if 0 < face < len(stable)]


def read_mixing(profiles: Profiles, start: float = 0.5) -> Mixing:
    """Means from the fraction `start` of the run on."""
    time = profiles.time
    with open_hdf5(profiles.path) as file:
        if "mixing" not in file:
            raise PoiseError(f"{profiles.path} has no mixing. Run with output.mixing=true.")
        series = {name: values[:len(time)] for name, values in file["mixing"].items()}
    # An entry is the mean since the one before.
    values, spans = series["diffusivity"][1:, 1:-1], np.diff(time)
    late = np.isfinite(values).all(axis=1) & (time[:-1] >= time[0] + start * np.ptp(time))
    values, spans = values[late], spans[late]
    if len(spans) < 2:
        raise PoiseError(f"{profiles.path} has too few entries for a mean of the mixing. Run for "
                         "longer, or lower output.profile_steps.")
    count = min(BLOCKS, len(spans))
    blocks = np.array([np.average(values[part], 0, spans[part])
                       for part in np.array_split(np.arange(len(spans)), count)])
    faces = profiles.face_height[1:-1]
    gravity, warmth = (np.interp(faces, profiles.height, series[name][-1])
                       for name in ("gravity", "pressure_over_density"))
    scale_height = warmth / np.where(gravity > 0, gravity, np.nan)
    return Mixing(faces, np.average(values, 0, spans), blocks.std(axis=0) / np.sqrt(count - 1),
                  _edges(profiles.face_height, series["stable"][-1] > 0.5, scale_height), blocks,
                  gravity)
