"""The experiments of Edelmann et al. (2021), and what is expected of them."""

import math

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from laboratory import Laboratory, exponent, result
from poise import Run

BUOYANCY_PERIOD = 9.93  # s, of the isothermal atmosphere


def draw_fields(lab: Laboratory, name: str, runs: dict[str, Run], field: str, label: str,
                **colours: object) -> None:
    figure = Figure(figsize=(2.6 * len(runs) + 1, 3.5), layout="constrained")
    panels = figure.subplots(1, len(runs), sharey=True)
    for axes, (title, run) in zip(panels, runs.items()):
        last = run.snapshots[-1]
        mesh = axes.pcolormesh(last.grid["nodes"][..., 0], last.grid["nodes"][..., 1], last[field],
                               **colours)
        axes.set(title=title, aspect="equal", xlabel="x (cm)")
    panels[0].set_ylabel("y (cm)")
    figure.colorbar(mesh, ax=panels, label=label)
    lab.save(figure, name)


def bubble(lab: Laboratory) -> None:
    runs = lab.run({
        "none": ["hot_bubble_none"], "cargo_leroux": ["hot_bubble_cargo_leroux"],
        **{method: ["hot_bubble", f"wellbalance={method}", "time.step.dt=1"]
           for method in ("alpha_beta", "deviation")}})
    # From an independent implementation of the same scheme in NumPy.
    expected = {"deviation": (0.0365, -0.107, 0.882, 4.895e5),
                "alpha_beta": (0.0364, -0.081, 0.871, 4.889e5), "none": (0.0259, -1.64, 1.61)}
    figures = {"scaled_mach_max": 0.02, "scaled_entropy_min": 0.1, "scaled_entropy_max": 0.02,
               "height": 0.005}
    for method, values in expected.items():
        for (name, share), value in zip(figures.items(), values):
            lab.near(f"bubble, {method}: {name}", result(runs[method], name), value, share)
    lab.judge("bubble, cargo_leroux: scaled_entropy_min",
              result(runs["cargo_leroux"], "scaled_entropy_min"), -math.inf, -1)
    draw_fields(lab, "bubble", runs, "entropy_deviation", "dA/A", cmap="RdBu_r", vmin=-1e-3,
                vmax=1e-3)

    slow = lab.run({a: ["hot_bubble", f"problem.amplitude={a}"]
                    for a in (1e-3, 1e-7, 1e-11, 1e-15)})
    for amplitude, run in slow.items():
        what = f"bubble at {amplitude:g}"
        for (name, share), value in zip(figures.items(), expected["deviation"]):
            lab.near(f"{what}: {name}", result(run, name), value, share)
        lab.judge(f"{what}: residuals a step",
                  run.summary["rhs_evaluations"] / run.summary["steps"], 0, 10)
        entropy = run.snapshots[-1]["entropy_deviation"] / amplitude
        lab.judge(f"{what}: asymmetry", abs(entropy - entropy[:, ::-1]).max(), 0, 1e-4)
        for total in "mass", "energy":
            totals = run.history[total]
            lab.judge(f"{what}: change of {total}", np.ptp(totals) / abs(totals[0]), 0, 1e-13)


def convection(lab: Laboratory) -> None:
    paper = {1e2: 2.07e-4, 1e3: 4.54e-4, 1e4: 9.50e-4, 1e5: 2.04e-3, 1e6: 4.33e-3, 1e7: 9.21e-3}
    series = {"deviation": (["convection_box"], [*paper]),
              "alpha_beta": (["convection_box_alpha_beta"], [*paper]),
              "deviation, floor 0.3": (["convection_box", "buoyancy_floor=0.3"], [1e-1, 1e0, 1e1]),
              "none": (["convection_box_none"], [1e2, 1e4]),
              "cargo_leroux": (["convection_box_cargo_leroux"], [1e2, 1e4])}
    figure = Figure(figsize=(6, 4), layout="constrained")
    axes = figure.subplots()
    levels = {}
    for method, (case, rates) in series.items():
        runs = lab.run({rate: [*case, f"problem.heating={rate:g}"] for rate in rates})
        mach = {rate: result(run, "mach_rms_mean") for rate, run in runs.items()}
        axes.loglog(rates, list(mach.values()), "o", label=method, fillstyle="none")
        what = f"convection, {method}"
        if method in ("none", "cargo_leroux"):
            levels[method] = mach[1e2]
            lab.note(f"{what}: Ma_rms at 1e2 (the paper has a little under 4e-3)", mach[1e2])
            lab.judge(f"{what}: Ma_rms at 1e4 over that at 1e2", mach[1e4] / mach[1e2], 0.5, 1.5)
            continue
        for rate in rates:
            expected = paper.get(rate, paper[1e2] * np.cbrt(rate / 1e2))
            lab.near(f"{what}: Ma_rms at {rate:g}", mach[rate], expected, 0.25)
        lab.judge(f"{what}: most steps", max(run.summary["steps"] for run in runs.values()), 0, 2e4)
        if rates[0] in paper:
            lab.near(f"{what}: exponent", exponent(mach), 1 / 3, 0.09)
        else:  # This series looks for where the scaling ends.
            lab.note(f"{what}: exponent", exponent(mach))
    lab.near("convection: level of none over that of cargo_leroux",
             levels["none"] / levels["cargo_leroux"], 1, 0.25)
    axes.loglog(list(paper), list(paper.values()), "k+", label="the paper")
    ends = np.array([1e-1, 1e7])
    axes.loglog(ends, paper[1e4] * np.cbrt(ends / 1e4), "k:", label="cube root")
    axes.set(xlabel="heating (erg/cm$^3$/s)", ylabel="rms Mach number")
    axes.legend()
    lab.save(figure, "convection")


