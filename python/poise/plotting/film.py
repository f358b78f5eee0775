"""A field against time, on one colour scale."""

import io
import shutil
import subprocess
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, Optional

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from ..formats import Array, PoiseError
from ..run import Run
from .cutaway import cutaway_figure
from .fields import Map, field_unit, has_sign, maps_figure, moment
from .sections import Section, chosen_section, flatten, vertical_section
from .style import ColourScale, is_signed, quantity

FRAMES_A_SECOND = 12
_SAMPLES = 12  # frames, from which the scale is taken


def _scale(count: int, values: Callable[[int], Sequence[Array]], signed: bool) -> ColourScale:
    picks = np.unique(np.linspace(0, count - 1, _SAMPLES).astype(int))
    return ColourScale.of_flow([part for pick in picks for part in values(pick)], signed)


def _slice_groups(run: Run, name: str) -> list[str]:
    """Those of slices.h5 that are surfaces and have the field, if they make the longer film."""
    if not run.has("slices.h5") or len(run.slices.time) <= len(run.snapshot_paths):
        return []
    groups = [path.removesuffix(name) for path in run.slices if path.partition("/")[2] == name]
    return [group for group in groups if run.slices[group + "nodes"].ndim == 3]


def _from_slices(run: Run, name: str, groups: Sequence[str]) -> Iterator[Figure]:
    slices = run.slices
    sections: list[Section] = [flatten(slices[group + "nodes"], slices.units[group + "nodes"])
                               for group in groups]

    def values(frame: int) -> list[Array]:
        return [slices.read(group + name, frame) for group in groups]

    scale = _scale(len(slices.time), values, is_signed(name))
    solid = len(run.case["grid"]["cells"]) == 3
    for frame, time in enumerate(slices.time):
        title = "t = " + quantity(time, slices.units["time"])
        yield maps_figure([Map(section, part, f"{title}, {section.place}" if solid else title)
                           for section, part in zip(sections, values(frame))],
                          name, slices.units[groups[0] + name], scale)


def _from_snapshots(run: Run, name: str, slices: Sequence[str], cutaway: bool,
                    zone: Optional[tuple[float, float]]) -> Iterator[Figure]:
    snapshots = run.snapshots
    if len(snapshots) < 3 or snapshots[0].dimension == 1:
        raise PoiseError(f"{run.folder} has too few frames of {name} for a film, which needs a 2D "
                         "or 3D run with output.slices or output.interval.")
    sections = ([chosen_section(snapshots[0], text) for text in slices]
                or [vertical_section(snapshots[0])])

    def values(frame: int) -> list[Array]:
        return [section.values(snapshots[frame], name) for section in sections]

    scale = _scale(len(snapshots), values, has_sign(snapshots[0], name))
    for frame, snapshot in enumerate(snapshots):
        yield cutaway_figure(snapshot, name, zone, scale) if cutaway else maps_figure(
            [Map(section, part, ", ".join(filter(None, (moment(snapshot), section.place))))
             for section, part in zip(sections, values(frame))],
            name, field_unit(snapshot, name), scale)


def _images(figures: Iterator[Figure]) -> Iterator[bytes]:
    """All have the layout of the first, so that nothing jitters."""
    places: list[Any] = []
    for figure in figures:
        if places:
            figure.set_layout_engine("none")
            for axes, place in zip(figure.axes, places):
                axes.set_position(place)
        data = io.BytesIO()
        figure.savefig(data, format="png", dpi=80)
        places = places or [axes.get_position() for axes in figure.axes]
        yield data.getvalue()


def write_film(run: Run, path: Path, name: str, slices: Sequence[str] = (), cutaway: bool = False,
               zone: Optional[tuple[float, float]] = None) -> Path:
    """A GIF, or with ffmpeg an MP4."""
    kind = path.suffix.lower()
    if kind not in (".gif", ".mp4"):
        raise PoiseError(f'--film is "{path}", but must end in .gif or .mp4.')
    if kind == ".mp4" and not shutil.which("ffmpeg"):
        raise PoiseError("an .mp4 needs ffmpeg on the PATH. Install it, or ask for a .gif.")
    groups = [] if slices or cutaway else _slice_groups(run, name)
    images = list(_images(_from_slices(run, name, groups) if groups
                          else _from_snapshots(run, name, slices, cutaway, zone)))
    path.parent.mkdir(parents=True, exist_ok=True)
    if kind == ".gif":
        frames = (Image.open(io.BytesIO(data)).convert("RGB") for data in images)
        next(frames).save(path, save_all=True, append_images=frames, loop=0,
                          duration=1000 // FRAMES_A_SECOND)
        return path
    encoder = subprocess.run(
        ["ffmpeg", "-y", "-loglevel", "error", "-framerate", str(FRAMES_A_SECOND), "-f",
         "image2pipe", "-i", "-", "-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white", "-pix_fmt",
         "yuv420p", str(path.absolute())], input=b"".join(images), capture_output=True)
    if encoder.returncode != 0:
        raise OSError(f"ffmpeg could not write {path}: {encoder.stderr.decode(errors='replace')}")
    return path
