"""Tells a user's code from libraries, and finds the files that it imports."""

from __future__ import annotations

import ast
import os
import sysconfig
from collections.abc import Iterator
from types import ModuleType

from .failures import PACKAGE

_STANDARD = sysconfig.get_path("stdlib") + os.sep


def read(file: str) -> bytes:
    with open(file, "rb") as stream:
        return stream.read()


def is_library(thing: ModuleType | str | None) -> bool:
    """Whether a module or a file is Python's own, or installed. A notebook's cell is not."""
    if not isinstance(thing, str):
        members = getattr(thing, "__dict__", {})
        if members.get("__name__") == "__main__":
            return False
        thing = members.get("__file__") or next(iter(members.get("__path__", ())), "<frozen")
    file = str(thing)
    installed = "/site-packages/" in file or "/dist-packages/" in file
    return installed or file.startswith((_STANDARD, PACKAGE, "<frozen"))


def files_of(name: str, folder: str) -> dict[str, str]:
    """The files in `folder` that importing a dotted name runs, by the names of their modules."""
    files = {}
    parts = name.split(".")
    for depth in range(1, len(parts) + 1):
        stem = os.path.join(folder, *parts[:depth])
        for file in (os.path.join(stem, "__init__.py"), stem + ".py"):
            if os.path.isfile(file):
                files[".".join(parts[:depth])] = file
                break
    return files


def imports_beside(file: str, folder: str | None = None) -> dict[str, str]:
    """The files in its folder that a file imports, also within functions or through other files."""
    folder = os.path.dirname(file) if folder is None else folder
    found: dict[str, str] = {}
    waiting = [file]
    while waiting:
        for name in _imported_names(waiting.pop(), folder):
            for module, path in files_of(name, folder).items():
                if module not in found:
                    found[module] = path
                    waiting.append(path)
    return found


def _imported_names(file: str, folder: str) -> Iterator[str]:
    try:
        tree = ast.parse(read(file))
    except (SyntaxError, ValueError, OSError):
        return  # running it will tell
    package = os.path.relpath(file, folder).split(os.sep)
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = package[: -node.level] if node.level else []
            start += [node.module] if node.module else []
            yield from (".".join([*start, alias.name]) for alias in node.names)
