"""Zones of real stars from every phase of life, at their true luminosities."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from laboratory import Laboratory, late_mean, result
from poise import Run
from poise.formats import Array


@dataclass
class Zone:
    title: str
    file: str
    sets: tuple[str, ...]
    columns: int
    #: Enough for the edges to settle. Until then much of the heat goes into eroding them.
    turnovers: int
    #: Where the model's own mixing ends, in cm; None beyond the grid.
    edges: tuple[Optional[float], Optional[float]]


ZONES = [
    # A quarter of the circle is several times as wide as this zone is deep.
    Zone("the Sun to 0.99 R", "sun.data",
         ("problem.r_min=4.5e10", "problem.r_max=6.925e10", "grid.phi_max=1.5707963"), 48, 6,
         (5.07e10, None)),
    Zone("red giant", "red_giant.data", (), 96, 14, (4.98e10, None)),
    Zone("helium shell", "helium_flash.data", ("problem.zone=0",), 128, 20, (1.44e9, 3e9)),
    Zone("oxygen-rich shell", "presupernova.data", ("problem.zone=1",), 128, 6,
         (3.88e8, 1.16e9)),
    Zone("silicon shell", "presupernova.data", ("problem.zone=0",), 128, 10, (1.6e8, 3.17e8)),
]


def away_from_steps(abar: Array) -> Array:
    """The rows that have no step of 1% in the mean mass number within three cells."""
    steps = abs(np.diff(np.log(abar), append=np.log(abar[-1]))) > 0.01
    return np.asarray(np.convolve(steps, np.ones(7), "same") == 0)


def judge_background(lab: Laboratory, zone: Zone, run: Run) -> None:
    table: Any = np.genfromtxt(run.folder / "star_model.csv", delimiter=",", names=True)
    lab.judge(f"{zone.title}: difference in pressure", result(run, "pressure_difference_max"),
              0, 0.03)
    smooth = away_from_steps(table["model_abar"])
    for name in "density", "temperature":
        lab.judge(f"{zone.title}: in {name}, away from steps",
                  abs(table[name] / table[f"model_{name}"] - 1)[smooth].max(), 0, 0.05)
    for edge, side in zip(zone.edges, ("bottom", "top")):
        if edge:
            cells = np.interp([edge, result(run, f"zone_{side}")], table["radius"],
                              np.arange(len(table)))
            lab.judge(f"{zone.title}: cells from the model's {side}", cells[1] - cells[0], -2, 2)


def judge_flow(lab: Laboratory, zone: Zone, run: Run) -> None:
    profiles = run.profiles
    carried = late_mean(profiles,
                        profiles["convective_luminosity"] + profiles["kinetic_luminosity"])
    # The heating below a layer is what the model's convection carries through it.
    given = np.cumsum(profiles["heating"][0] * profiles.volume)
    inside = ((profiles.height > result(run, "zone_bottom"))
              & (profiles.height < result(run, "zone_top")))
    lab.near(f"{zone.title}: mean luminosity, over the model's",
             carried[inside].sum() / given[inside].sum(), 1, 0.25)
    lab.note(f"{zone.title}: steps", run.summary["steps"])
    for figure in "mach_rms_mean", "velocity_rms_mean", "velocity_mixing_length":
        lab.note(f"{zone.title}: {figure}", result(run, figure))


def draw(figure: Figure, axes: Axes, zone: Zone, run: Run) -> None:
    last = run.snapshots[-1]
    nodes, radial = last.grid["nodes"], last["velocity_vertical"] / 1e5
    peak = max(float(np.quantile(abs(radial), 0.995)), 1e-300)
    mesh = axes.pcolormesh(nodes[..., 0], nodes[..., 1], radial, cmap="RdBu_r",
                           vmin=-peak, vmax=peak)
    axes.set(aspect="equal", title=zone.title, xticks=[], yticks=[])
    figure.colorbar(mesh, ax=axes, label="radial velocity (km/s)", location="bottom", shrink=0.8)


def gallery(lab: Laboratory, folder: Path) -> None:
    """Those of the zones whose models are in the folder: set up at the default cells, and run
    with half as many layers."""
    zones = [zone for zone in ZONES if (folder / zone.file).exists()]
    if not zones:
        names = ", ".join(dict.fromkeys(zone.file for zone in ZONES))
        raise SystemExit(f"{folder} has none of the gallery's models: {names}")
    cases = {zone.title: ["star", f"problem.file={(folder / zone.file).resolve()}", *zone.sets]
             for zone in zones}
    starts = lab.run({title: [*case, "time.end=1e-3"] for title, case in cases.items()})
    runs = lab.run({zone.title: [*cases[zone.title], f"grid.cells=[64,{zone.columns}]",
                                 f"problem.turnovers={zone.turnovers}", "output.profile_steps=10"]
                    for zone in zones})
    figure = Figure(figsize=(2.8 * len(zones), 3.8), layout="constrained")
    for zone, axes in zip(zones, figure.subplots(1, len(zones), squeeze=False)[0]):
        judge_background(lab, zone, starts[zone.title])
        judge_flow(lab, zone, runs[zone.title])
        draw(figure, axes, zone, runs[zone.title])
    lab.save(figure, "gallery")
