"""This build beside another, such as a release's."""

from pathlib import Path
from statistics import median

from stars import EXAMPLE_STAR, WHOLE
from timing import Rows, Timer, side_by_side

STAR = f"problem.file={EXAMPLE_STAR}", "problem.noise=1e-6"
BURNING = (f"problem.file={EXAMPLE_STAR.with_name('burning_core.csv')}", "problem.noise=1e-6",
           "problem.heating_from=network")
CASES: dict[str, tuple[str, tuple[int, ...], list[str]]] = {
    "The default bubble": ("hot_bubble", (128, 192), []),
    "The bubble by RK2": ("hot_bubble", (128, 192), ["time.integrator=rk2", "time.max_steps=1500"]),
    "A 2D star": ("star", (128, 256), [*STAR, "time.max_steps=200"]),
    "A 3D star": ("star", (32, 32, 64), [*STAR, *WHOLE, "time.max_steps=200"]),
    "A burning star": ("star", (64, 128), [*BURNING, "time.max_steps=400"]),
}


def other_build(time: Timer, output: Path, build: Path) -> Rows:
    for name, (problem, cells, sets) in CASES.items():
        runs = [(one, time.settings(cells, sets)) for one in (time.build, build)]
        ratios = sorted(own / other for own, other in (
            side_by_side(problem, runs) for _ in range(time.repeats)))
        yield (f"{name}, {cells}", f"{median(ratios):.3f} times the other build's time, "
               f"from {ratios[0]:.3f} to {ratios[-1]:.3f}")
