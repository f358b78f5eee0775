"""Labels, scales and layout that all figures share."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, LogNorm, Normalize, SymLogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from ..formats import Array

Axes = Any
DOTS_PER_INCH = 110
#: With an odd number of colours, rounding errors of both signs look like zero.
DIVERGING = ListedColormap(colormaps["RdBu_r"](np.linspace(0, 1, 255)))
#: The room for the linear part of a symmetric logarithmic scale, on each side of zero.
_LINEAR_DECADES = 1.8
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def plain(text: str) -> str:
    """Keeps matplotlib from reading a user's text as mathematics."""
    return text.encode(errors="replace").decode().replace("$", r"\$")


def label(name: str, unit: str = "", power: int = 0) -> str:
    """As in "density (10⁻³ g/cm³)"."""
    unit = re.sub(r"\^(-?\d+)", lambda match: match[1].translate(_SUPERSCRIPTS), unit)
    factor = "10" + str(power).translate(_SUPERSCRIPTS) if power else ""
    suffix = f"{factor} {'' if unit == '1' else unit}".strip()
    name = name.replace("buoyancy_frequency_squared", "N²").replace("_", " ")
    name = re.sub(r"\bmach\b", "Mach", name)
    return plain(f"{name} ({suffix})" if suffix else name)


def finite(arrays: Iterable[Array]) -> Array:
    """All finite values, in one row."""
    values: Array = np.concatenate([np.empty(0), *(array[np.isfinite(array)] for array in arrays)])
    return values


def peak(*arrays: Array) -> float:
    return float(np.abs(finite(arrays)).max(initial=0))


def power_of_ten(*arrays: Array) -> int:
    """The power to take out of tick labels, and into the unit."""
    largest = peak(*arrays)
    return 0 if largest < 1e-300 or 0.01 <= largest < 1e4 else math.floor(math.log10(largest))


def is_signed(name: str) -> bool:
    """Whether zero is the quantity's natural centre."""
    return not name.startswith("species_") and bool(re.search(
        r"(_deviation|^(velocity|magnetic_field)_([xyz]|vertical)|^vorticity(_[xyz])?|_luminosity"
        r"|_flux|^buoyancy_frequency_squared|^mean_flow_.*)$", name)
    ) or name.endswith("_fluctuation")


def unit_in(case: Mapping[str, Any], cgs: str) -> str:
    """Nothing, if the run is dimensionless."""
    return "" if case.get("units") == "none" else cgs


def quantity(value: float, unit: str, digits: int = 4) -> str:
    return f"{value:.{digits}g} {'' if unit == '1' else unit}".strip()


def symmetric_log(values: Array, decades: int = 6) -> SymLogNorm:
    """For N^2, whose negative values are far smaller than its positive ones."""
    top = peak(values) or 1
    negative = peak(np.minimum(values, 0)) or top
    linear = 10.0 ** math.floor(math.log10(max(negative / 10, top / 10.0**decades)))
    return SymLogNorm(linear, _LINEAR_DECADES, -top, top)


def decade_ticks(norm: SymLogNorm) -> list[float]:
    """At most three on each side of zero."""
    highest = math.floor(math.log10(norm.vmax))
    count = max(highest - round(math.log10(norm.linthresh)) + 1, 1)
    ticks = [10.0 ** (highest - k) for k in range(0, count, math.ceil(count / 3))]
    return sorted([0.0, *ticks, *(-tick for tick in ticks)])


