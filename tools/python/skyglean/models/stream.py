"""The simulation's random streams."""

from __future__ import annotations

import random
from typing import Any, NoReturn

from .. import _core
from .checks import whole


class Random(random.Random):
    """The stream of a device, a gateway or a UAV, which follows from the seed and the replication.

    It has the methods of Python's `random`, such as `random`, `choice`, `shuffle`, `gauss` and
    `expovariate`, and two more. It draws only during a call of the model, for whoever acts in it.
    """

    def __new__(cls, stream: _core.Stream) -> Random:
        return super().__new__(cls)

    def __init__(self, stream: _core.Stream) -> None:
        self._stream = stream

    def below(self, count: int) -> int:
        """A whole number from 0 to count - 1."""
        count = whole("count", count)
        if count < 1:
            raise ValueError(f"count must be at least 1, not {count}")
        return self._stream.below(count)

    def chance(self, probability: float) -> bool:
        """True with this probability."""
        return self._stream.uniform() < probability

    def random(self) -> float:
        """A number between 0 and 1, and never either."""
        return self._stream.uniform()

    def getrandbits(self, k: int) -> int:
        """A whole number of `k` random bits."""
        bits = 0
        for _ in range(0, k, 64):
            bits = bits << 64 | self._stream.bits()
        return bits >> (-k % 64)

    def gauss(self, mu: float = 0.0, sigma: float = 1.0) -> float:
        """A normal variate. Unlike Python's, it keeps no second one for whoever draws next."""
        return mu + sigma * self._stream.normal()

    def seed(self, *arguments: Any, **keywords: Any) -> NoReturn:
        raise TypeError("this stream follows from the scenario's seed, and has no state to set")

    getstate = setstate = seed
