"""`poise stability` with a magnetic field."""

import json

import numpy as np
import pytest
from magnetic import GAUSS, ball, box, growth_rate
from poise import Run
from stellar_models import EXAMPLES


def stability(poise, case, *sets, flags=(), **options):
    return json.loads(poise("stability", poise.case_file(case), "--json", *flags, sets=sets,
                            **options).stdout)


def layer(rayleigh, q, wavenumber, cells=(48, 32)):
    """The sets of a Boussinesq layer in a vertical field, whose diffusivity is twice the heat's."""
    theta, m = 1e-3, 1
    middle = 1 + theta / 2
    excess = theta - (m + 1) * theta / 2.5
    viscosity = np.sqrt((m + 1) * theta * excess / middle / rayleigh)
    field = GAUSS * np.sqrt(q * middle * 2 * viscosity**2)
    physics = [{"type": "magnetic_field", "uniform": [0, field, 0], "diffusivity": 2 * viscosity}]
    return [f"problem.rayleigh={rayleigh}", f"problem.theta={theta}", "walls.y.magnetic=normal",
            f"problem.aspect={2 * np.pi / wavenumber}", f"physics={json.dumps(physics)}",
            f"grid.cells={list(cells)}"]


def layer_growth(poise, *sets):
    return stability(poise, EXAMPLES / "rayleigh_benard.json", *sets,
                     flags=["--max-wavenumber", 1])["spectrum"][1]["growth_rate"]


@pytest.mark.long(but=lambda q: q == 100)
@pytest.mark.parametrize("q, critical, wavenumber", [
    (10, 923.070, 2.5898), (100, 2653.71, 3.7015), (1000, 15207.0, 5.6842)])
def test_a_vertical_field_delays_convection(poise, q, critical, wavenumber):
    """Chandrasekhar (1961), chapter 4."""
    below, above = (layer_growth(poise, *layer(share * critical, q, wavenumber, (64, 48)))
                    for share in (0.99, 1.01))
    assert below < 0 < above


def test_a_run_grows_at_the_rate_of_the_analysis(poise):
    sets = layer(4000, 100, 3.7015, (24, 16))
    rate = layer_growth(poise, *sets)
    history = Run(poise.run(EXAMPLES / "rayleigh_benard.json", *sets, "problem.amplitude=1e-8",
                            f"time.end={8 / rate}").folder).history
    assert growth_rate(history | {"magnetic_energy": history["kinetic_energy"]}, 0.7) == (
        pytest.approx(rate, rel=0.01))


def uniform_gas(grid, field, **keys):
    return {"problem": {"type": "magnetised", "kind": "stirred"}, "grid": grid, "time": {"end": 1},
            "physics": [{"type": "magnetic_field", **field}], **keys}


@pytest.mark.parametrize("case, separable", [
    (uniform_gas(field={"uniform": [0.03, 0.01, 0.02]}, **box([4, 6, 8])), True),
    (uniform_gas(ball([6, 6, 8]), {"uniform": [0, 0, 0.03]}), False),
    (uniform_gas(ball([8, 10]), {"uniform": [0, 0, 0.03]}), False),
    (uniform_gas(ball([6, 12], type="polar"), {"uniform": [0.03, 0, 0]}), False)])
def test_no_wave_grows_in_a_uniform_field(poise, case, separable):
    found = stability(poise, case, "wellbalance=energy_stable",
                      env=poise.build("plugins/magnetised.cpp"))
    assert not found["unstable"] and (found["wavenumber"] is not None) == separable


def test_a_grid_that_is_too_large_is_refused(poise):
    case = uniform_gas(ball([24, 24, 8]), {"seed": 1})
    error = poise("stability", poise.case_file(case), status=2,
                  env=poise.build("plugins/magnetised.cpp")).stderr
    assert "magnetic_field" in error and "Use fewer cells" in error
