"""Reruns long experiments, and compares them with what is expected."""

import argparse
import os
from functools import partial
from pathlib import Path
from typing import Callable

import paper
import rotation
import stable_layers
from boosted_star import boosted_star
from burning import burning
from comparison import code_comparison, code_comparison_3d
from dynamo import dynamo
from gallery import gallery
from laboratory import Laboratory
from star import example_star, star
from whole_star import whole_star


def main() -> None:
    experiments: dict[str, Callable[[Laboratory], None]] = {
        function.__name__: function
        for function in (*paper.EXPERIMENTS, *stable_layers.EXPERIMENTS, code_comparison,
                         rotation.christensen, rotation.jones, rotation.marti,
                         rotation.spin_down)}
    long: dict[str, Callable[[Laboratory], None]] = {
        function.__name__: function
        for function in (*paper.LONG_EXPERIMENTS, example_star, code_comparison_3d)}
    names = ", ".join([*experiments, *long, "star", "boosted_star", "whole_star", "zone", "gallery",
                       "burning", "rotating_stars", "dynamo"])
    parser = argparse.ArgumentParser(prog="validation/run", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of: {names}")
    parser.add_argument("--poise", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--model", type=Path,
                        help="a stellar model; for all but zone, one with a convective core")
    parser.add_argument("--radii", type=float, nargs=2, metavar="CM",
                        help="for zone: the part of the model to run")
    parser.add_argument("--models", type=Path, metavar="FOLDER",
                        help="for gallery, burning and rotating_stars: the models that the manual "
                             "names")
    parser.add_argument("--rates", type=Path, metavar="FILE", help="for burning: a REACLIB file")
    parser.add_argument("--output", type=Path, default=Path("runs/validation"))
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="runs at a time")
    parser.add_argument("--trial", action="store_true", help="two steps a run, to try it out")
    options = parser.parse_args()
    if options.model and options.radii:
        long["zone"] = partial(stable_layers.zone, model=options.model, radii=options.radii)
    elif "zone" in options.names:
        parser.error("the experiment \"zone\" needs --model and --radii")
    if options.model:
        experiments["star"] = partial(star, model=options.model)
        experiments["boosted_star"] = partial(boosted_star, model=options.model)
        long["whole_star"] = partial(whole_star, model=options.model)
        long["dynamo"] = partial(dynamo, model=options.model)
    elif needy := {"star", "boosted_star", "whole_star", "dynamo"} & set(options.names):
        parser.error(f"the experiment \"{min(needy)}\" needs --model")
    if options.models:
        experiments["gallery"] = partial(gallery, folder=options.models)
        long["rotating_stars"] = partial(rotation.rotating_stars, folder=options.models)
    elif needy := {"gallery", "rotating_stars"} & set(options.names):
        parser.error(f"the experiment \"{min(needy)}\" needs --models")
    if options.models and options.rates:
        long["burning"] = partial(burning, folder=options.models, rates=options.rates)
    elif "burning" in options.names:
        parser.error("the experiment \"burning\" needs --models and --rates")
    chosen = options.names or list(experiments)
    experiments.update(long)
    for name in set(chosen) - set(experiments):
        parser.error(f"there is no experiment \"{name}\"; there are: {names}")

    lab = Laboratory(options.poise, options.output, options.jobs, options.trial)
    print("| Figure | Poise | Expected | |\n|---|---|---|---|")
    for name in chosen:
        experiments[name](lab)
    if lab.failures:
        raise SystemExit(f"{len(lab.failures)} figures are not as expected.")


if __name__ == "__main__":
    main()
