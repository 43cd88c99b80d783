"""Gives a class a name that scenarios can use."""

from __future__ import annotations

import contextvars
import inspect
import os
import sys
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from .. import _core
from .identity import Inventory
from .parameters import Parameter
from .pilot import Pilot, PilotSetup
from .policy import Policy, PolicySetup
from .setup import Model

C = TypeVar("C", bound=type[Model])

# While a plugin's file runs, its classes go here, so that only its scenario has them.
collected: contextvars.ContextVar[list[Definition] | None]
collected = contextvars.ContextVar("collected", default=None)

_registered: dict[tuple[str, str], Definition] = {}


class Definition:
    """A registered class. The extension reads its attributes."""

    def __init__(self, cls: type, name: str, help: str | None) -> None:
        if not isinstance(cls, type) or not issubclass(cls, (Policy, Pilot)):
            raise TypeError(f"{name}: the class must derive from skyglean.Policy or skyglean.Pilot")
        is_policy = issubclass(cls, Policy)
        self.cls = cls
        self.name = name
        self.kind = "policy" if is_policy else "trajectory"
        self.help = help or " ".join(inspect.cleandoc(cls.__doc__ or "").split("\n\n")[0].split())
        self.help = self.help.removesuffix(".") or "Written in Python"
        self.file = _file_of(cls)
        self.parameters = _parameters_of(cls, Policy if is_policy else Pilot)
        self.sources: list[bytes] = []  # of a plugin's file, and of those that it imports
        self._setup: Any = PolicySetup if is_policy else PilotSetup
        self._inventory: Inventory | None = None
        _check_methods(cls)

    def identify(self) -> str:
        return self._take_inventory().digest

    def set_up(self, given: Mapping[str, Any]) -> Any:
        return self._setup(self.cls, self.parameters, given, self._take_inventory().generators)

    def anew(self) -> Definition:
        """For another scenario, by when the variables that the class uses may have changed."""
        return Definition(self.cls, self.name, self.help)

    def _take_inventory(self) -> Inventory:
        if self._inventory is None:
            self._inventory = Inventory(self.cls, self.sources)
        return self._inventory


def register(name: str, *, help: str | None = None) -> Callable[[C], C]:
    """A decorator that lets scenarios use a `Policy` or a `Pilot` under this name.

    `skyglean list` shows `help`, or else the first paragraph of the class's docstring. Registering
    a name again, as when a notebook's cell runs again, replaces the class. A built-in model's name
    is refused.
    """
    if not isinstance(name, str):
        raise TypeError('register takes a name, as in @skyglean.register("mine")')

    def decorate(cls: C) -> C:
        definition = Definition(cls, name, help)
        of_file = collected.get()
        _core.check_definition(definition)
        if of_file is None:
            _registered[definition.kind, name] = definition
        elif any((other.kind, other.name) == (definition.kind, name) for other in of_file):
            raise ValueError(f'duplicate name: two classes are registered as "{name}"')
        else:
            of_file.append(definition)
        setattr(cls, "_skyglean_name", (name, help))
        return cls

    return decorate


def registered() -> list[Definition]:
    return [definition.anew() for definition in list(_registered.values())]


def _file_of(cls: type) -> bytes:
    """Empty for a notebook's cell."""
    file = getattr(sys.modules.get(cls.__module__), "__file__", None)
    return os.fsencode(os.path.realpath(file)) if file and os.path.isfile(file) else b""


def _parameters_of(cls: type, base: type) -> dict[str, Parameter[Any]]:
    members: dict[str, Any] = {}
    for ancestor in reversed(cls.__mro__):
        members.update(vars(ancestor))
    parameters = {name: one for name, one in members.items() if isinstance(one, Parameter)}
    for name in parameters:
        if hasattr(base, name) or name in getattr(base, "__annotations__", ()):
            raise TypeError(f"{name} is a member of skyglean.{base.__name__}; rename the parameter")
    return parameters


def _check_methods(cls: Any) -> None:
    base, name, arguments = (
        (Policy, "plan", "contact, schedule")
        if issubclass(cls, Policy)
        else (Pilot, "next", "uav, stage")
    )
    if getattr(cls, name) is getattr(base, name):
        raise TypeError(f"{cls.__name__} needs the method {name}(self, {arguments})")
    if inspect.isfunction(cls.__init__):
        try:
            inspect.signature(cls.__init__).bind(None)
        except TypeError:
            raise TypeError(
                f"{cls.__name__}.__init__ gets no arguments; declare each parameter in the class, "
                'as in copies = skyglean.Integer("Frames for a message", default=2)'
            ) from None
