"""Makes a scenario from a file or a dict."""

from __future__ import annotations

import datetime
import decimal
import json
import math
import numbers
import os
from collections.abc import Iterable, Mapping, Set
from typing import Any, Union

from . import _core
from .errors import DICT_NAME, InputError, warn

Path = Union[str, os.PathLike[str]]
Paths = Union[Path, Iterable[Path]]
Source = Union[Path, Mapping[str, Any]]
Changes = Mapping[str, Any]

_DEEPEST = 32  # as for a file; it also stops a dict that holds itself


def load(scenario: Source, changes: Changes | None = None, plugins: Paths = ()) -> _core.Scenario:
    """Reads and checks a scenario as the commands do, and gives its warnings."""
    loaded = _core.Scenario(*name_and_text(scenario), overrides(changes), paths(plugins))
    warn(loaded.notices)
    return loaded


def name_and_text(scenario: Source) -> tuple[bytes, bytes | None]:
    """What the library needs to read a scenario. Only a dict comes with its text."""
    if isinstance(scenario, Mapping):
        return encode(DICT_NAME), encode(to_yaml(scenario))
    if isinstance(scenario, (str, os.PathLike)):
        return path(scenario), None
    raise TypeError(f"a scenario is a file's name or a dict, not {type(scenario).__name__}")


def overrides(changes: Changes | None) -> list[bytes]:
    """The arguments of --set for these changes."""
    if changes is not None and not isinstance(changes, Mapping):
        raise TypeError(f'set takes a dict such as {{"radio.bands": 4}}, not {changes!r}')
    return [encode(assignment(key, value)) for key, value in (changes or {}).items()]


def assignment(key: str, value: object) -> str:
    return f"{key}={to_yaml(value, key)}"


def encode(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


def path(name: Path) -> bytes:
    """A file's name for the library, with ~ expanded as a shell would."""
    return os.fsencode(os.path.expanduser(name))


def paths(names: Paths) -> list[bytes]:
    return [path(name) for name in ([names] if isinstance(names, (str, os.PathLike)) else names)]


def to_yaml(value: Any, key: str = "", depth: int = 0) -> str:
    """Writes a value so that the library reads it back exactly. `key` names it in errors."""
    if depth > _DEEPEST:
        raise InputError(f"{key}: nesting is deeper than the limit of {_DEEPEST}")
    if getattr(value, "ndim", None) == 0:
        value = _from_numpy(value)
    if isinstance(value, datetime.timedelta):
        value = f"{to_yaml(value.total_seconds())} s"
    if isinstance(value, decimal.Decimal):
        return str(value)
    if isinstance(value, os.PathLike):
        value = os.fsdecode(value)
    if value is None or isinstance(value, (bool, str)):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, Mapping):
        members = (
            f"{to_yaml(name, key, depth + 1)}: "
            + to_yaml(member, f"{key}.{name}" if key else str(name), depth + 1)
            for name, member in value.items()
        )
        return "{" + ", ".join(members) + "}"
    if hasattr(value, "columns"):  # a pandas table, whose rows are blocks
        value = value.to_dict("records")
    if isinstance(value, Iterable) and not isinstance(value, (bytes, Set)):
        return "[" + ", ".join(to_yaml(item, key, depth + 1) for item in value) + "]"
    if isinstance(value, type) or hasattr(value, "_skyglean_name"):
        raise InputError(
            f'{key}: put @skyglean.register("NAME") above the class, and give that name here'
        )
    raise InputError(
        f"{key}: a scenario cannot hold a value of type {type(value).__name__}; "
        'use a number, a text such as "8 s", a list or a dict'
    )


def _from_numpy(scalar: Any) -> object:
    if scalar.dtype.kind == "f":
        return float(str(scalar))  # a float32 prints as it was typed, which item() does not give
    if scalar.dtype == "m8":  # without a unit
        return scalar.item()
    if scalar.dtype.kind in "mM":  # item() gives nanoseconds as a bare number
        return scalar.astype(scalar.dtype.kind + "8[us]").item() if scalar == scalar else math.nan
    return scalar.item()