def atmospheres(lab: Laboratory) -> None:
    runs = lab.run({"no floor": ["atmosphere_isothermal_2d", "output.history_steps=100"],
                    "floor 0.03": ["atmosphere_buoyancy_floor", "output.history_steps=100"]})
    largest = {name: run.history["mach_max"].max() for name, run in runs.items()}
    lab.judge("2D atmosphere, no floor: largest Mach", largest["no floor"], 1e-9, 1)
    lab.judge("2D atmosphere, floor 0.03: largest Mach", largest["floor 0.03"], 0, 1e-12)
    figure = Figure(figsize=(6, 3.5), layout="constrained")
    axes = figure.subplots()
    for name, run in runs.items():
        axes.semilogy(run.history["time"][1:] / BUOYANCY_PERIOD, run.history["mach_max"][1:],
                      label=name)
    axes.set(xlabel="time (buoyancy periods)", ylabel="largest Mach number")
    axes.legend()
    lab.save(figure, "atmosphere")


def columns(lab: Laboratory) -> None:
    methods = {name: [f"wellbalance={name}"] for name in (
        "none", "cargo_leroux", "cargo_leroux_1d", "alpha_beta", "deviation", "local_hydrostatic")}
    methods["cargo_leroux on faces"] = [*methods["cargo_leroux"], "wellbalance.potential_at=faces"]
    # In 1D the paper's Cargo-LeRoux method is matched by `cargo_leroux_1d`. It finds that its
    # extension, `cargo_leroux`, loses isentropic gas in 2D, and gives no figure for the other two.
    unclaimed = {("isentropic", name) for name in ("none", "local_hydrostatic", "cargo_leroux")}
    for profile in "isothermal", "isentropic", "polytropic":
        runs = lab.run({method: [f"atmosphere_{profile}_1d", *sets, "problem.noise=1e-14",
                                 "output.history_steps=100", "output.profile_steps=100000"]
                        for method, sets in methods.items()})
        for method, run in runs.items():
            what = f"1D {profile}, {method}"
            if (profile, method) in unclaimed:
                lab.note(f"{what}: largest Mach", run.history["mach_max"].max())
            elif method == "none":
                lab.judge(f"{what}: last Mach", run.summary["final"]["mach_max"], 1e-7, 1e-4)
            else:
                lab.judge(f"{what}: largest Mach", run.history["mach_max"].max(), 0, 1e-12)


def disk(lab: Laboratory) -> None:
    rarely = "output.profile_steps=100000"
    runs = lab.run({"deviation": ["keplerian_disk", rarely],
                    "none": ["keplerian_disk_none", rarely],
                    "explicit": ["keplerian_disk", "problem.orbits=100", rarely],
                    "implicit": ["keplerian_disk_implicit", "problem.orbits=100", rarely]})
    cell = 0.05  # cm
    lab.judge("disk, deviation: drift", result(runs["deviation"], "ring_drift"), -cell, cell)
    lab.judge("disk, none: drift", result(runs["none"], "ring_drift"), -math.inf, -4 * cell)
    explicit, implicit = (runs[name].snapshots[-1]["density"] for name in ("explicit", "implicit"))
    lab.judge("disk, 100 orbits: implicit less explicit, over the band's excess",
              abs(implicit - explicit).max() / (explicit.max() - 1), 0, 0.02)
    figure = Figure(figsize=(6, 3.5), layout="constrained")
    axes = figure.subplots()
    for name, snapshot in {"start": runs["none"].snapshots[0],
                           "deviation, 1000 orbits": runs["deviation"].snapshots[-1],
                           "none, 1000 orbits": runs["none"].snapshots[-1]}.items():
        axes.plot(snapshot.grid["height"][0], snapshot["density"].mean(axis=0) - 1, ".-",
                  label=name)
    axes.set(xlabel="radius (cm)", ylabel="mean density less 1 (g/cm$^3$)")
    axes.legend()
    lab.save(figure, "disk")


