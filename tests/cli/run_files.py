"""Small cases for the tests of a run's files, and ways to read and compare those."""

import h5py
import numpy as np

BUBBLE = {"problem": "hot_bubble", "grid": {"cells": [10, 14]},
          "species": [{"name": "dye", "below": 1, "height": 3e5, "width": 1e5}],
          "time": {"end": 120},
          "output": {"interval": 40, "profile_steps": 1, "probes": [[4.2e5, 3e5]]}}


def arrays(path):
    """All datasets of an HDF5 file, by name."""
    found = {}

    def note(name, item):
        if isinstance(item, h5py.Dataset):
            found[name] = item[...]

    with h5py.File(path) as file:
        file.visititems(note)
    return found


def attribute(path, name):
    with h5py.File(path) as file:
        return file.attrs[name]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def assert_same_outputs(run, reference):
    """Bit for bit, but for the clocks and the limits that the case records."""
    assert contents(run.folder).keys() == contents(reference.folder).keys()
    for path in reference.folder.iterdir():
        twin = run.folder / path.name
        if path.suffix in (".csv", ".xdmf"):
            assert twin.read_text() == path.read_text(), path.name
        elif path.suffix == ".h5" and path.name != "checkpoint.h5":
            np.testing.assert_equal(arrays(twin), arrays(path), path.name)
    for key in ("status", "steps", "rhs_evaluations", "final", "results"):
        assert run.summary[key] == reference.summary[key]


def assert_close(found, expected, names, tolerance):
    """Relative to the largest value of each array."""
    for name in names:
        scale = np.nanmax(np.abs(expected[name]))
        np.testing.assert_allclose(found[name], expected[name], rtol=0, atol=tolerance * scale,
                                   err_msg=name)
