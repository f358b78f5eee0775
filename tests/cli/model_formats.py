"""A star, given as columns like the example's, in the formats of other codes."""

import io
import math

from stellar_models import NEW_SUN, centred

G = 6.6743e-8
RADIATION = 7.5657e-15


def rows_of(star):
    """Each row as a dict, with what an ideal gas with radiation adds to the columns."""
    rows = [dict(zip(star, values)) for values in zip(*star.values())]
    for index, row in enumerate(rows):
        r, rho, p, t = (row[name] for name in ("radius", "density", "pressure", "temperature"))
        beta = 1 - RADIATION * t**4 / (3 * p)
        gravity = G * row["mass"] / r**2
        low, high = rows[max(index - 1, 0)], rows[min(index + 1, len(rows) - 1)]
        nabla_mu = (math.log((3 + 5 * low["hydrogen"]) / (3 + 5 * high["hydrogen"]))
                    / math.log(high["pressure"] / low["pressure"]))
        row["delta"] = (4 - 3 * beta) / beta
        row["gamma1"] = beta / (1 - (4 - 3 * beta) * row["grada"])
        row["chi_rho"], row["chi_t"] = beta, 4 - 3 * beta
        stable = row["gradr"] < row["grada"]
        row["n2"] = gravity**2 * rho / p * stable * (
            row["delta"] * (row["grada"] - row["gradT"]) + nabla_mu)
        row["discriminant"] = row["n2"] * r / gravity
        row["opacity"] = (row["gradr"] * 16 * math.pi * RADIATION * 2.99792458e10 * G * row["mass"]
                          * t**4 / (3 * row["luminosity"] * p))
    return rows


def gyre(star, version):
    rows = rows_of(star)
    total = rows[-1]["mass"] * 1.5
    first = [len(rows), total, rows[-1]["radius"], rows[-1]["luminosity"]]
    first += [version] * (version > 1)
    lines = [" ".join(map(str, first))]
    for index, row in enumerate(rows):
        mass = row["mass"] / (total - row["mass"]) if version < 100 else row["mass"]
        middle = ([row["chi_rho"], row["gamma1"], row["chi_t"], row["chi_rho"]] if version == 1
                  else [row["gamma1"], row["grada"], row["delta"]])
        values = [row["radius"], mass, row["luminosity"], row["pressure"], row["temperature"],
                  row["density"], row["gradT"], row["n2"], *middle, row["opacity"]]
        values += [0] * (18 + (version == 120) - len(values))
        lines.append(f"{index + 1:6}" + "".join(f"{value:26.16E}" for value in values))
    return "\n".join(lines) + "\n"


def fgong(star, width=16, isotopes=None, old=False):
    """From the surface inward. At the usual width, a negative number touches the one before.

    `isotopes` are mass fractions, by the variable's number. An old file has no version, and the
    depth in place of the metals.
    """
    rows = rows_of(star)[::-1]
    total = rows[0]["mass"]

    def stream(values):
        cells = [f"{value:{width}.{width - 7}E}" for value in values]
        return "".join("".join(cells[at:at + 5]) + "\n" for at in range(0, len(cells), 5))

    text = f"FGONG file\nof a test\n\n\n{len(rows):10}{15:10}{25:10}{'' if old else 300:10}\n"
    text += stream([total, rows[0]["radius"], rows[0]["luminosity"], 0.02] + [0] * 11)
    for row in rows:
        text += stream([row["radius"], math.log(row["mass"] / total), row["temperature"],
                        row["pressure"], row["density"], row["hydrogen"], row["luminosity"],
                        row["opacity"], 0, row["gamma1"], row["grada"], row["delta"], 0, 0,
                        row["discriminant"], 0,
                        rows[0]["radius"] - row["radius"] if old
                        else 1 - row["hydrogen"] - row["helium"]]
                       + [(isotopes or {}).get(number, 0) for number in range(18, 26)])
    return text


