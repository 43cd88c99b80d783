"""The program's commands as functions, which return the rows of their CSV as pandas tables."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Literal, Union

from . import _scenario, _tables
from ._command import Command, joined
from ._late import pandas
from ._scenario import Changes, Path, Paths, Source
from .errors import InputError

Names = Union[str, Iterable[str]]


def run(
    scenario: Source,
    set: Changes | None = None,
    *,
    replications: int | None = None,
    seed: int | None = None,
    metrics: Names | None = None,
    reference: str | None = None,
    with_analysis: bool = False,
    precision: float | None = None,
    precision_metric: str | None = None,
    per_replication: bool = False,
    out: Path | None = None,
    replace: bool = False,
    report: bool = True,
    plugins: Paths = (),
    threads: int | None = None,
    engine: Literal["auto", "event"] = "auto",
    progress: bool | None = None,
) -> pandas.DataFrame:
    """Simulates every policy at every point of a scenario.

    Args:
        scenario: A file, a shipped scenario such as "paper/wakeup.yaml", or a dict with a file's
            keys. File names in a dict start from the working folder.
        set: Values to change, such as {"radio.bands": 4}. None removes a key.
        replications: How many to simulate at each point, in place of the scenario's number.
        seed: The seed of the random numbers, in place of the scenario's.
        metrics: The metrics to keep. The default is all of them.
        reference: A policy's label. The others get paired differences from it, in metrics such as
            delivery_difference.
        with_analysis: Adds what the analysis predicts, in metrics such as delivery_analysis.
        precision: Stops each case once its interval is this near its mean, or at `replications`.
        precision_metric: The metric of `precision`. The default is delivery.
        per_replication: Returns each replication's values, in place of their means.
        out: A folder that keeps the results and a report. Only what it lacks is simulated.
        replace: Overwrites results of another scenario or build in that folder.
        report: Whether to write report.html and its figures there.
        plugins: Files with further models.
        threads: How many to use. The default is all, and the results do not depend on it.
        engine: "event" rules out the faster batch engine. Only last digits can differ.
        progress: Whether to show a progress bar and the command's remarks. The default is to show
            them in a terminal or a notebook.

    Returns:
        A row for each point, policy, scope and metric. The columns are the swept paths, policy,
        scope, metric, mean, ci_low and ci_high (the 95% interval), and replications. With
        `per_replication`, the last four give way to replication, value and weight.

    Raises:
        InputError: For a mistake in the scenario or the arguments.
        Error: If a model fails or breaks a rule.
    """
    command = (
        Command("replications" if per_replication else "run")
        .scenario(scenario)
        .changes(set, seed, replications, plugins)
        .flags(metrics=joined(metrics, "metrics"), threads=threads, engine=engine)
    )
    if per_replication:
        for name, value in (
            ("reference", reference),
            ("with_analysis", with_analysis or None),
            ("precision", precision),
            ("precision_metric", precision_metric),
            ("out", out),
        ):
            if value is not None:
                raise InputError(f"per_replication cannot be combined with {name}; use two runs")
        return _tables.read_replications(command.run(progress))
    command.flags(reference=reference, precision=precision, precision_metric=precision_metric)
    command.path("--out", out)
    command.switches(with_analysis=with_analysis, replace=replace, no_report=not report)
    return _tables.read(command.run(progress))


def load(
    folder: Path, *, metrics: Names | None = None, progress: bool | None = None
) -> pandas.DataFrame:
    """Opens the results that `run(out=folder)`, `skyglean run --out` or `skyglean merge` stored.

    It needs neither the scenario nor its plugins, and changes nothing in the folder.

    Returns:
        The table of `run`, without the rows of the analysis. `attrs["scenario"]` is the first
        point as YAML, and `attrs["provenance"]` names the version and the files that were used.
    """
    command = Command("load").path("DIR", folder).flags(metrics=joined(metrics, "metrics"))
    return _tables.read(command.run(progress))


def analyze(
    scenario: Source,
    set: Changes | None = None,
    *,
    model: Literal["refined", "paper"] = "refined",
    metrics: Names | None = None,
    plugins: Paths = (),
    progress: bool | None = None,
) -> pandas.DataFrame:
    """Predicts delivery without simulating. A warning names each case that it cannot cover.

    `model` chooses between the paper's analysis and the refined one. The other arguments and the
    table are those of `run`, with empty intervals.
    """
    command = Command("analyze").scenario(scenario).changes(set, None, None, plugins)
    command.flags(model=model, metrics=joined(metrics, "metrics"))
    return _tables.read(command.run(progress))


def plan(
    scenario: Source,
    set: Changes | None = None,
    *,
    point: int = 0,
    policy: str | None = None,
    seed: int | None = None,
    out: Path | None = None,
    replace: bool = False,
    autopilot: str | None = None,
    plugins: Paths = (),
    progress: bool | None = None,
) -> pandas.DataFrame:
    """Plans the flights without simulating the radio.

    Args:
        point: The point of the sweep, from 0.
        policy: The label of the policy that hovers are optimized for. The default is the first.
        out: A folder for each sortie as .plan and .waypoints, and for all of them as GeoJSON.
        autopilot: The one to export for, such as "ardupilot".

    The other arguments are those of `run`.

    Returns:
        A row for each stop, with the totals of its sortie. `attrs` holds what the command prints
        as JSON, such as the clusters that stay "unvisited".
    """
    command = Command("plan").scenario(scenario).changes(set, seed, None, plugins)
    command.flags(point=point, policy=policy, autopilot=autopilot)
    return _tables.read(command.path("--out", out).switches(replace=replace).run(progress))


def trace(
    scenario: Source,
    set: Changes | None = None,
    *,
    point: int = 0,
    policy: str | None = None,
    replication: int = 0,
    seed: int | None = None,
    events: Names | None = None,
    plugins: Paths = (),
    progress: bool | None = None,
) -> pandas.DataFrame:
    """Follows one replication, frame by frame.

    Args:
        point: The point of the sweep, from 0.
        policy: The label of the policy to follow. The default is the first.
        replication: The replication, from 0. It is the same one as in `run`.
        events: Only these of wake, frame, downlink, decode, leg and buffer.

    The other arguments are those of `run`.

    Returns:
        A row for each event, in order of time. What does not apply to an event is NaN.
    """
    command = Command("trace").scenario(scenario).changes(set, seed, None, plugins)
    command.flags(point=point, policy=policy, replication=replication)
    return _tables.read(command.flags(events=joined(events, "events")).run(progress))


def optimize(
    scenario: Source,
    set: Changes | None = None,
    *,
    target: float | str,
    metric: str = "delivery",
    prefer: Literal["balance", "hover", "energy"] = "balance",
    max_slots: int | None = None,
    max_redundancy: int | None = None,
    altitudes: Iterable[float | str] | None = None,
    replications: int | None = None,
    seed: int | None = None,
    out: Path | None = None,
    replace: bool = False,
    plugins: Paths = (),
    threads: int | None = None,
    progress: bool | None = None,
) -> pandas.DataFrame:
    """Finds the cheapest policy, redundancy, hover and altitude that reach a target.

    Args:
        target: The delivery to reach, such as 0.99 or "99%".
        metric: delivery, delivery_collectable, delivery_farthest or sink_delivery.
        prefer: Recommends the least hover time, sensor energy, or their product ("balance").
        max_slots: The longest hover to try. The default is 1000 slots.
        max_redundancy: The most to try. The default follows from the energy budget.
        altitudes: Those to try, in metres.
        out: A folder for the table, and for the winner as optimum.yaml.

    The other arguments are those of `run`.

    Returns:
        A row for each finalist. The winner's verdict is "recommended", or "unreachable_best",
        with a warning, if nothing reaches the target.
    """
    command = Command("optimize").scenario(scenario).changes(set, seed, replications, plugins)
    command.flags(target=target, metric=metric, prefer=prefer, threads=threads)
    command.flags(max_slots=max_slots, max_redundancy=max_redundancy)
    command.flags(altitudes=joined(altitudes, "altitudes"))
    return _tables.read(command.path("--out", out).switches(replace=replace).run(progress))


def bench(
    policy: str | None = None,
    set: Changes | None = None,
    *,
    parameters: Mapping[str, Any] | None = None,
    against: Names = (),
    suite: str | None = None,
    replications: int | None = None,
    seed: int | None = None,
    plugins: Paths = (),
    threads: int | None = None,
    progress: bool | None = None,
) -> pandas.DataFrame:
    """Ranks a policy against the built-in ones on the standard suite.

    Args:
        policy: The name under which it is registered. Without one, suite "v2" compares them all.
        set: Values to change in every case of the suite.
        parameters: The policy's own, such as {"field": 2}.
        against: Rivals to add to the suite's.
        suite: "v1", which is the default, or "v2".

    The other arguments are those of `run`.

    Returns:
        A row for each case and policy, with its delivery and the candidate's lead over it.
    """
    command = Command("bench").changes(set, seed, replications, plugins)
    command.flags(policy=policy, suite=suite, threads=threads)
    assignments = [_scenario.assignment(key, value) for key, value in (parameters or {}).items()]
    return _tables.read(command.repeated(parameter=assignments, against=against).run(progress))
