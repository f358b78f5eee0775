"""Means round the axis, which the analysis `zonal_means` writes into profiles.h5."""

from pathlib import Path

import numpy as np

from .formats import Array, Datasets, PoiseError, attribute_text, open_hdf5
from .profiles import weighted_mean


class ZonalMeans(Datasets):
    """Maps names, such as "angular_velocity" or "budget/reynolds", to arrays of shape (times,
    colatitudes, layers). Each entry is the mean since the one before."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with open_hdf5(path) as file:
            if "zonal_means" not in file:
                raise PoiseError(f"{path} has no zonal means. Run with output.zonal_means=true.")
            group = file["zonal_means"]
            names: list[str] = []
            group.visit(names.append)
            self._locations = {name: f"zonal_means/{name}" for name in names
                               if getattr(group[name], "ndim", 0) == 3}
            self.units = {name: attribute_text(group[name].attrs.get("units", ""))
                          for name in self._locations}
            self.time: Array = file["time"][()]
            #: Those of the cells' corners. In 2D there are no colatitudes.
            self.face_radius: Array = file["face_height"][()]
            self.face_colatitude = self._latest(group["face_colatitude"][()]
                                                if "face_colatitude" in group else np.empty((1, 0)))
            self.radius_unit = attribute_text(file["face_height"].attrs.get("units", ""))
            #: The frame's angular velocity, to which `angular_velocity` adds.
            self.frame_rotation = float(self._latest(group["frame_rotation"][()]))

    @staticmethod
    def _latest(values: Array) -> Array:
        """Entries are NaN for the time in which the analysis was off."""
        known = [entry for entry in values if np.isfinite(entry).all()]
        return np.asarray(known[-1] if known else values[-1])

    def __getitem__(self, name: str) -> Array:
        return self.read(name, slice(len(self.time)))

    def mean(self, name: str, start: float = 0.5) -> Array:
        """Over time, from the fraction `start` of the run on."""
        time = self.time
        if len(time) == 1:
            return np.asarray(self[name][0])
        first = int(np.searchsorted(time, time[0] + start * np.ptp(time), "right"))
        first = min(max(first, 1), len(time) - 1)
        return weighted_mean(self.read(name, slice(first, len(time))), np.diff(time[first - 1:]))
