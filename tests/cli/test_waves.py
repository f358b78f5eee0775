"""What the analysis `waves` records, on a known gravity wave, and what it says it resolves."""

import numpy as np
import pytest
from poise import PoiseError, Run
from polytrope import polytrope_case
from printed import assert_drawn, numbers
from stellar_models import EXAMPLES

STAR = EXAMPLES / "star.json"
FIELDS = "output.waves.fields=[temperature,velocity_horizontal]"


@pytest.fixture(scope="module")
def wave(module_poise):
    return Run(module_poise.run("gravity_wave", "problem.periods=8", "output.waves=[0.25]",
                                FIELDS).folder)


def test_each_field_s_power_is_its_mean_square_at_the_mode_s_frequency(wave):
    waves, first = wave.waves, wave.snapshots[0]
    layer = abs(wave.profiles.height - waves["height"][0]).argmin()
    exact = wave.summary["results"]["frequency_exact"] / (2 * np.pi)
    assert waves.modes(waves["wavenumber"][1])["g1"] == pytest.approx(exact, rel=1e-4)
    for field, name in [("velocity_vertical", "velocity_y"), ("velocity_horizontal", "velocity_x"),
                        ("temperature", "temperature_deviation"),
                        ("pressure", "pressure_deviation")]:
        frequencies, power = waves.diagram(field=field)
        assert power[:, 1].sum() == pytest.approx(np.mean(first[name][layer] ** 2), rel=0.1), field
        assert frequencies[power[:, 1].argmax()] == pytest.approx(exact, rel=0.05)
    with pytest.raises(PoiseError, match="no wavenumber"):
        waves.modes(0.123)


def test_rising_sound_has_its_known_luminosity_and_a_standing_wave_none(poise, wave):
    sound = Run(poise.run("uniform_flow", "problem.velocity=[]", "problem.sound_pulse=1e-4",
                          "grid.cells=[4,128]", "grid.upper=[3,1]", "time.integrator=rk3",
                          "flux=hllc", "output.waves=true", "time.end=2").folder).waves
    impedance, width = np.sqrt(5 / 3), 3
    assert sound.luminosity()[1].sum() == pytest.approx(
        impedance * width * sound.diagram()[1].sum(), rel=0.01)
    most = np.sqrt(wave.waves.diagram()[1].sum() * wave.waves.diagram(field="pressure")[1].sum())
    assert abs(wave.waves.luminosity()[1].sum()) < 0.01 * most * wave.waves["area"][0]


@pytest.mark.parametrize("grid", [
    ["grid.type=axisymmetric", "grid.cells=[16,32]"],
    ["grid.type=spherical", "grid.cells=[16,16,32]", "grid.theta_min=0", "grid.theta_max=3.1416",
     "grid.phi_min=0", "grid.phi_max=6.2832"]])
def test_a_sphere_s_modes_add_up_to_the_pressure_s_work(poise, grid):
    run = Run(poise.run(STAR, *grid, "problem.noise=1e-6", "time.max_steps=30",
                        "output.waves={heights:[6e9],wavenumbers:99}", status=3).folder)
    waves, last = run.waves, run.snapshots[-1]
    layer = abs(run.profiles.height - waves["height"][0]).argmin()
    rising, pressure = (last[name][..., layer]
                        for name in ("velocity_vertical", "pressure_deviation"))
    assert np.sum(waves["amplitude"][-1] * waves["pressure"][-1]) == pytest.approx(
        np.average(rising * pressure, weights=last.grid["volume"][..., layer]),
        abs=0.01 * rising.std() * pressure.std())
    assert waves["area"][0] == pytest.approx(4 * np.pi * waves["height"][0] ** 2, rel=0.02)


@pytest.mark.long
def test_they_are_drawn(poise, wave):
    poise("plot", wave.folder)
    for name in "waves", "wave_luminosity", "waves_temperature", "waves_velocity_horizontal":
        assert_drawn(wave.folder / f"plots/{name}.png")


def test_a_run_says_what_its_cells_and_steps_resolve(poise):
    def run(cells, step):
        return poise.run(polytrope_case(poise.folder, 0.6), f"grid.cells={cells}",
                         "output.waves=true", f"time.step.dt={step}", "time.max_steps=2", status=3)

    coarse, fine, hasty = run([32, 32], 100), run([64, 64], 100), run([32, 32], 1e5)
    pattern = "up to degree {}.* down to {} microHz at degree 1 "
    (degree, lowest), (more, lower) = (numbers(pattern, one.process.stderr)
                                       for one in (coarse, fine))
    assert more == 2 * degree and lower == pytest.approx(lowest / 2, rel=0.1)
    assert fine.history["waves_lowest_frequency"][-1] == pytest.approx(1e-6 * lower, rel=0.01)
    assert "none of the gravity waves" in hasty.process.stderr
    assert "none of" not in coarse.process.stderr and "cylinder" not in coarse.process.stderr
    assert hasty.history["waves_highest_degree"][-1] == 0


def test_a_ring_warns_and_an_unknown_field_is_refused(poise):
    said = poise("check", STAR, sets=["grid.cells=[16,8]", "output.waves=true"]).stderr
    assert "cylinder" in said
    assert "temperatur" in poise.refusal("gravity_wave", "output.waves.fields=[temperatur]")
