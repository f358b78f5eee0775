"""This build beside another, such as a release's."""

import json
import os
import subprocess
import tempfile
from pathlib import Path
from statistics import median
from typing import Sequence

from stars import EXAMPLE_STAR, WHOLE
from timing import Rows, Timer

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


def side_by_side(builds: Sequence[Path], problem: str, sets: Sequence[str]) -> list[float]:
    """The processor time of each, in all. They share one core, so the machine's load, which varies
    by more than they differ, weighs on all alike."""
    core = max(os.sched_getaffinity(0))
    with tempfile.TemporaryDirectory() as scratch:
        case = Path(scratch, "case.json")
        case.write_text(json.dumps({"problem": problem}))
        runs = [subprocess.Popen(
            ["taskset", "-c", str(core), build / "bin/poise", "run", case, "--quiet", "--output",
             Path(scratch, str(n)), *(word for text in sets for word in ("--set", text))],
            stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) for n, build in enumerate(builds)]
        ends = [os.wait4(run.pid, 0) for run in runs]
    stopped_at_max_steps = 3
    for build, (_, status, _) in zip(builds, ends):
        if os.waitstatus_to_exitcode(status) not in (0, stopped_at_max_steps):
            raise SystemExit(f"{problem} with {' '.join(sets)} failed in {build}")
    return [usage.ru_utime + usage.ru_stime for _, _, usage in ends]


def other_build(time: Timer, output: Path, build: Path) -> Rows:
    for name, (problem, cells, sets) in CASES.items():
        sets = time.settings(cells, sets)
        ratios = sorted(own / other for own, other in (
            side_by_side([time.build, build], problem, sets) for _ in range(time.repeats)))
        yield (f"{name}, {cells}", f"{median(ratios):.3f} times the other build's time, "
               f"from {ratios[0]:.3f} to {ratios[-1]:.3f}")
