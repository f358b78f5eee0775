"""The fields of a run at one time."""

import json
from os import PathLike
from pathlib import Path
from typing import Any, Union

import numpy as np

from .formats import Array, Datasets, attribute_text, open_hdf5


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

    def integral(self, values: Array) -> float:
        """Over the volume of the grid: `integral(snapshot["density"])` is the mass."""
        return float(np.sum(values * self.grid["volume"]))

    def __repr__(self) -> str:
        return f"Snapshot({str(self.path)!r}, time={self.time:g})"
