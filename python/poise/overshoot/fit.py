"""MESA's two forms of overshoot, fitted to one profile. Lengths are in the pressure scale height
at the edge, and z is the distance beyond that.

    exponential: D = D0 exp(-2 (z + f0)/f) beyond z = -f0 (Herwig 2000)
    step:        D is as good as D0 up to z = step, and nothing beyond
"""

from dataclasses import dataclass, field
from typing import Optional

import numpy as np
from numpy.typing import NDArray

from ..formats import Array, PoiseError
from ..mixing import Edge, Mixing

#: What the grid's own diffusion makes of a sharp edge falls by e in less than a cell.
CELLS_PER_FOLD = 2
FEWEST_CELLS = 4
#: A step ends where D has fallen to these shares of D0: the middle one, give or take the others.
STEP_SHARES = 1 / 30, 1 / 100, 1 / 300


@dataclass(frozen=True)
class Estimate:
    value: float
    #: One standard deviation.
    error: float

    def __str__(self) -> str:
        return f"{self.value:.3g} +- {self.error:.2g}"


@dataclass
class Overshoot:
    """A form that the grid would set is None, and `reasons` says why, under "f" or "step"."""

    edge: Edge
    #: The depth of the layers at the edge, cm.
    cell: float
    #: D0, cm^2/s.
    level: float
    f: Optional[Estimate] = None
    f0: Optional[Estimate] = None
    step: Optional[Estimate] = None
    reasons: dict[str, str] = field(default_factory=dict)
    #: How far beyond the edge the fits have used the profile, cm.
    reach: float = 0


