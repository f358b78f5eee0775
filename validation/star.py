#!/usr/bin/env python3
"""Convection in the core of a 2 solar-mass star, from its true luminosity to a thousand times that.

Checks that the background follows the model and stays at rest, that the energy budget closes, and
that the speed grows as the cube root of the heating. Exits with status 1 if any check fails.
"""

import argparse
import json
import math
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

REPOSITORY = Path(__file__).resolve().parents[1]
BOOSTS = (1, 10, 100, 1000)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", nargs="?", type=Path,
                        help="a MESA profile that covers 2.5e9 to 2.7e10 cm, or star_model.csv")
    parser.add_argument("--poise", type=Path, default=REPOSITORY / "build/bin/poise")
    parser.add_argument("--output", type=Path, default=REPOSITORY / "build/validation/star")
    parser.add_argument("--quick", action="store_true", help="leave out the run at 128 x 256")
    return parser.parse_args()


def run(options: argparse.Namespace, name: str, *settings: str) -> Any:
    """The summary of a run of examples/star.json."""
    folder = options.output / name
    command = [options.poise, "run", REPOSITORY / "examples/star.json", "--output", folder,
               "--overwrite", "--quiet", "--set", f"problem.file={options.model.resolve()}"]
    subprocess.run(command + [word for text in settings for word in ("--set", text)],
                   stdout=subprocess.DEVNULL, check=True)
    summary = json.loads((folder / "summary.json").read_text())
    print(f"{name}: {summary['steps']} steps, {summary['rhs_evaluations']} residuals, "
          f"rms speed {summary['results'].get('velocity_rms_mean', 0):.4g} cm/s", flush=True)
    return summary


def main() -> int:
    options = parse_arguments()
    if options.model is None:
        print("skipped: give a stellar model; see --help")
        return 0

    rest = run(options, "rest", "problem.heating_boost=0", "problem.noise=0", "time.end=1e6")
    boosted = [run(options, f"boost_{boost}", "grid.cells=[64,128]",
                   f"problem.heating_boost={boost}") for boost in BOOSTS]
    wedge = run(options, "wedge", "grid.type=spherical", "grid.cells=[16,8,8]",
                "problem.turnovers=1")
    fine = [] if options.quick else [run(options, "true_luminosity")]

    exponent = statistics.linear_regression(
        [math.log(boost) for boost in BOOSTS],
        [math.log(summary["results"]["velocity_rms_mean"]) for summary in boosted]).slope
    budget = max(abs(summary["results"]["energy_budget_error"])
                 for summary in [*boosted, wedge, *fine])
    checks = [
        ("difference from the model's pressure", rest["results"]["pressure_difference_max"], 0.03),
        ("Mach number without heating", rest["final"]["mach_max"], 1e-10),
        (f"exponent of the speed, {exponent:.3f}, less 1/3", exponent - 1 / 3, 0.03),
        ("error of the energy budget", budget, 1e-6),
    ]
    for name, value, limit in checks:
        print(f"{'ok  ' if abs(value) < limit else 'FAIL'} {name}: {value:.2g} (limit {limit:g})")
    return 0 if all(abs(value) < limit for _, value, limit in checks) else 1


if __name__ == "__main__":
    sys.exit(main())
