"""The CSV files of a run."""

import csv
from pathlib import Path

import numpy as np

from .formats import Array, PoiseError, UnknownName


class Table(dict[str, Array]):
    """Columns by name."""

    source: object = "the table"

    def __missing__(self, name: str) -> Array:
        raise UnknownName(name, self.source, self)


def read_table(path: Path) -> Table:
    """A last row that a run is still writing is left out."""
    try:
        with open(path, encoding="utf-8-sig", errors="replace", newline="") as file:
            names: list[str] = next(csv.reader(file), [])
            lines = [line for line in file if line.endswith("\n") and line.strip()]
        values = np.loadtxt(lines, delimiter=",", ndmin=2) if lines else np.empty((0, len(names)))
    except OSError as error:
        raise PoiseError(f"cannot read {path}: {error.strerror}.") from None
    except (ValueError, csv.Error) as error:
        raise PoiseError(f"{path} is damaged: {error}") from None
    if values.shape[1] != len(names):
        raise PoiseError(f"{path} is damaged: it has {len(names)} names, "
                         f"but {values.shape[1]} columns.")
    table = Table(zip(names, np.ascontiguousarray(values.T)))
    table.source = path
    return table