def _standing_out(values: Array, errors: Array) -> int:
    """How many of the first stand clear of their errors, and of what waves and the grid's errors
    leave further out."""
    faint = ~(values > 2 * errors)
    lost = np.flatnonzero(~(values > 0) | faint & np.append(faint[1:], True))
    count = int(lost[0]) if lost.size else len(values)
    noise = abs(values[count:count + 3]).max(initial=0)
    floor = np.median(abs(values[-max(len(values) // 4, 1):]))
    return int(np.argmin(np.append(values[:count] > max(2 * noise, 30 * floor), False)))


def _line(z: Array, values: Array, spread: Array) -> tuple[Array, Array]:
    """The slope and the intercept of the logarithm, and their covariance."""
    line, covariance = np.polyfit(z, np.log(values), 1, w=1 / spread, cov="unscaled")
    misfit = np.sum(((np.polyval(line, z) - np.log(values)) / spread) ** 2)
    return line, covariance * max(misfit / (len(z) - 2), 1)


def _fit_exponential(found: Overshoot, mixing: Mixing, tail: NDArray[np.intp],
                     level_error: float) -> None:
    """`tail` indexes the points that count, outward."""
    scale = found.edge.scale_height
    if len(tail) < FEWEST_CELLS:
        found.reasons["f"] = (f"D falls from the zone's value to the grid's noise within "
                              f"{len(tail) + 1} cell{'s' * (len(tail) > 0)}, and a fit needs "
                              f"{FEWEST_CELLS + 1}")
        return
    z, values = abs(mixing.height[tail] - found.edge.height) / scale, mixing.diffusivity[tail]
    # A point's own noise must not set its weight.
    usual = np.concatenate([values[:1], np.sqrt(values[:-2] * values[2:]), values[-1:]])
    spread = np.maximum(mixing.error[tail] / usual, 1e-6)
    line, covariance = _line(z, values, spread)
    if mixing.blocks is not None:
        # Neighbouring heights waver together, which only leaving out a block at a time can show.
        blocks = mixing.blocks[:, tail]
        rests = np.maximum((blocks.sum(axis=0) - blocks) / (len(blocks) - 1), values / 10)
        others = np.cov(np.array([_line(z, rest, spread)[0] for rest in rests]).T)
        others *= (len(blocks) - 1) ** 2 / len(blocks)
        covariance = others if others[0, 0] > covariance[0, 0] else covariance
    slope, rise = line[0], np.log(found.level) - line[1]
    cells = -1 / (slope * np.diff(z).mean()) if slope < 0 else 0
    if not slope < -2 * np.sqrt(covariance[0, 0]):
        found.reasons["f"] = "D does not fall with the distance from the edge"
    elif cells < CELLS_PER_FOLD:
        found.reasons["f"] = (f"D falls by a factor of e in {cells:.2g} cells, and a fit needs "
                              f"{CELLS_PER_FOLD}; its f of {-2 / slope:.2g} would be the grid's")
    else:
        found.f = Estimate(-2 / slope, 2 * np.sqrt(covariance[0, 0]) / slope**2)
        gradient = np.array([rise / slope**2, 1 / slope])
        found.f0 = Estimate(-rise / slope,
                            np.sqrt(gradient @ covariance @ gradient + (level_error / slope) ** 2))
        found.reach = z[-1] * scale


def _fit_step(found: Overshoot, distances: Array, values: Array) -> None:
    """Of the points beyond the edge that stand out, and the next."""
    places = np.append(0, distances)
    ends = []
    for share in STEP_SHARES:
        inside = int(np.argmin(np.append(values[:-1] > share * found.level, False)))
        ends.append((places[inside] + places[inside + 1]) / 2)
    cells = int(np.searchsorted(distances, ends[1]))
    if cells < FEWEST_CELLS:
        found.reasons["step"] = (f"D stays above {STEP_SHARES[1]:.0%} of the zone's for {cells} "
                                 f"cell{'s' * (cells != 1)} beyond the edge, and a fit needs "
                                 f"{FEWEST_CELLS}")
    elif cells + 1 == len(values) and values[-1] > STEP_SHARES[1] * found.level:
        found.reasons["step"] = "D does not fall to an end that stands out from its errors"
    else:
        scale = found.edge.scale_height
        found.step = Estimate(ends[1] / scale, np.hypot(ends[2] - ends[0], found.cell) / 2 / scale)
        found.reach = max(found.reach, ends[1])


def fit_overshoot(mixing: Mixing, edge: Optional[Edge] = None) -> Overshoot:
    """At one of the profile's edges; by default its last."""
    if edge is None and not mixing.edges:
        raise PoiseError("the profile has no edge between a convection zone and stable gas.")
    edge = edge or mixing.edges[-1]
    sign = 1 if edge.side == "top" else -1
    distance = sign * (mixing.height - edge.height)
    cell = mixing.cell_at(edge.height + sign * mixing.cell_at(edge.height) / 2)
    within = mixing.diffusivity[(distance < 0) & (distance >= -edge.depth / 2)]
    found = Overshoot(edge, cell, float(np.median(within)) if within.size else 0)
    ahead = [sign * (other.height - edge.height) for other in mixing.edges]
    # The stable gas ends halfway to the next zone.
    end = min((gap / 2 for gap in ahead if gap > 0), default=np.inf)
    beyond = np.flatnonzero((distance > 1e-6 * cell) & (distance < end))[::sign]
    if not found.level > 0 or len(beyond) <= FEWEST_CELLS:
        found.reasons = dict.fromkeys(("f", "step"), "the zone does not mix" if found.level <= 0
                                      else "there is too little stable gas beyond the edge")
        return found
    values = mixing.diffusivity[beyond]
    count = min(_standing_out(values, mixing.error[beyond]), len(values) - 1)
    # A median's standard error, from the quartiles.
    level_error = 0.93 * np.ptp(np.percentile(within, [25, 75])) / np.sqrt(within.size)
    plateau = np.flatnonzero(values[:count] > found.level / 2).max(initial=-1) + 1
    _fit_exponential(found, mixing, beyond[plateau:count], level_error / found.level)
    _fit_step(found, distance[beyond[:count + 1]], values[:count + 1])
    return found
