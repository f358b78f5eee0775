"""Runs whose physics or plugins fail."""

import numpy as np
import pytest
from printed import numbers
from run_files import BUBBLE, arrays, attribute


@pytest.fixture(scope="module")
def plugins(module_poise):
    return module_poise.build("broken/mishap.cpp")


def troubled(fault):
    """Only the highest cells go wrong, which on several ranks all belong to the last."""
    return {**BUBBLE, "sources": [{"type": "mishap", "fault": fault, "after": 50, "above": 9e5}]}


def only_error(run):
    assert run.process.stderr.count("poise: error") == 1, run.process.stderr
    assert run.summary["status"] == "failed"
    assert run.summary["reason"] in run.process.stderr
    return run.summary["reason"]


@pytest.mark.long(but=lambda ranks: ranks < 3)
@pytest.mark.parametrize("fault, ranks", [("throws", 1), ("nan", 1), ("throws", 3), ("nan", 2)])
def test_failure_saves_the_last_good_state(poise, plugins, fault, ranks):
    run = poise.run(troubled(fault), env=plugins, ranks=ranks, status=1)
    message = only_error(run)
    assert all(word in message for word in ("source/mishap", "time", "cell (", "density"))
    time = run.summary["time"]
    assert time == pytest.approx(50, abs=0.01)
    assert numbers("at time {} s", message) == pytest.approx([time], rel=1e-5)
    column, row, height, density = numbers(r"cell \({}, {}\) at \(.*?, {}\).* density {}", message)
    last, cell = arrays(run.snapshots[-1]), (int(row), int(column))
    assert height > 9e5 and (height, density) == pytest.approx(
        (last["grid/y"][cell], last["fields/density"][cell]), rel=1e-5)
    assert attribute(run.snapshots[-1], "time") == run.history["time"][-1] == time
    assert all(np.isfinite(values).all() for values in arrays(run.snapshots[-1]).values())

    cured = poise.run(BUBBLE, output=run.folder, flags=["--resume"])
    assert [attribute(path, "time") for path in cured.snapshots] == [0, 40, 80, 120]
    assert time in cured.history["time"]


def test_failed_step_is_retried_shorter(poise, plugins):
    run = poise.run(troubled("long steps"), env=plugins)
    assert run.summary["rejected_steps"] > 0
    history = run.history
    assert max(dt for time, dt in zip(history["time"], history["dt"]) if time > 50) <= 1


@pytest.mark.parametrize("ranks", [1, 3])
def test_exception_between_steps_ends_all_ranks(poise, plugins, ranks):
    run = poise.run(troubled("observe"), "sources.0.above=5e5", env=plugins, ranks=ranks, status=1,
                    timeout=60)
    assert "out of luck" in only_error(run)


def test_a_flow_too_slow_for_the_precision_stops(poise):
    run = poise.run("hot_bubble", "grid.cells=[32,48]", "problem.amplitude=1e-19", status=1)
    assert "too slow for double precision" in run.process.stderr and run.summary["steps"] < 1000
