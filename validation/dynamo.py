"""A rotating core grows a magnetic field from a seed, at its true luminosity."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from laboratory import Laboratory, late_mean, result
from poise import Run
from poise.plotting.style import ColourScale
from poise.plotting.zonal import draw_meridian
from rotation import cells, describe

LAYERS = 28, 20, 14
YEAR = 3.15576e7
#: The share of a run after which its field has saturated.
LATE = 0.6


def mean(run: Run, name: str, start: float = LATE, end: float = 1) -> float:
    time = run.history["time"]
    return float(np.mean(np.interp(np.linspace(start, end, 500) * time[-1], time,
                                   run.history[name])))


def report(lab: Laboratory, what: str, run: Run) -> None:
    history, profiles = run.history, run.profiles
    field = history["magnetic_energy"]
    lab.judge(f"{what}: late magnetic energy, over the seed's",
              mean(run, "magnetic_energy") / field[0], 1e3, 1e7)
    middle = (LATE + 1) / 2
    lab.judge(f"{what}: the same in the last fifth, over the fifth before",
              mean(run, "magnetic_energy", middle) / mean(run, "magnetic_energy", LATE, middle),
              0.5, 2)
    for name in "magnetic_energy", "kinetic_energy":
        lab.note(f"{what}: late {name}", mean(run, name))
    lab.note(f"{what}: years to half of that magnetic energy",
             history["time"][np.argmax(field > 0.5 * mean(run, "magnetic_energy"))] / YEAR)
    square = late_mean(profiles, profiles["magnetic_field_rms"] ** 2)
    zone = profiles.height < result(run, "zone_top")
    lab.note(f"{what}: rms field in the zone (G)",
             np.sqrt(np.average(square, weights=profiles.volume * zone)))
    lab.judge(f"{what}: rms field in the innermost layer, over the next three's",
              np.sqrt(square[0] / square[1:4].mean()), 0.6, 1.4)
    lab.judge(f"{what}: the scheme's divergence", history["magnetic_divergence"].max(), 0, 1e-13)
    lab.note(f"{what}: a plain difference's", mean(run, "magnetic_divergence_plain"))
    lab.judge(f"{what}: error of the energy budget",
              abs(result(run, "energy_budget_error")), 0, 1e-8)
    lab.note(f"{what}: steps", run.summary["steps"])


def draw(lab: Laboratory, runs: dict[int, Run]) -> None:
    figure = Figure(figsize=(13.5, 4.2), layout="constrained")
    curves, cut, meridian = figure.subplots(1, 3, width_ratios=(1.5, 1.25, 0.85))
    for colour, (layers, run) in enumerate(sorted(runs.items())):
        time = run.history["time"][1:] / YEAR
        curves.semilogy(time, run.history["magnetic_energy"][1:], f"C{colour}",
                        label=f"magnetic, {layers} layers")
        curves.semilogy(time, run.history["kinetic_energy"][1:], f"C{colour}", linewidth=0.6,
                        label="kinetic")
    curves.set(xlabel="time (years)", ylabel="energy (erg)", ylim=(1e33, 5e40))
    curves.legend(ncols=1, loc="lower right")

    finest = runs[max(runs)]
    last = finest.snapshots[-1]
    nodes, strength = last.grid["nodes"] / 1e10, last["magnetic_field_strength"] / 1e3
    for k in 0, len(strength) // 2:
        mesh = cut.pcolormesh(nodes[k, ..., 0], nodes[k, ..., 2], strength[k], cmap="magma", vmin=0,
                              vmax=np.percentile(strength, 99.5))
    cut.set(aspect="equal", xlabel="x (1e10 cm)", ylabel="z (1e10 cm)", title="at the end")
    figure.colorbar(mesh, ax=cut, label="field strength (kG)", shrink=0.8)

    around = finest.zonal_means.mean("magnetic_field_phi", 0.9) / 1e3
    scale = ColourScale.of_flow([around], True)
    draw_meridian(meridian, finest.zonal_means, around, scale)
    meridian.set_title("mean of the last tenth")
    scale.add_bar(figure, meridian, "field along φ", "kG", shrink=0.8)
    lab.save(figure, "dynamo")


def dynamo(lab: Laboratory, model: Path) -> None:
    def case(layers: int) -> list[str]:
        # The cheapest goes on, to show that its field lasts.
        longer = ["time.end=4.8e8"] if layers == min(LAYERS) else []
        return ["dynamo", f"problem.file={model.resolve()}", cells(lab, layers, layers, 2 * layers),
                *longer]

    runs = lab.run({**{layers: case(layers) for layers in LAYERS},
                    0: [*case(LAYERS[1]), "physics=[]"]})
    control = runs.pop(0)
    for layers, run in sorted(runs.items()):
        report(lab, f"dynamo, {layers} layers", run)
        describe(lab, f"dynamo, {layers} layers", run)
    lab.note("the same without a field: late kinetic_energy", mean(control, "kinetic_energy"))
    describe(lab, "the same without a field", control)
    draw(lab, runs)
