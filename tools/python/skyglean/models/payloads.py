"""What a frame can carry."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from .checks import whole

_PLAIN, _RANDOM, _COMBINATION = range(3)  # as Content::Kind


class Payload(NamedTuple):
    """What a frame carries. Make one with `plain`, `random_combination` or `combination`."""

    kind: int
    message: int
    field: int
    coefficients: bytes


# Making a tuple would be the largest cost of sending a frame.
_plain = {message: Payload(_PLAIN, message, 256, b"") for message in range(64)}
_random = {field: Payload(_RANDOM, 0, field, b"") for field in (2, 4, 16, 256)}


def plain(message: int) -> Payload:
    """One message as it is. Messages count from 0, oldest first."""
    if type(message) is int and message in _plain:
        return _plain[message]
    return Payload(_PLAIN, whole("a message's index", message), 256, b"")


def random_combination(field: int = 256) -> Payload:
    """All the messages, with coefficients uniform over GF(field), zero included."""
    if field not in _random:
        raise ValueError(f"field must be 2, 4, 16 or 256, not {field!r}")
    return _random[field]


def combination(coefficients: Iterable[int], field: int = 256) -> Payload:
    """Any linear combination, with one coefficient below `field` for each message.

    The field has 2, 4, 16 or 256 elements. `combination([1, 0, 1], 2)` is the XOR of the first
    message and the third.
    """
    field = random_combination(field).field
    values = list(coefficients)
    for value in values:
        if value not in range(field):
            raise ValueError(f"a coefficient is a whole number below {field}, not {value!r}")
    return Payload(_COMBINATION, 0, field, bytes(map(int, values)))
