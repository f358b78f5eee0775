"""What the analyses cost."""

import json
from pathlib import Path

from stars import CORE, WHOLE
from timing import Rows, Timer


def analysis(time: Timer, output: Path) -> Rows:
    """As a share of the solver's time in the same run, less that of its first and last snapshot."""
    star = ["star", *CORE, "problem.noise=1e-6"]
    cases: list[tuple[list[int], int, list[float], list[str]]] = [
        ([80, 256], 600, [8e9, 2e10], star),
        ([32, 32, 64], 400, [8e9, 2e10], [*star, *WHOLE]),
        ([48, 48, 48], 300, [1.7, 2.7], ["code_comparison"])]
    for cells, steps, heights, words in cases:
        problem, sets = words[0], words[1:]
        everything = {"budgets": True, "spectra": heights, "waves": heights[1:], "slices": True}
        shares = []
        for more in "output={}", f"output={json.dumps(everything)}":
            short, whole = (time(problem, cells, *sets, more, f"time.max_steps={count}",
                                 once=True).summary for count in (1, steps))
            shares.append((whole["output_seconds"] - short["output_seconds"])
                          / whole["solve_seconds"])
        yield (f"Analysis of `{problem}`, {cells}",
               f"{shares[0]:.1%} of the solver's time by default, {shares[1]:.1%} with everything")
