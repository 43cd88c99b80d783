"""Runs one of the program's commands, and stays responsive meanwhile."""

from __future__ import annotations

import atexit
import importlib
import json
import os
import threading
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from . import _core, _scenario
from ._progress import ProgressLine
from ._scenario import Changes, Path, Paths, Source
from .errors import warn
from .models.loader import refuse_while_loading

_LOOK_EVERY_S = 0.1
# A campaign needs a second to end the processes of Python models.
_PATIENCE_S = 1.5
_LAST_WAIT_S = 0.5


class Output(NamedTuple):
    csv: bytes
    details: dict[str, Any]
    samples: list[bytes]


class Command:
    """A command line in the making."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._arguments = [("--format", b"csv")]
        self._scenario_text: bytes | None = None

    def scenario(self, source: Source) -> Command:
        name, self._scenario_text = _scenario.name_and_text(source)
        self._arguments.append(("FILE", name))
        return self

    def path(self, argument: str, name: Path | None) -> Command:
        if name is not None:
            self._arguments.append((argument, _scenario.path(name)))
        return self

    def changes(
        self,
        changes: Changes | None,
        seed: int | None,
        replications: int | None,
        plugins: Paths,
    ) -> Command:
        self._arguments += [("--set", change) for change in _scenario.overrides(changes)]
        self._arguments += [("--plugin", plugin) for plugin in _scenario.paths(plugins)]
        return self.flags(seed=seed, replications=replications)

    def flags(self, **values: object) -> Command:
        """Adds --some-name for each some_name that is not None."""
        for name, value in values.items():
            if value is not None:
                self._arguments.append((_flag(name), _scenario.encode(word(value, name))))
        return self

    def switches(self, **values: bool) -> Command:
        self._arguments += [(_flag(name), b"") for name, value in values.items() if value]
        return self

    def repeated(self, **values: object) -> Command:
        """Gives a flag once for each item of a list, or for each KEY=VALUE of a dict."""
        for name, value in values.items():
            for item in items(value):
                self.flags(**{name: item})
        return self

    def run(self, progress: bool | None) -> Output:
        importlib.import_module("pandas")  # if it is missing, say so before the work
        refuse_while_loading()
        call = _core.Call(self._name, self._arguments, self._scenario_text)
        line = ProgressLine(progress)
        _Runner(call).watch(line)
        csv, remarks, details, samples = call.take_output()
        line.say(remarks)
        return Output(csv, {**_merged(details), "remarks": remarks}, samples)


class _Runner(threading.Thread):
    """Works beside the caller's thread, since only that one hears of Ctrl-C."""

    def __init__(self, call: _core.Call) -> None:
        super().__init__(name="skyglean", daemon=True)
        self._call = call
        self._ended = threading.Event()
        self._failure: BaseException | None = None

    def run(self) -> None:
        try:
            self._call.run()
        except BaseException as failure:
            self._failure = failure
        finally:
            self._ended.set()

    def watch(self, line: ProgressLine) -> None:
        try:
            self.start()
            ended = False
            while not ended:
                ended = self._ended.wait(_LOOK_EVERY_S)
                warnings, *progress = self._call.take_news()
                if warnings:
                    line.clear()
                    warn(warnings)
                if not ended:
                    line.show(*progress)
        except BaseException:
            self._give_up()
            raise
        finally:
            line.clear()
        if self._failure is not None:
            raise self._failure from None

    def _give_up(self) -> None:
        """Work that cannot be stopped, such as one long replication, ends in the background."""
        try:
            if self._call.interrupt():
                self._ended.wait(_PATIENCE_S)
        finally:
            if self.ident is not None and not self._ended.is_set():
                _core.abandon(self.ident)
                # A model written in Python needs the interpreter for a moment in order to stop.
                atexit.register(self._ended.wait, _LAST_WAIT_S)


def word(value: object, name: str) -> str:
    """A value as it would be typed after a flag."""
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    return value if isinstance(value, str) else _scenario.to_yaml(value, name)


def items(value: object) -> list[object]:
    """The items of a list, the KEY=VALUE of a dict, or else the value alone."""
    if isinstance(value, Mapping):
        return [f"{key}={word(member, key)}" for key, member in value.items()]
    if isinstance(value, Iterable) and not isinstance(value, str):
        return list(value)
    return [] if value is None else [value]


def joined(value: object, name: str) -> str | None:
    """A list as A,B."""
    return None if value is None else ",".join(word(item, name) for item in items(value))


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _merged(objects: str) -> dict[str, Any]:
    merged: dict[str, Any] = {}
    while objects.strip():
        objects = objects.lstrip()
        members, end = json.JSONDecoder().raw_decode(objects)
        merged.update(members)
        objects = objects[end:]
    return merged
