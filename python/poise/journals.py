"""The files that analyses write for themselves."""

from pathlib import Path

import numpy as np

from .formats import Array, Datasets, PoiseError, attribute_text, open_hdf5


class Journal(Datasets):
    """Maps the paths of datasets to arrays. Those that change have time as their first axis."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._locations, self.units, self._growing = {}, {}, set()
        with open_hdf5(path) as file:
            self.time: Array = file["time"][()]
            names: list[str] = []
            file.visit(names.append)
            for name in names:
                if hasattr(file[name], "shape"):
                    self._locations[name] = name
                    self.units[name] = attribute_text(file[name].attrs.get("units", ""))
                    if file[name].chunks:
                        self._growing.add(name)

    def __getitem__(self, name: str) -> Array:
        # A run that is still going, or was killed, may be one entry ahead of `time`.
        return self.read(name, slice(len(self.time)) if name in self._growing else ())


class Waves(Journal):
    """Spectra are against frequency and wavenumber. Their `height` is an index, and the fraction
    `start` of the run is left out. Uneven steps are resampled, and the window is Hann's."""

    def diagram(self, height: int = 0, start: float = 0.0,
                field: str = "velocity_vertical") -> tuple[Array, Array]:
        """Frequencies in Hz, and a field's power. That sums to the mean square of the modes."""
        always = {"velocity_vertical": "amplitude", "pressure": "pressure"}
        name = always.get(field, f"fields/{field}")
        return self._cospectrum(name, name, height, start)

    def luminosity(self, height: int = 0, start: float = 0.0) -> tuple[Array, Array]:
        """Frequencies in Hz, and the energy that the pressure's work carries upward, in erg/s."""
        frequencies, flux = self._cospectrum("amplitude", "pressure", height, start)
        return frequencies, flux * self["area"][height]

    def modes(self, wavenumber: float) -> dict[str, float]:
        """The background's own frequencies at one of the wavenumbers, by name and falling; Hz."""
        (places,) = np.nonzero(np.isclose(self["wavenumber"], wavenumber, atol=0))
        if places.size == 0:
            raise PoiseError(f"{self.path} has no wavenumber {wavenumber}; it has "
                             + ", ".join(f"{one:g}" for one in self["wavenumber"]) + ".")
        found = {f"{kind}{order}": float(frequency) for kind in "pg"
                 for order, frequency in enumerate(self[f"modes/{kind}"][places[0]], 1)}
        found["f"] = float(self["modes/f"][places[0]])
        real = [name for name in found if found[name] > 0]
        return {name: found[name] for name in sorted(real, key=lambda name: -found[name])}

    def _cospectrum(self, one: str, other: str, height: int, start: float) -> tuple[Array, Array]:
        first = int(np.searchsorted(self.time, self.time[0] + start * np.ptp(self.time)))
        series = [self.read(name, np.s_[first:len(self.time), height])
                  for name in dict.fromkeys((one, other))]
        # A field may have been added when the run was resumed.
        known = np.isfinite(series[-1]).all(axis=(1, 2))
        time = self.time[first:][known]
        if len(time) < 4:
            raise PoiseError(f"{self.path} has too few entries for a wave diagram.")
        even, step = np.linspace(time[0], time[-1], len(time), retstep=True)
        window = np.hanning(len(time))
        frequencies = np.fft.rfftfreq(len(time), step)
        power = np.zeros((len(frequencies), len(self["wavenumber"])))
        sides = np.where((frequencies > 0) & (2 * np.arange(len(frequencies)) < len(time)), 2, 1)
        for mode, column in enumerate(self["bin"].astype(int)):
            for part in 0, 1:
                transforms = [np.fft.rfft(np.interp(even, time, values[known, mode, part]) * window)
                              for values in series]
                power[:, column] += sides * (transforms[0] * transforms[-1].conj()).real
        return frequencies, power / (len(time) * np.sum(window**2))
