"""Shells of real stars, heated by their own burning."""

from pathlib import Path

import numpy as np
from matplotlib.colors import CenteredNorm
from matplotlib.figure import Figure

from laboratory import Laboratory, late_mean, result
from poise import Run


def mean_luminosity(run: Run) -> float:
    """Over the whole run."""
    time, luminosity = run.history["time"], run.history["nuclear_luminosity"]
    return float(np.average(luminosity[1:], weights=np.diff(time)))


def draw(lab: Laboratory, runs: dict[str, Run]) -> None:
    figure = Figure(figsize=(12.5, 3.6 * len(runs)), layout="constrained")
    for (title, run), row in zip(runs.items(), figure.subplots(len(runs), 3, squeeze=False)):
        last, profiles = run.snapshots[-1], run.profiles
        nodes = last.grid["nodes"] / 1e8
        mesh = row[0].pcolormesh(nodes[..., 0], nodes[..., 1], last["velocity_vertical"] / 1e5,
                                 cmap="RdBu_r", norm=CenteredNorm())
        figure.colorbar(mesh, ax=row[0], label="radial velocity (km/s)")
        row[0].set(aspect="equal", title=title, xlabel="x (1e8 cm)", ylabel="y (1e8 cm)")
        rate = late_mean(profiles, profiles["nuclear_energy_rate"])
        row[1].semilogy(profiles.height / 1e8, rate)
        row[1].set(xlabel="radius (1e8 cm)", ylabel="mean energy release (erg/g/s)",
                   ylim=(1e-6 * rate.max(), 2 * rate.max()))
        row[2].plot(run.history["turnovers"][1:], run.history["nuclear_luminosity"][1:]
                    / result(run, "nuclear_luminosity_model"))
        row[2].axhline(1, color="0.6", linewidth=0.8)
        row[2].set(xlabel="turnovers", ylabel="nuclear luminosity, over the model's",
                   ylim=(0, 1.1 * row[2].get_ylim()[1]))
    lab.save(figure, "burning")


def burning(lab: Laboratory, folder: Path, rates: Path) -> None:
    common = "problem.heating_from=network", "problem.turnovers=5", "grid.cells=[64,128]"
    library = "network=reaclib", f"network.file={rates.resolve()}"
    runs = lab.run({
        title: ["star", f"problem.file={(folder / name).resolve()}", *common, *more]
        for title, name, more in (("helium shell", "helium_flash.data", ["problem.zone=0"]),
                                  ("oxygen-rich shell", "presupernova.data",
                                   ["problem.zone=1", *library]))})
    for title, run in runs.items():
        model = result(run, "nuclear_luminosity_model")
        lab.note(f"{title}: the model's luminosity (erg/s)", model)
        if title == "helium shell":
            lab.judge(f"{title}: mean luminosity over that", mean_luminosity(run) / model,
                      0.95, 1.05)
        else:
            lab.note(f"{title}: mean luminosity over that", mean_luminosity(run) / model)
        lab.note(f"{title}: the last one", result(run, "nuclear_luminosity") / model)
        lab.judge(f"{title}: error of the energy budget", result(run, "energy_budget_error"),
                  -1e-8, 1e-8)
        lab.note(f"{title}: rms speed (km/s)", result(run, "velocity_rms_mean") / 1e5)
        lab.note(f"{title}: steps", run.summary["steps"])
        lab.note(f"{title}: steps repeated", run.summary["rejected_steps"])
        lab.note(f"{title}: minutes", run.summary["wall_seconds"] / 60)
    draw(lab, runs)
