"""The part of the `poise` command that is written in Python. The executable has checked the
form of the arguments, and holds their help."""

import argparse
import json
import os
import sys
from pathlib import Path

from .formats import PoiseError
from .run import Run

FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130


def _plot(arguments: argparse.Namespace) -> int:
    from .plotting import film_run, plot_run

    run = Run(arguments.operands[0])
    if arguments.film and (arguments.snapshot or arguments.output):
        raise PoiseError("--film names its own file and takes all frames: leave out --output and "
                         "--snapshot.")
    view = arguments.slice, arguments.cutaway
    for path in ([film_run(run, arguments.film, arguments.field, *view)] if arguments.film
                 else plot_run(run, arguments.output, arguments.field, arguments.snapshot, *view)):
        print(path, flush=True)
    return 0


def _mode(arguments: argparse.Namespace) -> int:
    from .plotting import mode_figure, save

    save(mode_figure(json.load(sys.stdin)), arguments.output)
    return 0


def _model(arguments: argparse.Namespace) -> int:
    from .plotting import model_figure, save

    save(model_figure(json.load(sys.stdin)), arguments.output)
    return 0


def _compare(arguments: argparse.Namespace) -> int:
    from .comparing.study import Study

    jobs = arguments.jobs
    if jobs is not None and not (jobs.isdecimal() and int(jobs) > 0):
        raise PoiseError(f'--jobs is "{jobs}", but must be a whole number, 1 or more.')
    return Study(
        executable=arguments.executable, case=arguments.operands[0], vary=arguments.vary,
        settings=arguments.set, plugin_paths=arguments.plugin_path, folder=arguments.output,
        jobs=int(jobs) if jobs else len(os.sched_getaffinity(0)),
    ).conduct(arguments.overwrite, arguments.field)


def _overshoot(arguments: argparse.Namespace) -> int:
    from .overshoot import OvershootStudy

    study = OvershootStudy([Run(folder) for folder in arguments.operands])
    print(study.report(), end="")
    for path in study.write(arguments.output) if arguments.output else []:
        print(path)
    return 0


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser("poise")
    parser.add_argument("operands", nargs="*")
    for name in ("output", "film"):
        parser.add_argument(f"--{name}", type=Path)
    for name in ("overwrite", "cutaway"):
        parser.add_argument(f"--{name}", action="store_true")
    for name in ("executable", "jobs"):
        parser.add_argument(f"--{name}")
    for name in ("field", "snapshot", "slice", "vary", "set", "plugin-path"):
        parser.add_argument(f"--{name}", action="append", default=[])
    command = {"plot": _plot, "mode": _mode, "model": _model, "compare": _compare,
               "overshoot": _overshoot}[words[0]]
    # Paths need not be valid text, and the terminal need not know every character.
    sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape")  # type: ignore[attr-defined]
    try:
        return command(parser.parse_args(words[1:]))
    except (PoiseError, OSError) as error:
        print(f"poise: error: {error}", file=sys.stderr)
        return BAD_INPUT if isinstance(error, PoiseError) else FAILED
    except KeyboardInterrupt:
        return INTERRUPTED
