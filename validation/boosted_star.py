"""The core of a 2 solar-mass star, with its heating and its radiation boosted together."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from laboratory import Laboratory, late_mean, result
from poise import Run
from poise.formats import Array

PARTS = "convective", "kinetic", "conductive"
#: So many layers on each side of the zone's top belong to its edge.
EDGE_CELLS = 3


def over_model(run: Run, boost: float) -> dict[str, Array]:
    """Each mean luminosity at the faces beyond the centre, over the boosted model's."""
    profiles, expected = run.profiles, boost * run.table("star_model")["model_luminosity"][1:]
    return {part: late_mean(profiles, profiles.faces[f"{part}_luminosity"])[1:] / expected
            for part in PARTS}


def boosted_star(lab: Laboratory, model: Path) -> None:
    """What crosses the innermost faces swings by ten times its mean, so every step is sampled."""
    runs = lab.run({
        boost: ["star", f"problem.file={model.resolve()}", "grid.type=axisymmetric",
                "grid.cells=[48,64]", f"problem.boost={boost:g}", "problem.turnovers=20",
                "output.profile_steps=1"]
        for boost in (1e4, 1e5, 1e6)})
    figure = Figure(figsize=(12, 3.4), layout="constrained")
    for axes, (boost, run) in zip(figure.subplots(1, 3, sharey=True), runs.items()):
        what, radius = f"star, boost {boost:g}", run.profiles.face_height[1:]
        parts = over_model(run, boost)
        whole = np.sum(list(parts.values()), axis=0)
        away = abs(np.arange(len(radius))
                   - np.searchsorted(radius, result(run, "zone_top"))) > EDGE_CELLS
        lab.note(f"{what}: thermal time (s)", result(run, "thermal_time"))
        lab.note(f"{what}: rms speed (cm/s)", result(run, "velocity_rms_mean"))
        lab.judge(f"{what}: drift of the stable layers' temperature",
                  run.history["temperature_drift"].max(), 0, 0.01)
        lab.judge(f"{what}: largest miss of the model's luminosity",
                  abs(whole[away] - 1).max(), 0, 0.1)
        lab.judge(f"{what}: error of the energy budget",
                  result(run, "energy_budget_error"), -1e-6, 1e-6)
        for name, values in {**parts, "whole": whole}.items():
            axes.plot(radius / 1e10, values, "k" if name == "whole" else "", label=name)
        axes.set(title=f"boost {boost:.0e}", xlabel="radius (1e10 cm)")
    figure.axes[0].set(ylabel="mean luminosity, over the model's")
    figure.axes[0].legend()
    lab.save(figure, "boosted_star")
