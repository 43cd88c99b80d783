"""Co-simulation of UAVs that collect data from LoRa sensor clusters."""

from ._core import version as __version__
from .errors import Error, InputError, SkygleanWarning

__all__ = [
    "Error",
    "InputError",
    "SkygleanWarning",
    "__version__",
]
