"""Fits the channel to a log of real packets."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, Union

from . import _tables
from ._command import Command, joined
from ._late import pandas
from ._scenario import Path
from .errors import InputError

Place = Union[str, Sequence[float]]
Places = Union[Place, Mapping[str, Place]]


def calibrate(
    log: Path | pandas.DataFrame | Mapping[str, Any],
    *,
    columns: Mapping[str, str] | None = None,
    device: str | Iterable[str] = (),
    gateway: str | Iterable[str] = (),
    device_at: Places | None = None,
    gateway_at: Places | None = None,
    device_track: Path | None = None,
    gateway_track: Path | None = None,
    sites: Path | None = None,
    clock_offset: float | Literal["auto"] | None = None,
    date_order: Literal["day_first", "month_first", "year_first"] | None = None,
    power: float | None = None,
    spreading_factor: int | None = None,
    threshold: float | None = None,
    background: float | None = None,
    exponent: float | None = None,
    elevation: bool = True,
    nakagami: float | None = None,
    min_distance: float | None = None,
    out: Path | None = None,
    replace: bool = False,
    progress: bool | None = None,
) -> pandas.DataFrame:
    """Fits the channel to a log of real packets.

    Args:
        log: A CSV file, the uplink JSON of ChirpStack or The Things Stack, or a table or a dict of
            columns. The columns distance_m, received, rssi and snr need no other argument.
        columns: Headings that are not recognised, such as {"rssi": "Pegel"}.
        device, gateway: Fits only the ones with these ids.
        device_at, gateway_at: Where it stands, as (latitude, longitude) or with an altitude too.
            For several, a dict from their ids to such places.
        device_track, gateway_track: A CSV, GPX or KML file that says where it was.
        sites: A file that lists where devices or gateways stand, by their ids.
        clock_offset: The seconds by which the log's clock is ahead of the track's, or "auto".
        date_order: How to read dates such as 03/04/25.
        power: The transmit power in dBm. The default is the log's, or 14.
        spreading_factor: For a log that does not give it.
        threshold: Holds the weakest power that is received at this many dBm.
        background: Holds the share of frames that is lost at any power.
        exponent: Holds the path-loss exponent.
        elevation: Whether a dependence on elevation may be fitted.
        nakagami: The m of the fast fading within the spread. The default is 3.
        min_distance: Leaves out nearer frames. The default is 10 m.
        out: A folder for a figure of the fit, and for channel.yaml, which a scenario can extend.
        replace: Overwrites files there that were edited.
        progress: As for `run`.

    Returns:
        A row for each parameter, with its estimate and the low and high end of its 95% interval.
        `attrs` holds what the command prints as JSON, such as "exponent" and "cannot_tell".
    """
    command = Command("calibrate").path("--out", out).path("--sites", sites)
    command.path("--device-track", device_track).path("--gateway-track", gateway_track)
    command.repeated(column=columns, device=device, gateway=gateway)
    command.repeated(device_at=_places(device_at), gateway_at=_places(gateway_at))
    command.flags(clock_offset=clock_offset, date_order=date_order, power=power)
    command.flags(spreading_factor=spreading_factor, threshold=threshold, background=background)
    command.flags(exponent=exponent, nakagami=nakagami, min_distance=min_distance)
    command.switches(no_elevation=not elevation, replace=replace)
    if isinstance(log, (str, os.PathLike)):
        return _tables.read(command.path("LOG", log).run(progress))

    with tempfile.TemporaryDirectory() as folder:
        file = os.path.join(folder, "table.csv")
        table = pandas.DataFrame(log)
        table.to_csv(file, index=any(table.index.names))  # a named index may hold the times
        try:
            return _tables.read(command.path("LOG", file).run(progress))
        except InputError as error:
            if error.file != file:
                raise
            # The heading is line 1, and rows count from 0.
            row = f", row {error.line - 2}" if error.line and error.line > 1 else ""
            raise InputError(f"the log{row}: {error.cause}") from None


def _places(places: Places | None) -> object:
    if isinstance(places, Mapping):
        return {name: joined(place, name) for name, place in places.items()}
    return joined(places, "a place")
