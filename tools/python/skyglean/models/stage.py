"""What a UAV can do. Distances are in metres, and times in seconds."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

from .checks import Expired, finite, nanoseconds, whole

_ENDS = ("underway", "stop", "depot")  # as Stage::End
_EXPIRED: Any = Expired("a stage")


class Position(NamedTuple):
    """Metres east and north of the scenario's origin, and above the ground."""

    x: float
    y: float
    z: float = 0.0


class Site(NamedTuple):
    """A cluster, as a pilot sees it.

    number: its place in `Survey.sites`.
    messages: how many each device brings to a visit, if its traffic says so.
    """

    number: int
    name: str
    center: Position
    radius_m: float
    devices: int
    messages: int

    def above(self, altitude: float) -> Position:
        """The position over its centre, this high above the ground."""
        return Position(self.center.x, self.center.y, altitude)

    def __deepcopy__(self, memo: Any) -> Site:
        return self


def to_position(name: str, place: Iterable[float]) -> Position:
    coordinates = [] if isinstance(place, Site) or not isinstance(place, Iterable) else list(place)
    if len(coordinates) != 3:
        raise TypeError(f"{name} must be (x, y, z), such as site.above(30), not {place!r}")
    position = Position(*(finite(f"each coordinate of {name}", value) for value in coordinates))
    if position.z < 0:
        raise ValueError(f"{name} is below the ground: {tuple(position)}")
    return position


def site_number(site: Site | int, sites: int) -> int:
    number = site.number if isinstance(site, Site) else whole("site", site)
    if not 0 <= number < sites:
        raise IndexError(f"the sites count from 0 to {sites - 1}, so there is no site {number}")
    return number


class Stage:
    """A part of a flight that is flown as a whole. Each leg starts where the one before ends.

    position: where its legs so far end.
    end: "stop" if the backhaul may hold the UAV where the stage ends, "depot" if it ends a sortie,
        and otherwise "underway". `hover` and `land` set it.
    max_hold: the longest that the backhaul may hold the UAV.
    recharges: the battery is full when the stage ends.
    ends_tour: it is the last stage of one round of a flight that repeats.
    continues: it prolongs the stage before, so that calling the same site again is a further round
        of that visit, for which devices stay awake.
    """

    __slots__ = (
        *("end", "max_hold", "recharges", "ends_tour", "continues"),
        *("_position", "_slot", "_sites", "_elapsed", "_legs", "_windows"),
    )

    def __init__(self, position: Position, slot: int, sites: int) -> None:
        self.end: Literal["underway", "stop", "depot"] = "underway"
        self.max_hold = math.inf
        self.recharges = False
        self.ends_tour = False
        self.continues = False
        self._position = position
        self._slot = slot  # this and the times below are in nanoseconds, so that they add exactly
        self._sites = sites
        self._elapsed = 0
        self._legs: list[tuple[Position, int, bool]] = []
        self._windows: list[tuple[int, int, int, float]] = []

    @property
    def position(self) -> Position:
        return self._position

    @property
    def duration(self) -> float:
        """The time that its legs so far take."""
        return self._elapsed / 1e9

    def fly(self, to: Iterable[float], speed: float) -> None:
        """Flies straight to (x, y, z), at this speed along the line."""
        if finite("speed", speed) <= 0:
            raise ValueError(f"speed must be above 0, not {speed!r}")
        position = to_position("to", to)
        flight = nanoseconds("the flight", math.dist(self._position, position) / speed)
        self._add(position, flight, airborne=True)
        self.end = "underway"

    def hover(self, site: Site | int, slots: int) -> None:
        """Stays where it is, and calls the site's devices for this many slots."""
        self.call(site, slots)
        self._add(self._position, whole("slots", slots) * self._slot, airborne=True)
        self.end = "stop"

    def call(
        self, site: Site | int, slots: int, *, delay: float = 0, range_m: float = math.inf
    ) -> None:
        """Calls a site during the legs that are added next, which must last long enough.

        The calls start after `delay`. A device hears them only while the UAV is within `range_m` of
        it, along the ground.
        """
        number = site_number(site, self._sites)
        slots = whole("slots", slots)
        if slots < 1:
            raise ValueError(f"slots must be at least 1, not {slots}")
        start = self._elapsed + nanoseconds("delay", delay)
        for other, other_start, other_slots, _ in self._windows:
            ends = start + slots * self._slot, other_start + other_slots * self._slot
            if other == number and max(start, other_start) < min(ends):
                raise ValueError(f"site {number} is already being called at that time")
        self._windows.append((number, start, slots, float(range_m)))

    def wait(self, duration: float) -> None:
        """Stays where it is. That takes energy, unless it is on the ground."""
        self._add(self._position, nanoseconds("duration", duration), self._position.z > 0)

    def land(self, speed: float, recharge: float | None = None) -> None:
        """Descends to the ground, which ends a sortie. With `recharge`, it then stays for that
        long, and its battery is full."""
        self.fly((self._position.x, self._position.y, 0), speed)
        self.end = "depot"
        if recharge is not None:
            self.wait(recharge)
            self.recharges = True

    def _add(self, to: Position, duration: int, airborne: bool) -> None:
        if self._elapsed + duration > 4e18:
            raise ValueError("a stage cannot last longer than a century")
        self._legs.append((to, duration, airborne))
        self._position = to
        self._elapsed += duration

    def _expire(self) -> None:
        self._legs = self._windows = _EXPIRED

    def _finish(self) -> tuple[Any, ...] | None:
        """For the extension, or None if the stage is empty."""
        if not self._legs and not self._windows:
            return None
        if self.end not in _ENDS:
            raise ValueError(f"stage.end must be one of {_ENDS}, not {self.end!r}")
        if not self.max_hold >= 0:
            raise ValueError(f"stage.max_hold must not be negative, but is {self.max_hold!r}")
        flags = map(bool, (self.recharges, self.ends_tour, self.continues))
        return (self._legs, self._windows, _ENDS.index(self.end), float(self.max_hold), *flags)
