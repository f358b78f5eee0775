"""Stopping, killing and resuming runs."""

import resource
import shutil
import signal
import time
from pathlib import Path

import h5py
import numpy as np
import pytest
from run_files import BUBBLE, arrays, assert_close, assert_same_outputs, attribute, contents

RESUME = {"output": "resumed", "flags": ["--resume"]}
FLOW = ["fields/velocity_y", "fields/entropy_deviation", "fields/species_dye"]
CONVECTION = {"problem": {"type": "convection_box", "heating": 1e7, "turnovers": 0.3},
              "grid": {"cells": [8, 24]}, "background_drift": 1e-6}
SLOW = {**BUBBLE, "time": {"end": 120, "step": {"type": "fixed", "dt": 0.25}}}


@pytest.fixture(scope="module")
def unbroken(module_poise):
    return module_poise.run(BUBBLE)


@pytest.fixture(scope="module")
def slow(module_poise):
    return module_poise.run(SLOW)


@pytest.fixture(scope="module")
def first_half(module_poise):
    return module_poise.run(BUBBLE, "time.max_steps=9", status=3)


@pytest.fixture
def stopped(poise, first_half):
    return shutil.copytree(first_half.folder, poise.folder / "resumed")


def lines_in(path):
    """A run that was killed before its first checkpoint starts afresh, and removes the file."""
    try:
        return path.read_text().count("\n")
    except FileNotFoundError:
        return 0


def start(poise, case, *arguments, rows):
    """A resumable run that has got at least as far as so many rows of its history."""
    process = poise.start("run", poise.case_file(case), "--output", "resumed", "--resume",
                          *arguments)
    while lines_in(poise.folder / "resumed/history.csv") <= rows:
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.001)
    return process


@pytest.mark.long(but=lambda case: case is BUBBLE)
@pytest.mark.parametrize("case", [
    BUBBLE, CONVECTION, {**BUBBLE, "time": {"end": 20, "integrator": "rk3"}},
    {"problem": "shell_convection", "grid": {"cells": [12, 12]}, "time": {"end": 5}}],
    ids=["implicit", "convection", "explicit", "cubed_sphere"])
def test_resumes_bit_for_bit(poise, case):
    reference = poise.run(case)
    steps = reference.summary["steps"] // 3 + 1
    for submission in (1, 2):
        run = poise.run(case, f"time.max_steps={steps}", status=3, **RESUME)
        assert run.summary["status"] == "stopped"
        assert attribute(run.snapshots[-1], "step") == submission * steps
        assert run.history["step"][-1] == submission * steps
    run = poise.run(case, f"time.max_steps={steps}", **RESUME)
    assert_same_outputs(run, reference)
    assert (run.summary["background_updates"] > 0) == (case is CONVECTION)


def test_finished_run_is_left_alone_or_extended(poise, unbroken):
    before = contents(poise.run(BUBBLE, "time.end=80", **RESUME).folder)
    assert contents(poise.run(BUBBLE, "time.end=80", **RESUME).folder) == before
    assert_same_outputs(poise.run(BUBBLE, **RESUME), unbroken)


def test_signals_and_wall_time_stop_a_run(poise, slow):
    for count, number in enumerate([signal.SIGTERM, signal.SIGINT, signal.SIGUSR1]):
        with start(poise, SLOW, "--set", "time.end=3e4", rows=1 + 20 * count) as process:
            process.send_signal(number)
            assert number.name in process.communicate()[1]
        assert process.returncode == 3
    steps = attribute(poise.folder / "resumed/checkpoint.h5", "step")
    run = poise.run(SLOW, "time.end=3e4", "time.max_wall_seconds=1e-6", status=3, **RESUME)
    assert run.summary["steps"] == steps + 1
    shared = min(len(run.history["step"]), len(slow.history["step"]))
    assert run.history["mach_max"][:shared] == slow.history["mach_max"][:shared]


def test_survives_kills(poise, slow):
    """With a checkpoint at every step, most kills come while files are being written."""
    for rows in (1, 15, 24, 40):
        with start(poise, SLOW, "--set", "output.checkpoint_wall_seconds=1e-9",
                   rows=rows) as process:
            time.sleep(rows * 1e-4)
            process.kill()
        for path in (poise.folder / "resumed").glob("*.h5"):
            assert arrays(path)
    assert attribute(poise.folder / "resumed/checkpoint.h5", "step") >= 38
    assert_same_outputs(poise.run(SLOW, **RESUME), slow)


