"""Checks arguments where a model passes them, so that a traceback shows the line at fault."""

from __future__ import annotations

import math
import operator
from typing import Any

UNLIMITED = 2**31 - 1
"""A frame budget that never binds, and the value of `redundancy: max`."""


def whole(name: str, value: Any) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None
    if abs(number) > UNLIMITED:
        raise ValueError(f"{name} is far too large: {number}")
    return number


def finite(name: str, value: Any) -> float:
    try:
        if math.isfinite(value):
            return float(value)
    except TypeError:
        raise TypeError(f"{name} must be a number, not {value!r}") from None
    raise ValueError(f"{name} must be finite, not {value!r}")


def nanoseconds(name: str, seconds: Any) -> int:
    duration = finite(name, seconds)
    if not 0 <= duration < 4e9:
        raise ValueError(f"{name} must be from 0 s to a century, not {seconds!r}")
    return round(duration * 1e9)


class Expired:
    """Takes the place of an object's link to the simulation once its call has returned."""

    def __init__(self, subject: str) -> None:
        self.subject = subject

    def __len__(self) -> int:
        return len(self.contents)

    def __iter__(self) -> Any:
        return iter(self.contents)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        raise RuntimeError(
            f"{self.subject} is valid only during the call that was given it; "
            "use the one that the present call has got"
        )
