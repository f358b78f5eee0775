"""Convection in the core of a 2 solar-mass star, from 1e-3 of its true luminosity to 1000 times."""

from pathlib import Path

import numpy as np
from matplotlib.colors import SymLogNorm
from matplotlib.figure import Figure

from laboratory import Laboratory, exponent, late_mean, result
from poise import Run
from stable_layers import judge_luminosity


def draw(lab: Laboratory, name: str, run: Run) -> None:
    last, profiles = run.snapshots[-1], run.profiles
    nodes = last.grid["nodes"] / 1e10
    radial = last["velocity_vertical"] / 100
    figure = Figure(figsize=(13.5, 3.8), layout="constrained")
    *maps, curves = figure.subplots(1, 3)
    for axes, values, label, decades in [(maps[0], radial, "radial velocity (m/s)", 3),
                                         (maps[1], last["entropy_deviation"], "dA/A", 2)]:
        peak = max(abs(values).max(), 1e-300)
        least = 10.0**(np.ceil(np.log10(peak)) - decades - 1)
        mesh = axes.pcolormesh(nodes[..., 0], nodes[..., 1], values, cmap="RdBu_r",
                               norm=SymLogNorm(10 * least, vmin=-peak, vmax=peak))
        axes.set(aspect="equal", xlabel="x (1e10 cm)", ylabel="y (1e10 cm)")
        figure.colorbar(mesh, ax=axes, label=label)
    for part in "convective", "kinetic":
        curves.plot(profiles.height / 1e10, late_mean(profiles, profiles[f"{part}_luminosity"])
                    / result(run, "heating_power"), label=part)
    heating = np.cumsum(profiles["heating"][0] * profiles.volume) / result(run, "heating_power")
    curves.plot(profiles.face_height[1:] / 1e10, heating, "k:", label="heating below")
    curves.set(xlabel="radius (1e10 cm)", ylabel="mean luminosity, over the heating")
    curves.legend()
    lab.save(figure, name)


def report(lab: Laboratory, what: str, run: Run) -> None:
    lab.note(f"{what}: steps", run.summary["steps"])
    lab.note(f"{what}: rms speed (cm/s)", result(run, "velocity_rms_mean"))
    lab.judge(f"{what}: error of the energy budget",
              result(run, "energy_budget_error"), -1e-6, 1e-6)


def example_star(lab: Laboratory) -> None:
    run = lab.run({"": ["star"]})[""]
    report(lab, "example star", run)
    judge_luminosity(lab, "example star", run)
    draw(lab, "example_star", run)


def star(lab: Laboratory, model: Path) -> None:
    case = ["star", f"problem.file={model.resolve()}"]
    boosts = 1e-3, 1e-1, 1e1, 1e3
    runs = lab.run({
        "true luminosity": case,
        **{f"boost {boost:g}": [*case, "grid.cells=[32,96]", f"problem.heating_boost={boost:g}"]
           for boost in boosts},
        "cubed sphere": [*case, "grid.type=cubed_sphere", "grid.cells=[64,64]"],
        "wedge": [*case, "grid.type=spherical", "grid.cells=[16,8,8]", "problem.turnovers=1"],
        "rest": [*case, "problem.heating_boost=0", "problem.noise=0", "time.end=1e6"]})
    rest = runs.pop("rest")
    lab.judge("star: difference from the model's pressure",
              result(rest, "pressure_difference_max"), 0, 0.03)
    lab.judge("star, unheated: largest Mach", rest.history["mach_max"].max(), 0, 1e-10)
    for name, run in runs.items():
        report(lab, f"star, {name}", run)
    judge_luminosity(lab, "star", runs["true luminosity"])
    lab.judge("star, cubed sphere: heat carried over given",
              result(runs["cubed sphere"], "heat_carried_over_given"), 0.7, 1.2)
    speeds = {boost: result(runs[f"boost {boost:g}"], "velocity_rms_mean") for boost in boosts}
    lab.judge("star: exponent of the speed", exponent(speeds), 0.323, 0.343)
    draw(lab, "star", runs["true luminosity"])
