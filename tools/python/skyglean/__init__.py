"""Co-simulation of UAVs that collect data from LoRa sensor clusters.

    table = skyglean.run("paper/wakeup.yaml", set={"radio.bands": 4})
    skyglean.plot(table, "delivery")

The manual is docs/python.md.
"""

from ._core import version as __version__
from .calibration import calibrate
from .errors import Error, InputError, SkygleanWarning
from .plotting import plot
from .studies import analyze, bench, load, optimize, plan, run, trace

__all__ = [
    "Error",
    "InputError",
    "SkygleanWarning",
    "__version__",
    "analyze",
    "bench",
    "calibrate",
    "load",
    "optimize",
    "plan",
    "plot",
    "run",
    "trace",
]
