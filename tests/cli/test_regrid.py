"""`poise run --from`, which carries a run onto other numbers of cells."""

import numpy as np
import pytest
from run_files import arrays, assert_close, assert_same_outputs
from stellar_models import EXAMPLES, example, plain_text

DYE = {"name": "dye", "below": 1, "height": 3e5, "width": 2e4}
BUBBLE = {"problem": "hot_bubble", "species": [DYE], "reconstruction": {"species_limiter": "mc"},
          "grid": {"cells": [32, 48]}, "time": {"end": 100}, "output": {"history_steps": 1}}
VORTEX = {"problem": {"type": "gresho_vortex", "mach": 1e-3, "turns": 0.2},
          "grid": {"cells": [32, 32]}, "output": {"history_steps": 1},
          "species": [{**DYE, "height": 0.5, "width": 0.1}]}
STAR = EXAMPLES / "star.json"


def go_on(poise, earlier, case, *sets, flags=(), **options):
    return poise.run(case, *sets, flags=["--from", earlier.folder, *flags], **options)


def speeds(path):
    fields = arrays(path)
    return np.hypot(fields["fields/velocity_x"], fields["fields/velocity_y"])


@pytest.fixture(scope="module")
def bubble(module_poise):
    return module_poise.run(BUBBLE)


@pytest.fixture(scope="module")
def vortex(module_poise):
    return module_poise.run(VORTEX)


@pytest.mark.parametrize("cells, ranks", [([64, 64], 1), ([16, 16], 1), ([45, 23], 3)])
def test_totals_are_conserved(poise, vortex, cells, ranks):
    before = vortex.history
    after = go_on(poise, vortex, VORTEX, f"grid.cells={cells}", "problem.turns=0.25",
                  ranks=ranks).history
    assert after["time"][0] == before["time"][-1]
    for name in "mass", "energy", "mass_dye":
        assert after[name][0] == pytest.approx(before[name][-1], rel=1e-13)
    assert after["kinetic_energy"][0] == pytest.approx(before["kinetic_energy"][-1], rel=0.1)


def test_no_sound_is_set_off(poise, vortex):
    """Explicit steps would show it. The vortex's own pressure is 0.77."""
    end = vortex.summary["time"] + 1e-3
    run = go_on(poise, vortex, VORTEX, "grid.cells=[64,64]", "time.integrator=rk3",
                f"time.end={end}")
    first, last = (arrays(path)["fields/pressure_deviation"] for path in run.snapshots)
    assert np.abs(last - first).max() < 0.03


def test_a_refined_run_comes_closer_to_a_fine_one(poise, bubble):
    fine_cells, end = "grid.cells=[64,96]", "time.end=200"
    fine = speeds(poise.run(BUBBLE, fine_cells, end).snapshots[-1])
    coarse = speeds(poise.run(BUBBLE, end).snapshots[-1])
    refined = go_on(poise, bubble, BUBBLE, fine_cells, end)
    halve = lambda values: values.reshape(48, 2, 32, 2).mean(axis=(1, 3))  # noqa: E731
    error = np.abs(halve(speeds(refined.snapshots[-1]) - fine)).mean()
    assert error < 0.7 * np.abs(coarse - halve(fine)).mean()
    assert refined.history["min_dye"][0] > -1e-6 and refined.history["max_dye"][0] < 1 + 1e-6


@pytest.mark.long
def test_ranks_do_not_matter_and_the_new_run_resumes(poise, bubble):
    sets = "grid.cells=[48,60]", "time.end=130"
    whole = go_on(poise, bubble, BUBBLE, *sets)
    shared = go_on(poise, bubble, BUBBLE, *sets, ranks=2)
    assert_close(arrays(shared.snapshots[0]), arrays(whole.snapshots[0]),
                 ["fields/velocity_y", "fields/density_deviation"], 1e-4)
    for limit, status in ("time.max_steps=2", 3), ("time.max_steps=null", 0):
        parts = go_on(poise, bubble, BUBBLE, *sets, limit, output="parts", flags=["--resume"],
                      status=status)
    assert_same_outputs(parts, whole)


def test_a_shock_is_carried_without_overshoots(poise):
    earlier = poise.run("shock_tube", "grid.cells=[50]", "time.end=0.1")
    run = go_on(poise, earlier, "shock_tube", "grid.cells=[200]")
    old, new = (arrays(path)["fields/density"]
                for path in (earlier.snapshots[-1], run.snapshots[0]))
    assert old.min() - 1e-9 < new.min() and new.max() < old.max() + 1e-9
    assert new.mean() == pytest.approx(old.mean(), rel=1e-13)


