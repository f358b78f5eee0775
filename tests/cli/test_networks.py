"""Networks in one zone: rates, screening, energy, the integrator, and files of rates."""

import gzip
import math

import numpy as np
import pytest
from nuclear import (ENERGY, Rate, burn, integrate, library_sets, nucleons, read_library,
                     write_library)
from stellar_models import SHARED

LIBRARY = SHARED / "nuclear/stellar.reaclib"
needs_shared = pytest.mark.skipif(not SHARED.exists(), reason="the public data are not here")

#: Made-up rates: a slow source, a stiff equilibrium, a decay and an electron capture.
TOY = [Rate(["he4"] * 3, ["c12"], 7.275, [-17.4, -4.4, 0, 0, 0, 0, -3]),
       Rate(["he4", "c12"], ["o16"], 7.162, [10, 0, -8, 0.5, -0.25, 0.125, -0.5]),
       Rate(["he4", "c12"], ["o16"], 7.162, [-3, -1]),
       Rate(["o16"], ["he4", "c12"], -7.162, [8, -1], "testnv"),
       Rate(["p", "c12"], ["n13"], 1.943, [0, 0, -2]),
       Rate(["n13"], ["c13"], 2.22, [-1], "testw"),
       Rate(["be7"], ["li7"], 0.862, [-9], "  ecw")]
TOY_NUCLEI = ["p", "he4", "be7", "li7", "c12", "c13", "n13", "o16"]
TOY_FUEL = {"p": 0.01, "he4": 0.88, "be7": 0.01, "c12": 0.1}
CNO = ["c12", "c13", "n13", "n14", "n15", "o14", "o15"]
PP = ["p", "d", "he3", "he4", "li7", "be7", "b8"]
ALPHA = "he4 c12 o16 ne20 mg24 si28 s32 ar36 ca40 ti44 cr48 fe52 ni56".split()


@pytest.fixture
def toy(tmp_path):
    return write_library(tmp_path / "toy.reaclib", TOY)


def assert_fractions(found, expected, initial, floor=1e-18):
    """A fuel that is used up leaves its rounding behind, also in what it turns into."""
    for name, value in expected.items():
        rounding = floor + 1e-14 * initial.get(name, 0)
        assert found[name] == pytest.approx(value, rel=1e-4, abs=rounding), name
    assert min(found.values()) >= 0 and sum(found.values()) == pytest.approx(1, abs=1e-12)


@pytest.mark.long(but=lambda duration: duration == 1)
@pytest.mark.parametrize("duration", [1e-3, 1, 1e3])
def test_a_stiff_zone_against_a_reference(poise, toy, duration):
    found = burn(poise, "reaclib", 1e4, 5e8, TOY_FUEL, "--time", duration,
                 sets=library_sets(toy, TOY_NUCLEI))
    assert_fractions(found["mass_fractions"],
                     integrate(TOY, TOY_NUCLEI, 1e4, 5e8, TOY_FUEL, duration), TOY_FUEL, 1e-15)


def test_energy_is_the_q_value_less_the_neutrinos(poise, toy):
    sets = library_sets(toy, TOY_NUCLEI)
    decay = burn(poise, "reaclib", 1, 1e6, {"n13": 1}, "--time", 100, sets=sets)
    assert decay["energy_rate"] == pytest.approx(ENERGY * (2.22 - 0.707) / 13 / math.e, rel=1e-9)
    assert decay["neutrino_energy"] == pytest.approx(ENERGY * 0.707 / 13, rel=1e-9)
    fusion = burn(poise, "reaclib", 1e4, 2e8, {"he4": 1}, sets=[*sets, "boost=3"])
    assert fusion["energy_rate"] == pytest.approx(
        3 * ENERGY * 7.275 * TOY[0].at(2e8) * 1e8 / (6 * 4**3), rel=1e-9)


