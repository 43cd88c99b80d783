"""Modules that are imported at their first use.

They are slow to load, and a model written in Python does not need them.
"""

import importlib
from typing import TYPE_CHECKING, Any

__all__ = ["axes", "numpy", "pandas", "pyplot"]


class _LateModule:
    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, attribute: str) -> Any:
        return getattr(importlib.import_module(self._name), attribute)


if TYPE_CHECKING:
    import numpy
    import pandas
    from matplotlib import axes, pyplot
else:
    axes = _LateModule("matplotlib.axes")
    numpy = _LateModule("numpy")
    pandas = _LateModule("pandas")
    pyplot = _LateModule("matplotlib.pyplot")
