"""Finds all that a model's class depends on, for the identity of stored results.

A class from a notebook has no file, and may use any variable of any cell. So this follows the
objects themselves: the class, its functions, and whatever those name. A library counts by its name
and version.
"""

from __future__ import annotations

import dis
import functools
import glob
import hashlib
import importlib
import importlib.util
import os
import random
import sys
import types
from collections.abc import Iterable, Iterator
from typing import Any

from .. import _core
from .generators import is_generator
from .sources import imports_beside, is_library, read

_SIMPLE = (type(None), bool, int, float, complex, str, type(Ellipsis))
_NO_BEHAVIOUR = {"__doc__", "__module__", "__dict__", "__weakref__", "__annotations__"}
_NO_BEHAVIOUR |= {"__firstlineno__", "__slotnames__", "_abc_impl", "_skyglean_name"}
# These draw from the shared generators of `random` and NumPy unless they are given another.
_DRAWING = {"scipy", "pandas", "sklearn", "networkx"}
_MOST_OBJECTS = 5_000_000


@functools.cache
def _package_digest() -> bytes:
    files = sorted(glob.glob(os.path.join(glob.escape(os.path.dirname(__file__)), "*.py")))
    return hashlib.sha256(b"".join(map(read, [*files, _core.__file__]))).digest()