def test_a_wrong_or_unknown_q_value_does_not_spoil_the_masses(poise, tmp_path):
    others = [Rate(["o16"], ["he4", "c12"], -7.162, [-99]),
              Rate(["c12"], ["he4"] * 3, -7.275, [-99]),
              Rate(["c12", "c12"], ["he4", "he4", "o16"], -0.113, [-99])]
    for q_value, warned in (0, False), (3, True):
        odd = Rate(["he4", "o16"], ["he4", "he4", "c12"], q_value, [-99])
        sets = library_sets(write_library(tmp_path / "odd.reaclib", [*TOY[:3], *others, odd]),
                            ["he4", "c12", "o16"])
        found = burn(poise, "reaclib", 1, 1e8, {"he4": 0.5, "c12": 0.5}, sets=sets)
        assert found["energy_rate"] == pytest.approx(
            ENERGY * 7.162 * found["mass_fraction_rates"]["o16"] / 16, rel=1e-3)
        said = poise("verify", "network/reaclib", sets=sets, status=int(warned)).stderr
        assert warned == ("disagree" in said)


@pytest.mark.long
def test_screening_has_salpeter_s_limit_and_the_strong_fits(poise, tmp_path):
    fuel = dict.fromkeys(["p", "he4", "c12", "o16", "n14", "ca40"], 1 / 6)
    idle = [Rate(["p", "n14"], ["o15"], 7.3, [-900]), Rate(["he4", "ca40"], ["ti44"], 5.1, [-900])]
    path = write_library(tmp_path / "one.reaclib", [TOY[2], *idle])

    def factor(density, temperature):
        on, off = (burn(poise, "reaclib", density, temperature, fuel,
                        sets=library_sets(path, [*fuel, "o15", "ti44"], screening))["energy_rate"]
                   for screening in (True, False))
        return on / off

    charges = sum(z * (z + 1) / a / 6
                  for z, a in ((1, 1), (2, 4), (6, 12), (8, 16), (7, 14), (20, 40)))
    assert math.log(factor(1, 1e8)) == pytest.approx(1.88e8 * 12 * math.sqrt(charges / 1e24))
    assert 2370 < factor(1e9, 2e8) < 2920  # the range of four published fits
    factors = [factor(density, 2e8) for density in np.geomspace(1e3, 1e8, 16)]
    assert np.all(np.diff(factors) > 0)


@pytest.mark.long
def test_a_zone_that_heats_itself_keeps_its_energy(poise):
    sets = ["screening=false", "eos.ionized=true"]
    found = burn(poise, "helium", 1e4, 2e8, {"he4": 1}, "--time", 4e5, "--eos", "ideal_gas",
                 sets=sets)
    fractions = found["mass_fractions"]
    particles = 3 / 4 * fractions["he4"] + 7 / 12 * fractions["c12"] + 9 / 16 * fractions["o16"]
    assert 1.5 * 8.314462618e7 * (particles * found["temperature"] - 0.75 * 2e8) == pytest.approx(
        found["energy"], rel=1e-8)
    # The time that this takes, by quadrature of the rate along the way.
    burnt = np.linspace(0, 1 - fractions["he4"], 21)
    heat = burnt * ENERGY * 7.275 / 12
    temperatures = (0.75 * 2e8 + heat / (1.5 * 8.314462618e7)) / (0.75 - burnt / 6)
    paces = [-1 / burn(poise, "helium", 1e4, t, {"he4": 1 - x, "c12": x}, sets=sets[:1])[
        "mass_fraction_rates"]["he4"] for x, t in zip(burnt, temperatures)]
    simpson = np.r_[1, np.tile([4, 2], 10)[:-1], 1] * burnt[1] / 3
    assert found["temperature"] > 2.1e8 and simpson @ paces == pytest.approx(4e5, rel=2e-3)


