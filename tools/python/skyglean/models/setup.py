"""A model's class with the values of its parameters, from which its objects are made."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Generic, TypeVar

from .. import _core
from .generators import Guard
from .parameters import Parameter


class Model:
    """The base of `Policy` and `Pilot`."""


M = TypeVar("M", bound=Model)


class Setup(Generic[M]):
    base: type[Model]

    def __init__(
        self,
        cls: type[M],
        parameters: Mapping[str, Parameter[Any]],
        given: Mapping[str, Any],
        generators: list[Any],
    ) -> None:
        self._cls = cls
        self._parameters = parameters
        self.generators = generators
        self.values = {
            name: None if value is None else parameters[name].convert(value)
            for name, value in given.items()
        }
        # It answers what is asked outside of a replication.
        self.prototype, self.guard = self.make(None)

    def make(self, stream: _core.Stream | None) -> tuple[M, Guard]:
        """A new object, and the guard through which it is to be called."""
        model = self._cls.__new__(self._cls)
        vars(model).update(self.values)
        Guard(self.generators, stream).call(model.__init__)  # type: ignore[misc]
        return model, Guard(self.generators, stream, model)

    def overrides(self, method: str) -> bool:
        return getattr(self._cls, method) is not getattr(self.base, method)

    def names_of(self, kind: type) -> list[str]:
        return [name for name, declared in self._parameters.items() if isinstance(declared, kind)]
