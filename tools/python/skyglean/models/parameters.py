"""The keys that a model accepts in a scenario."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Callable, Iterable
from typing import Any, Generic, TypeVar

from .._scenario import to_yaml
from .checks import UNLIMITED
from .stage import Position

T = TypeVar("T")

_UNITS = "% m s Hz B dB dBm deg m/s bit/s W J V A C N m2 kg".split()
_REQUIRED: Any = object()


class ParameterError(ValueError):
    """Raise this in `__init__` to refuse a value. The message points at its line in the scenario.

    `name` is the parameter's, or "" for the whole block.
    """

    def __init__(self, name: str, cause: str) -> None:
        super().__init__(name, cause)
        self.name = str(name)
        self.cause = cause


class Parameter(Generic[T]):
    """Declares a key, as an attribute of a model's class. On `self`, the attribute is its value.

    `help` is what `skyglean list` shows. The key is required unless it has a `default`, which is
    written as in a scenario, such as "2 s". With `default=None` the key may be left out.
    """

    kind = ""
    depth = 0  # of lists
    unit = ""
    minimum = -math.inf
    maximum = math.inf
    above_minimum = False
    words: tuple[str, ...] = ()

    def __init__(self, help: str = "", *, default: Any = _REQUIRED) -> None:
        if not isinstance(help, str):
            raise TypeError(f"the first argument is a text of help; write default={help!r}")
        self.help = help
        self.optional = default is None
        self.default_yaml = None if default is None or default is _REQUIRED else _yaml(default)

    def __get__(self, instance: object, owner: type | None = None) -> T:
        if instance is not None:
            raise AttributeError("a parameter has a value only in a model that a scenario made")
        return self  # type: ignore[return-value]

    def convert(self, value: Any) -> Any:
        """From the form in which the library gives a value."""
        return value


def _yaml(value: Any) -> str:
    if isinstance(value, str) and re.fullmatch(r"-?\d[\d.]* ?[\w%/]+|max", value):
        return value
    return to_yaml(value, "default")


class _Quantity(Parameter[T]):
    _element: Callable[[Any], Any] = float

    def __init__(
        self,
        help: str = "",
        *,
        default: Any = _REQUIRED,
        unit: str = "",
        range: tuple[float, float] = (-math.inf, math.inf),
        positive: bool = False,
    ) -> None:
        super().__init__(help, default=default)
        if unit and unit not in _UNITS:
            raise ValueError(f"unit must be one of {', '.join(_UNITS)}, not {unit!r}")
        self.unit = unit
        try:
            self.minimum, self.maximum = map(float, range)
        except (TypeError, ValueError):
            raise TypeError(f"range must be two numbers, such as (0, 10), not {range!r}") from None
        if positive and self.minimum <= 0:
            self.minimum, self.above_minimum = 0, True
        if isinstance(default, (int, float)) and not self.minimum <= default <= self.maximum:
            raise ValueError(f"the default {default} is outside the range {range}")

    def convert(self, value: Any) -> Any:
        if isinstance(value, list):
            return tuple(map(self.convert, value))
        return type(self)._element(value)


class Number(_Quantity[float]):
    """A number. However the user writes it, such as "2 min", the value is in `unit`, such as "s".

    The unit "%" gives a fraction. Both ends of `range` are allowed, and `positive` excludes 0.
    """

    kind = "number"


class Integer(_Quantity[int]):
    """A whole number, with the arguments of `Number`."""

    kind = "integer"
    _element = int


class Numbers(_Quantity[tuple[float, ...]]):
    """A list of numbers, with the arguments of `Number`."""

    kind = "number"
    depth = 1


class Integers(_Quantity[tuple[int, ...]]):
    """A list of whole numbers, with the arguments of `Number`."""

    kind = "integer"
    depth = 1
    _element = int


class Rows(_Quantity[tuple[tuple[float, ...], ...]]):
    """A list of lists of numbers, with the arguments of `Number`."""

    kind = "number"
    depth = 2


class Redundancy(Integer):
    """The usual number of frames beyond one a message. `max` gives `skyglean.UNLIMITED`."""

    words = ("max",)

    def __init__(self, default: int | str = 5) -> None:
        help = "Frames beyond one a message; max is all that the energy budget allows"
        super().__init__(help, default=default, range=(0, 10_000))

    def convert(self, value: Any) -> int:
        return UNLIMITED if value == "max" else int(value)


class Flag(Parameter[bool]):
    """True or false."""

    kind = "flag"


class Text(Parameter[str]):
    """Any text."""

    kind = "text"

    def convert(self, value: bytes) -> str:
        return os.fsdecode(value)


class File(Text):
    """An existing file, as a full path. Its contents are part of a stored result's identity."""

    kind = "file"


class Choice(Parameter[T]):
    """One of `choices`, which are texts or numbers."""

    kind = "choice"

    def __init__(self, help: str = "", *, choices: Iterable[T], default: Any = _REQUIRED) -> None:
        super().__init__(help, default=default)
        self._choices = {str(choice): choice for choice in choices}
        self.words = tuple(self._choices)
        if self.default_yaml is not None and str(default) not in self.words:
            raise ValueError(f"the default {default!r} is not among the choices")

    def convert(self, value: str) -> T:
        return self._choices[value]


class Point(Parameter[Position]):
    """[x, y] or [x, y, z] in metres. The user may write degrees, which arrive as metres."""

    kind = "point"

    def convert(self, value: Any) -> Position:
        return Position(*value)


class Points(Parameter[tuple[Position, ...]]):
    """A list of such points."""

    kind = "point"
    depth = 1

    def convert(self, value: Any) -> tuple[Position, ...]:
        return tuple(Position(*point) for point in value)
