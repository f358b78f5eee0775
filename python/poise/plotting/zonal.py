"""Zonal means, in the meridional plane; or on a ring, against the radius."""

from collections.abc import Mapping
from typing import Optional

import numpy as np
from matplotlib.figure import Figure

from ..formats import Array
from ..zonal import ZonalMeans
from .style import Axes, ColourScale, add_legend, draw_curves, label, panels, peak, power_of_ten

_TERMS = ("reynolds", "circulation", "coriolis", "viscous", "magnetic", "sources", "numerical",
          "change")
_MAGNETIC = {"magnetic_field_r": "field along r", "magnetic_field_phi": "field along φ",
             "maxwell_r_phi": "Maxwell stress, r and φ",
             "maxwell_theta_phi": "Maxwell stress, θ and φ"}


def draw_meridian(axes: Axes, zonal: ZonalMeans, values: Array, scale: ColourScale,
                  top: Optional[float] = None) -> None:
    """Values in the cells are painted, and those at their corners get contours too. The picture
    ends at the radius `top`."""
    power = power_of_ten(zonal.face_radius)
    count = int(np.searchsorted(zonal.face_radius, top or np.inf)) + 1
    radius = zonal.face_radius[:count] / 10.0**power
    angle = zonal.face_colatitude[:, None]
    x, z = radius * np.sin(angle), radius * np.cos(angle)
    if len(values) == len(x):
        corners = values[:, :len(radius)]
        values = (corners[1:, 1:] + corners[1:, :-1] + corners[:-1, 1:] + corners[:-1, :-1]) / 4
        if peak(corners) > 0:
            axes.contour(x, z, corners, peak(corners) * np.linspace(-0.9, 0.9, 10), colors="0.2",
                         linewidths=0.6)
    scale.paint(axes, x, z, values[:, :len(radius) - 1])
    for edge in 0, -1:
        axes.plot(x[:, edge], z[:, edge], "0.5", linewidth=0.6)
    axes.set(aspect="equal", xlabel=label("distance from the axis", zonal.radius_unit, power),
             ylabel=label("z", zonal.radius_unit, power))


def _meridians(zonal: ZonalMeans, fields: Mapping[str, tuple[Array, str]], top: Optional[float],
               shared: bool = False) -> Figure:
    figure, axes = panels(len(fields), 4, 3.8, 4.2)
    for panel, (name, (values, unit)) in zip(axes, fields.items()):
        arrays = [one for one, _ in fields.values()] if shared else [values]
        scale = ColourScale.of_flow(arrays, True)
        draw_meridian(panel, zonal, values, scale, top)
        scale.add_bar(figure, panel, name, unit, shrink=0.8)
    return figure


def _curves(zonal: ZonalMeans, groups: Mapping[tuple[str, str], Mapping[str, Array]]) -> Figure:
    figure, axes = panels(len(groups), 2, 5, 3.4)
    radius = (zonal.face_radius[1:] + zonal.face_radius[:-1]) / 2
    for panel, (title, curves) in zip(axes, groups.items()):
        lines = draw_curves(panel, [(radius, values[0]) for values in curves.values()],
                            ("radius", zonal.radius_unit), title)
        if len(curves) > 1:
            add_legend(panel, lines, list(curves))
    return figure


def zonal_figure(zonal: ZonalMeans, top: Optional[float] = None) -> Figure:
    """Means over the second half of the run, out to the radius `top`."""
    def field(name: str) -> tuple[Array, str]:
        return zonal.mean(name), zonal.units[name]

    spin, unit = field("angular_velocity")
    fields = ({"angular velocity over the frame's, less one": (spin / zonal.frame_rotation, "")}
              if zonal.frame_rotation else {"angular velocity": (spin, unit)})
    magnetic = {title: field(name) for name, title in _MAGNETIC.items() if name in zonal}
    if zonal.face_colatitude.size == 0:
        fields |= {"Reynolds stress, r and φ": field("stress_r_phi"), **magnetic}
        return _curves(zonal, {(name, unit): {name: values}
                               for name, (values, unit) in fields.items()})
    entropy, volume = zonal.mean("entropy_deviation"), zonal.mean("volume")
    fields.update({
        "stream function, clockwise": field("stream_function"),
        "velocity along θ": field("velocity_theta"),
        "entropy less its layer's": (entropy - (entropy * volume).sum(0) / volume.sum(0), ""),
        "Reynolds stress, r and φ": field("stress_r_phi"),
        "Reynolds stress, θ and φ": field("stress_theta_phi"),
        "Reynolds stress, r and θ": field("stress_r_theta")})
    return _meridians(zonal, fields | magnetic, top)


def angular_momentum_figure(zonal: ZonalMeans, top: Optional[float] = None) -> Figure:
    """The torques of its budget, likewise. Those that are only rounding are left out."""
    unit = zonal.units["budget/change"]
    terms = {name: zonal.mean(f"budget/{name}") for name in _TERMS if f"budget/{name}" in zonal}
    least = 1e-6 * peak(*terms.values())
    terms = {name: values for name, values in terms.items() if peak(values) >= least}
    if zonal.face_colatitude.size == 0:
        return _curves(zonal, {("torque", unit): terms})
    return _meridians(zonal, {f"torque: {name}": (values, unit) for name, values in terms.items()},
                      top, shared=True)
