"""Horizontal means against height and time."""

from pathlib import Path
from typing import Any

import numpy as np

from .formats import Array, Datasets, attribute_text, open_hdf5


def weighted_mean(values: Array, weights: Array) -> Array:
    """Along the first axis. NaN counts for nothing."""
    known = np.isfinite(values)
    total = np.tensordot(weights, known, 1)
    return np.asarray(np.tensordot(weights, np.where(known, values, 0), 1)
                      / np.where(total > 0, total, np.nan))


class Profiles(Datasets):
    """Maps the names of profiles to arrays of shape (times, layers)."""

    def __init__(self, path: Path) -> None:
        with open_hdf5(path) as file:
            super().__init__(path, file["profiles"])
            self.time: Array = file["time"][()]
            self.step: Array = file["step"][:len(self.time)]
            self.height: Array = file["height"][()]
            self.volume: Array = file["volume"][()]
            self.area: Array = file["area"][()]
            #: Heights against time: convective_bottom, convective_top, and any composition.
            self.boundaries = self._series(file.get("boundaries", {}))
            #: For those two edges: when each is only the plumes' reach, and no feature of the gas.
            self.is_reach = {f"convective_{end}": self.boundaries.pop(f"{end}_is_reach") == 1
                             for end in ("bottom", "top") if f"{end}_is_reach" in self.boundaries}
            #: Masses, rates, Richardson numbers and speeds at those boundaries, against time.
            self.entrainment = self._series(file.get("entrainment", {}))
            #: By quantity, and then by term: arrays of shape (times, layers).
            self.budgets = {name: self._series(terms)
                            for name, terms in file.get("budgets", {}).items()}
            #: Of the time and the height; "1" in a dimensionless run.
            self.time_unit, self.height_unit = (attribute_text(file[name].attrs.get("units", ""))
                                                for name in ("time", "height"))
            #: The heights between the layers, with both ends; empty in a run of release 1.0.
            self.face_height: Array = file.get("face_height", self.height[:0])[()]
            #: What crosses those, as arrays of shape (times, layers + 1).
            self.faces = self._series(file.get("faces", {}))

    def _series(self, group: Any) -> dict[str, Array]:
        return {name: values[:len(self.time)] for name, values in group.items()}

    def __getitem__(self, name: str) -> Array:
        # A run that is still going, or was killed, may be one entry ahead of `time`.
        return self.read(name, slice(len(self.time)))

    def mean(self, values: Array, start: float = 0.5) -> Array:
        """Over time, from the fraction `start` of the run on. NaN counts for nothing."""
        time = self.time
        first = min(int(np.searchsorted(time, time[0] + start * np.ptp(time))), len(time) - 1)
        late = time[first:]
        edges = np.concatenate([late[:1], (late[1:] + late[:-1]) / 2, late[-1:]])
        return weighted_mean(values[first:], np.diff(edges) if len(late) > 1 else np.ones(1))
