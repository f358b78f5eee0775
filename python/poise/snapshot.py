"""The fields of a run at one time."""

import json
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any, Union

import numpy as np

from .derived import derive, derived_units
from .formats import Array, Datasets, attribute_text, open_hdf5
from .to_yt import to_yt


class Snapshot(Datasets):
    """Maps the names of fields to arrays, whose last index runs along the grid's first axis."""

    def __init__(self, path: Union[str, "PathLike[str]"]) -> None:
        with open_hdf5(Path(path)) as file:
            super().__init__(Path(path), file["fields"])
            self.time = float(file.attrs["time"])
            self.step = int(file.attrs["step"])
            self.case: dict[str, Any] = json.loads(attribute_text(file.attrs["case"]))
            self.shape: tuple[int, ...] = file["grid/volume"].shape
            #: x (y, z), height and volume of the cells, and their corners as `nodes`.
            self.grid = Datasets(self.path, file["grid"])

    @property
    def dimension(self) -> int:
        return len(self.shape)

    @property
    def axisymmetric(self) -> bool:
        """Such a grid is 2D and lies in the plane y = 0, but its vectors have three components."""
        return self.dimension == 2 and "z" in self.grid

    @property
    def components(self) -> str:
        """Those of positions and vectors."""
        return "xyz"[:self.dimension + self.axisymmetric]

    @cached_property
    def derived(self) -> dict[str, str]:
        """The units of further fields, by name, which are worked out when they are read."""
        return derived_units(self)

    def has(self, name: str) -> bool:
        """Whether a field is stored, or can be derived."""
        return name in self or name in self.derived

    def read(self, name: str, part: Any = ()) -> Array:
        if name not in self and name in self.derived:
            return np.asarray(derive(self, name)[part])
        return super().read(name, part)

    def to_yt(self) -> Any:
        """A dataset of yt, with units."""
        return to_yt(self)

    def integral(self, values: Array) -> float:
        """Over the volume of the grid: `integral(snapshot["density"])` is the mass."""
        return float(np.sum(values * self.grid["volume"]))

    def __repr__(self) -> str:
        return f"Snapshot({str(self.path)!r}, time={self.time:g})"
