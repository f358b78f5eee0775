"""The figures of a comparison, for the terminal and for comparison.csv."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Optional, Union

from ..run import Run
from .combinations import Combination

Cell = Union[str, float, None]

_FINAL = ("mach_max", "mach_rms", "entropy_dev_min", "entropy_dev_max", "density_fluct_max")
_COST = ("time", "cells", "steps", "rejected_steps", "rhs_evaluations", "solve_seconds",
         "wall_seconds")
_TIME_SCALES = ("brunt_vaisala_time", "sound_crossing_time")


def _figures(run: Optional[Run]) -> dict[str, dict[str, Cell]]:
    if run is None or not run.summary:
        return {}
    final = run.summary.get("final") or {}
    totals: dict[str, Cell] = {"kinetic_energy": final.get("kinetic_energy")}
    for name in ("mass", "energy"):
        values = run.history.get(name) if run.has("history.csv") else None
        if values is not None and values.size > 0 and values[0] != 0:
            totals[f"{name}_change"] = float((values[-1] - values[0]) / abs(values[0]))
    taken = (*_FINAL, *totals, *_COST, "status", "reason", "folder")
    results = {f"results.{name}" if name in taken else name: value
               for name, value in (run.summary.get("results") or {}).items()
               if name not in _TIME_SCALES}
    return {"Results": results, "Last state": {name: final.get(name) for name in _FINAL},
            "Totals": totals, "Cost": {name: run.summary.get(name) for name in _COST}}


def shown(cell: Cell) -> str:
    return "-" if cell is None else f"{cell:.4g}" if isinstance(cell, float) else str(cell)


def _inert(cell: Cell) -> Cell:
    """A spreadsheet runs text that starts like a formula, unless an apostrophe comes first."""
    if (isinstance(cell, str) and re.match(r"[\t\r]|\s*[=+\-@]", cell)
            and not re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", cell)):
        return "'" + cell
    return cell


@dataclass
class Comparison:
    combinations: Sequence[Combination]
    runs: Sequence[Optional[Run]]

    def __post_init__(self) -> None:
        figures = [_figures(run) for run in self.runs]
        #: The columns that tell the rows apart.
        self.keys: dict[str, list[Cell]] = {
            key: [row.values[key] for row in self.combinations]
            for key in self.combinations[0].values}
        self.status: dict[str, list[Cell]] = {"status": [row.status for row in self.combinations]}
        #: The other columns, under their headings.
        self.groups: dict[str, dict[str, list[Cell]]] = {}
        for index, groups in enumerate(figures):
            for heading, cells in groups.items():
                for name, cell in cells.items():
                    columns = self.groups.setdefault(heading, {})
                    columns.setdefault(name, [None] * len(figures))[index] = cell

    def csv(self) -> str:
        columns = [*self.keys.items(), *self.status.items(),
                   *(column for group in self.groups.values() for column in group.items())]
        columns.append(("reason", [row.reason for row in self.combinations]))
        columns.append(("folder", [row.folder_name if row.has_output else None
                                   for row in self.combinations]))
        text = io.StringIO()
        # Quotes also hold a cell together where the separator is a semicolon.
        writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_MINIMAL)
        cautious = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
        for row in zip(*([name, *cells] for name, cells in columns)):
            risky = any(isinstance(cell, str) and re.search(r"[;\t\r]", cell) for cell in row)
            (cautious if risky else writer).writerow(map(_inert, row))
        return text.getvalue()

    def text(self, width: int) -> str:
        """Columns that do not fit go into further blocks, each with the keys again."""
        def aligned(name: str, cells: Sequence[Cell], left: bool) -> list[str]:
            words = [name, *map(shown, cells)]
            size = max(map(len, words))
            return [word.ljust(size) if left else word.rjust(size) for word in words]

        keys = [aligned(name, cells, True) for name, cells in self.keys.items()]
        blocks = [[*keys, aligned("status", self.status["status"], True)]]
        for number, group in enumerate(self.groups.values()):
            for place, (name, cells) in enumerate(group.items()):
                column = aligned(name, cells, False)
                used = sum(len(other[0]) + 2 for other in blocks[-1])
                if (number > 0 and place == 0) or used + len(column[0]) > width:
                    blocks.append(list(keys))
                blocks[-1].append(column)
        parts = ["\n".join("  ".join(row).rstrip() for row in zip(*block)) for block in blocks]
        reasons = [f"{row.title}: {row.status}: {row.reason}"
                   for row in self.combinations if row.status != "finished"]
        return "\n\n".join(parts + reasons)
