"""Shows how far a command has come, in a terminal or a notebook."""

from __future__ import annotations

import math
import sys
import time

_QUIET_S = 0.5
_BAR_WIDTH = 20


class ProgressLine:
    """A bar with the time left. Unless `wanted` decides, it is shown if someone is watching."""

    def __init__(self, wanted: bool | None) -> None:
        # A notebook shows standard error as if it were a failure.
        notebook = "ipykernel" in sys.modules
        self._stream = sys.stdout if notebook else sys.stderr
        if self._stream is None:
            wanted = False
        self._enabled = (notebook or self._stream.isatty()) if wanted is None else wanted
        self._start_s = time.monotonic()
        self._line = ""

    def show(self, simulated: float, reused: float, total: float) -> None:
        elapsed_s = time.monotonic() - self._start_s
        if elapsed_s < _QUIET_S:
            return
        done = simulated + reused
        if done >= total:
            self._replace(f"Working for {_rough_duration(elapsed_s)}")
            return
        bar = "#" * int(_BAR_WIDTH * done / total)
        line = f"[{bar:.<{_BAR_WIDTH}}] {math.floor(100 * done / total)}%"
        if simulated > 0:
            line += f", about {_rough_duration((total - done) * elapsed_s / simulated)} left"
        self._replace(line)

    def clear(self) -> None:
        self._replace("")

    def say(self, remarks: str) -> None:
        if self._enabled:
            self._stream.write(remarks)

    def _replace(self, line: str) -> None:
        if not self._enabled or line == self._line:
            return
        # Spaces, since notebooks do not know the terminal's code for erasing a line.
        self._stream.write("\r" + line.ljust(len(self._line)) + ("" if line else "\r"))
        self._stream.flush()
        self._line = line


def _rough_duration(seconds: float) -> str:
    if seconds < 100:
        return f"{math.ceil(seconds)} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"