@pytest.mark.long
def test_a_star_goes_on_convecting_and_its_stable_gas_stays_calm(poise):
    earlier = poise.run(STAR, "grid.cells=[24,48]", "problem.turnovers=2")
    run = go_on(poise, earlier, STAR, "grid.cells=[48,96]", "problem.turnovers=0.3")
    assert run.history["zone_velocity_rms"][0] == pytest.approx(
        earlier.history["zone_velocity_rms"][-1], rel=0.1)
    assert abs(run.summary["results"]["energy_budget_error"]) < 1e-6
    stable = speeds(run.snapshots[-1])[arrays(run.snapshots[-1])["grid/height"] > 1.88e10]
    assert np.sqrt(np.mean(stable**2)) < 5e-3 * run.history["zone_velocity_rms"][-1]


@pytest.mark.long
def test_a_whole_shell_is_refined(poise):
    case = EXAMPLES / "shell_convection_3d.json"
    earlier = poise.run(case, "grid.cells=[12,8,16]", "problem.turnovers=0.5")
    run = go_on(poise, earlier, case, "grid.cells=[18,12,24]", "time.max_steps=3", status=3,
                ranks=2)
    assert run.history["kinetic_energy"][-1] == pytest.approx(
        earlier.history["kinetic_energy"][-1], rel=0.3)


def test_another_star_is_refused(poise):
    star = example()
    for name, power in ("mass", 1), ("density", 1), ("pressure", 2), ("temperature", 1):
        star[name] = [1.1**power * value for value in star[name]]
    (poise.folder / "heavier.csv").write_text(plain_text(star))
    sets = "grid.cells=[16,4]", "time.max_steps=1"
    earlier = poise.run(STAR, *sets, status=3)
    run = go_on(poise, earlier, STAR, *sets, "problem.file=heavier.csv", status=2)
    assert "another background" in run.process.stderr
    go_on(poise, earlier, STAR, *sets, "problem.heating_boost=10", "problem.smoothing=3", status=3)


def test_the_origin_is_recorded_so_that_the_run_can_be_repeated_and_resumed(poise):
    earlier = poise.run(BUBBLE, "grid.cells=[12,18]")
    sets = "grid.cells=[16,24]", "time.end=120"
    run = go_on(poise, earlier, BUBBLE, *sets)
    assert_same_outputs(poise.run(run.folder / "case.json"), run)
    lost = go_on(poise, earlier, BUBBLE, *sets)
    for name in "checkpoint.h5", "summary.json":
        (lost.folder / name).unlink()
    assert_same_outputs(poise.run(BUBBLE, *sets, output=lost.folder, flags=["--resume"]), run)

    poise.run(BUBBLE, "grid.cells=[12,18]", "time.end=110", output=earlier.folder,
              flags=["--resume"])
    assert "reached 110 s, but from_time is 100 s" in poise.refusal(run.folder / "case.json")


def test_a_fast_flow_keeps_the_edge_that_it_has_eroded(poise):
    case = {"problem": {"type": "code_comparison", "heating_boost": 10},
            "grid": {"cells": [24, 24]}, "time": {"end": 150}}
    earlier = poise.run(case)
    run = go_on(poise, earlier, case, "grid.cells=[48,48]", "time.end=150.1")
    assert earlier.history["mach_max"][-1] > 0.3 and earlier.history["boundary"][-1] > 2.3
    assert run.history["boundary"][0] == pytest.approx(earlier.history["boundary"][-1], abs=2 / 24)
    light = arrays(run.snapshots[0])["fields/species_light"].mean(axis=1)
    # No stripe is left at the background's edge, which is halfway up.
    assert np.all(np.diff(light[20:28]) > 0)


@pytest.mark.parametrize("sets, words", [
    (["grid.cells=[8,8,12]"], "has 2 dimensions, and this one has 3"),
    (["grid.upper=[2e6,1.5e6]"], "up to 1e+06 cm from this one. Only grid.cells may differ"),
    (["species=[]"], "species: they were dye (A 0, Z 0), and are now none"),
    (["eos=gas_radiation"],
     'equation of state: eos.type was "ideal_gas" and is now "gas_radiation"'),
    (["eos.mu=4"], "eos.mu was 1"),
    (["species.0.height=5e5"], "another gas"),
    (["time.end=50"], "reached 100 s and this run goes on from there, but time.end is 50 s"),
])
def test_a_case_that_cannot_take_over_is_refused(poise, bubble, sets, words):
    run = go_on(poise, bubble, BUBBLE, *sets, status=2)
    assert words in run.process.stderr and not run.folder.exists()


def test_a_missing_or_damaged_checkpoint_and_the_runs_own_folder_are_refused(poise):
    earlier = poise.run(BUBBLE, "time.end=1", output="one")
    own = go_on(poise, earlier, BUBBLE, output="one", flags=["--overwrite"], status=2)
    assert "own folder" in own.process.stderr
    checkpoint = earlier.folder / "checkpoint.h5"
    checkpoint.write_bytes(checkpoint.read_bytes()[:3000])
    assert "damaged" in go_on(poise, earlier, BUBBLE, status=2).process.stderr
    checkpoint.unlink()
    assert "there is no" in go_on(poise, earlier, BUBBLE, status=2).process.stderr
