"""Convection in the core of a 2 solar-mass star, from its true luminosity to 1000 times that."""

from pathlib import Path

from laboratory import Laboratory, exponent, result


def star(lab: Laboratory, model: Path) -> None:
    case = ["star", f"problem.file={model.resolve()}"]
    boosts = 1.0, 10.0, 100.0, 1000.0
    runs = lab.run({
        **{f"boost {boost:g}": [*case, f"problem.heating_boost={boost:g}"] for boost in boosts},
        "wedge": [*case, "grid.type=spherical", "grid.cells=[16,8,8]", "problem.turnovers=1"],
        "rest": [*case, "problem.heating_boost=0", "problem.noise=0", "time.end=1e6"]})
    rest = runs.pop("rest")
    lab.judge("star: difference from the model's pressure",
              result(rest, "pressure_difference_max"), 0, 0.03)
    lab.judge("star, unheated: largest Mach", rest.history["mach_max"].max(), 0, 1e-10)
    for name, run in runs.items():
        lab.note(f"star, {name}: steps", run.summary["steps"])
        lab.note(f"star, {name}: rms speed (cm/s)", result(run, "velocity_rms_mean"))
        lab.judge(f"star, {name}: error of the energy budget",
                  result(run, "energy_budget_error"), -1e-6, 1e-6)
    speeds = {boost: result(runs[f"boost {boost:g}"], "velocity_rms_mean") for boost in boosts}
    lab.near("star: exponent of the speed", exponent(speeds), 1 / 3, 0.09)
