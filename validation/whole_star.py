"""A star's core in a whole sphere, with the poles and the centre, beside the same in 2D."""

from pathlib import Path

import numpy as np
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from laboratory import Laboratory, late_mean, result
from poise import Run, Snapshot
from poise.formats import Array
from stable_layers import judge_luminosity
from star import report

CAP = np.radians(30)
BANDS = 8


def velocities(snapshot: Snapshot) -> tuple[Array, Array]:
    """The radial velocity and the horizontal speed, by azimuth, colatitude and radius."""
    radial = snapshot["velocity_vertical"]
    return radial, np.sqrt(np.maximum(snapshot["speed"] ** 2 - radial**2, 0))


def mean_about(dipole: Array, up: Array, mass: Array, values: Array) -> Array:
    """For each cell, the mean of those at about the same angle to the dipole's axis."""
    band = np.digitize(abs(np.tensordot(dipole, up, 1)), np.arange(1, BANDS) / BANDS)
    sums, masses = (np.bincount(band.ravel(), part.ravel()) for part in (values * mass, mass))
    return np.asarray(sums[band] / masses[band])


def judge_caps(lab: Laboratory, run: Run) -> None:
    """Over the snapshots after the first fifth of the run. The flow is mostly a dipole, which
    makes the caps faster or slower by where it happens to point."""
    snapshots = run.snapshots[len(run.snapshots) // 5:]
    grid = snapshots[0].grid
    mass = grid["volume"] * snapshots[0]["density"] * (grid["height"] < result(run, "zone_top"))
    up = np.array([grid[axis] / grid["height"] for axis in "xyz"])
    in_cap = abs(up[2]) > np.cos(CAP)
    squares, expected = np.zeros((2, 2, *mass.shape))
    latitudes = []
    for snapshot in snapshots:
        parts = velocities(snapshot)
        dipole = np.tensordot(up, parts[0] * mass, 3)
        dipole /= max(float(np.linalg.norm(dipole)), 1e-300)
        latitudes.append(np.degrees(np.arcsin(abs(dipole[2]))))
        squares += np.square(parts)
        expected += [mean_about(dipole, up, mass, part**2) for part in parts]

    def contrast(square: Array) -> float:
        cap, rest = (np.average(square, weights=mass * part) for part in (in_cap, ~in_cap))
        return float(np.sqrt(cap / rest))

    lab.note("whole star: the dipole's mean degrees from the equator", float(np.mean(latitudes)))
    for name, square, of_dipole in zip(("radial", "horizontal"), squares, expected):
        lab.note(f"whole star: {name} rms speed in the caps, over that elsewhere", contrast(square))
        lab.judge("whole star: that, over what the dipole's direction accounts for",
                  contrast(square) / contrast(of_dipole), 0.9, 1.1)


def draw(lab: Laboratory, run: Run, flat: Run) -> None:
    last = run.snapshots[-1]
    radial = velocities(last)[0] / 100
    nodes = last.grid["nodes"] / 1e10
    around, across, _ = radial.shape
    top = result(run, "zone_top")
    level = int(np.searchsorted(run.profiles.height, 0.7 * top))
    scale = Normalize(*np.percentile(abs(radial[..., level]), 99.5) * np.array([-1, 1]))
    figure = Figure(figsize=(13.5, 3.8), layout="constrained")
    places = figure.add_gridspec(1, 3, width_ratios=(1, 1.5, 1.1))

    cut = figure.add_subplot(places[0], aspect="equal", xlabel="x (1e10 cm)", ylabel="z (1e10 cm)",
                             title="through the poles")
    for k in 0, around // 2:
        cut.pcolormesh(nodes[k, ..., 0], nodes[k, ..., 2], radial[k], cmap="RdBu_r", norm=scale)
    cut.set(xlim=(-1.3e-10 * top, 1.3e-10 * top), ylim=(-1.3e-10 * top, 1.3e-10 * top))
    globe = figure.add_subplot(places[1], projection="mollweide",
                               title=f"at r = {run.profiles.height[level]:.2g} cm")
    globe.set_xticks([])
    globe.set_yticks([])
    mesh = globe.pcolormesh(np.linspace(-np.pi, np.pi, around + 1),
                            np.linspace(np.pi / 2, -np.pi / 2, across + 1), radial[..., level].T,
                            cmap="RdBu_r", norm=scale)
    figure.colorbar(mesh, ax=globe, label="radial velocity (m/s)", location="bottom", shrink=0.7)

    curves = figure.add_subplot(places[2], xlabel="radius (1e10 cm)",
                                ylabel="mean luminosity, over the heating")
    for one, label, colour in (run, "3D", "C0"), (flat, "2D", "C1"):
        profiles, power = one.profiles, result(one, "heating_power")
        carried = profiles["convective_luminosity"] + profiles["kinetic_luminosity"]
        curves.plot(profiles.height / 1e10, late_mean(profiles, carried) / power, colour,
                    label=f"carried, {label}")
        curves.plot(profiles.face_height[1:] / 1e10,
                    np.cumsum(profiles["heating"][0] * profiles.volume) / power, f"{colour}:",
                    label=f"heating below, {label}")
    curves.legend()
    lab.save(figure, "whole_star")


def whole_star(lab: Laboratory, model: Path) -> None:
    star = f"problem.file={model.resolve()}"
    cells = [12, 8, 16] if lab.trial else [40, 64, 128]
    run = lab.run_large(["star_3d", star, f"grid.cells={cells}", "output.interval=2e6"])
    flat = lab.run({"": ["star", star, f"grid.cells={cells[::2]}"]})[""]
    lab.note("whole star: minutes", run.summary["wall_seconds"] / 60)
    lab.note("whole star: mixing-length speed (cm/s)", result(run, "velocity_mixing_length"))
    for what, one in ("whole star", run), ("the same in 2D", flat):
        report(lab, what, one)
        judge_luminosity(lab, what, one)
    judge_caps(lab, run)
    draw(lab, run, flat)
