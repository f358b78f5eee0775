"""The pictures that `poise plot` makes."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Optional
from urllib.parse import quote

import numpy as np

from ..formats import PoiseError, UnknownName
from ..run import Run
from ..snapshot import Snapshot
from .fields import field_figure
from .history import history_figure
from .probes import probes_figure
from .profiles import evolution_figure, profiles_figure
from .star import star_figure
from .style import peak, save


def _chosen_snapshots(run: Run, words: Sequence[str]) -> list[Snapshot]:
    numbered = {int(path.stem.removeprefix("snapshot_")): path for path in run.snapshot_paths}
    if "all" in words:
        return run.snapshots
    for word in words:
        if not word.isdecimal() or int(word) not in numbered:
            raise PoiseError(f'--snapshot is "{word}", but must be "all" or a number from '
                             f"{min(numbered)} to {max(numbered)} that {run.folder} has.")
    return [Snapshot(numbered[int(word)]) for word in words or [str(max(numbered))]]


def _usual_fields(snapshot: Snapshot) -> list[str]:
    return [name for name in snapshot
            if name not in ("pressure", "temperature") or snapshot.dimension == 1]


def _overview(run: Run, folder: Path) -> Iterator[Path]:
    paths = run.snapshot_paths
    picks = np.unique(np.linspace(0, len(paths) - 1, 4).round().astype(int))
    snapshots = [Snapshot(paths[pick]) for pick in picks]
    name = "entropy_deviation" if peak(snapshots[-1]["entropy_deviation"]) > 0 else "mach"
    yield save(field_figure(snapshots, name), folder / "overview.png")
    if run.has("history.csv") and run.history:
        yield save(history_figure([run]), folder / "history.png")
    if run.has("profiles.h5") and len(run.profiles.time) > 0:
        yield save(profiles_figure(run.profiles), folder / "profiles.png")
        if len(run.profiles.time) > 1 and len(run.profiles.height) > 1:
            yield save(evolution_figure(run.profiles), folder / "profiles_in_time.png")
    if run.has("probes.csv") and run.probes:
        yield save(probes_figure(run), folder / "probes.png")
    if run.has("star_model.csv"):
        yield save(star_figure(run.table("star_model")), folder / "star_model.png")


def plot_run(run: Run, folder: Optional[Path] = None, fields: Sequence[str] = (),
             snapshots: Sequence[str] = ()) -> Iterator[Path]:
    """Writes PNG files, and yields each one's path. With `fields`, it draws nothing else."""
    folder = folder or run.folder / "plots"
    if not run.snapshot_paths:
        raise PoiseError(f"{run.folder} has no snapshot yet.")
    chosen = _chosen_snapshots(run, snapshots)
    for name in fields:
        if name not in chosen[0]:
            raise UnknownName(name, chosen[0].path, chosen[0])
    if not fields:
        yield from _overview(run, folder)
    for snapshot in chosen:
        number = snapshot.path.stem.removeprefix("snapshot_")
        for name in fields or _usual_fields(snapshot):
            yield save(field_figure([snapshot], name), folder / f"{quote(name, '')}_{number}.png")
