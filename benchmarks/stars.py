"""The benchmarks of the problem `star`."""

import subprocess
import tempfile
from pathlib import Path
from time import perf_counter
from typing import Sequence

import numpy as np

from timing import Cost, Rows, Timer

EXAMPLE_STAR = Path(__file__).resolve().parents[1] / "examples/star_model.csv"
CORE = (f"problem.file={EXAMPLE_STAR}",)
WHOLE = ("grid.type=spherical", "grid.theta_min=0", "grid.theta_max=3.1416", "grid.phi_min=0",
         "grid.phi_max=6.2832")


def star(time: Timer, output: Path) -> Rows:
    """Each method with the defaults that go with it."""
    for cells, grid, steps in ((80, 256), "polar", 800), ((32, 24, 24), "spherical", 150):
        stable, plain = (time("star", cells, *CORE, f"grid.type={grid}", f"wellbalance={method}",
                              f"time.max_steps={steps}")
                         for method in ("energy_stable", "deviation"))
        yield (f"A star's step with `energy_stable`, {grid} {cells}",
               f"{stable.per_step:.0f} ns a cell, {stable.per_step / plain.per_step:.2f} times "
               f"`deviation`'s; {stable.residuals_per_step:.1f} residuals against "
               f"{plain.residuals_per_step:.1f}")


def shell(time: Timer, output: Path) -> Rows:
    """From rest, so probing and the many factorisations of a growing step are included."""
    def cost(cells: Sequence[int], *sets: str, ranks: int = 1) -> Cost:
        return time("star", cells, *CORE, "time.max_steps=100", *sets, ranks=ranks, once=True)

    cube = 64, 64, 64
    box, wedge = (cost(cube, f"grid.type={grid}") for grid in ("cartesian", "spherical"))
    for name, found in ("a box", box), ("a wedge", wedge):
        yield (f"A star's step in {name}, {cube}",
               f"{found.per_step:.0f} ns a cell, {found.per_step / box.per_step:.2f} times the "
               f"box's; {found.residuals_per_step:.1f} residuals; "
               f"{found.summary['peak_bytes_per_cell']:.0f} bytes a cell")
    pair = (20, 32, 64), (40, 64, 128)
    small, large = (cost(cells, *WHOLE) for cells in pair)
    yield (f"A step in the whole sphere, {pair[1]} against {pair[0]}",
           f"{large.per_step:.0f} ns a cell against {small.per_step:.0f} ns: "
           f"{large.per_step / small.per_step:.2f} times; "
           f"{large.summary['peak_bytes_per_cell']:.0f} bytes a cell")
    for name, one, two in (("the whole sphere", large, cost(pair[1], *WHOLE, ranks=2)),
                           ("the box", box, cost(cube, "grid.type=cartesian", ranks=2))):
        yield f"A star on two ranks, in {name}", f"{one.per_step / two.per_step:.2f} times as fast"


def axisymmetric(time: Timer, output: Path) -> Rows:
    """A ring has twice as many cells of the same shape, as it goes twice as far round."""
    for cells, likeness in ((80, 256), "shape"), ((80, 128), "counts"):
        (ratio,) = time.ratios("star", *(
            (own, [*CORE, f"grid.type={grid}", "time.max_steps=3000"])
            for own, grid in ((cells, "polar"), ((80, 128), "axisymmetric"))))
        yield (f"An axisymmetric step of a cell, over a ring's with cells of the same {likeness}",
               f"{ratio * cells[1] / 128:.2f}")


def self_gravity(time: Timer, output: Path) -> Rows:
    """From one flow, and for so few steps that its chaos does not yet change their iterations."""
    for cells, grid, steps in (((80, 256), (), 1200),
                               ((80, 128), ("grid.type=axisymmetric",), 1200),
                               ((24, 32, 64), WHOLE, 500)):
        with time.developed("star", cells, *CORE, *grid, f"time.max_steps={steps}") as start:
            monopole, whole = time.ratios("star", *(
                (cells, [*CORE, *grid, start, f"physics={physics}", f"time.max_steps={steps // 4}"])
                for physics in ("[]", "[{type:self_gravity,max_degree:0}]", "[self_gravity]")))
        yield (f"A star's step with self-gravity, {cells}",
               f"{whole:.2f} times as long as without, and with the monopole {monopole:.2f}")


