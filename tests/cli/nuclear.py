"""REACLIB files, and a reference integration of their reactions that shares nothing with Poise."""

import json
import math
import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

REACTANTS = [1, 1, 1, 2, 2, 2, 2, 3, 3, 4, 1]
#: erg/g for one MeV mol/g.
ENERGY = 1.602176634e-6 * 6.02214076e23


@dataclass
class Rate:
    reactants: list
    products: list
    q_value: float
    coefficients: list
    label: str = "testn"

    def text(self):
        chapter = {(1, 1): 1, (1, 2): 2, (1, 3): 3, (2, 1): 4, (2, 2): 5, (2, 3): 6, (3, 1): 8}[
            len(self.reactants), len(self.products)]
        names = "".join(f"{name:>5}" for name in self.reactants + self.products)
        numbers = [f"{a:13.6e}" for a in (self.coefficients + [0] * 7)[:7]]
        return (f"{chapter}\n     {names:30}        {self.label:6}   {self.q_value:12.5e}\n"
                f"{''.join(numbers[:4])}\n{''.join(numbers[4:])}\n")

    def at(self, temperature):
        t = temperature / 1e9
        powers = [1, 1 / t, t ** (-1 / 3), t ** (1 / 3), t, t ** (5 / 3), math.log(t)]
        return math.exp(sum(a * power for a, power in zip(self.coefficients, powers)))


def write_library(path, rates):
    path.write_text("".join(rate.text() for rate in rates))
    return path


def read_library(path):
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    rates = []
    for chapter, head, first, second in zip(*[iter(lines)] * 4):
        names, count = head[5:35].split(), REACTANTS[int(chapter) - 1]
        numbers = [float((first[:52] + second)[13 * k:13 * k + 13]) for k in range(7)]
        rates.append(Rate(names[:count], names[count:], float(head[52:64]), numbers, head[43:49]))
    return rates


def nucleons(name):
    return {"n": 1, "p": 1, "d": 2}.get(name) or int(re.sub("[a-z]", "", name))


def charge(name):
    symbols = "h he li be b c n o f ne na mg al si p s cl ar k ca sc ti v cr mn fe co ni".split()
    light = {"n": 0, "p": 1, "d": 1}
    return light[name] if name in light else symbols.index(re.sub("[0-9]", "", name)) + 1


def integrate(rates, nuclei, density, temperature, fractions, duration):
    """The final mass fractions, without screening."""
    from scipy.integrate import solve_ivp  # Slow to import, and most tests do without it.

    rates = [rate for rate in rates if set(rate.reactants + rate.products) <= set(nuclei)]
    taken, made = (np.array([[getattr(rate, side).count(name) for name in nuclei]
                             for rate in rates])
                   for side in ("reactants", "products"))
    constants = np.array([rate.at(temperature) * density ** (len(rate.reactants) - 1)
                          / math.prod(map(math.factorial, Counter(rate.reactants).values()))
                          for rate in rates])
    captures = np.array([rate.label[:4].strip() == "ec" for rate in rates])
    masses, charges = (np.array([of(name) for name in nuclei]) for of in (nucleons, charge))

    def slope(_, y):
        flows = constants * np.where(captures, density * charges @ y, 1) * np.prod(y**taken, axis=1)
        return flows @ (made - taken)

    def jacobian(_, y):
        return np.array([slope(0, y + 1e-100j * unit).imag * 1e100 for unit in np.eye(len(y))]).T

    start = np.array([fractions.get(name, 0) for name in nuclei]) / masses
    solution = solve_ivp(slope, (0, duration), start, "Radau", jac=jacobian, rtol=1e-9, atol=1e-24)
    assert solution.success, solution.message
    return dict(zip(nuclei, solution.y[:, -1] * masses))


def burn(poise, network, density, temperature, fractions, *flags, sets=()):
    listed = ",".join(f"{name}={value!r}" for name, value in fractions.items())
    return json.loads(poise("burn", network, "--rho", repr(density), "--T", repr(temperature),
                            "--X", listed, "--json", *flags, sets=sets).stdout)


def library_sets(path, nuclei, screening=False):
    return [f"file={path}", f"nuclei={json.dumps(list(nuclei))}", f"screening={screening}"]