def shell(lab: Laboratory) -> None:
    runs = lab.run({"none": ["shell_convection_none", "time.end=500"],
                    "deviation": ["shell_convection", "problem.turnovers=3"]})
    mach = {name: run.summary["final"]["mach_max"] for name, run in runs.items()}
    lab.judge("shell, deviation: largest Mach", mach["deviation"], 1e-3, 4e-3)
    lab.judge("shell, none: largest Mach", mach["none"], 1e-2, 1)
    summary = runs["deviation"].summary
    lab.judge("shell, deviation: residuals a step", summary["rhs_evaluations"] / summary["steps"],
              0, 60)
    draw_fields(lab, "shell", runs, "mach", "Mach number", norm="log", vmin=1e-5, vmax=1e-1)


def fine_disk(lab: Laboratory) -> None:
    cases = {method: ["keplerian_disk_fine_implicit", f"wellbalance={method}"]
             for method in ("none", "deviation")}
    # Once the blob has become a band, little changes along the flow, and steps can be far longer.
    stages = {100: lab.run(cases),
              1000: lab.extend(cases, "problem.orbits=1000", "time.step.cfl=128")}
    cell = 0.01  # cm
    first = stages[100]["none"].snapshots[0]
    radius, start = first.grid["height"][0], first["density"].mean(axis=0) - 1
    figure = Figure(figsize=(8, 3.5), layout="constrained")
    for axes, (orbits, runs) in zip(figure.subplots(1, 2, sharey=True), stages.items()):
        axes.plot(radius, start, "k:", label="start")
        for method, run in runs.items():
            end = run.snapshots[-1]["density"].mean(axis=0) - 1
            axes.plot(radius, end, label=method)
            what = f"fine disk, {method}, {orbits} orbits"
            lab.note(f"{what}: width", result(run, "ring_width"))
            # The paper sees mass gather at the inner wall only in this one.
            gathers = (method, orbits) == ("none", 1000)
            lab.judge(f"{what}: drift", result(run, "ring_drift"),
                      *((-math.inf, -cell) if gathers else (-cell, cell)))
            lab.judge(f"{what}: excess at the inner wall, over the band's", end[0] / start.max(),
                      *((0.02, 1) if gathers else (-0.02, 0.02)))
        axes.set(title=f"{orbits} orbits", xlabel="radius (cm)")
    figure.axes[0].set_ylabel("mean density less 1 (g/cm$^3$)")
    figure.axes[0].legend()
    lab.save(figure, "fine_disk")


def zigzag_share(layers: NDArray[np.float64]) -> float:
    """The share of a field's power that has a vertical wavelength of under four cells."""
    power = (abs(np.fft.fft(layers * np.hanning(len(layers))[:, None], axis=0))**2).sum(axis=1)
    return float(power[abs(np.fft.fftfreq(len(layers), 1.0)) > 1 / 4].sum() / power.sum())


def stretched_box(lab: Laboratory) -> None:
    boundary = 1.716e11  # cm, of the convection zone
    runs = lab.run({factor: ["convection_box_stretched_narrow", f"grid.refinement={factor}",
                             f"grid.cells=[72,{layers}]"]
                    for factor, layers in {1: 144, 4: 343, 32: 2204}.items()})
    figure = Figure(figsize=(10, 3.6), layout="constrained")
    panels = figure.subplots(1, len(runs), sharey=True)
    shares, mach = {}, {}
    for axes, (factor, run) in zip(panels, runs.items()):
        last = run.snapshots[-1]
        stable = last.grid["height"][:, 0] > boundary
        shares[factor] = zigzag_share(last["velocity_x"][stable])
        mach[factor] = np.sqrt(np.mean(last["mach"][stable]**2))
        what = f"box, {factor} times finer"
        lab.note(f"{what}: Ma_rms", result(run, "zone_mach_rms"))
        lab.note(f"{what}: cells a wavelength", result(run, "wave_cells"))
        lab.note(f"{what}: stable layer's rms Mach", mach[factor])
        lab.note(f"{what}: zig-zag share", shares[factor])
        mesh = axes.pcolormesh(last.grid["nodes"][..., 0], last.grid["nodes"][..., 1], last["mach"],
                               norm="log", vmin=1e-8, vmax=1e-3)
        axes.set(title=f"72 x {len(stable)}", xlabel="x (cm)")
    # The paper has only pictures: artefacts fill the stable layer, and fade on its finest grid.
    lab.judge("box: zig-zag share, finest over coarsest", shares[32] / shares[1], 0, 0.5)
    lab.judge("box: stable layer's rms Mach, finest over coarsest", mach[32] / mach[1], 0, 0.5)
    panels[0].set_ylabel("y (cm)")
    figure.colorbar(mesh, ax=panels, label="Mach number")
    lab.save(figure, "stretched_box")


EXPERIMENTS = bubble, convection, atmospheres, disk, shell, columns
#: These run only when they are named.
LONG_EXPERIMENTS = fine_disk, stretched_box
