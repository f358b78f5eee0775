"""Measures the figures of docs/performance.md, and prints them as Markdown tables."""

import argparse
import json
from functools import partial
from pathlib import Path
from typing import Callable

import matplotlib.pyplot as plt
import numpy as np

from accuracy import fifth_order
from analysis import analysis
from builds import other_build
from growth import many_nuclei, many_species, many_steps
from physics import alpha_chain, hydrogen, viscosity
from sharing import many_ranks
from stars import (axisymmetric, envelope, large_model, magnetic_field, rotation, self_gravity,
                   settled_wedge, shell, star)
from timing import Rows, Timer

BUBBLE = (128, 192)
CUBE = (64, 64, 64)
BOX = (72, 144)
RK2 = ("time.integrator=rk2", "time.step=cfl_uc", "time.step.cfl=0.8")


def explicit(time: Timer, output: Path) -> Rows:
    for cells, steps in (BUBBLE, 1000), (CUBE, 60):
        cost = time("hot_bubble", cells, *RK2, f"time.max_steps={steps}")
        yield f"An explicit stage, {cells}", f"{cost.per_residual():.1f} ns a cell"


def bubble(time: Timer, output: Path) -> Rows:
    """The time to the answer against the Mach number, with a plot."""
    # LHLLC, unlike AUSM+-up, is stable at the full Courant number, so it is the faster rival.
    rival = time("hot_bubble", BUBBLE, *RK2, "flux=lhllc", once=True)
    yield "The bubble by RK2 with `lhllc`", f"{rival.seconds:.1f} s, {rival.summary['steps']} steps"
    amplitudes = [1e-1, 1e-2, 1e-3, 1e-7, 1e-11]
    costs = [time("hot_bubble", BUBBLE, f"problem.amplitude={a}") for a in amplitudes]
    machs = [cost.summary["final"]["mach_max"] for cost in costs]
    for amplitude, mach, cost in zip(amplitudes, machs, costs):
        yield (f"The implicit bubble, amplitude {amplitude:g} (Mach {mach:.2g})",
               f"{cost.seconds:.2f} s, {cost.wall_seconds:.2f} s in all; {cost.summary['steps']} "
               f"steps of {cost.residuals_per_step:.1f} residuals")
    rivals = [time("hot_bubble", BUBBLE, *RK2, "flux=lhllc", f"problem.amplitude={a}", once=True)
              for a in amplitudes[:2]] + [rival]
    for mach, cost, other in zip(machs, costs, rivals):
        yield f"RK2's time over implicit, Mach {mach:.2g}", f"{other.seconds / cost.seconds:.1f}"

    figure, axes = plt.subplots(figsize=(5.5, 3.6), layout="constrained")
    axes.loglog(machs, [cost.seconds for cost in costs], "o-", label="ESDIRK23, step auto")
    axes.loglog(machs[:3], [cost.seconds for cost in rivals], "s-", color="C1", label="RK2")
    axes.loglog(machs[2:], rival.seconds * machs[2] / np.array(machs[2:]), ":", color="C1",
                label="RK2, extrapolated as 1/Mach")
    axes.set(xlabel="largest Mach number", ylabel="time to solution (s)",
             title="Hot bubble, 128 x 192, one core")
    axes.legend()
    figure.savefig(output / "time_to_solution.png", dpi=110)


def equation_of_state(time: Timer, output: Path) -> Rows:
    sets = "problem.heating=1e6", "time.max_steps=600"
    table, ideal = (time("convection_box", BOX, *sets, eos).per_residual("residual", "halos")
                    for eos in ("eos=helmholtz", 'eos={"type": "ideal_gas", "ionized": true}'))
    yield ("A Helmholtz residual in the convection box",
           f"{table:.1f} ns a cell, {table / ideal:.2f} times an ideal gas's")


def species(time: Timer, output: Path) -> Rows:
    """The box's own mixture, with traces of metals, and more hydrogen in the stable layer."""
    hydrogen, trace = 0.9 / 1.3, 1e-6
    helium = 1 - hydrogen - 8 * trace
    kinds = [(1, 1, hydrogen, 0.01), (4, 2, helium, -0.01),
             *((4 * n, 2 * n, trace, trace * (-1) ** n / 2) for n in range(3, 11))]
    mixture = [{"name": f"a{mass}", "mass_number": mass, "charge": charge, "below": share,
                "above": share + rise, "height": 2e11, "width": 5e9}
               for mass, charge, share, rise in kinds]
    tracers = [{"name": f"dye{n}", "below": 1, "above": 0, "height": 1e5 * n, "width": 1e5}
               for n in range(1, 11)]
    for problem, cells, sets, ten, words in (
            ("hot_bubble", BUBBLE, ["time.end=150"], tracers, "tracers"),
            ("convection_box", BOX, ["problem.heating=1e6", "time.max_steps=400"], mixture,
             "mass fractions")):
        without, with_ten = (time(problem, cells, *sets, f"species={json.dumps(chosen)}").per_step
                             for chosen in ([], ten))
        yield f"`{problem}` with ten {words}", f"{with_ten / without:.2f} times as long a step"


def convection(time: Timer, output: Path) -> Rows:
    cost = time("convection_box", BOX, "problem.heating=1e2", once=True)
    yield ("The convection box, heating 1e2, 10 turnovers",
           f"{cost.wall_seconds:.0f} s; {cost.summary['steps']} steps of "
           f"{cost.residuals_per_step:.1f} residuals")