def kepler(star):
    columns = {"cell outer total mass": star["mass"], "cell outer radius": star["radius"],
               **{f"cell {name}": centred(star, name)
                  for name in ("density", "temperature", "pressure")},
               "cell outer luminosity": star["luminosity"],
               "H1": centred(star, "hydrogen"), "He4": centred(star, "helium")}
    lines = ["# VERSION 10104", "  grid" + "".join(f"{name:>25}" for name in columns)
             + "       stability   NETWORK"]
    for index, row in enumerate(zip(*columns.values())):
        kind = "convective" if star["gradr"][index] > star["grada"][index] else "radiative"
        lines.append(f"{index + 1:5}:" + "".join(f"{value:25.16E}" for value in row)
                     + f"{kind:>16}    APPROX")
    return "\n".join(lines) + "\n"


def kepler_commented(star):
    """As KEPLER's Python package writes it, with a column that some cells lack."""
    columns = {("cell outer total mass", "g"): star["mass"],
               ("cell outer radius", "cm"): star["radius"],
               **{(f"cell {name}", unit): centred(star, name) for name, unit in
                  [("density", "g/cm**3"), ("temperature", "K"), ("pressure", "dyn/cm**2")]},
               ("cell outer luminosity", "erg/s"): star["luminosity"],
               ("H1", "mass fraction"): centred(star, "hydrogen"),
               ("He4", "mass fraction"): centred(star, "helium"),
               ("Fe56", "mass fraction"): ["-"] * len(star["mass"])}
    lines = ["# VERSION  10204", "#",
             *(start + "".join(f"{title[k]:>25}" for title in columns)
               for k, start in enumerate(["# grid", "# unit"]))]
    for index, row in enumerate(zip(*columns.values())):
        lines.append(f"{index + 1:6}" + "".join(f"{value:>25}" for value in row))
    return "\n".join(lines) + "\n"


def gsm(star):
    import h5py  # The fuzzer's seeds are written without it.

    rows = rows_of(star)
    content = io.BytesIO()
    with h5py.File(content, "w") as file:
        file.attrs.update(n=len(rows), M_star=rows[-1]["mass"], R_star=rows[-1]["radius"],
                          L_star=rows[-1]["luminosity"], version=110)
        for dataset, name in {"r": "radius", "M_r": "mass", "L_r": "luminosity", "P": "pressure",
                              "T": "temperature", "rho": "density", "N2": "n2", "nabla": "gradT",
                              "nabla_ad": "grada", "kap": "opacity", "Gamma_1": "gamma1"}.items():
            file[dataset] = [row[name] for row in rows]
    return content.getvalue()


def amrex(star):
    """It has neither masses nor a luminosity."""
    columns = {name: star[name] for name in ("density", "temperature", "pressure")}
    columns |= {"hydrogen-1": star["hydrogen"], "helium-4": star["helium"],
                "oxygen-16": [1 - x - y for x, y in zip(star["hydrogen"], star["helium"])]}
    lines = [f"# npts = {len(star['radius'])}", f"# num of variables = {len(columns)}",
             *(f"# {name}" for name in columns),
             *(" ".join(map(str, row)) for row in zip(star["radius"], *columns.values()))]
    return "\n".join(lines) + "\n"


def default_columns(star):
    """What MESA writes unless it is told otherwise: no luminosity, and no gradients."""
    columns = {"mass": [mass / NEW_SUN["msun"] for mass in star["mass"]],
               "logR": [math.log10(radius / NEW_SUN["rsun"]) for radius in star["radius"]],
               **{log: [math.log10(value) for value in centred(star, name)] for log, name in
                  [("logT", "temperature"), ("logRho", "density"), ("logP", "pressure")]},
               "x_mass_fraction_H": centred(star, "hydrogen"),
               "y_mass_fraction_He": centred(star, "helium"),
               "pp": [0] * len(star["mass"])}
    power, mass = [0, *star["luminosity"]], [0, *star["mass"]]
    columns["cno"] = [(power[k + 1] - power[k]) / (mass[k + 1] - mass[k])
                      for k in range(len(star["mass"]))]
    return {name: values[::-1] for name, values in columns.items()}
