"""The exceptions and warnings of the package."""

from __future__ import annotations

import os
import re
import sys
import warnings
from collections.abc import Iterable
from types import FrameType

# What the library calls a scenario that came as a dict. Its lines are those of a text that the
# user never sees.
DICT_NAME = "scenario"
_PLACE_IN_DICT = re.compile(rf"^{DICT_NAME}(:\d+){{0,2}}: ", re.MULTILINE)
_PLACE = re.compile(r"(?P<file>.+?)(:(?P<line>\d+))?(:(?P<column>\d+))?: (?P<cause>.*)")


class Error(Exception):
    """A failure of Skyglean, such as a model that breaks a rule or a store that is damaged."""


class InputError(Error, ValueError):
    """A mistake in a scenario, a data file or an argument.

    The message is the one that the program prints, with a line for each mistake. `file`, `line`,
    `column` and `cause` describe the first. What is not known, as for a dict, is None.
    """

    def __init__(self, message: str) -> None:
        message = _PLACE_IN_DICT.sub("", message)
        super().__init__(message)
        self.file: str | None = None
        self.line: int | None = None
        self.column: int | None = None
        self.cause: str = message.partition("\n")[0]
        place = _PLACE.match(self.cause)
        if place and _names_a_file(place):
            self.file, self.cause = place["file"], place["cause"]
            self.line = int(place["line"]) if place["line"] else None
            self.column = int(place["column"]) if place["column"] else None


class SkygleanWarning(UserWarning):
    """What the program prints as a warning, such as a cluster that no UAV visits."""


def _names_a_file(place: re.Match[str]) -> bool:
    """Tells a file from a key or a flag, which may also start a message."""
    missing = re.match(r"cannot (read|open)|missing file|no such", place["cause"])
    return not place["file"].startswith("--") and bool(
        place["line"] or missing or os.path.exists(place["file"])
    )


def warn(messages: Iterable[str]) -> None:
    """Gives each message as a warning about the line that called the package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(_PLACE_IN_DICT.sub("", message), SkygleanWarning, stacklevel=level)
