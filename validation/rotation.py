"""Rotation: the benchmarks of Christensen, Jones and Marti et al., and two stars."""

import json
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from laboratory import Laboratory, exponent, result
from poise import Run
from poise.formats import Array
from poise.plotting.style import ColourScale
from poise.plotting.zonal import draw_meridian

DAY = 86400
SOLAR_PERIOD = 2.189e6
CASE_0 = {"shell_energy": 58.348, "point_entropy": 0.42812, "point_velocity_phi": -10.1571}
JONES = {"shell_energy": 81.834, "drift": 17.6427}
#: The pattern passes a point 12.3862 times in a unit of time.
MARTI = {"shell_energy": 29.12045, "drift": 12.3862 * 2 * np.pi / 3}
SPHERE_ONSETS = {1: 3091.19, 2: 5224.11}
#: Scale heights, Ekman number, wavenumber, critical Rayleigh number, and angular frequency.
ONSETS = (5, 1e-3, 20, 283175.0, 269.51), (3, 2e-3, 10, 61621.682, 101.381)


def cells(lab: Laboratory, *counts: int) -> str:
    return f"grid.cells={[min(count, 12) if lab.trial else count for count in counts]}"


def christensen(lab: Laboratory) -> None:
    runs = lab.run({n: ["christensen_benchmark", cells(lab, n, n, 3 * n // 2)]
                    for n in (48, 32, 24, 16)})
    for n, run in sorted(runs.items()):
        for name in *CASE_0, "drift":
            lab.note(f"case 0, {n} layers: {name}", result(run, name))
        lab.note(f"case 0, {n} layers: seconds", run.summary["wall_seconds"])
    for name, expected in CASE_0.items():
        lab.near(f"case 0, 32 layers: {name}", result(runs[32], name), expected, 0.015)
        errors = {1 / n: abs(result(run, name) - expected) for n, run in runs.items()}
        lab.judge(f"case 0: order of {name}", exponent(errors), 1.7, 3)


def jones(lab: Laboratory) -> None:
    runs = lab.run({n: ["jones_benchmark", cells(lab, n, n, 2 * n // 5)] for n in (40, 20)})
    for n, run in sorted(runs.items()):
        for name in *JONES, "zonal_energy", "point_entropy", "point_velocity_phi":
            lab.note(f"Jones, {n} layers: {name}", result(run, name))
        lab.note(f"Jones, {n} layers: seconds", run.summary["wall_seconds"])
    for name, expected in JONES.items():
        lab.near(f"Jones, 40 layers: {name}", result(runs[40], name), expected, 0.05)
    lab.judge("Jones: angular momentum", abs(spin_left(runs[40])), 0, 1e-6)

    # The growth rate of a weak wave passes through zero at the onset.
    for heights, ekman, m, critical, frequency in ONSETS:
        keys = f"problem.scale_heights={heights}", f"problem.ekman={ekman}"
        weak = lab.run({share: ["jones_benchmark", cells(lab, 40, 40, 16), *keys, "time.end=0.2",
                                f"problem.symmetry={m}", "problem.amplitude=1e-4",
                                f"problem.rayleigh={share * critical:.0f}"]
                        for share in (0.98, 1.02)})
        rates = [result(run, "growth_rate") for run in weak.values()]
        part = -rates[0] / (rates[1] - rates[0])
        lab.near(f"Jones, onset at m = {m}", (0.98 + 0.04 * part) * critical, critical, 0.01)
        drifts = [result(run, "drift") for run in weak.values()]
        lab.near("the same: frequency", m * (drifts[0] + part * (drifts[1] - drifts[0])),
                 frequency, 0.01)


def marti(lab: Laboratory) -> None:
    runs = lab.run({n: ["marti_benchmark", cells(lab, n, 3 * n // 4, n)] for n in (48, 32, 24, 16)})
    for n, run in sorted(runs.items()):
        for name in "shell_energy", "drift":
            lab.note(f"Marti, {n} layers: {name}", result(run, name))
        lab.note(f"Marti, {n} layers: seconds", run.summary["wall_seconds"])
    for name, expected in MARTI.items():
        lab.near(f"Marti, 32 layers: {name}", result(runs[32], name), expected, 0.03)
        errors = {1 / n: abs(result(run, name) - expected) for n, run in runs.items()}
        lab.judge(f"Marti: order of {name}", exponent(errors), 1.5, np.inf)

    for degree, critical in SPHERE_ONSETS.items():
        weak = lab.run({share: ["marti_benchmark", cells(lab, 24, 12, 48 // degree),
                                "problem.rotates=false", f"problem.symmetry={degree}",
                                "problem.amplitude=1e-3", "time.step.dt=0.005", "time.end=0.4",
                                f"problem.rayleigh={share * critical:.2f}"]
                        for share in (0.98, 1.02)})
        rates = [result(run, "growth_rate") for run in weak.values()]
        lab.near(f"a heated sphere, onset at degree {degree}",
                 (0.98 - 0.04 * rates[0] / (rates[1] - rates[0])) * critical, critical, 0.01)


def spin_left(run: Run) -> float:
    """The change of the angular momentum, over the sum of its size in the last snapshot's rings."""
    last = run.snapshots[-1]
    grid = last.grid
    rings = np.sum(grid["volume"] * last["density"]
                   * (grid["x"] * last["velocity_y"] - grid["y"] * last["velocity_x"]), axis=0)
    return float(np.ptp(run.history["angular_momentum"]) / np.abs(rings).sum())


def spin_down(lab: Laboratory) -> None:
    periods = {"two days": 2 * DAY, "the Sun's rate": SOLAR_PERIOD}
    core = "rotating_star", cells(lab, 12, 12, 24), "problem.turnovers=10"
    runs = lab.run({name: [*core, f"problem.rotation_period={period}", "output.zonal_means=false"]
                    for name, period in periods.items()})
    for name, run in runs.items():
        lab.judge(f"angular momentum after ten turnovers at {name}", spin_left(run), 0, 1e-6)


def differential_rotation(run: Run) -> Array:
    return np.asarray(run.zonal_means.mean("angular_velocity") / run.zonal_means.frame_rotation)


def describe(lab: Laboratory, what: str, run: Run) -> None:
    """Contrasts are between means by mass, within the convection zone."""
    zonal = run.zonal_means
    colatitude = np.degrees(zonal.face_colatitude[1:] + zonal.face_colatitude[:-1])[:, None] / 2
    bottom, top = result(run, "zone_bottom"), result(run, "zone_top")
    level = (run.profiles.height[None, :] - bottom) / (top - bottom)
    mass = zonal.mean("density") * zonal.mean("volume") * (abs(level - 0.5) < 0.5)
    spin = differential_rotation(run)

    def mean(part: NDArray[np.bool_]) -> float:
        return float(np.sum(spin * mass * part) / np.sum(mass * part))

    latitude, outer = abs(90 - colatitude), level > 0.5
    lab.note(f"{what}: rms speed", result(run, "velocity_rms_mean"))
    lab.note(f"{what}: Rossby number", result(run, "rossby_number"))
    lab.note(f"{what}: equator less high latitudes",
             mean((latitude < 15) & outer) - mean((abs(latitude - 60) < 15) & outer))
    lab.note(f"{what}: top less bottom",
             mean((latitude < 15) & outer) - mean((latitude < 15) & ~outer))
    lab.note(f"{what}: slowest ring beside a pole", spin[[0, -1]].min())
    sizes = {name: np.sum(abs(zonal.mean(f"budget/{name}")) * zonal.mean("volume"))
             for name in ("reynolds", "numerical", "rest")}
    for name in "numerical", "rest":
        lab.note(f"{what}: torque `{name}` over the Reynolds stresses'",
                 sizes[name] / sizes["reynolds"])
    lab.note(f"{what}: minutes", run.summary["wall_seconds"] / 60)
    lab.judge(f"{what}: angular momentum", spin_left(run), 0, 1e-6)


def rotating_stars(lab: Laboratory, folder: Path) -> None:
    def model(name: str) -> str:
        return f"problem.file={json.dumps(str((folder / name).resolve()))}"

    core = ["rotating_star", model("2msun_main_sequence.data")]
    sun = ["rotating_star", model("sun.data"), "problem.r_max=null",
           f"problem.rotation_period={SOLAR_PERIOD}", f"grid.phi_max={np.pi / 2}"]
    slow = [*core, f"problem.rotation_period={100 * DAY}"]
    stars = {"core, 100 days": (slow, (20, 20, 40), (30, 30, 60)),
             "core, 10 days": (core, (20, 20, 40), (30, 30, 60)),
             "Sun, 25 days": (sun, (24, 32, 16), (36, 48, 24))}
    runs = lab.run({(name, row): [*case, cells(lab, *grids[row])]
                    for row in (0, 1) for name, (case, *grids) in stars.items()})
    figure = Figure(figsize=(11.5, 8.4), layout="constrained")
    for column, (name, (_, *grids)) in zip(figure.subplots(2, 3).T, stars.items()):
        spins = [differential_rotation(runs[name, row]) for row in (0, 1)]
        scale = ColourScale.of_flow(spins, True)
        for row, axes in enumerate(column):
            run, title = runs[name, row], f"{name}, {' x '.join(map(str, grids[row]))}"
            describe(lab, title, run)
            draw_meridian(axes, run.zonal_means, spins[row], scale)
            axes.set_title(title, fontsize="medium")
        column[0].set_xlabel("")
        scale.add_bar(figure, list(column), "Ω/Ω₀ − 1", "", shrink=0.5)
    lab.save(figure, "rotating_stars")