@dataclass
class ColourScale:
    norm: Any
    colours: Any
    power: int = 0

    @classmethod
    def shared_by(cls, arrays: Sequence[Array], signed: bool) -> "ColourScale":
        """Linear, unless that would leave a whole array, or most of a positive one, blank."""
        top = peak(*arrays)
        weakest = min((size for size in map(peak, arrays) if size > 0), default=top)
        uneven = weakest < top / 8
        power = power_of_ten(*arrays)
        if signed and uneven:
            decades = min(math.ceil(math.log10(top / weakest)) + 1, 16)
            linear = 10.0 ** (math.ceil(math.log10(top)) - decades)
            return cls(SymLogNorm(linear, decades / 4, -top, top), DIVERGING)
        if signed:
            limit = top / 10.0**power or 1
            return cls(Normalize(-limit, limit), DIVERGING, power)
        values = finite(arrays)
        bottom = float(values.min()) if top > 0 else 0
        if bottom >= 0 and (uneven or top > 0 and bottom > 0 and np.median(values) < top / 100):
            return cls(LogNorm(max(bottom, weakest / (30 if uneven else 1e4)), top), "viridis")
        high = float(values.max()) if top > 0 else 1
        if high - bottom < 1e-12 * top:  # uniform, but for rounding
            bottom, high = bottom - top / 10, high + top / 10
        return cls(Normalize(bottom / 10.0**power, high / 10.0**power), "viridis", power)

    @classmethod
    def of_flow(cls, arrays: Sequence[Array], signed: bool) -> "ColourScale":
        """Linear, for the strongest of the arrays. Its few most extreme cells saturate."""
        strongest = finite([max(arrays, key=peak)])
        if strongest.size == 0 or peak(strongest) == 0:
            return cls.shared_by(arrays, signed)
        if signed:
            # A small feature must keep its shape, however quiet all the rest is.
            top = max(float(np.percentile(abs(strongest), 99.7)), peak(strongest) / 3)
            return cls.shared_by([np.array([top])], True)
        return cls.shared_by([finite(arrays)], False)

    def add_bar(self, figure: Figure, axes: Any, name: str, unit: str, **options: Any) -> None:
        bar = figure.colorbar(ScalarMappable(self.norm, self.colours), ax=axes,
                              label=label(name, unit, self.power), **options)
        if isinstance(self.norm, SymLogNorm):
            bar.set_ticks(decade_ticks(self.norm))
            bar.ax.yaxis.set_minor_locator(NullLocator())

    def _scaled(self, values: Array) -> Array:
        floor = self.norm.vmin if isinstance(self.norm, LogNorm) else -np.inf
        return np.asarray(np.maximum(values / 10.0**self.power, floor))

    def rgba(self, values: Array) -> Array:
        return np.asarray(ScalarMappable(self.norm, self.colours).to_rgba(self._scaled(values)))

    def paint(self, axes: Axes, x: Array, y: Array, values: Array) -> Any:
        return axes.pcolormesh(x, y, self._scaled(values), norm=self.norm, cmap=self.colours,
                               shading="auto", rasterized=True)


def panels(count: int, columns: int, width: float = 4.2,
           height: float = 3.0) -> tuple[Figure, list[Axes]]:
    """Sizes are those of one panel, in inches."""
    rows = math.ceil(count / columns)
    columns = math.ceil(count / rows)
    figure = Figure(figsize=(columns * width + 0.8, rows * height + 0.4), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, index + 1) for index in range(count)]


def line_style(index: int) -> dict[str, Any]:
    """Dashes keep curves that coincide apart."""
    return {"color": f"C{index % 10}", "linewidth": 1.4,
            "linestyle": ("-", "--", "-.", ":")[index % 4]}


def draw_curves(axes: Axes, curves: Sequence[tuple[Array, Array]], x_label: tuple[str, str],
                y_label: tuple[str, str], logarithmic: bool = False) -> list[Any]:
    """Labels are a name and a unit. The scale is logarithmic only if that is allowed, and helps."""
    x_power = power_of_ten(*(x for x, _ in curves))
    values = finite(y for _, y in curves)
    positive = values[values > 0]
    logarithmic = (logarithmic and positive.size > 0 and values.min() >= 0
                   and np.percentile(positive, 10) < positive.max() / 50)
    symmetric = y_label[0] == "buoyancy_frequency_squared"
    y_power = 0 if logarithmic or symmetric else power_of_ten(values)
    lines = [axes.plot(x / 10.0**x_power, y / 10.0**y_power, marker="." if len(x) < 2 else "",
                       **line_style(index))[0] for index, (x, y) in enumerate(curves)]
    if logarithmic:
        axes.set_yscale("log", nonpositive="mask")
    if symmetric and peak(values) > 0:
        norm = symmetric_log(values)
        axes.set_yscale("symlog", linthresh=norm.linthresh, linscale=_LINEAR_DECADES)
        low, high = axes.get_ylim()
        axes.set_yticks([tick for tick in decade_ticks(norm) if low <= tick <= high])
    axes.set(xlabel=label(*x_label, x_power), ylabel=label(*y_label, y_power))
    axes.grid(alpha=0.25)
    return lines


def add_legend(axes: Axes, lines: Sequence[Any], names: Sequence[str]) -> None:
    # Matplotlib drops names that start with an underscore.
    axes.legend(lines, [f" {plain(name)}" for name in names], fontsize="small", framealpha=0.7,
                loc="best")


def save(figure: Figure, path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=DOTS_PER_INCH)
    return path
