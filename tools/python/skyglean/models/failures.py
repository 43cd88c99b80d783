"""Puts a model's exceptions into words."""

from __future__ import annotations

import contextlib
import os
import sys
import threading
import traceback
from types import TracebackType

from ..errors import InputError

PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__))) + os.sep


class LoadError(Exception):
    """A plugin's file failed. The message says where."""


def user_frames(trace: TracebackType | None) -> list[traceback.FrameSummary]:
    own = (PACKAGE, "<frozen importlib")
    return [frame for frame in traceback.extract_tb(trace) if not frame.filename.startswith(own)]


def format_failure(error: BaseException, trace: TracebackType | None) -> str:
    """The traceback, without the frames of this package."""
    report = traceback.TracebackException(type(error), error, trace)
    report.stack[:] = user_frames(trace)
    return "".join(report.format()).rstrip()


def describe(error: BaseException, trace: TracebackType | None) -> tuple[bool, str]:
    """Whether the error is a mistake in the input, and its text."""
    bad_input = isinstance(error, (LoadError, InputError))
    text = str(error) if bad_input else format_failure(error, trace)
    return bad_input, text.encode(errors="backslashreplace").decode()


def hears_signals() -> bool:
    return threading.current_thread() is threading.main_thread()


def flush_output() -> None:
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(Exception):
            stream.flush()
