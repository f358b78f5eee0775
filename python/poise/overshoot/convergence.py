"""What a parameter tends to, with finer cells and with less boost."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Optional

import numpy as np

from .fit import Estimate

#: Two grids agree if they differ by less than this share, or than twice their errors.
AGREEMENT = 0.15
#: Cells count as finer if they are so by this factor.
FINER = 1.2


@dataclass
class Trend:
    #: None if there is no limit to be had.
    limit: Optional[Estimate]
    words: str
    converged: bool = False


def extrapolate_cells(by_cell: Mapping[float, Estimate]) -> Trend:
    """From the finest grid and the next. The limit takes the error to be of second order in the
    cell, and its error allows for first order."""
    finest = min(by_cell)
    fine = by_cell[finest]
    coarser = [cell for cell in by_cell if cell > FINER * finest]
    if not coarser:
        return Trend(fine, f"{fine} on one grid, so not known to have converged")
    coarse, ratio = by_cell[min(coarser)], min(coarser) / finest
    change, noise = fine.value - coarse.value, np.hypot(fine.error, coarse.error)
    words = f"{coarse.value:.3g}, then {fine.value:.3g} on cells {ratio:.2g} times finer"
    if abs(change) > max(AGREEMENT * fine.value, 2 * noise) or noise > fine.value / 2:
        follows = coarse.value > fine.value * np.sqrt(ratio)
        return Trend(None, words + (": it shrinks with the cells, so the grid sets it" if follows
                                    else ": it has not converged"))
    second, first = 1 / (ratio**2 - 1), 1 / (ratio - 1)
    limit = Estimate(fine.value + second * change, float(np.linalg.norm(
        [(1 + second) * fine.error, second * coarse.error, (first - second) * change])))
    return Trend(limit, f"{words}: converged, to {limit}", True)


def extrapolate_boost(by_boost: Mapping[float, Estimate]) -> Trend:
    """By a power law, to a boost of one."""
    if len(by_boost) == 1:
        ((boost, only),) = by_boost.items()
        return Trend(only, "at the true luminosity" if boost == 1 else
                     f"at a boost of {boost:g} alone, and so no more than a bound on the star's")
    x = np.log(list(by_boost))
    y = np.log([one.value for one in by_boost.values()])
    weights = np.array([one.value / one.error for one in by_boost.values()])
    terms = np.column_stack([x, np.ones_like(x)]) * weights[:, None]
    covariance = np.linalg.inv(terms.T @ terms)
    power, at_one = line = covariance @ terms.T @ (y * weights)
    if len(x) > 2:
        covariance *= max(np.sum((terms @ line - y * weights) ** 2) / (len(x) - 2), 1)
    spread = np.sqrt(np.diag(covariance))
    words = f"as the boost to the power {Estimate(power, spread[0])}"
    if spread[1] > np.log(3):
        return Trend(None, f"{words}, which leaves the true luminosity's open by a factor of "
                     f"{np.exp(spread[1]):.2g}; run for longer, or at boosts further apart")
    limit = Estimate(np.exp(at_one), np.exp(at_one) * np.sinh(spread[1]))
    return Trend(limit, f"{words}, and so {limit} at the true luminosity", True)
