"""How evenly many ranks share a whole star. They may be far more than the cores."""

import json
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Sequence

import numpy as np
from numpy.typing import NDArray

from stars import EXAMPLE_STAR, WHOLE
from timing import LOCAL_MPIRUN, Rows, Timer, run_command

STEPS = 60
#: The step is fixed, so that it is factored once.
CASE = (f"problem.file={EXAMPLE_STAR}", *WHOLE, "problem.noise=1e-8", "time.step.dt=2000",
        "output.spectra={}", "output.waves={}")
Counts = dict[str, NDArray[np.float64]]


def count(time: Timer, cells: Sequence[int], ranks: int, steps: int = STEPS) -> Counts:
    """What count_ranks.cpp finds, by rank; and the run's `residuals`."""
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch, "run")
        sets = time.settings(cells, [*CASE, f"time.max_steps={steps}"])
        process = subprocess.run(
            [LOCAL_MPIRUN, "-n", str(ranks), "env", f"POISE_RANK_COUNTS={scratch}",
             f"LD_PRELOAD={time.build.resolve() / 'benchmarks/count_ranks.so'}",
             *run_command(time.build, "star", sets, output)],
            env={**os.environ, "OMPI_MCA_mpi_yield_when_idle": "1"},
            capture_output=True, text=True, stdin=subprocess.DEVNULL)
        files = sorted(Path(scratch).glob("*.json"), key=lambda path: int(path.stem))
        rows = [json.loads(path.read_text()) for path in files]
        if len(rows) != ranks or not (output / "summary.json").exists():
            raise SystemExit(f"the star failed on {ranks} ranks:\n{process.stderr}")
        residuals = json.loads((output / "summary.json").read_text())["rhs_evaluations"]
    return {"residuals": np.array(residuals),
            **{name: np.array([row[name] for row in rows]) for name in rows[0]}}


def many_ranks(time: Timer, output: Path) -> Rows:
    """An even share is one of what two ranks take. Memory is less the rank's on a tiny grid."""
    cells = 64, 64, 64
    whole: dict[str, float] = {}
    for ranks in (2, 3) if time.trial else (2, 4, 16, 64):
        found = count(time, cells, ranks)
        found["memory"] -= count(time, (8, 8, 8), ranks, steps=2)["memory"]
        whole = whole or {name: found[name].sum() for name in ("seconds", "memory")}
        for name, what in ("seconds", "work"), ("memory", "memory"):
            most = found[name].max()
            yield (f"The busiest of {ranks} ranks at {cells}: {what}",
                   f"{most / found[name].mean():.2f} times the mean, and "
                   f"{most * ranks / whole[name]:.2f} times an even share")
        each = {name: found[name].max() / found["residuals"]
                for name in ("messages", "bytes", "reductions")}
        yield (f"The busiest of {ranks} ranks: an iteration's messages",
               f"{each['messages']:.0f}, with {each['bytes'] * ranks / np.prod(cells):.0f} bytes "
               f"a cell, and {each['reductions']:.0f} reductions; "
               f"up to {found['peers'].max():.0f} others in a transpose")