def test_the_shipped_networks_against_textbook_formulas(poise):
    """Kippenhahn, Weigert and Weiss (2012), Stellar Structure and Evolution, chapter 18."""
    off = ["screening=false"]
    # The book's rate is that of 1988. NACRE's is within 20% of it from 1e8 to 6e8 K.
    assert burn(poise, "helium", 1e4, 1.5e8, {"he4": 1}, sets=off)["energy_rate"] == pytest.approx(
        5.09e11 * 1e8 / 1.5**3 * math.exp(-44.027 / 1.5), rel=0.2)
    t9 = 0.01
    first = burn(poise, "hydrogen", 100, 1e9 * t9, {"h1": 1}, sets=off)["energy_rate"]
    chain = 2.57e4 * 100 * (1 + 3.82 * t9) * t9 ** (-2 / 3) * math.exp(-3.381 / t9 ** (1 / 3))
    assert first * 13.10 / 6.671 == pytest.approx(chain, rel=0.06)
    t9 = 0.025
    cycle = 8.24e25 * (1 - 2 * t9) * 0.1 * 0.9 * 100 * t9 ** (-2 / 3) * math.exp(
        -15.231 / t9 ** (1 / 3))
    cycle *= 1.66 / 3.2  # The book has the S factor of N14 + p from before LUNA's measurement.
    slowest = burn(poise, "hydrogen", 100, 1e9 * t9, {"h1": 0.9, "n14": 0.1}, sets=off)
    assert slowest["energy_rate"] * 25.03 / 14.02 == pytest.approx(cycle, rel=0.15)


@pytest.mark.long
@pytest.mark.parametrize("change", [
    lambda text: text.replace("\n", "\r\n").encode(),
    lambda text: b"\xef\xbb\xbf" + text.encode(),
    lambda text: gzip.compress(text.encode()),
    lambda text: text.rstrip().encode(),
    lambda text: text.replace("e+", "D+").replace("e-", "D-").encode(),
    # The first format names each chapter once, and follows it with two blank lines.
    lambda text: text.replace("\n4\n", "\n4\n \n \n", 1).replace("-01\n4\n", "-01\n").encode(),
])
def test_a_file_may_be_saved_in_many_ways(poise, toy, change):
    expected = burn(poise, "reaclib", 1e4, 5e8, TOY_FUEL, sets=library_sets(toy, TOY_NUCLEI))
    toy.write_bytes(change(toy.read_text()))
    found = burn(poise, "reaclib", 1e4, 5e8, TOY_FUEL, sets=library_sets(toy, TOY_NUCLEI))
    assert found == expected


@pytest.mark.long
def test_a_file_that_is_cut_off_within_a_rate_is_refused(poise, toy):
    text = toy.read_text()
    for length in range(len(text) - len(TOY[-1].text()) + 1, len(text) - 1, 7):
        toy.write_text(text[:length])
        message = poise("burn", "reaclib", "--rho", 1, "--T", 1e8, "--X", "he4=1", status=2,
                        sets=library_sets(toy, ["he4", "c12"])).stderr
        assert "toy.reaclib: line 2" in message and "cut off" in message


def test_a_reaction_that_a_file_holds_twice_is_named(poise, toy):
    other = Rate(["p", "c12"], ["n13"], 1.943, [1, 0, -2], "ls09n")
    write_library(toy, [*TOY, TOY[0], other])
    said = poise("burn", "reaclib", "--rho", 1, "--T", 1e8, "--X", "he4=1",
                 sets=library_sets(toy, TOY_NUCLEI)).stderr
    assert "he4 + he4 + he4 -> c12 twice" in said and "p + c12 -> n13 twice" in said
    assert "o16" not in said


@pytest.mark.parametrize("method, cold, dense", [("wallace", 4.0495e33, 2431.9),
                                                 ("chugunov", 7.7856e33, 2761.2)])
