"""MESA's overshoot, from the mixing of runs."""

from .convergence import Trend, extrapolate_boost, extrapolate_cells
from .fit import Estimate, Overshoot, fit_overshoot
from .study import OvershootStudy

__all__ = ["Estimate", "Overshoot", "OvershootStudy", "Trend", "extrapolate_boost",
           "extrapolate_cells", "fit_overshoot"]
