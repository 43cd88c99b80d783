"""Gymnasium's base class and spaces where it is installed, and small stand-ins where it is not."""

from __future__ import annotations

import importlib.util
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if not TYPE_CHECKING and importlib.util.find_spec("gymnasium") is not None:
    from gymnasium import Env, register
    from gymnasium.spaces import Box, Discrete, MultiDiscrete

    register("Skyglean-v0", entry_point="skyglean.environment:Environment")
else:

    class Env:
        np_random: np.random.Generator

        def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> Any:
            if seed is not None or not hasattr(self, "np_random"):
                self.np_random = np.random.default_rng(seed)

        @property
        def unwrapped(self) -> Any:
            return self

        def close(self) -> None:
            pass

        def __enter__(self) -> Any:
            return self

        def __exit__(self, *exception: object) -> None:
            self.close()

    class _Space:
        """Arrays of one shape and type, between two bounds that belong to it."""

        def __init__(self, low: Any, high: Any, shape: tuple[int, ...], dtype: type) -> None:
            self.shape = shape
            self.dtype: np.dtype[Any] = np.dtype(dtype)
            self.low: NDArray[Any] = np.full(shape, low, dtype)
            self.high: NDArray[Any] = np.full(shape, high, dtype)
            self.seed()

        def seed(self, seed: int | None = None) -> None:
            self.np_random = np.random.default_rng(seed)

        def sample(self) -> Any:
            if self.dtype.kind == "f":
                return self.np_random.uniform(self.low, self.high).astype(self.dtype)
            return self.np_random.integers(self.low, self.high, endpoint=True)

        def contains(self, value: Any) -> bool:
            array = np.asarray(value)
            fits = array.shape == self.shape and np.can_cast(array.dtype, self.dtype)
            return bool(fits and np.all((self.low <= array) & (array <= self.high)))

        __contains__ = contains

    class Box(_Space):
        def __repr__(self) -> str:
            return f"Box({self.low.min()}, {self.high.max()}, {self.shape}, {self.dtype})"

    class Discrete(_Space):
        def __init__(self, n: int) -> None:
            super().__init__(0, n - 1, (), np.int64)
            self.n = n

        def __repr__(self) -> str:
            return f"Discrete({self.n})"

    class MultiDiscrete(_Space):
        def __init__(self, nvec: Sequence[int]) -> None:
            self.nvec = np.array(nvec)
            super().__init__(0, self.nvec - 1, self.nvec.shape, np.int64)

        def __repr__(self) -> str:
            return f"MultiDiscrete({self.nvec})"


__all__ = ["Box", "Discrete", "Env", "MultiDiscrete"]