def scaling(time: Timer, output: Path) -> Rows:
    """Each pair runs at the same advective Courant number."""
    for pair, steps in zip([(BUBBLE, (400, 600)), ((32, 32, 32), (64, 64, 80))], (60, 30)):
        small, large = (time("hot_bubble", cells, f"time.step.dt={192 / cells[-1]}",
                             f"time.max_steps={steps}") for cells in pair)
        yield (f"A cell's implicit step, {pair[1]} against {pair[0]}",
               f"{large.per_step:.0f} ns against {small.per_step:.0f} ns: "
               f"{large.per_step / small.per_step:.2f} times")


def cubed_sphere(time: Timer, output: Path) -> Rows:
    sphere = time("shell_convection", (96, 96), "wellbalance=deviation", "time.max_steps=600",
                  once=True)
    box = time("hot_bubble", (96, 96))
    yield ("A cell's implicit step on the cubed sphere, (96, 96)",
           f"{sphere.per_step:.0f} ns, {sphere.per_step / box.per_step:.1f} times the Cartesian; "
           f"{sphere.residuals_per_step:.1f} residuals")


def memory(time: Timer, output: Path) -> Rows:
    cost = time("hot_bubble", (128, 128, 128), "time.step.dt=2", "time.max_steps=5", once=True)
    yield "Implicit at (128, 128, 128)", f"{cost.summary['peak_bytes_per_cell']:.0f} bytes a cell"


def ranks(time: Timer, output: Path) -> Rows:
    for cells, steps in ((256, 384), 100), (CUBE, 25):
        one, two = (time("hot_bubble", cells, f"time.step.dt={192 / cells[-1]}",
                         f"time.max_steps={steps}", ranks=count).seconds for count in (1, 2))
        yield f"Two ranks, implicit, {cells}", f"{one / two:.2f} times as fast as one"


def profile(time: Timer, output: Path) -> Rows:
    """Each part of the default bubble against the bound that docs/performance.md derives."""
    machine = time.machine()
    cache, peak = machine["cache_bytes_per_second"], machine["operations_per_second"]
    yield ("This core", f"{peak / 1e9:.0f} Gflop/s; {cache / 1e9:.0f} GB/s from cache, "
           f"{machine['memory_bytes_per_second'] / 1e9:.0f} GB/s from memory")
    cost = time("hot_bubble", BUBBLE)
    vector = 32  # bytes a cell
    per_step = 1 / cost.residuals_per_step
    work = {  # operations and bytes, for a cell and a residual
        "residual": (350, 4 * vector + 104),
        "preconditioner": (230, 6 * vector + 190),
        "vector_operations": (80, (5 + 22 * per_step) * vector),
        "halos": (0, 2 * 4 / BUBBLE[1] * vector),  # four rows are copied
        "diagnostics": (55 * per_step, (vector + 64) * per_step),
    }
    for part, (operations, size) in work.items():
        taken = cost.per_residual(part)
        yield (f"`{part}`", f"{taken:.3g} ns a cell and residual: "
               f"{1e9 * operations / peak / taken:.0%} of the arithmetic peak, "
               f"{1e9 * size / cache / taken:.0%} of the cache's bandwidth")


BENCHMARKS: dict[str, Callable[[Timer, Path], Rows]] = {
    function.__name__: function for function in (
        explicit, bubble, equation_of_state, species, convection, scaling, cubed_sphere, star,
        shell, axisymmetric, self_gravity, magnetic_field, rotation, settled_wedge, large_model,
        fifth_order, hydrogen, viscosity, analysis, memory, many_species, many_steps, ranks,
        many_ranks, profile)}


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    parser.add_argument("names", nargs="*",
                        help=f"any of: {', '.join(BENCHMARKS)}, envelope, alpha_chain, "
                             "many_nuclei, other_build")
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--model", type=Path,
                        help="for envelope, one of the Sun; or for alpha_chain")
    parser.add_argument("--zone", type=int, default=0, help="for alpha_chain: of the model")
    parser.add_argument("--rates", type=Path,
                        help="for alpha_chain and many_nuclei: a REACLIB file")
    parser.add_argument("--against", type=Path, help="for other_build: its build folder")
    parser.add_argument("--output", type=Path, default=Path("runs/benchmarks"),
                        help="where the plot goes")
    parser.add_argument("--repeats", type=int, default=3, help="of each short run")
    parser.add_argument("--trial", action="store_true", help="tiny cases, to try it out")
    options = parser.parse_args()
    if options.model:
        BENCHMARKS["envelope"] = partial(envelope, model=options.model)
    elif "envelope" in options.names:
        parser.error("the benchmark \"envelope\" needs --model")
    if options.model and options.rates:
        BENCHMARKS["alpha_chain"] = partial(alpha_chain, model=options.model, zone=options.zone,
                                            rates=options.rates)
    elif "alpha_chain" in options.names:
        parser.error("the benchmark \"alpha_chain\" needs --model and --rates")
    if options.rates:
        BENCHMARKS["many_nuclei"] = partial(many_nuclei, rates=options.rates)
    elif "many_nuclei" in options.names:
        parser.error("the benchmark \"many_nuclei\" needs --rates")
    if options.against:
        if not (options.against / "bin/poise").exists():
            parser.error(f"{options.against} has no bin/poise")
        BENCHMARKS["other_build"] = partial(other_build, build=options.against)
    elif "other_build" in options.names:
        parser.error("the benchmark \"other_build\" needs --against")
    for name in set(options.names) - set(BENCHMARKS):
        parser.error(f"there is no benchmark \"{name}\"; there are: {', '.join(BENCHMARKS)}")
    options.output.mkdir(parents=True, exist_ok=True)
    plt.switch_backend("agg")
    time = Timer(options.build, options.repeats, options.trial)
    print("| Measurement | Result |\n|---|---|")
    for name in options.names or BENCHMARKS:
        for measurement, result in BENCHMARKS[name](time, options.output):
            print(f"| {measurement} | {result} |", flush=True)


if __name__ == "__main__":
    main()