class Inventory:
    """A class's `digest`, and the shared random `generators` that it can reach."""

    def __init__(self, cls: type, sources: Iterable[bytes]) -> None:
        self.generators: list[Any] = []
        # Its own package is followed even if that is installed.
        self._own = cls.__module__.partition(".")[0]
        hash = hashlib.sha256(_package_digest())
        seen: dict[int, tuple[int, object]] = {}  # it keeps them alive, so that no id is reused
        waiting: list[Any] = [cls, *sources]
        while waiting:
            thing = waiting.pop()
            if type(thing) is bytes:
                hash.update(b"%d:" % len(thing) + thing)
            elif type(thing) in _SIMPLE:
                hash.update(ascii(hex(thing) if type(thing) is int else thing).encode() + b",")
            elif type(thing) in (tuple, frozenset):  # whether equal ones are one object varies
                waiting += [*self._parts(thing), f"tuple {len(thing)}"]
            elif id(thing) in seen:
                hash.update(b"@%d," % seen[id(thing)][0])
            elif len(seen) > _MOST_OBJECTS:
                hash.update(os.urandom(16))  # so it is the same as nothing that is stored
                break
            else:
                seen[id(thing)] = len(seen), thing
                parts = list(self._parts(thing))
                waiting += [*parts, f"{type(thing).__name__} {len(parts)}"]
        self.digest = hash.hexdigest()[:32]

    def _parts(self, thing: Any) -> Iterable[Any]:
        if is_generator(thing):
            self.generators.append(thing)
            return ()
        if type(thing) in (list, tuple):
            return list(thing)
        if type(thing) is dict or isinstance(thing, types.MappingProxyType):
            return list(thing.items())
        if isinstance(thing, (set, frozenset)):
            return sorted(thing, key=repr)
        if isinstance(thing, types.ModuleType):
            return self._module(thing)
        if isinstance(thing, type):
            if self._is_foreign(thing.__module__):
                return self._name(thing)
            members = [item for item in vars(thing).items() if item[0] not in _NO_BEHAVIOUR]
            return [thing.__bases__, *members]
        if isinstance(thing, types.FunctionType):
            return self._function(thing)
        if isinstance(thing, types.CodeType):
            names = thing.co_names, thing.co_varnames, thing.co_freevars, thing.co_argcount
            handlers = getattr(thing, "co_exceptiontable", b"")
            return thing.co_code, thing.co_consts, names, handlers
        if isinstance(thing, types.MethodType):
            return thing.__func__, thing.__self__
        if isinstance(thing, types.BuiltinFunctionType):
            return thing.__name__, thing.__self__
        if isinstance(thing, (staticmethod, classmethod)):
            return [thing.__func__]
        if isinstance(thing, property):
            return thing.fget, thing.fset
        return self._instance(thing)

    def _is_foreign(self, module: str | None) -> bool:
        if module is None or module.partition(".")[0] == self._own or module not in sys.modules:
            return False
        return is_library(sys.modules[module])

    def _name(self, thing: Any) -> list[Any]:
        package = sys.modules.get(str(thing.__module__).partition(".")[0])
        drawing = getattr(package, "__name__", "") in _DRAWING
        return [thing.__module__, thing.__qualname__, package if drawing else None]

    def _module(self, module: types.ModuleType) -> Iterator[Any]:
        name, members = module.__name__, vars(module)
        if name == "__main__" or self._is_foreign(name) and sys.modules[name] is module:
            top = name.partition(".")[0]
            yield name, str(getattr(sys.modules.get(top), "__dict__", {}).get("__version__"))
            if name == "random":
                yield random.random  # a method of the shared generator
            elif name == "numpy.random":
                yield members["random"]
            elif top in _DRAWING:
                yield from (random, importlib.import_module("numpy.random"))
            return
        yield from _source_of(members.get("__file__"))
        yield from (item for item in list(members.items()) if not item[0].startswith("__"))

    def _function(self, function: types.FunctionType) -> Iterator[Any]:
        yield getattr(function, "__wrapped__", None)
        names = function.__globals__
        if self._is_foreign(names.get("__name__")):
            yield from self._name(function)
            return
        yield from (function.__code__, function.__defaults__, function.__kwdefaults__)
        for cell in function.__closure__ or ():
            try:
                yield cell.cell_contents
            except ValueError:
                yield None  # not assigned yet
        if names.get("__name__") != "__main__":
            yield from _source_of(names.get("__file__"))
        before = None
        for step in _instructions(function.__code__):
            name = step.argval
            if step.opname in ("LOAD_GLOBAL", "LOAD_NAME") and name in names:
                yield names[name] if not name.startswith("__") else None
            elif step.opname == "IMPORT_NAME":
                yield from self._import(name)
            elif name == "random" and isinstance(before, str) and _is_numpy(before, names):
                yield importlib.import_module("numpy.random")
            before = name

    def _import(self, name: str) -> Iterator[Any]:
        """For an import within a function, which may not have run yet."""
        top = name.partition(".")[0]
        try:
            spec = importlib.util.find_spec(top) if top else None
        except (ImportError, ValueError):
            return
        if spec is None:
            return
        if top == "random" or top in _DRAWING or name.startswith("numpy.random"):
            yield importlib.import_module("numpy.random" if top == "numpy" else top)
        elif spec.has_location and spec.origin and not is_library(spec.origin):
            folder = os.path.dirname(spec.origin)
            if spec.submodule_search_locations:
                files = glob.glob(os.path.join(glob.escape(folder), "**", "*.py"), recursive=True)
                folder = os.path.dirname(folder)
            else:
                files = [spec.origin]
            for file in sorted(files):
                beside = imports_beside(file, folder).values()
                yield from map(read, [file, *beside])

    def _instance(self, thing: Any) -> list[Any]:
        if hasattr(type(thing), "__array_interface__") and hasattr(thing, "tobytes"):
            contents = thing.tolist() if thing.dtype.hasobject else thing.tobytes()
            return [str(thing.dtype), thing.shape, contents]
        if isinstance(thing, functools.cached_property):
            return [thing.func]
        try:
            recipe = thing.__reduce_ex__(4)
        except Exception:
            return [type(thing), getattr(thing, "__dict__", None)]
        if isinstance(recipe, str):
            return [recipe, getattr(thing, "__wrapped__", None)]
        return [type(thing), *(list(one) if isinstance(one, Iterator) else one for one in recipe)]


def _instructions(code: types.CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _instructions(constant)


def _is_numpy(name: str, names: dict[str, Any]) -> bool:
    numpy = sys.modules.get("numpy")
    return name in ("np", "numpy") or (numpy is not None and names.get(name) is numpy)


def _source_of(file: object) -> list[bytes]:
    return [read(file)] if isinstance(file, str) and os.path.isfile(file) else []
