"""`eos/saha`, against Saha's equation, the laws of thermodynamics, `helmholtz` and Model S."""

import csv
import io
import itertools

import numpy as np
import pytest
from envelope_star import HELIUM, HYDROGEN, adiabatic_gradient, saha_gas
from stellar_models import SHARED


def mixture(hydrogen, helium):
    metals = 1 - hydrogen - helium
    ions = hydrogen + helium / 4 + metals / 16
    return 1 / ions, (hydrogen + (1 - hydrogen) / 2) / ions


def evaluate(poise, name, names, rows, *sets):
    path = poise.folder / "states.csv"
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in [names.split(), *rows]))
    table = list(csv.DictReader(io.StringIO(poise("eos", name, "--input", path, sets=sets).stdout)))
    return {name: np.array([float(row[name]) for row in table]) for name in table[0]}


def test_thin_gas_obeys_the_plain_equation(poise):
    states = [(1e3 * (t / 5e3) ** 3, t) for t in np.geomspace(4e3, 6e4, 40)]
    found = evaluate(poise, "saha", "p T abar zbar",
                     [(*state, *mixture(HYDROGEN, HELIUM)) for state in states])
    assert found["rho"] == pytest.approx([saha_gas(*state)[0] for state in states], rel=1e-2)
    assert found["nabla_ad"] == pytest.approx([adiabatic_gradient(*s) for s in states], rel=3e-2)
    assert found["nabla_ad"].min() < 0.12


@pytest.mark.long(but=lambda fractions: fractions == (0.7, 0.28))
@pytest.mark.parametrize("coulomb", ["false", "true"])
@pytest.mark.parametrize("fractions", [(0.7, 0.28), (1, 0), (0, 0.98), (0, 0.3)])
def test_the_first_law_holds_through_every_stage_of_ionization(poise, fractions, coulomb):
    """Along a star's track and on both sides of it, up to where the ionization is by pressure."""
    rho, t = np.array([(factor * 0.2 * (t / 2e6) ** 2.5, t) for factor, t in
                       itertools.product([1e-2, 1, 10], np.geomspace(4e3, 2e7, 60))]).T
    step = 1e-5
    here, dense, thin, warm, cool = (
        evaluate(poise, "saha", "rho T abar zbar",
                 [(a * x, b * y, *mixture(*fractions)) for x, y in zip(rho, t)],
                 f"coulomb={coulomb}")
        for a, b in [(1, 1), (1 + step, 1), (1 - step, 1), (1, 1 + step), (1, 1 - step)])

    def by_density(name):
        return (dense[name] - thin[name]) / (2 * step)

    def by_temperature(name):
        return (warm[name] - cool[name]) / (2 * step)

    heat = here["cv"] * t
    assert by_temperature("e") == pytest.approx(heat, rel=1e-4)
    assert t * by_temperature("s") == pytest.approx(heat, rel=1e-4)
    assert -rho * t * by_density("s") == pytest.approx(by_temperature("p"), rel=1e-4)
    assert by_density("e") - t * by_density("s") == pytest.approx(here["p"] / rho, rel=1e-4)
    assert by_density("p") + by_temperature("p") ** 2 / (rho * heat) == pytest.approx(
        here["gamma1"] * here["p"], rel=1e-4)


@pytest.mark.parametrize("coulomb", ["false", "true"])
def test_hot_or_dense_matter_is_that_of_helmholtz(poise, coulomb):
    states = [(rho, t, *mixture(0.7, 0.28)) for rho, t in
              [(150, 1.5e7), (1e3, 3e6), (1e6, 1e8), (1e-3, 1e8), (1e8, 3e9)]]
    partly, fully = (evaluate(poise, name, "rho T abar zbar", states, f"coulomb={coulomb}")
                     for name in ("saha", "helmholtz"))
    for name in "p", "gamma1", "nabla_ad", "cv":
        assert partly[name] == pytest.approx(fully[name], rel=2e-3)


def test_it_obeys_the_laws_of_its_kind(poise):
    poise("verify", "eos/saha")


def test_model_s(poise):
    path = SHARED / "stars/model_s.fgong"
    if not path.exists():
        pytest.skip("Model S is not here")
    lines = path.read_text().splitlines()
    rows, constants, width = map(int, lines[4].split()[:3])
    numbers = [float(line[at:at + 16]) for line in lines[5:] for at in range(0, len(line) - 8, 16)]
    model = np.array(numbers[constants:]).reshape(rows, width)
    model = model[model[:, 2] > 6000]
    found = evaluate(poise, "saha", "rho T abar zbar",
                     [(row[4], row[2], *mixture(row[5], 1 - row[5] - row[16])) for row in model],
                     "coulomb=true")
    assert found["p"] == pytest.approx(model[:, 3], rel=0.03)
    assert found["gamma1"] == pytest.approx(model[:, 9], rel=0.03)
    assert found["nabla_ad"] == pytest.approx(model[:, 10], rel=0.06)
