"""Makes the generators of `random` and NumPy follow the scenario's seed while a model runs.

Left alone, each worker would draw the same numbers for different replications. Seeding them for
each call, from the stream of whoever acts, makes the draws independent of any order.
"""

from __future__ import annotations

import random
import sys
import threading
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from .. import _core
from .stream import Random

T = TypeVar("T")

_MOST_MIXED_ITEMS = 20

_lock = threading.RLock()
_in_worker = False


def enter_worker() -> None:
    """From now on, nobody else in this process uses the generators."""
    global _in_worker
    _in_worker = True


def is_generator(thing: object) -> bool:
    if isinstance(thing, random.Random):
        return not isinstance(thing, (Random, random.SystemRandom))
    numpy: Any = sys.modules.get("numpy.random")
    return numpy is not None and isinstance(thing, (numpy.RandomState, numpy.Generator))


class Guard:
    """Calls a model with the shared generators that it uses seeded, and those on its `owner`."""

    def __init__(self, shared: list[Any], stream: _core.Stream | None, owner: object = None):
        self._shared = shared
        self._all = shared + _generators_on(owner, depth=3)
        self._stream = stream

    def wrap(self, function: Callable[..., T]) -> Callable[..., T]:
        if not self._all:
            return function
        return lambda *arguments: self.call(function, *arguments)

    def call(self, function: Callable[..., T], *arguments: Any) -> T:
        if _in_worker or not self._shared:
            self._seed()
            return function(*arguments)
        with _lock:
            states = [_state_of(generator) for generator in self._shared]
            try:
                self._seed()
                return function(*arguments)
            finally:
                for generator, state in zip(self._shared, states):
                    _restore(generator, state)

    def _seed(self) -> None:
        for index, generator in enumerate(self._all):
            key = index if self._stream is None else self._stream.bits()
            if isinstance(generator, random.Random):
                generator.seed(key)
            elif hasattr(generator, "bit_generator"):
                generator.bit_generator.state = type(generator.bit_generator)(key).state
            else:
                generator.seed(key >> 32 or key)


def _generators_on(owner: object, depth: int) -> list[Any]:
    found = []
    for value in _members(owner):
        if is_generator(value):
            found.append(value)
        elif depth > 1 and not isinstance(value, (int, float, str, type, type(sys))):
            found += _generators_on(value, depth - 1)
    return found


def _members(owner: object) -> Iterable[Any]:
    """Its items or attributes. A long list that starts with a number is taken to hold data."""
    if not isinstance(owner, (list, tuple, dict)):
        return list(getattr(owner, "__dict__", {}).values())
    items = owner.values() if isinstance(owner, dict) else owner
    is_data = len(items) > _MOST_MIXED_ITEMS and isinstance(next(iter(items)), (int, float, str))
    return () if is_data else items


def _state_of(generator: Any) -> Any:
    if isinstance(generator, random.Random):
        return generator.getstate()
    if hasattr(generator, "bit_generator"):
        return generator.bit_generator.state
    return generator.get_state(legacy=False)


def _restore(generator: Any, state: Any) -> None:
    if isinstance(generator, random.Random):
        generator.setstate(state)
    elif hasattr(generator, "bit_generator"):
        generator.bit_generator.state = state
    else:
        generator.set_state(state)
