"""Turns what a command prints into a pandas table."""

from __future__ import annotations

import csv
import io
import re
from typing import Any

from ._command import Output
from ._late import numpy, pandas

# Columns of names, which stay text even if they look like numbers.
_NAMES = frozenset(
    "policy scope metric uav cluster label device_id event content fate suite case candidate "
    "verdict needs counts_for_rank check search parameter".split()
)
# These are often whole, and would then come as integers.
_REAL = re.compile(r"mean|ci_low|ci_high|delivery.*|.*_(s|m|j|db|dbm)")
# CSV has an apostrophe before text that a spreadsheet would take for a formula.
_GUARD = r"^'(?=\s*[=+\-@])"


def read(output: Output) -> pandas.DataFrame:
    """The CSV's rows, with every number exact, and the details in `attrs`."""
    heading = output.csv[: output.csv.find(b"\n")].decode(errors="backslashreplace")
    columns = next(csv.reader([heading]))
    swept = columns[: columns.index("policy")] if _is_swept(columns) else []
    types: dict[str, type] = {
        name: object if name in _NAMES else float
        for name in columns[len(swept):]
        if name in _NAMES or _REAL.fullmatch(name)
    }
    table = pandas.read_csv(
        io.BytesIO(output.csv),
        dtype={**types, **dict.fromkeys(swept, object)},
        float_precision="round_trip",
        keep_default_na=False,
        na_values=[""],
        low_memory=False,
        encoding_errors="backslashreplace",
    )
    if b"'" in output.csv:
        table = table.replace(_GUARD, "", regex=True)
    for path in swept:
        values = table[path].tolist()
        typed = _typed({value for value in values if isinstance(value, str)})
        table[path] = [typed.get(value, value) for value in values]
    table.attrs = _attributes(output.details)
    return table


def read_replications(output: Output) -> pandas.DataFrame:
    """Repeats each row for each replication, with that one's value and weight."""
    series = read(output).drop(columns=["mean", "ci_low", "ci_high", "replications"])
    amounts, weights = numpy.frombuffer(b"".join(output.samples)).reshape(-1, 2).T
    output.samples.clear()
    count = len(weights) // max(len(series), 1)
    table = series.take(numpy.arange(len(series)).repeat(count)).reset_index(drop=True)
    table["replication"] = numpy.tile(numpy.arange(count), len(series))
    undefined = numpy.full(len(weights), numpy.nan)
    table["value"] = numpy.divide(amounts, weights, out=undefined, where=weights != 0)
    table["weight"] = weights
    table.attrs = series.attrs
    return table


def _is_swept(columns: list[str]) -> bool:
    """Whether swept paths may stand before the policy, as they do in all but bench's table."""
    return "policy" in columns and columns[0] != "suite"


def _typed(values: set[str]) -> dict[str, object]:
    """Swept values as numbers or truth values, if all are such. The name 007 stays text."""
    if all(re.fullmatch(r"0|-?[1-9]\d*", value) for value in values):
        return {value: int(value) for value in values}
    if all(re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?", value) for value in values):
        return {value: float(value) for value in values}
    if all(value in ("true", "false") for value in values):
        return {value: value == "true" for value in values}
    return {value: value for value in values}


def _attributes(details: dict[str, Any]) -> dict[str, Any]:
    attributes = {name: value for name, value in details.items() if name != "rows"}
    if "swept_paths" in attributes:
        swept = attributes.pop("swept_paths")
        attributes["units"] = {entry["path"]: entry["unit"] for entry in swept}
    return attributes
