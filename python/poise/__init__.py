"""Opens the results of Poise as NumPy arrays. Units are cgs.

    run = poise.Run("runs/hot_bubble")
    run.history["mach_max"], run.snapshots[-1]["entropy_deviation"]
"""

from .formats import FORMAT_VERSION, Array, PoiseError
from .journals import Journal, Waves
from .mixing import Edge, Mixing, read_mixing
from .profiles import Profiles
from .run import Run
from .snapshot import Snapshot
from .tables import Table, read_table
from .zonal import ZonalMeans

__all__ = [
    "FORMAT_VERSION", "Array", "Journal", "PoiseError", "Profiles", "Run", "Snapshot", "Table",
    "Waves", "ZonalMeans", "read_table", "Edge", "Mixing", "read_mixing",
]