def magnetic_field(time: Timer, output: Path) -> Rows:
    """Likewise. The seed is too weak to shorten the steps."""
    seeded = "[{type:magnetic_field,seed:1000"
    for cells, grid, steps in ((80, 256), (), 1200), ((24, 32, 64), WHOLE, 500):
        with time.developed("star", cells, *CORE, *grid, f"time.max_steps={steps}") as start:
            ideal, resistive = time.ratios("star", *(
                (cells, [*CORE, *grid, start, f"physics={physics}", f"time.max_steps={steps // 4}"])
                for physics in ("[]", seeded + "}]", seeded + ",diffusivity:1e10}]")))
        yield (f"A star's step with a magnetic field, {cells}",
               f"{ideal:.2f} times as long as without, and with resistivity {resistive:.2f}")


def rotation(time: Timer, output: Path) -> Rows:
    """The cores have enough noise to move at once."""
    def core(cells: Sequence[int], *sets: str) -> Cost:
        return time("star", cells, *CORE, *WHOLE, "problem.noise=1e-7", "time.max_steps=300", *sets,
                    once=True)

    cells = 48, 32, 64
    still, turning = core(cells), core(cells, "problem.rotation_period=172800")
    memory = turning.summary["peak_bytes_per_cell"] / still.summary["peak_bytes_per_cell"]
    yield (f"A core's step at a period of two days, {cells}",
           f"{turning.per_step / still.per_step:.2f} times as long as without rotation, in "
           f"{memory:.2f} times the memory; {turning.residuals_per_step:.1f} residuals against "
           f"{still.residuals_per_step:.1f}")
    for cells in (32, 32, 48), (48, 48, 72):
        case = time("christensen_benchmark", cells, "time.max_steps=300", once=True)
        yield (f"A step of case 0, {cells}",
               f"{case.per_step:.0f} ns a cell, {case.per_step / still.per_step:.2f} times the "
               f"core's; {case.residuals_per_step:.1f} residuals")


def settled_wedge(time: Timer, output: Path) -> Rows:
    """Steps 100 to 200, by which the step has stopped growing."""
    def cost(grid: str) -> float:
        first, both = (time("star", (64, 64, 64), *CORE, f"grid.type={grid}",
                            f"time.max_steps={steps}", once=True) for steps in (100, 200))
        return 2 * both.per_step - first.per_step

    box, wedge = cost("cartesian"), cost("spherical")
    yield ("A star's later steps at 64^3",
           f"{box:.0f} ns a cell in a box, {wedge:.0f} ns in a wedge: {wedge / box:.2f} times")


def envelope(time: Timer, output: Path, model: Path) -> Rows:
    """The zone that `star` picks in a model like the Sun, once it convects."""
    sets = (f"problem.file={model.resolve()}", "problem.allow_mismatch=true", "problem.noise=1e-6",
            "time.max_steps=1000")
    partly, fully = (time("star", (128, 128), *sets, f"eos.type={name}", "eos.coulomb=true")
                     for name in ("saha", "helmholtz"))
    yield (f"A step with `saha` in the envelope of {model.name}",
           f"{partly.per_step:.0f} ns a cell, {partly.per_step / fully.per_step:.2f} times "
           "`helmholtz`'s")


def large_model(time: Timer, output: Path) -> Rows:
    """The example's model, interpolated."""
    names = EXAMPLE_STAR.read_text().splitlines()[1]
    columns = np.loadtxt(EXAMPLE_STAR, delimiter=",", skiprows=2, unpack=True)
    for rows in (300, 600) if time.trial else (30_000, 120_000):
        radii = np.linspace(columns[0][0], columns[0][-1], rows)
        fine = [np.exp(np.interp(np.log(radii), np.log(columns[0]), np.log(values)))
                for values in columns]
        with tempfile.NamedTemporaryFile() as file:
            np.savetxt(file.name, np.transpose(fine), delimiter=",", header=names, comments="")
            started = perf_counter()
            subprocess.run([time.build / "bin/poise", "model", file.name], check=True,
                           capture_output=True)
            yield f"`poise model` on {rows} rows", f"{perf_counter() - started:.2f} s"