def test_screening_against_that_of_pynucastro(poise, tmp_path, method, cold, dense):
    idle = [Rate(["p", "n14"], ["o15"], 7.3, [-900]), Rate(["he4", "ca40"], ["ti44"], 5.1, [-900])]
    path = write_library(tmp_path / "one", [Rate(["he4", "c12"], ["o16"], 7.162, [0]), *idle])
    nuclei = ["p", "he4", "c12", "o16", "n14", "ca40"]
    for density, temperature, shares, expected in [(1e5, 1e6, [0.7, 0.28, *[0.005] * 4], cold),
                                                   (1e9, 2e8, [1 / 6] * 6, dense)]:
        on, off = (burn(poise, "reaclib", density, temperature, dict(zip(nuclei, shares)),
                        sets=library_sets(path, [*nuclei, "o15", "ti44"], True) + [more])
                   ["energy_rate"] for more in (f"screening_method={method}", "screening=false"))
        assert math.log(on / off) == pytest.approx(math.log(expected), rel=1e-4)


def test_neutrinos_of_decays_to_excited_states(poise, tmp_path):
    """The means of MESA's table, in MeV."""
    for parent, daughter, q_value, energy in [("na24", "mg24", 5.516, 0.84),
                                              ("co56", "fe56", 4.567, 0.84),
                                              ("na22", "ne22", 2.843, 0.63)]:
        path = write_library(tmp_path / "one", [Rate([parent], [daughter], q_value, [0], "wc12w")])
        found = burn(poise, "reaclib", 1, 1e8, {parent: 1},
                     sets=library_sets(path, [parent, daughter]))
        assert found["neutrino_rate"] == pytest.approx(ENERGY * energy / nucleons(parent))


def test_nitrogen_burns_in_helium_as_in_jina_s_library_and_mesa_s_networks(poise):
    """Per N14, MESA counts 13.54 MeV."""
    found = burn(poise, "helium", 1, 1.2e8, {"he4": 1e-3, "n14": 1 - 1e-3},
                 sets=["screening=false"])
    pace = -found["mass_fraction_rates"]["n14"] / 14
    assert found["energy_rate"] / pace == pytest.approx(13.54 * ENERGY, rel=1e-3)
    if SHARED.exists():
        fits = [rate for rate in read_library(LIBRARY)
                if sorted(rate.reactants) == ["he4", "n14"] and rate.products == ["f18"]]
        assert pace == pytest.approx(sum(rate.at(1.2e8) for rate in fits) * 1e-3 / 4 * 0.999 / 14,
                                     rel=0.01)


def test_steps_do_not_stall_on_a_fuel_that_is_used_up_or_on_the_screening(poise, tmp_path):
    """Carbon is gone in a microsecond, and the rest takes a second."""
    rates = [Rate(["p", "c12"], ["n13"], 1.943, [3]), Rate(["p", "n13"], ["o14"], 4.628, [-3]),
             Rate(["o14"], ["n14"], 5.144, [2], "testw"), Rate(["p", "n14"], ["o15"], 7.297, [0]),
             Rate(["o15"], ["n15"], 2.754, [3], "testw"),
             Rate(["p", "n15"], ["he4", "c12"], 4.966, [1])]
    sets = library_sets(write_library(tmp_path / "cycle", rates),
                        ["p", "he4", "c12", "n13", "n14", "n15", "o14", "o15"], True)
    loose, tight = (burn(poise, "reaclib", 1e6, 1e8, {"p": 0.7, "c12": 0.3}, "--time", 1,
                         "--tolerance", tolerance, sets=sets) for tolerance in (1e-6, 1e-9))
    assert tight["mass_fractions"]["p"] < 0.3
    assert math.log(1e3) / math.log(tight["steps"] / loose["steps"]) > 3  # the order
    assert loose["energy"] == pytest.approx(tight["energy"], rel=1e-6)


