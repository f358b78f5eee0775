"""`poise eos`, and the equations of state against exact values."""

import csv
import math
from pathlib import Path

import pytest
from printed import numbers

DATA = Path(__file__).parent / "data"
GAS_CONSTANT = 8.31446261815324e7
RADIATION = 7.565733250280007e-15
HELIUM = ["--abar", 4, "--zbar", 2]


def rows(text):
    lines = [line for line in text.splitlines() if not line.startswith("#")]
    return [{name: float(cell) for name, cell in row.items()} for row in csv.DictReader(lines)]


def evaluate(poise, text, *options, status=0):
    path = poise.folder / "states.csv"
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return poise("eos", "helmholtz", "--input", path, *options, status=status)


@pytest.mark.parametrize("name, coulomb", [("states", "false"), ("states_coulomb", "true")])
def test_helmholtz_matches_the_exact_equation_of_state(poise, name, coulomb):
    text = (DATA / f"helmholtz_{name}.csv").read_text()
    found = rows(evaluate(poise, text, "--set", f"coulomb={coulomb}").stdout)
    assert len(found) == len(rows(text)) >= 15
    for state, exact in zip(found, rows(text)):
        pair_onset = 1.3e8 < exact["T"] < 2e9 and exact["eta"] < -2
        tolerances = dict.fromkeys(["p", "e", "s"], 1e-7)
        tolerances |= dict.fromkeys(["cs", "gamma1", "cv", "nabla_ad"], 1e-5)
        tolerances["cp"] = 3e-3 if pair_onset else 2e-5
        for column, tolerance in tolerances.items():
            assert state[column] == pytest.approx(exact[column], rel=tolerance), (column, exact)


@pytest.mark.parametrize("pair", [("rho", "e"), ("rho", "p"), ("p", "T")])
def test_each_pair_finds_the_state_again(poise, pair):
    states = rows(evaluate(poise, "rho,T,abar,zbar\n150,1.5e7,1.3,1.1\n2e9,6e8,14,7\n").stdout)
    names = [*pair, "abar", "zbar"]
    lines = [names] + [[repr(state[name]) for name in names] for state in states]
    found = rows(evaluate(poise, "\n".join(map(",".join, lines))).stdout)
    assert found == [pytest.approx(state, rel=1e-10) for state in states]


def test_ideal_gas_and_radiation_have_their_closed_forms(poise):
    [gas] = rows(poise("eos", "ideal_gas", "--set", "gamma=1.4", "--set", "mu=29",
                       "--rho", 1.2e-3, "--T", 290, *HELIUM).stdout)
    assert gas["p"] == pytest.approx(GAS_CONSTANT * 1.2e-3 * 290 / 29, rel=1e-14)
    assert (gas["gamma1"], gas["cp"] / gas["cv"]) == pytest.approx((1.4, 1.4), rel=1e-14)

    [star] = rows(poise("eos", "gas_radiation", "--rho", 2, "--T", 5e7, *HELIUM).stdout)
    gas_pressure = 3 / 4 * GAS_CONSTANT * 2 * 5e7
    assert star["p"] == pytest.approx(gas_pressure + RADIATION * 5e7**4 / 3, rel=1e-14)
    beta = gas_pressure / star["p"]
    assert star["gamma1"] == pytest.approx((32 - 24 * beta - 3 * beta**2) / (24 - 21 * beta))
    assert star["nabla_ad"] == pytest.approx((8 - 6 * beta) / (32 - 24 * beta - 3 * beta**2))


def test_a_spreadsheets_file_gives_the_same_states(poise):
    plain = evaluate(poise, "rho,T,abar,zbar\n150.5,1.5e7,1.3,1.1\n2,3e6,4,2\n").stdout
    sheet = "name;Zbar;Abar;p;t;T;RHO\r\nsun;1,1;1,3;n/a;0;1,5E+07;150,5\r\nb;2;4;7;1;3e6;2\r\n"
    assert evaluate(poise, sheet.encode("utf-16")).stdout == plain


@pytest.mark.long(but=lambda words: words[0].startswith(("row", "no ", "line")))
@pytest.mark.parametrize("text, words", [
    ("rho,T,abar,zbar\n1,1e7,4,2\n5,500,4,2\n", ["row 2", "density 5", "500 K", "1000 to 1e+13"]),
    ("rho,T,abar,zbar\n1e16,1e7,4,2\n", ["1e+16", "2e-12 to 2e+15"]),
    ("rho,e,abar,zbar\n1e9,1e10,4,2\n", ["no temperature", "1e+09", "1e+10", "runs from"]),
    ("p,T,abar,zbar\n1e10,1e9,4,2\n", ["no density", "1e+09 K", "runs from"]),
    ("rho,p,abar,zbar\n1,-3,4,2\n", ["no temperature", "-3"]),
    ("rho,T,abar,zbar\n1,1e7,2,4\n", ["zbar 4 exceeds abar 2"]),
    ("rho,T,abar,zbar\n1,1e7,0,0\n", ["abar must be positive"]),
    ("rho,T,abar,zbar\n1,hot,4,2\n", ["line 2", "hot"]),
    ("rho,s,abar,zbar\n1,1e7,4,2\n", ["rho,T or rho,e"]),
])
def test_a_state_that_does_not_exist_is_refused(poise, text, words):
    refused = evaluate(poise, text, status=2)
    assert refused.stdout == ""
    for word in ["states.csv", *words]:
        assert word in refused.stderr


def test_coulomb_terms_that_overwhelm_the_pressure_are_refused(poise):
    refused = evaluate(poise, "rho,T,abar,zbar\n1,1e4,56,26\n", "--set", "coulomb=true", status=2)
    assert "coulomb" in refused.stderr and refused.stdout == ""
    spacing = (3 * 56 / (4 * math.pi * 6.02214076e23)) ** (1 / 3)
    coupling = (26 * 4.80320471e-10) ** 2 / (spacing * 1.380649e-16 * 1e4)
    assert numbers("density {} .* temperature {} K .*coupling {}", refused.stderr) == pytest.approx(
        [1, 1e4, coupling], rel=1e-4)


def test_flags_must_give_exactly_one_state(poise):
    for flags in ["--rho", 1], ["--rho", 1, "--T", 1e7, "--p", 1e15]:
        refused = poise("eos", "helmholtz", *flags, *HELIUM, status=2)
        assert "--rho --T" in refused.stderr and refused.stdout == ""
