"""Runs a case, and reads its cost from its summary."""

import json
import os
import subprocess
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Sequence

import h5py
import numpy as np
from numpy.typing import NDArray

#: Each measurement, and its result.
Rows = Iterator[tuple[str, str]]
LOCAL_MPIRUN = Path(__file__).resolve().parents[1] / "scripts/local_mpirun"
STOPPED_AT_MAX_STEPS = 3


@dataclass
class Cost:
    summary: dict[str, Any]
    #: The field of the last snapshot that was asked for.
    field: NDArray[np.float64]

    @property
    def seconds(self) -> float:
        return float(self.summary["solve_seconds"])

    @property
    def wall_seconds(self) -> float:
        return float(self.summary["wall_seconds"])

    @property
    def residuals_per_step(self) -> float:
        return float(self.summary["rhs_evaluations"] / self.summary["steps"])

    @property
    def per_step(self) -> float:
        """Nanoseconds for one cell."""
        return 1e9 * self.seconds / float(self.summary["cells"] * self.summary["steps"])

    def per_residual(self, *parts: str) -> float:
        """Nanoseconds for one cell: of the named parts, or else of everything."""
        seconds = sum(self.summary["timing"][part] for part in parts) if parts else self.seconds
        return float(1e9 * seconds / (self.summary["cells"] * self.summary["rhs_evaluations"]))


def run_command(build: Path, problem: str, sets: Sequence[str], output: Path) -> list[str]:
    """Writes the case beside the folder `output`."""
    case = output.with_suffix(".case")
    case.write_text(json.dumps({"problem": problem}))
    return [str(build / "bin/poise"), "run", str(case), "--quiet", "--output", str(output),
            *(word for text in sets for word in ("--set", text))]


def side_by_side(problem: str, runs: Sequence[tuple[Path, Sequence[str]]]) -> list[float]:
    """The processor time, in all, of each build with its settings. They share one core, so the
    machine's load, which varies by more than they differ, weighs on all alike."""
    core = max(os.sched_getaffinity(0))
    with tempfile.TemporaryDirectory() as scratch:
        processes = [subprocess.Popen(
            ["taskset", "-c", str(core), *run_command(build, problem, sets, Path(scratch, str(n)))],
            stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            for n, (build, sets) in enumerate(runs)]
        ends = [os.wait4(process.pid, 0) for process in processes]
    for (build, sets), (_, status, _) in zip(runs, ends):
        if os.waitstatus_to_exitcode(status) not in (0, STOPPED_AT_MAX_STEPS):
            raise SystemExit(f"{problem} with {' '.join(sets)} failed in {build}")
    return [usage.ru_utime + usage.ru_stime for _, _, usage in ends]


@dataclass
class Timer:
    build: Path
    repeats: int
    #: Shrinks every case, to try the benchmarks out. The figures then mean nothing.
    trial: bool = False

    def __call__(self, problem: str, cells: Sequence[int], *sets: str, ranks: int = 1,
                 once: bool = False, field: str = "") -> Cost:
        """The fastest of the repeats."""
        costs = [self._run(problem, self.settings(cells, sets), ranks, field)
                 for _ in range(1 if once else self.repeats)]
        return min(costs, key=lambda cost: cost.seconds)

    def ratios(self, problem: str, *cases: tuple[Sequence[int], Sequence[str]]) -> list[float]:
        """The time of each case but the first, over the first's; medians of runs side by side. The
        start-up and the first step are taken off."""
        def seconds(*more: str) -> NDArray[np.float64]:
            runs = [(self.build, [*self.settings(cells, sets), *more]) for cells, sets in cases]
            return np.array([side_by_side(problem, runs) for _ in range(self.repeats)])

        times = seconds() - seconds("time.max_steps=1")
        return list(np.median(times[:, 1:] / times[:, :1], axis=0))

    @contextmanager
    def developed(self, problem: str, cells: Sequence[int], *sets: str) -> Iterator[str]:
        """Gives the setting with which a run starts from the end of this one."""
        with self._folder(problem, self.settings(cells, sets), 1) as output:
            yield f"from={output}"

    def settings(self, cells: Sequence[int], sets: Sequence[str]) -> list[str]:
        if self.trial:
            return [f"grid.cells={[min(count, 12) for count in cells]}", *sets, "time.max_steps=2"]
        return [f"grid.cells={list(cells)}", *sets]

    def _run(self, problem: str, sets: Sequence[str], ranks: int, field: str) -> Cost:
        with self._folder(problem, sets, ranks) as output:
            with h5py.File(max(output.glob("snapshot_*.h5"))) as last:
                return Cost(json.loads((output / "summary.json").read_text()),
                            last["fields"][field][()] if field else np.empty(0))

    @contextmanager
    def _folder(self, problem: str, sets: Sequence[str], ranks: int) -> Iterator[Path]:
        with tempfile.TemporaryDirectory() as scratch:
            output = Path(scratch, "run")
            launcher = [str(LOCAL_MPIRUN), "-n", str(ranks)] if ranks > 1 else []
            process = subprocess.run(
                [*launcher, *run_command(self.build, problem, sets, output)],
                capture_output=True, text=True, stdin=subprocess.DEVNULL)
            if process.returncode not in (0, STOPPED_AT_MAX_STEPS):
                raise SystemExit(f"{problem} with {' '.join(sets)} failed:\n{process.stderr}")
            yield output

    def machine(self) -> dict[str, float]:
        printed = subprocess.check_output([self.build / "bin/poise_machine"])
        return dict(json.loads(printed))