def test_missing_links_are_named(poise, toy):
    def said(nuclei, status=0):
        return poise("burn", "reaclib", "--rho", 1, "--T", 1e8, "--X", "he4=1", status=status,
                     sets=library_sets(toy, nuclei)).stderr

    assert said(TOY_NUCLEI) == said(["he4", "c12"]) == ""
    assert "nothing links he4 to o16 without c12" in said(["he4", "o16"], status=2)
    assert "n13 cannot decay without c13" in said(["p", "he4", "c12", "n13"])
    assert "be7 takes part in no reaction, which would need li7" in said(["he4", "c12", "be7"])
    assert "no reaction of fe56" in said(["he4", "c12", "fe56"], status=2)
    assert '"xx9" is no nucleus' in said(["he4", "xx9"], status=2)
    assert "twice" in said(["he4", "c12", "p", "H1"], status=2)


@pytest.mark.long(but=lambda flags: "--X" not in flags)
@pytest.mark.parametrize("flags, words", [
    ({"--X": "he4=0.9"}, "sum to 0.9"), ({"--X": "he4=0.9,c14=0.1"}, '"c14"'),
    ({"--X": "he4=1.1,c12=-0.1"}, "from 0 to 1"), ({"--X": "he4"}, "he4=0.9,c12=0.1"),
    ({"--X": "he4=0.5,he4=0.5"}, "twice"), ({"--T": "1e11"}, "temperature"),
    ({"--T": "300"}, "temperature"), ({"--rho": "-1"}, "--rho"), ({"--time": "-1"}, "--time"),
    ({"--set": "screning=false"}, '"screening"')])
def test_bad_input(poise, flags, words):
    given = {"--rho": "1e4", "--T": "2e8", "--X": "he4=1", **flags}
    result = poise("burn", "helium", *(f"{flag}={value}" for flag, value in given.items()),
                   status=2)
    assert words in result.stderr and result.stdout == ""


@needs_shared
def test_rates_against_those_of_pynucastro(poise):
    fuel = {"p": 0.7, "he4": 0.28, **dict.fromkeys(CNO, 0.02 / 7)}
    for nuclei, name, mass, expected in [
            (["p", "c12", "n13"], "c12", 12, 4.3825344233e-5),
            (["p", "c13", "n14"], "c13", 13, 1.2943869407e-4),
            (["p", "n14", "o15"], "n14", 14, 9.8137074572e-7),
            (["p", "he4", "n15", "c12"], "n15", 15, 8.7518552258e-2),
            (["he4", "n13", "c13"], "n13", 13, 2.5475016633e-7)]:
        part = {one: fuel[one] for one in nuclei if one != "he4"}
        found = burn(poise, "reaclib", 1e4, 1e8, {**part, "fe52": 1 - sum(part.values())},
                     sets=library_sets(LIBRARY, [*nuclei, "fe52"]))
        assert -found["mass_fraction_rates"][name] / mass == pytest.approx(expected, rel=1e-9)
    helium = burn(poise, "reaclib", 1, 1e8, {"he4": 1}, sets=library_sets(LIBRARY, ["he4", "c12"]))
    assert helium["mass_fraction_rates"]["c12"] / 12 * 6 * 4**3 == pytest.approx(
        2.0403192412842946e-24, rel=1e-9)


@pytest.mark.long
@needs_shared
@pytest.mark.parametrize("nuclei, density, temperature, fuel, duration", [
    ([*PP, *CNO, "o16"], 150, 1.5e7, {"p": 0.7, "he4": 0.28, "c12": 0.01, "o16": 0.01}, 1e17),
    (ALPHA, 1e4, 2e8, {"he4": 1}, 1e9),
    ([*ALPHA, "p", "na23", "al27", "p31", "cl35", "k39"], 1e6, 2.2e9,
     {"o16": 0.7, "ne20": 0.1, "mg24": 0.2}, 1e5)])
def test_hydrogen_helium_and_oxygen_burn_as_in_a_reference(poise, nuclei, density, temperature,
                                                           fuel, duration):
    found = burn(poise, "reaclib", density, temperature, fuel, "--time", duration,
                 sets=library_sets(LIBRARY, nuclei))["mass_fractions"]
    assert_fractions(found, integrate(read_library(LIBRARY), nuclei, density, temperature, fuel,
                                      duration), fuel)
    assert found[next(iter(fuel))] < 0.8 * next(iter(fuel.values()))


