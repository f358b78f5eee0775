"""The pictures that `poise plot` makes."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Optional
from urllib.parse import quote

import numpy as np

from ..formats import PoiseError, UnknownName
from ..journals import Waves
from ..profiles import Profiles
from ..run import Run
from ..snapshot import Snapshot
from .analyses import budgets_figure, entrainment_figure, spectra_figure
from .cutaway import cutaway_figure
from .fields import field_figure
from .film import write_film
from .history import history_figure
from .mixing import mixing_figure
from .probes import probes_figure
from .profiles import evolution_figure, profiles_figure
from .star import star_figure
from .style import finite, peak, save
from .waves import wave_luminosity_figure, waves_figure
from .zonal import angular_momentum_figure, zonal_figure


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
    if snapshot.dimension == 1:
        return list(snapshot)
    derived = "velocity_vertical", "entropy_fluctuation", "vorticity"
    return [*(name for name in snapshot if name not in ("pressure", "temperature")),
            *(name for name in derived if name in snapshot.derived)]


def _telling_field(run: Run) -> str:
    """Convection shows in its velocity, since its entropy is that of the edges."""
    last = Snapshot(run.snapshot_paths[-1])
    convects = run.has("history.csv") and bool({"turnovers", "entrained_mass"} & set(run.history))
    names = ["velocity_vertical"] * convects + ["entropy_deviation", "mach", *last]
    names = [name for name in names if last.has(name)]
    return next((name for name in names if peak(last[name]) > 0), names[0])


def _zone(run: Run) -> Optional[tuple[float, float]]:
    edges = run.profiles.boundaries if run.has("profiles.h5") else {}
    found = finite(edges[name][-1:] for name in edges if name.startswith("convective"))
    return (found[0], found[1]) if found.size == 2 and found[1] > found[0] else None


def _overview(run: Run, folder: Path) -> Iterator[Path]:
    paths = run.snapshot_paths
    name = _telling_field(run)
    picks = np.unique(np.linspace(0, len(paths) - 1, 4).round().astype(int))
    snapshots = [one for one in (Snapshot(paths[pick]) for pick in picks) if one.has(name)]
    # The noise with which a run starts is no picture.
    if len(snapshots) > 1 and peak(snapshots[0][name]) < 0.02 * peak(snapshots[-1][name]):
        del snapshots[0]
    yield save(field_figure(snapshots, name), folder / "overview.png")
    if snapshots[-1].dimension == 3:
        yield save(cutaway_figure(snapshots[-1], name, _zone(run)), folder / "cutaway.png")
    if run.has("history.csv") and run.history:
        yield save(history_figure([run]), folder / "history.png")
    if run.has("profiles.h5") and len(run.profiles.time) > 0:
        yield from _profiles(run.profiles, folder)
        if isinstance(run.case.get("output", {}).get("zonal_means"), dict):
            zone = _zone(run)
            top = zone[1] + 0.25 * (zone[1] - zone[0]) if zone else None
            yield save(zonal_figure(run.zonal_means, top), folder / "zonal_means.png")
            yield save(angular_momentum_figure(run.zonal_means, top),
                       folder / "angular_momentum.png")
        if isinstance(run.case.get("output", {}).get("mixing"), dict):
            with suppress(PoiseError):  # The run may be too short.
                yield save(mixing_figure([run.mixing], cgs=run.profiles.time_unit != "1"),
                           folder / "mixing.png")
    if run.has("spectra.h5") and len(run.spectra.time) > 0:
        yield save(spectra_figure(run.spectra), folder / "spectra.png")
    if run.has("waves.h5") and len(run.waves.time) >= 16 and len(run.waves["wavenumber"]) > 1:
        yield from _waves(run.waves, folder)
    if run.has("probes.csv") and run.probes:
        yield save(probes_figure(run), folder / "probes.png")
    if run.has("star_model.csv"):
        yield save(star_figure(run.table("star_model")), folder / "star_model.png")


def _profiles(profiles: Profiles, folder: Path) -> Iterator[Path]:
    yield save(profiles_figure(profiles), folder / "profiles.png")
    if len(profiles.time) > 1 and len(profiles.height) > 1:
        yield save(evolution_figure(profiles), folder / "profiles_in_time.png")
        if finite(v for name, v in profiles.entrainment.items() if "mass" in name).size > 0:
            yield save(entrainment_figure(profiles), folder / "entrainment.png")
        if profiles.budgets:
            yield save(budgets_figure(profiles), folder / "budgets.png")


def _waves(waves: Waves, folder: Path) -> Iterator[Path]:
    yield save(waves_figure(waves), folder / "waves.png")
    with suppress(PoiseError):  # Those that a resumed run has added may have too few entries.
        if "pressure" in waves:
            yield save(wave_luminosity_figure(waves), folder / "wave_luminosity.png")
        for name in waves:
            if name.startswith("fields/"):
                field = name.removeprefix("fields/")
                yield save(waves_figure(waves, field), folder / f"waves_{quote(field, '')}.png")


def _require_snapshots(run: Run) -> None:
    if not run.snapshot_paths:
        raise PoiseError(f"{run.folder} has no snapshot yet.")


def plot_run(run: Run, folder: Optional[Path] = None, fields: Sequence[str] = (),
             snapshots: Sequence[str] = (), slices: Sequence[str] = (),
             cutaway: bool = False) -> Iterator[Path]:
    """Writes PNG files, and yields each one's path. With `fields`, `slices` or `cutaway`, it draws
    nothing else."""
    folder = folder or run.folder / "plots"
    _require_snapshots(run)
    chosen = _chosen_snapshots(run, snapshots)
    for name in fields:
        if not chosen[0].has(name):
            raise UnknownName(name, chosen[0].path, [*chosen[0], *chosen[0].derived])
    if slices or cutaway:
        fields = fields or [_telling_field(run)]
    if not fields:
        yield from _overview(run, folder)
    for snapshot in chosen:
        number = snapshot.path.stem.removeprefix("snapshot_")
        for name in fields or _usual_fields(snapshot):
            stem = f"{quote(name, '')}_{number}"
            if cutaway:
                yield save(cutaway_figure(snapshot, name, _zone(run)),
                           folder / f"{stem}_cutaway.png")
            if slices or not cutaway:
                place = "".join("_" + quote(text, "=+") for text in slices)
                yield save(field_figure([snapshot], name, slices=slices),
                           folder / f"{stem}{place}.png")


def film_run(run: Run, path: Path, fields: Sequence[str] = (), slices: Sequence[str] = (),
             cutaway: bool = False) -> Path:
    """From slices.h5 if that has the field, and otherwise from the snapshots."""
    _require_snapshots(run)
    if len(fields) > 1:
        raise PoiseError("a film shows one field: give --field once.")
    sliced = [name.partition("/")[2] for name in (run.slices if run.has("slices.h5") else [])]
    sliced = [name for name in sliced if name not in ("", "nodes")]
    name = fields[0] if fields else _telling_field(run)
    if not fields and sliced and name not in sliced and not (slices or cutaway):
        name = sliced[0]
    last = Snapshot(run.snapshot_paths[-1])
    if name not in sliced and not last.has(name):
        raise UnknownName(name, last.path, [*last, *last.derived])
    return write_film(run, path, name, slices, cutaway, _zone(run))
