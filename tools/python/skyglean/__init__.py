"""Co-simulation of UAVs that collect data from LoRa sensor clusters.

    table = skyglean.run("paper/wakeup.yaml", set={"radio.bands": 4})
    skyglean.plot(table, "delivery")

The manual is docs/python.md.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import models
from ._core import version as __version__
from .calibration import calibrate
from .errors import Error, InputError, SkygleanWarning
from .models import *  # noqa: F401, F403
from .plotting import plot
from .studies import analyze, bench, load, optimize, plan, run, trace

if TYPE_CHECKING:
    from .environment import Environment

__all__ = [
    "Environment",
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
__all__ += models.__all__


def __getattr__(name: str) -> type[Environment]:
    """Imports the environment on demand, since Gymnasium is slow to load."""
    if name != "Environment":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .environment import Environment

    return Environment