@pytest.mark.long
@needs_shared
def test_the_whole_library_obeys_the_laws_and_heats_helium_as_aprox13_does(poise):
    nuclei = sorted({name for rate in read_library(LIBRARY) for name in rate.reactants})
    poise("verify", "network/reaclib", sets=library_sets(LIBRARY, nuclei, True))
    found = burn(poise, "reaclib", 1e6, 1e9, {"he4": 1}, "--time", 0.01, "--eos", "helmholtz",
                 sets=library_sets(LIBRARY, ALPHA, True))
    # Those rates are older, and this is a runaway.
    assert found["temperature"] == pytest.approx(1.5164e9, rel=0.15)
    assert found["mass_fractions"]["c12"] == pytest.approx(0.1064, rel=0.2)


def mesa_rows(name, column, least):
    """Five, from where the column is largest to where it has fallen to `least` of that."""
    rows = np.genfromtxt(SHARED / name, skip_header=5, names=True)[::-1]
    rows = rows[rows[column] >= least * rows[column].max()]
    return rows[np.linspace(0, len(rows) - 1, 5).astype(int)]


def hydrogen_rate(poise, network, row, fuels, nuclei, settling):
    """Once the nuclei that MESA does not list have built up."""
    sets = library_sets(LIBRARY, nuclei, True) if network == "reaclib" else ["nitrogen_rate=nacre"]
    fractions = {fuel: row[fuel] for fuel in fuels}
    if "c12" in fuels and network == "reaclib":
        fractions["c13"] = 0.3 * fractions["c12"]
    if "o16" in nuclei:  # It hardly burns, and stands in for what is left out.
        fractions["o16"] = 1 - row["he4"] - sum(fractions.values())
    fractions["he4"] = 1 - sum(fractions.values())
    zone = poise, network, 10 ** row["logRho"], 10 ** row["logT"]
    return burn(*zone, burn(*zone, fractions, "--time", settling, sets=sets)["mass_fractions"],
                sets=sets)["energy_rate"]


@pytest.mark.long
@needs_shared
@pytest.mark.parametrize("network", ["hydrogen", "reaclib"])
def test_the_pp_chains_against_mesa(poise, network):
    for row in mesa_rows("mesa/1msun.data", "pp", 0.1):
        assert hydrogen_rate(poise, network, row, ["h1", "he3"], PP, 1e10) == pytest.approx(
            row["pp"], rel=0.05)


@pytest.mark.long
@needs_shared
@pytest.mark.parametrize("name", ["mesa/1msun.data", "stars/sun.data"])
@pytest.mark.parametrize("network", ["hydrogen", "reaclib"])
def test_the_cno_cycle_against_mesa(poise, network, name):
    for row in mesa_rows(name, "cno", 0.1):
        both, chains = (hydrogen_rate(poise, network, row, ["h1", "he3", *more],
                                      [*PP, *CNO, "o16", "o17", "f17"], 1e12)
                        for more in (["c12", "n14"], []))
        assert both - chains == pytest.approx(row["cno"], rel=0.3)


@pytest.mark.long(but=lambda sets: not sets)
@needs_shared
@pytest.mark.parametrize("sets", [[], library_sets(LIBRARY, ["he4", "c12", "o16"], True)])
def test_the_triple_alpha_process_against_mesa(poise, sets):
    for row in mesa_rows("stars/helium_flash.data", "tri_alfa", 1e-3):
        found = burn(poise, "reaclib" if sets else "helium", 10 ** row["logRho"], 10 ** row["logT"],
                     {"he4": row["he4"], "o16": 1 - row["he4"]}, sets=sets)
        assert found["energy_rate"] == pytest.approx(row["tri_alfa"], rel=0.3)
