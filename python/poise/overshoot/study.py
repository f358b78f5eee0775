"""From runs of one star to the lines of MESA's inlist, or to the reason why there are none."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Optional

import numpy as np

from ..formats import Array, PoiseError
from ..mixing import Edge
from ..run import Run
from .convergence import extrapolate_boost, extrapolate_cells
from .fit import Estimate, Overshoot, fit_overshoot

GRAVITATION = 6.6743e-8
_FORMS = {"f": "exponential", "step": "step"}


def _boost(run: Run) -> float:
    problem = run.case["problem"]
    return float((problem.get("boost") or 1) * problem.get("heating_boost", 1))


def _is_ring(run: Run) -> bool:
    return bool(run.case["grid"]["type"] == "polar")


@dataclass
class EdgeStudy:
    """One edge, with its fit in each run."""

    fits: list[Overshoot]
    #: What can be given to MESA, under "f" and "step".
    results: dict[str, Estimate] = field(default_factory=dict)
    #: On each of those two, from the grids at each boost and then from the boosts.
    findings: dict[str, list[str]] = field(default_factory=dict)

    @property
    def edge(self) -> Edge:
        return min(self.fits, key=lambda fit: fit.cell).edge

    def settle(self, name: str, boosts: Sequence[float]) -> None:
        by_boost = {}
        lines = self.findings[name] = []
        for boost in sorted(set(boosts)):
            fits = [fit for fit, own in zip(self.fits, boosts) if own == boost]
            by_cell = {fit.cell: getattr(fit, name) for fit in fits if getattr(fit, name)}
            if by_cell and min(by_cell) > min(fit.cell for fit in fits):
                lines.append(f"boost {boost:g}: the finest grid has no fit, so a coarser one's "
                             "does not count")
            elif by_cell:
                trend = extrapolate_cells(by_cell)
                lines.append(f"boost {boost:g}: {trend.words}")
                if trend.limit:
                    by_boost[boost] = trend.limit
        if len(by_boost) == 1 and min(by_boost) > min(boosts):
            lines.append(f"only boost {min(by_boost):g} has a value, which a lower one does not "
                         "bear out")
        elif by_boost:
            trend = extrapolate_boost(by_boost)
            lines.append(trend.words)
            if trend.limit:
                self.results[name] = trend.limit

    def controls(self, name: str) -> dict[str, str]:
        """MESA measures from f0 inside the edge, and needs that above zero."""
        value = self.results[name].value
        shares = [(fit.cell, fit.f0.value / fit.f.value) for fit in self.fits if fit.f and fit.f0]
        f0 = value * max(min(shares)[1] if name == "f" else 0, 0.05)
        return {"scheme": f"'{_FORMS[name]}'", "zone_type": "'any'", "zone_loc": "'any'",
                "bdy_loc": f"'{self.edge.side}'",
                "f": f"{value + (f0 if name == 'step' else 0):.3g}", "f0": f"{f0:.3g}"}

    @property
    def best(self) -> Optional[str]:
        """A step, if that reaches further than the exponential alone would have it."""
        f, step = self.results.get("f"), self.results.get("step")
        return "step" if step and (not f or step.value > 4 * f.value) else "f" if f else None


class OvershootStudy:
    def __init__(self, runs: Sequence[Run]) -> None:
        self.runs = list(runs)
        first = self.runs[0]
        for run in self.runs:
            if not run.mixing.edges:
                raise PoiseError(f"{run.folder} has no edge between a convection zone and stable "
                                 "gas.")
            if not _boost(run) > 0:
                raise PoiseError(f"{run.folder} is not heated, so it has no overshoot.")
            if len(run.mixing.edges) != len(first.mixing.edges) or any(
                    edge.side != other.side or abs(edge.height - other.height) > edge.depth / 4
                    for edge, other in zip(run.mixing.edges, first.mixing.edges)):
                raise PoiseError(f"{run.folder} and {first.folder} do not have the same convection "
                                 "zones. Give runs of one star.")
            if run.case["grid"]["type"] != first.case["grid"]["type"]:
                raise PoiseError(f"{run.folder} and {first.folder} have grids of different types, "
                                 "whose flows do not converge to each other. Give them one by one.")
        self.edges = [EdgeStudy([fit_overshoot(run.mixing, run.mixing.edges[index])
                                 for run in self.runs]) for index in range(len(first.mixing.edges))]
        for edge in self.edges:
            for name in _FORMS:
                edge.settle(name, [_boost(run) for run in self.runs])

    def inlist(self) -> str:
        """Lines for &controls, with the form that fits less well as a comment; or nothing."""
        lines = []
        for number, study in enumerate((one for one in self.edges if one.best), 1):
            for name in sorted(study.results, key=lambda name: name != study.best):
                mark = "" if name == study.best else "! "
                lines += [f"! {_FORMS[name]}, at the zone's {study.edge.side}: {finding}"
                          for finding in study.findings[name]]
                lines += [f"{mark}overshoot_{key}({number}) = {value}"
                          for key, value in study.controls(name).items()]
        return "".join(line + "\n" for line in lines)

    def report(self) -> str:
        lines = []
        for study in self.edges:
            edge = study.edge
            lines.append(f"The zone's {edge.side}, at {edge.height:.4g} cm, where the pressure "
                         f"scale height is {edge.scale_height:.3g} cm")
            for run, fit in zip(self.runs, study.fits):
                lines.append(f"  {run.folder}: boost {_boost(run):g}, cells of "
                             f"{fit.cell / edge.scale_height:.2g} scale heights, D in the zone "
                             f"{fit.level:.2g} cm^2/s")
                lines += [f"    {form}: " + (f"no fit, since {fit.reasons[name]}"
                                             if name in fit.reasons
                                             else f"f = {fit.f}, f0 = {fit.f0}" if name == "f"
                                             else f"{fit.step} scale heights")
                          for name, form in _FORMS.items()]
            lines += [f"  {form}, {finding}" for name, form in _FORMS.items()
                      for finding in study.findings[name]]
        if _is_ring(self.runs[0]):
            lines.append("A ring's eddies are a cylinder's, and reach further than a star's. Check "
                         "the result in 3D.")
        return "\n".join([*lines, "", self.inlist() or (
            "No lines for MESA: these runs do not measure the overshoot. It reaches further with "
            "more boost,\nand grid.refine puts more cells at the edge.\n")])

    def write(self, folder: Path) -> Iterator[Path]:
        """Writes any inlist, a table for each run and a picture, and yields their paths."""
        from ..plotting import mixing_figure, save

        folder.mkdir(parents=True, exist_ok=True)
        # One that an earlier study has left must not pass for this one's.
        inlist = folder / "inlist_overshoot"
        if self.inlist() or inlist.exists():
            inlist.write_text(self.inlist() or "! These runs give no fit.\n")
            yield inlist
        names = [run.folder.resolve().name for run in self.runs]
        for index, name in enumerate(names):
            path = folder / f"mixing_{name}{f'_{index}' * (names.count(name) > 1)}.csv"
            columns = self._columns(index)
            np.savetxt(path, np.column_stack(list(columns.values())), "%.8g", ",",
                       header=",".join(columns), comments="")
            yield path
        yield save(mixing_figure([run.mixing for run in self.runs], names), folder / "mixing.png")

    def _columns(self, index: int) -> dict[str, Array]:
        mixing = self.runs[index].mixing
        resolved = np.zeros(len(mixing.height))
        for fit in (study.fits[index] for study in self.edges):
            distance = (mixing.height - fit.edge.height) * (1 if fit.edge.side == "top" else -1)
            resolved[(distance > -fit.edge.depth) & (distance <= fit.reach * (1 + 1e-9))] = 1
        gravity = np.full_like(resolved, np.nan) if mixing.gravity is None else mixing.gravity
        return {"radius": mixing.height, "mass": gravity * mixing.height**2 / GRAVITATION,
                "diffusivity": mixing.diffusivity, "error": mixing.error,
                "scatter": mixing.scatter, "resolved": resolved}
