"""Draws results with Matplotlib."""

from __future__ import annotations

import os
from typing import Any

from . import _core
from ._late import axes, pandas, pyplot
from ._scenario import Path
from .errors import InputError
from .studies import load

_DASHES = ("-", "--", ":", "-.")
_MARKERS = "osD^v<>p"
_MOST_MARKED_POINTS = 25
_MOST_LINES = 40


def plot(
    results: pandas.DataFrame | Path,
    metric: str = "delivery",
    *,
    x: str | None = None,
    scope: str = "all",
    ax: axes.Axes | None = None,
) -> axes.Axes:
    """Draws one metric for each policy, with its 95% interval.

    Args:
        results: A table from `run`, `analyze` or `load`, some of its rows, or a stored folder.
        metric: The metric to draw.
        x: The swept path along the horizontal axis. The default is the numeric one with the most
            values. Each value of another swept path gets a line of its own.
        scope: "all", or the name of a cluster or UAV.
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes. In a script, call `.figure.savefig("name.pdf")` or `matplotlib.pyplot.show()`.
    """
    table = load(results) if isinstance(results, (str, os.PathLike)) else results
    rows = _choose(table, metric, scope)
    units = table.attrs.get("units", {})
    columns = list(table.columns)
    # A column that the user has added, as to tell two runs apart, counts as a swept path.
    swept = [*columns[: columns.index("policy")], *columns[columns.index("ci_high") + 1:]]
    swept = [path for path in swept if path != "replications"]
    if x is not None and x not in swept:
        raise InputError(f'x: "{x}" is not swept; the table has {", ".join(swept) or "no sweep"}')
    varied = [path for path in swept if rows[path].nunique() > 1]
    if x is None and varied:
        x = max(varied, key=lambda path: (_is_numeric(rows[path]), rows[path].nunique()))
    if rows.duplicated([*varied, "policy"]).any():
        raise InputError("the table has several rows for one case; add a column that names each")
    others = [] if x is None else _independent(rows, varied, x)
    if x is not None and (lines := len(rows.drop_duplicates(["policy", *others]))) > _MOST_LINES:
        raise InputError(
            f"that would be {lines} lines; keep the rows of one value of {' or '.join(others)}"
            if others
            else f"that would be {lines} lines; keep the rows of fewer policies"
        )

    if ax is None:
        ax = pyplot.subplots(layout="constrained", figsize=(8 if others else 6.4, 4.5))[1]
    label = _metric_label(metric, table.attrs.get("reference"))
    label += "" if scope == "all" else f", {scope}"
    if x is None:
        _draw_policies(ax, rows)
        ax.set_xlabel(_plain(label))
    else:
        _draw_sweep(ax, rows, x, others, units)
        ax.set_xlabel(_plain(f"{x} ({units[x]})" if units.get(x) else x))
        ax.set_ylabel(_plain(label))
    ax.grid(alpha=0.3)
    return ax


def _choose(table: pandas.DataFrame, metric: str, scope: str) -> pandas.DataFrame:
    for column in ("policy", "scope", "metric", "mean", "ci_low", "ci_high"):
        if column not in table:
            raise InputError(f'plot needs the means of run, analyze or load; "{column}" is missing')
    for column, name in (("metric", metric), ("scope", scope)):
        names = list(table[column].unique())
        if name not in names:
            raise InputError(f'no row has the {column} "{name}"; choose from {", ".join(names)}')
        table = table[table[column] == name]
    if table["mean"].isna().all():
        raise InputError(f"{metric} has no value in these results")
    return table.reset_index(drop=True)


def _independent(rows: pandas.DataFrame, paths: list[str], x: str) -> list[str]:
    """Leaves out the paths that follow from x or from others, as those swept together do."""
    kept = [x]
    for path in paths:
        if path != x and len(rows.drop_duplicates([*kept, path])) > len(rows.drop_duplicates(kept)):
            kept.append(path)
    return kept[1:]


def _draw_policies(ax: axes.Axes, rows: pandas.DataFrame) -> None:
    places = range(len(rows))
    ax.hlines(places, rows["ci_low"], rows["ci_high"])
    ax.plot(rows["mean"].to_numpy(), places, "o")
    ax.set_yticks(places, [_plain(policy) for policy in rows["policy"]])
    ax.set_ylim(len(rows) - 0.5, -0.5)


def _draw_sweep(
    ax: axes.Axes, rows: pandas.DataFrame, x: str, others: list[str], units: dict[str, str]
) -> None:
    """Colours tell policies apart, or the other swept paths if there is only one policy."""
    numeric = _is_numeric(rows[x])
    names = list(rows[x].unique())
    policies = list(rows["policy"].unique())
    groups = list(rows.groupby(["policy", *others] if others else "policy", sort=False))
    variants: dict[Any, int] = {}
    handles, labels = [], []
    for number, (key, line) in enumerate(groups):
        policy, *values = key if others else [key]
        variant = variants.setdefault(tuple(values), len(variants))
        colour, style = (policies.index(policy), variant) if len(policies) > 1 else (variant, 0)
        style += colour // 10  # Matplotlib has ten colours
        look = {"color": f"C{colour}", "marker": _MARKERS[style % len(_MARKERS)], "markersize": 4}
        line = line.sort_values(x) if numeric else line
        mean, low, high = (line[column].to_numpy() for column in ("mean", "ci_low", "ci_high"))
        if numeric:
            places = line[x].to_numpy()
            if len(line) > _MOST_MARKED_POINTS:
                look["markevery"] = len(line) // 10
            handles += ax.plot(places, mean, linestyle=_DASHES[style % len(_DASHES)], **look)
            ax.fill_between(places, low, high, color=look["color"], alpha=0.2, linewidth=0)
        else:
            shift = 0.6 * ((number + 0.5) / len(groups) - 0.5)
            places = [names.index(name) + shift for name in line[x]]
            handles += ax.plot(places, mean, linestyle="", **look)
            ax.vlines(places, low, high, color=look["color"])
        settings = [
            f"{path} = {value} {units.get(path, '')}".rstrip()
            for path, value in zip(others, values)
        ]
        words = settings if settings and len(policies) == 1 else [policy, *settings]
        labels.append(_plain(", ".join(words)))
    if not numeric:
        ax.set_xticks(range(len(names)), [_plain(str(name)) for name in names])
        ax.set_xlim(-0.5, len(names) - 0.5)
    elif rows[x].dtype.kind in "iu":
        ax.xaxis.get_major_locator().set_params(integer=True)
    beside = {"loc": "upper left", "bbox_to_anchor": (1, 1), "fontsize": "small"}
    ax.legend(handles, labels, **(beside if others else {}))


def _is_numeric(column: pandas.Series) -> bool:
    return column.dtype.kind in "iuf"


def _metric_label(metric: str, reference: str | None) -> str:
    description = _core.describe_metric(metric)
    if description is None:
        return metric
    label, unit = description
    for suffix in ("minus_analysis", "analysis", "difference"):
        if metric.endswith("_" + suffix):
            label += ", " + suffix.replace("_", " ")
            break
    if metric.endswith("_difference") and reference:
        label += f" from {reference}"
    return f"{label} ({unit})" if unit else label


def _plain(text: str) -> str:
    """Keeps Matplotlib from reading a formula into it, or hiding it from a legend."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")
