"""The folder that `poise run` writes."""

import math
import re
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any, Union

from .formats import PoiseError, check_version, read_json
from .journals import Journal, Waves
from .mixing import Mixing, read_mixing
from .profiles import Profiles
from .snapshot import Snapshot
from .tables import Table, read_table
from .zonal import ZonalMeans


class Run:
    """A run, finished or not. Files are read on first use; open it again to see later output."""

    def __init__(self, folder: Union[str, "PathLike[str]"]) -> None:
        self.folder = Path(folder)
        if not self.folder.is_dir():
            raise PoiseError(f"{self.folder} is not a folder. Give the --output of `poise run`.")
        if not self.has("case.json"):
            inside = sorted(str(path.parent) for path in self.folder.glob("*/case.json"))
            raise PoiseError(f"{self.folder} holds no run: it has no case.json."
                             + (f" There is one in {inside[0]}." if inside else ""))
        #: The resolved case.
        self.case = read_json(self.folder / "case.json")
        #: Empty until the run has ended.
        self.summary: dict[str, Any] = {}
        if self.has("summary.json"):
            self.summary = read_json(self.folder / "summary.json")
            check_version(self.folder / "summary.json", self.summary)

    def has(self, file_name: str) -> bool:
        return (self.folder / file_name).is_file()

    def table(self, name: str) -> Table:
        """The columns of NAME.csv."""
        return read_table(self.folder / f"{name}.csv")

    @cached_property
    def history(self) -> Table:
        return self.table("history")

    @cached_property
    def probes(self) -> Table:
        return self.table("probes")

    @cached_property
    def profiles(self) -> Profiles:
        return Profiles(self.folder / "profiles.h5")

    @cached_property
    def zonal_means(self) -> ZonalMeans:
        return ZonalMeans(self.folder / "profiles.h5")

    @cached_property
    def mixing(self) -> Mixing:
        """Over the second half of the run."""
        mixing = read_mixing(self.profiles)
        # The problem may know an edge to better than a cell.
        for edge in mixing.edges:
            exact = self.summary.get("results", {}).get(f"zone_{edge.side}") or math.inf
            if abs(exact - edge.height) < 1.5 * mixing.cell_at(edge.height):
                edge.height = exact
        return mixing

    def journal(self, name: str) -> Journal:
        """The datasets of NAME.h5, which the analysis of that name writes."""
        return Journal(self._analysis_file(name))

    def _analysis_file(self, name: str) -> Path:
        if not self.has(f"{name}.h5"):
            raise PoiseError(f"{self.folder} has no {name}.h5. Run with output.{name}=true.")
        return self.folder / f"{name}.h5"

    @cached_property
    def spectra(self) -> Journal:
        return self.journal("spectra")

    @cached_property
    def slices(self) -> Journal:
        return self.journal("slices")

    @cached_property
    def waves(self) -> Waves:
        return Waves(self._analysis_file("waves"))

    @cached_property
    def snapshot_paths(self) -> list[Path]:
        paths = (path for path in self.folder.iterdir()
                 if re.fullmatch(r"snapshot_\d+\.h5", path.name))
        return sorted(paths, key=lambda path: (len(path.name), path.name))

    @cached_property
    def snapshots(self) -> list[Snapshot]:
        return [Snapshot(path) for path in self.snapshot_paths]

    def __repr__(self) -> str:
        return f"Run({str(self.folder)!r})"
