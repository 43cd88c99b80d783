"""Runs a Python file that a scenario lists under `plugins`.

The file and the modules beside it run anew each time, so that a notebook sees their edits, and two
folders can each have a module of the same name.
"""

from __future__ import annotations

import importlib.abc
import importlib.machinery
import importlib.util
import os
import sys
import threading
import traceback
from collections.abc import Sequence
from types import CodeType, ModuleType

from .definition import Definition, collected
from .failures import LoadError, format_failure, user_frames
from .sources import imports_beside, is_library, read

_lock = threading.RLock()
_running: list[str] = []


class _SourceLoader(importlib.machinery.SourceFileLoader):
    """Uses no cached bytecode, which misses an edit within a second that keeps the file's size."""

    def get_code(self, fullname: str) -> CodeType:
        source = read(self.path)
        _finder.sources[self.path] = source
        code: CodeType = compile(source, self.path, "exec", dont_inherit=True)
        return code


class _Finder(importlib.abc.MetaPathFinder):
    """Finds the modules beside the plugins."""

    def __init__(self) -> None:
        self.folders: list[str] = []  # the latest plugin's first
        self.sources: dict[str, bytes] = {}  # that ran for the latest plugin

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> importlib.machinery.ModuleSpec | None:
        folders = self.folders[:1] if _running else self.folders
        spec = importlib.machinery.PathFinder.find_spec(name, folders if path is None else path)
        if spec is None or (spec.origin is None and _running):
            return None  # a mere folder must not hide a library
        if spec.origin in _running and name in getattr(sys, "stdlib_module_names", ()):
            return None
        if spec.origin and spec.origin.endswith(".py"):
            if path is not None and not _is_beside(spec.origin, folders):
                return None
            spec.loader = _SourceLoader(name, spec.origin)
        return spec


class _LastResort(importlib.abc.MetaPathFinder):
    """For folders without an __init__.py, and imports within a model's methods."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> importlib.machinery.ModuleSpec | None:
        if path is not None:
            return None
        spec = _finder.find_spec(name, None)
        return spec or importlib.machinery.PathFinder.find_spec(name, _finder.folders[:1])


_finder = _Finder()
_last_resort = _LastResort()


def refuse_while_loading() -> None:
    """A script that names itself as a plugin would otherwise start its study without end."""
    if collected.get() is not None:
        raise RuntimeError(
            "a plugin's file must not run a study when it is loaded; "
            'put the call under `if __name__ == "__main__":`'
        )


def load(encoded_file: bytes) -> list[Definition]:
    """Runs the file, and returns the classes that it registers."""
    file = os.fsdecode(encoded_file)
    refuse_while_loading()
    with _lock:
        definitions: list[Definition] = []
        token = collected.set(definitions)
        try:
            module, sources = _run(file)
        except (Exception, SystemExit) as error:
            raise LoadError(_explain(file, error)) from None
        finally:
            collected.reset(token)
    # An installed library registers its classes only when it is first imported.
    for cls in list(vars(module).values()):
        named = vars(cls).get("_skyglean_name") if isinstance(cls, type) else None
        if named and not any(definition.name == named[0] for definition in definitions):
            definitions.append(Definition(cls, *named))
    if not definitions:
        raise LoadError(
            f'{file}: this file registers nothing; put @skyglean.register("NAME") above a class '
            "that derives from skyglean.Policy or skyglean.Pilot"
        )
    for definition in definitions:
        definition.sources = sources
    return definitions


def _run(file: str) -> tuple[ModuleType, list[bytes]]:
    folder = os.path.dirname(file)
    beside = imports_beside(file)
    _finder.folders = [folder, *(other for other in _finder.folders if other != folder)]
    _finder.sources = {}
    hidden = _forget_modules({name.partition(".")[0] for name in beside})
    name = "skyglean_plugin_" + os.path.basename(file).removesuffix(".py").replace(".", "_")
    spec = importlib.util.spec_from_file_location(name, file, loader=_SourceLoader(name, file))
    assert spec is not None and spec.loader is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    if _last_resort not in sys.meta_path:
        sys.meta_path.append(_last_resort)
    sys.meta_path.insert(sys.meta_path.index(importlib.machinery.PathFinder), _finder)
    _running.append(file)
    try:
        spec.loader.exec_module(module)
    finally:
        _running.pop()
        sys.meta_path.remove(_finder)
        sys.modules.update(hidden)
    sources = {path: read(path) for path in beside.values()} | _finder.sources
    return module, sorted(sources.values())


def _forget_modules(names: set[str]) -> dict[str, ModuleType]:
    """Drops the modules of earlier plugins, and returns the program's own that have these names."""
    hidden = {}
    for name, module in list(sys.modules.items()):
        members = getattr(module, "__dict__", {})
        if isinstance(members.get("__loader__"), _SourceLoader):
            del sys.modules[name]
        elif name.partition(".")[0] in names and not is_library(module):
            hidden[name] = sys.modules.pop(name)
    return hidden


def _is_beside(file: str, folders: list[str]) -> bool:
    return not is_library(file) and any(file.startswith(folder + os.sep) for folder in folders)


def _explain(file: str, error: BaseException) -> str:
    frames = user_frames(error.__traceback__)
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        return f"{error.filename}:{error.lineno}: {type(error).__name__}: {error.msg}"
    own = [frame for frame in frames if not is_library(frame.filename)]
    place = f"{own[-1].filename}:{own[-1].lineno}" if own else file
    cause = "".join(traceback.format_exception_only(type(error), error)).strip()
    if isinstance(error, ModuleNotFoundError):
        cause += f"; install it for {sys.executable}, or put it beside this file"
    more = "\n" + format_failure(error, error.__traceback__) if len(frames) > 1 else ""
    return f"{place}: {cause}{more}"
