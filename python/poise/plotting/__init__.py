"""Figures of a run. They are matplotlib's, made without pyplot, so they need no display."""

from .analyses import budgets_figure, entrainment_figure, spectra_figure
from .cutaway import cutaway_figure
from .fields import field_figure
from .gallery import film_run, plot_run
from .history import history_figure
from .mixing import mixing_figure
from .mode import mode_figure
from .model import model_figure
from .probes import probes_figure, spectrum
from .profiles import evolution_figure, profiles_figure
from .star import star_figure
from .style import save
from .waves import wave_luminosity_figure, waves_figure
from .zonal import angular_momentum_figure, zonal_figure

__all__ = [
    "budgets_figure", "cutaway_figure", "entrainment_figure", "evolution_figure", "field_figure",
    "film_run", "history_figure", "mode_figure", "model_figure", "plot_run", "probes_figure",
    "profiles_figure", "save", "spectra_figure", "spectrum", "star_figure", "waves_figure",
    "angular_momentum_figure", "zonal_figure", "mixing_figure", "wave_luminosity_figure",
]
