"""How the cost grows with the species, the nuclei and the steps."""

import json
import re
import subprocess
from pathlib import Path
from time import perf_counter

from timing import Rows, Timer


def many_species(time: Timer, output: Path) -> Rows:
    def seconds(count: int) -> float:
        dyes = [{"name": f"dye{n}", "below": 1, "above": 0, "height": 1e6 * (n + 1) / count,
                 "width": 1e5} for n in range(count)]
        summary = time("hot_bubble", (32, 48), f"species={json.dumps(dyes)}",
                       "output.budgets=true", "time.step.dt=5").summary
        return float(summary["solve_seconds"] + summary["output_seconds"])

    yield "Budgets of 300 tracers", f"{seconds(300) / seconds(30):.1f} times as long as of 30"


def many_steps(time: Timer, output: Path) -> Rows:
    """The edge erodes all the while, so the method's tables are made anew again and again."""
    few, many = (time("code_comparison", (32, 48), "problem.heating_boost=10", "time.end=1e5",
                      "wellbalance=energy_stable", "background_drift=0.01",
                      f"time.max_steps={steps}", once=True).summary["peak_bytes_per_cell"]
                 for steps in (1000, 10000))
    yield "Peak memory after 10,000 steps", f"{many / few:.3f} times that after 1000"


def many_nuclei(time: Timer, output: Path, rates: Path) -> Rows:
    """Hydrogen burns as in an X-ray burst, with up to 500 of the file's lightest nuclei."""
    heads = [line for line in rates.read_text().splitlines()
             if re.match(r" {5}[ \w*-]{30} {8}", line)]
    names = {line[at:at + 5].strip() for line in heads for at in range(5, 35, 5)} - {""}
    nuclei = sorted(names, key=lambda name: (int(re.sub(r"\D", "", name) or 1), name))[:500]
    for some in nuclei[:round(len(nuclei) / 10)], nuclei:
        start = perf_counter()
        printed = subprocess.check_output(
            [time.build / "bin/poise", "burn", "reaclib", "--set", f"file={rates}", "--set",
             f"nuclei={json.dumps(some)}", "--rho", "1e6", "--T", "1e9", "--X", "p=0.7,he4=0.3",
             "--time", "100", "--json"], stderr=subprocess.DEVNULL)
        seconds, steps = perf_counter() - start, json.loads(printed)["steps"]
        yield f"A burn of {len(some)} nuclei", f"{seconds:.2g} s, in {steps} steps"
