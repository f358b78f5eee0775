"""A gravity mode, rung in the stable zone of a star, against a 1D eigenvalue solver."""

import numpy as np
import pytest
from gravity_modes import gravity_mode, polytrope
from stellar_models import EXAMPLES, read_columns

ZONE = ("problem.r_min=1.8e10", "problem.r_max=2.7e10", "problem.heating_boost=0",
        "problem.noise=0", 'eos={"type": "ideal_gas", "ionized": true}')
WAVES = 8  # round the circle
ORDER = 2  # a whole wavelength between the walls


@pytest.mark.long(but=lambda order: order == 1)
@pytest.mark.parametrize("degree, order, frequency", [
    (1, 1, 1.6888), (1, 3, 0.8946), (2, 2, 1.7143), (2, 5, 0.9727)])
def test_the_solver_finds_the_modes_of_a_polytrope(degree, order, frequency):
    found = gravity_mode(*polytrope(3, 300), np.sqrt(degree * (degree + 1)), order, 2)[0]
    assert found == pytest.approx(frequency, rel=2e-3)


def ring(poise, env, frequency, cells):
    """The mode's angular frequency, and the share of its amplitude that it loses in a period."""
    period, steps = 2 * np.pi / frequency, 8 * cells
    kick = f'{{"type": "kick", "file": "mode.csv", "m": {WAVES}, "duration": {period / 4}}}'
    # On every grid, this is the corner between four cells that lie round a crest.
    radius, angle, offset = 2.025e10, np.pi / WAVES, np.array([-1, 1]) / (4 * cells)
    probes = [[r * np.cos(a), r * np.sin(a)]
              for r in radius + 9e9 * offset for a in angle * (1 + offset)]
    run = poise.run(EXAMPLES / "star.json", *ZONE, f"grid.cells=[{cells},{cells}]",
                    f"grid.phi_max={2 * np.pi / WAVES}", f"sources=[{kick}]",
                    f"time.step.dt={period / steps}", f"time.end={3.25 * period}",
                    "solver.tolerance=1e-6", f"output.probes={probes}", env=env)
    columns = read_columns(run.folder / "probes.csv")
    speed = sum(np.array(columns[f"probe{n}_velocity_vertical"]) for n in range(4))[steps // 4:]
    # A damped oscillation obeys a recurrence of two terms, whose roots are its factor in a lag.
    lag = steps // 4
    earlier = np.column_stack([speed[lag:-lag], speed[:-2 * lag]])
    first, second = np.linalg.lstsq(earlier, speed[2 * lag:], rcond=None)[0]
    factor = np.roots([1, -first, -second])[0]
    return abs(np.angle(factor)) * 4 / period, 1 - abs(factor)**4


@pytest.mark.long
def test_a_mode_keeps_its_frequency_and_its_amplitude(poise):
    background = poise.run(EXAMPLES / "star.json", *ZONE, "grid.cells=[400,4]", "time.end=0")
    table = {name: np.array(values)
             for name, values in read_columns(background.folder / "star_model.csv").items()}
    radius, density, pressure = table["radius"], table["density"], table["pressure"]
    frequency, radial, azimuthal = gravity_mode(
        radius, density, np.sqrt(5 / 3 * pressure / density),
        -np.gradient(pressure, radius, edge_order=2) / density, table["buoyancy_frequency_squared"],
        WAVES, ORDER, 1)
    scale = 1e-3 / abs(radial).max()
    np.savetxt(poise.folder / "mode.csv", np.c_[radius, scale * radial, scale * azimuthal],
               header="radius radial azimuthal", comments="")

    env = poise.build("plugins/kick.cpp")
    (coarse, loss), (fine, _) = (ring(poise, env, frequency, cells) for cells in (24, 48))
    assert coarse == pytest.approx(frequency, rel=0.01)
    assert np.log2(abs((coarse - frequency) / (fine - frequency))) > 1.7
    assert 0 < loss < 0.02