def test_folder_in_use_is_refused(poise):
    with start(poise, SLOW, "--set", "time.end=3e4", rows=1) as process:
        try:
            for flag in ("--resume", "--overwrite"):
                second = poise.run(SLOW, output="resumed", flags=[flag], status=2)
                assert "in use" in second.process.stderr
        finally:
            process.kill()


def test_full_disk_keeps_the_checkpoint(poise, stopped, unbroken):
    checkpoint = (stopped / "checkpoint.h5").read_bytes()
    for limit in (1000, len(checkpoint) - 1000):
        run = poise.run(BUBBLE, "output.checkpoint_steps=1", status=1, **RESUME,
                        preexec_fn=lambda size=limit: resource.setrlimit(resource.RLIMIT_FSIZE,
                                                                         (size, size)))
        assert "cannot write" in run.process.stderr
        assert (stopped / "checkpoint.h5").read_bytes() == checkpoint
        assert not list(stopped.glob("*.partial"))
    assert_same_outputs(poise.run(BUBBLE, **RESUME), unbroken)


def test_a_run_that_fills_the_disk_saves_itself_and_resumes_bit_for_bit(poise):
    """The profiles outgrow the limit, and the checkpoint still fits."""
    sets = "time.end=400", "output.budgets=true"
    whole = poise.run(BUBBLE, *sets)
    size = (whole.folder / "profiles.h5").stat().st_size - 1
    failed = poise.run(BUBBLE, *sets, status=1, **RESUME,
                       preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
    assert 10 < attribute(failed.folder / "checkpoint.h5", "step") < whole.summary["steps"]
    assert_same_outputs(poise.run(BUBBLE, *sets, **RESUME), whole)


@pytest.mark.long(but=lambda setting: setting.startswith("wellbalance"))
@pytest.mark.parametrize("setting, tolerance", [
    ("wellbalance=alpha_beta", 0.1), ("flux=lhllc", 0.3), ("time.integrator=rk3", 0.1),
    ("time.step={type: fixed, dt: 2}", 0.1)])
def test_resumes_with_another_method(poise, stopped, first_half, unbroken, setting, tolerance):
    run = poise.run(BUBBLE, setting, **RESUME)
    assert run.history["mach_max"][:10] == first_half.history["mach_max"]
    assert run.history["mach_max"][10] != unbroken.history["mach_max"][10]
    assert_close(arrays(run.snapshots[-1]), arrays(unbroken.snapshots[-1]), FLOW, tolerance)


def test_carried_field_starts_from_the_checkpoint(poise):
    """Cargo and LeRoux's potential q has to bear the gas as it is now: dq'/dx = -rho' g."""
    case = {"problem": {"type": "atmosphere", "noise": 1e-3}, "grid": {"cells": [32]},
            "boundaries": {"x": "wall"}, "time": {"integrator": "rk2"}}
    poise.run(case, "time.max_steps=20", status=3, **RESUME)
    run = poise.run(case, "wellbalance=cargo_leroux_1d", "time.max_steps=0", status=3, **RESUME)
    data = arrays(run.snapshots[-1])
    rho, excess = data["fields/density"], data["fields/density_deviation"]
    log_pressure = np.log(data["fields/pressure"] - data["fields/pressure_deviation"])
    drop = -np.diff(log_pressure) * np.exp(log_pressure[1:]) / (rho - excess)[1:]  # g dx
    potential = arrays(run.folder / "checkpoint.h5")["vectors/state/carried_potential"] / rho
    np.testing.assert_allclose(np.diff(potential), -drop * (excess[1:] + excess[:-1]) / 2, 1e-8)


@pytest.mark.parametrize("setting, words", [
    ("grid.cells=[10,16]", ["another grid", "[10,14]"]),
    ("eos.mu=2", ["another equation of state", "eos.mu"]),
    ("species.0.height=4e5", ["another background", "species_dye"]),
    ("species.0.name=ink", ["another set of species", "dye", "ink"]),
    ("time.end=1", ["already reached"])])
def test_refuses_another_case(poise, stopped, setting, words):
    before = contents(stopped)
    message = poise.run(BUBBLE, setting, status=2, **RESUME).process.stderr
    assert all(word in message for word in words), message
    assert contents(stopped) == before


def test_stellar_model_counts_by_content(poise, repository):
    model = Path(shutil.copy(repository / "examples/star_model.csv", poise.folder))
    case = {"problem": {"type": "star", "file": model.name, "r_min": 2.5e9, "r_max": 2.7e10},
            "grid": {"type": "polar", "cells": [16, 8]}, "time": {"max_steps": 1}}
    poise.run(case, status=3, **RESUME)
    model = model.rename(poise.folder / "moved.csv")
    poise.run(case, "problem.file=moved.csv", status=3, **RESUME)
    lines = model.read_text().splitlines()
    model.write_text("\n".join(lines[:8] + lines[8::2]) + "\n")
    refused = poise.run(case, "problem.file=moved.csv", status=2, **RESUME)
    assert "another background" in refused.process.stderr


def test_refuses_damaged_and_newer_checkpoints(poise, stopped):
    path = stopped / "checkpoint.h5"

    def refusal():
        return poise.run(BUBBLE, status=2, **RESUME).process.stderr

    for name in ("vectors/state/heat", "values/tally/time"):
        with h5py.File(path, "r+") as file:
            file[name][0] += 1
        assert name.removesuffix("/tally/time") + " does not match" in refusal()
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = 2
    assert "newer Poise" in refusal()
    path.write_bytes(path.read_bytes()[:5000])
    assert "damaged" in refusal()


def test_resumes_from_the_first_format(poise):
    """Every release must read this file, which Poise 1.0 wrote."""
    case = Path(__file__).parent / "data/checkpoint_v1.json"
    (poise.folder / "resumed").mkdir()
    saved = shutil.copy(case.with_suffix(".h5"), poise.folder / "resumed/checkpoint.h5")
    density = arrays(saved)["vectors/state/density"]
    run = poise.run(case, "time.max_steps=0", status=3, **RESUME)
    np.testing.assert_equal(arrays(run.snapshots[-1])["fields/density_deviation"], density)
    run = poise.run(case, **RESUME)
    assert run.history["step"][0] == 18
    assert_close(arrays(run.snapshots[-1]), arrays(poise.run(case).snapshots[-1]), FLOW, 1e-3)


def test_probes_may_start_and_stop_but_not_move(poise):
    case = {**BUBBLE, "output": {}}
    for probes, status in [([], 3), ([[4e5, 3e5]], 3), ([[6e5, 3e5], [4e5, 3e5]], 2), ([], 3)]:
        run = poise.run(case, f"output.probes={probes}", "time.max_steps=2", status=status,
                        **RESUME)
        assert ("probes.csv" in run.process.stderr) == (status == 2)


def test_a_star_keeps_its_books_when_its_heating_changes(poise, repository):
    case = (repository / "examples/star.json", "grid.cells=[16,8]", "time.step.dt=1e3",
            "time.max_steps=5", "problem.heating_from=burning")
    dim, bright = (poise.run(*case, f"problem.heating_boost={boost}", status=3, **RESUME)
                   .summary["results"] for boost in (1, 1000))
    assert bright["heating_power"] == pytest.approx(1000 * dim["heating_power"])
    assert bright["heat_added"] == pytest.approx(1001 * dim["heat_added"])
    assert abs(bright["energy_budget_error"]) < 1e-6


@pytest.mark.long
@pytest.mark.parametrize("more", [3, 6])
def test_means_follow_a_run_that_is_given_more_turnovers(poise, more):
    sets = "convection_box", "grid.cells=[12,24]", "problem.heating=1e7", "output.history_steps=1"
    poise.run(*sets, "problem.turnovers=2", **RESUME)
    run = poise.run(*sets, f"problem.turnovers={more}", **RESUME)
    time, turnovers, speed = (np.array(run.history[name])
                              for name in ("time", "turnovers", "zone_velocity_rms"))
    late = turnovers > max(more / 2, 2)
    assert run.summary["results"]["velocity_rms_mean"] == pytest.approx(
        np.trapz(speed[late], time[late]) / np.ptp(time[late]), rel=0.01)
