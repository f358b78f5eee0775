"""Runs a case, and reads its cost from its summary."""

import json
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Sequence

import h5py
import numpy as np
from numpy.typing import NDArray

#: Each measurement, and its result.
Rows = Iterator[tuple[str, str]]
LOCAL_MPIRUN = Path(__file__).resolve().parents[1] / "scripts/local_mpirun"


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

    def settings(self, cells: Sequence[int], sets: Sequence[str]) -> list[str]:
        if self.trial:
            return [f"grid.cells={[min(count, 12) for count in cells]}", *sets, "time.max_steps=2"]
        return [f"grid.cells={list(cells)}", *sets]

    def _run(self, problem: str, sets: Sequence[str], ranks: int, field: str) -> Cost:
        with tempfile.TemporaryDirectory() as scratch:
            case, output = Path(scratch, "case.json"), Path(scratch, "run")
            case.write_text(json.dumps({"problem": problem}))
            launcher = [str(LOCAL_MPIRUN), "-n", str(ranks)] if ranks > 1 else []
            process = subprocess.run(
                [*launcher, str(self.build / "bin/poise"), "run", str(case), "--quiet", "--output",
                 str(output), *(word for text in sets for word in ("--set", text))],
                capture_output=True, text=True, stdin=subprocess.DEVNULL)
            stopped_at_max_steps = 3
            if process.returncode not in (0, stopped_at_max_steps):
                raise SystemExit(f"{problem} with {' '.join(sets)} failed:\n{process.stderr}")
            with h5py.File(max(output.glob("snapshot_*.h5"))) as last:
                return Cost(json.loads((output / "summary.json").read_text()),
                            last["fields"][field][()] if field else np.empty(0))

    def machine(self) -> dict[str, float]:
        printed = subprocess.check_output([self.build / "bin/poise_machine"])
        return dict(json.loads(printed))
