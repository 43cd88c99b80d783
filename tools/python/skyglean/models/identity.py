"""Finds all that a model's class depends on, for the identity of stored results.

A class from a notebook has no file, and may use any variable of any cell. So this follows the
objects themselves: the class, its functions, and whatever those name, such as a data file. A
library counts by its name and version.
"""

from __future__ import annotations

import contextlib
import dis
import functools
import glob
import hashlib
import importlib
import importlib.util
import os
import pathlib
import random
import re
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
_NUMPY = object()  # stands for it before it has been imported
_MOST_OBJECTS = 5_000_000
_FILE_NAME = re.compile(r"[^\0\n]{1,1000}\.[A-Za-z]\w{0,11}")
_WRITING_MODE = re.compile(r"[wax][bt+]*")
# Code that uses one of these can reach any global variable, but has no use for IPython's.
_ANY_GLOBAL = {"globals", "eval", "exec"}
_OF_IPYTHON = re.compile(r"__.*|_(i*|i?\d+|[iod]h)|In|Out|get_ipython|exit|quit")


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
        self._texts: dict[str, None] = {}  # that may name a file, in the order of finding them
        self._written: set[str] = set()
        self._folders = {"": None}  # from which such a name may start
        hash = self._hash = hashlib.sha256(_package_digest())
        seen: dict[int, tuple[int, object]] = {}  # it keeps them alive, so that no id is reused
        waiting: list[Any] = [cls, *sources]
        while waiting:
            thing = waiting.pop()
            if type(thing) is bytes:
                hash.update(b"%d:" % len(thing) + thing)
            elif type(thing) in _SIMPLE:
                hash.update(ascii(hex(thing) if type(thing) is int else thing).encode() + b",")
                if type(thing) is str and _FILE_NAME.fullmatch(thing):
                    self._texts[thing] = None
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

    @functools.cached_property
    def digest(self) -> str:
        """Data files can be large, so they are read only when this is asked for."""
        hash = self._hash.copy()
        for name in self._texts:
            if name not in self._written and not name.endswith(".py"):
                for folder in self._folders:
                    hash.update(_file_digest(os.path.join(folder, os.path.expanduser(name))))
        return hash.hexdigest()[:32]

    def _parts(self, thing: Any) -> Iterable[Any]:
        if is_generator(thing):
            self.generators.append(thing)
            return ()
        if type(thing) in (list, tuple):
            return list(thing)
        if type(thing) is dict or isinstance(thing, types.MappingProxyType):
            return list(thing.items())
        if isinstance(thing, pathlib.PurePath):
            return [str(thing)]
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
        for cell in function.__closure__ or ():  # a library's decorator keeps a user's code there
            with contextlib.suppress(ValueError):  # not assigned yet
                yield cell.cell_contents
        names = function.__globals__
        if self._is_foreign(names.get("__name__")):
            yield from self._name(function)
            return
        yield from (function.__code__, function.__defaults__, function.__kwdefaults__)
        yield vars(function)
        if isinstance(file := names.get("__file__"), str):
            self._folders[os.path.dirname(file)] = None
        if names.get("__name__") != "__main__":
            yield from _source_of(file)
        yield from self._used_by(list(_instructions(function.__code__)), names)

    def _used_by(self, steps: list[dis.Instruction], names: dict[str, Any]) -> Iterator[Any]:
        """The global variables, modules and environment variables that code names."""
        words = {step.argval for step in steps if step.opcode in dis.hasname}
        reads_environment = bool(words & {"environ", "getenv"})
        before = None
        for step in steps:
            name, value = step.argval, None
            if step.opname in ("LOAD_GLOBAL", "LOAD_NAME") and not name.startswith("__"):
                if name in names:
                    yield (value := names[name])
                elif name in _ANY_GLOBAL:
                    everything = list(names.items())
                    yield from (one for one in everything if not _OF_IPYTHON.fullmatch(one[0]))
            elif step.opname == "IMPORT_NAME":
                yield from self._import(name)
            elif step.opname == "LOAD_CONST" and isinstance(name, str):
                value = name
                # As in open("log.txt", "a"), which must not keep a campaign from going on.
                if _WRITING_MODE.fullmatch(name) and isinstance(before, (str, pathlib.PurePath)):
                    self._written.add(str(before))
            elif name == "random" and _is_numpy(before):
                yield importlib.import_module("numpy.random")
            elif name in ("np", "numpy"):  # imported within the function
                value = _NUMPY
            if reads_environment and isinstance(value, str) and value.isidentifier():
                yield os.environ.get(value)
            before = value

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
            # What runs is the module in memory, which may be older than its file.
            with contextlib.suppress(Exception, SystemExit):  # the function's own import will tell
                yield importlib.import_module(name)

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


def _is_numpy(thing: object) -> bool:
    return thing is _NUMPY or (thing is not None and thing is sys.modules.get("numpy"))


def _file_digest(file: str) -> bytes:
    """Empty if there is no such file."""
    if not os.path.isfile(file):
        return b""
    hash = hashlib.sha256()
    with contextlib.suppress(OSError), open(file, "rb") as stream:
        while block := stream.read(1 << 20):
            hash.update(block)
    return hash.digest()


def _source_of(file: object) -> list[bytes]:
    return [read(file)] if isinstance(file, str) and os.path.isfile(file) else []
