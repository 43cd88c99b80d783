"""A pilot decides where a UAV flies, and whom it calls. Times are in seconds."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from .. import _core
from .checks import Expired, finite, nanoseconds, whole
from .generators import Guard
from .setup import Model, Setup
from .stage import Position, Site, Stage, site_number, to_position
from .stream import Random

_EXPIRED: Any = Expired("a UAV's state")
_MOST_STAGES = 100_000  # of a flight that no duration ends
_MOST_STAGES_AT_ONCE = 10_000  # the simulation's own limit would take Python many seconds


class Battery(NamedTuple):
    """A UAV's battery. `usable_j` leaves out the reserve, and `recharge` is the time that takes."""

    capacity_j: float
    usable_j: float
    recharge: float


class SiteRecord(NamedTuple):
    """What one UAV has heard of one cluster so far.

    last_visit_end: None before the first visit.
    frames_heard: those above the noise, also if they were then lost.
    messages: those that this UAV was the first to recover.
    newest_message: when the newest of those was generated, or None.
    """

    visits: int
    last_visit_end: float | None
    frames_heard: int
    frames_received: int
    messages: int
    newest_message: float | None


class Survey:
    """What a pilot knows before it flies.

    sites: the clusters.
    fleet: the names of all the UAVs, among which this one is at `index`.
    slot: the length of a slot.
    duration: the scenario's, at which the flight is cut off, or None.
    battery: this UAV's.
    """

    def __init__(
        self,
        link: _core.SurveyLink,
        sites: Iterable[Any],
        fleet: Iterable[str],
        index: int,
        slot_ns: int,
        duration: float | None,
        battery: tuple[float, float, float],
    ) -> None:
        self.sites = tuple(
            Site(number, name, Position(*center), *rest)
            for number, (name, center, *rest) in enumerate(sites)
        )
        self.fleet = tuple(fleet)
        self.index = index
        self.slot = slot_ns / 1e9
        self.duration = duration
        self.battery = Battery(*battery)
        self._link = link
        self._slot_ns = slot_ns
        self._preparing = True

    def power_w(self, speed: float = 0, climb: float = 0) -> float:
        """The power that flight takes at these speeds in m/s, along the ground and upwards."""
        return self._link.power_w(finite("speed", speed), finite("climb", climb))

    def flight_energy_j(self, start: Iterable[float], to: Iterable[float], speed: float) -> float:
        """The energy of `Stage.fly` from `start`, over flat ground."""
        ends = to_position("start", start), to_position("to", to)
        return self._link.leg_energy_j(*ends, nanoseconds("the flight", math.dist(*ends) / speed))

    def predict_delivery(self, site: Site | int, altitude: float, slots: int) -> float:
        """During `Pilot.prepare`: the delivery that the analysis predicts for such a hover."""
        if not self._preparing:
            raise RuntimeError("predict_delivery works only during the pilot's method prepare")
        if whole("slots", slots) < 1 or finite("altitude", altitude) <= 0:
            raise ValueError("altitude and slots must be above 0")
        return self._link.predict_delivery(site_number(site, len(self.sites)), altitude, slots)

    def __deepcopy__(self, memo: Any) -> Survey:
        return self


class UavState:
    """What a UAV knows: the time `now`, its `position`, and `used_j` since its battery was full."""

    __slots__ = ("now", "position", "used_j", "_runner")

    def __init__(self, runner: PilotRunner, now: float, position: Position, used_j: float) -> None:
        self.now = now
        self.position = position
        self.used_j = used_j
        self._runner = runner

    def collected(self, site: Site | int) -> SiteRecord:
        """What it has heard of a site so far. It works only during the call that got this state."""
        return self._runner.collected(site)


class Pilot(Model):
    """The base of a pilot. Override `next`, `register` the class, and name it as a `trajectory`.

    Each UAV gets a new object for each replication, whose parameters are set before `__init__`
    runs. From `prepare` on it has `self.survey`, and from `begin` on also `self.random`.
    """

    survey: Survey
    random: Random

    def prepare(self) -> None:
        """Called once, for planning that takes long. Each replication gets a deep copy of self."""

    def begin(self) -> Iterable[float]:
        """Starts a replication, and returns where the UAV is at time 0."""
        return Position(0, 0, 0)

    def next(self, uav: UavState, stage: Stage) -> None:
        """Fills in the next stage of the flight. Leaving it empty ends the flight."""
        raise NotImplementedError


class PilotSetup(Setup[Pilot]):
    """A pilot with the values of its parameters."""

    base = Pilot

    def prepare(self, *survey: Any) -> None:
        self.survey = self.prototype.survey = Survey(*survey)
        try:
            self.guard.call(self.prototype.prepare)
        finally:
            self.survey._preparing = False

    def make_prepared(self, stream: _core.Stream) -> tuple[Pilot, Guard]:
        if not self.overrides("prepare"):
            return self.make(stream)
        pilot = copy.deepcopy(self.prototype)
        return pilot, Guard(self.generators, stream, pilot)

    def runner(self, link: _core.LogbookLink, stream: _core.Stream) -> PilotRunner:
        return PilotRunner(self, link, stream)


class PilotRunner:
    """Takes the extension's calls for one UAV in one thread."""

    def __init__(self, setup: PilotSetup, link: _core.LogbookLink, stream: _core.Stream) -> None:
        self._setup = setup
        self._link = link
        self._stream = stream

    def begin(self) -> Position:
        self._pilot, self._guard = self._setup.make_prepared(self._stream)
        self._pilot.survey = self._setup.survey
        self._pilot.random = Random(self._stream)
        self._stages = self._stages_at_once = 0
        self._now = 0.0
        self._visits: dict[int, tuple[int, float]] = {}  # how many, and when the last one ended
        return to_position("the result of begin", self._guard.call(self._pilot.begin))

    def next(self, now: float, x: float, y: float, z: float, used_j: float) -> Any:
        survey = self._setup.survey
        self._stages += 1
        if survey.duration is None and self._stages > _MOST_STAGES:
            raise RuntimeError(
                f"the pilot {type(self._pilot).__name__} is still flying after {_MOST_STAGES:,} "
                "stages; leave a stage empty to end the flight, or give the scenario a duration"
            )
        self._stages_at_once = self._stages_at_once + 1 if now == self._now else 0
        self._now = now
        if self._stages_at_once > _MOST_STAGES_AT_ONCE:
            raise RuntimeError(
                f"the pilot {type(self._pilot).__name__} goes on without time passing, at "
                f"{now:g} s; hover or wait, or leave the stage empty to end the flight"
            )
        uav = UavState(self, now, Position(x, y, z), used_j)
        stage = Stage(uav.position, survey._slot_ns, len(survey.sites))
        try:
            result: object = self._guard.call(self._pilot.next, uav, stage)
            finished = stage._finish()
            self._note_visits(now, stage)
        finally:
            uav._runner = _EXPIRED
            stage._expire()
        if finished is None and result is not None and result is not False:
            raise TypeError("next does not return or yield a stop; call stage.fly and stage.hover")
        return finished

    def collected(self, site: Site | int) -> SiteRecord:
        number = site_number(site, len(self._setup.survey.sites))
        record = SiteRecord(*self._link.collected(number))
        if record.visits or number not in self._visits:
            return record
        # A flight that is only planned has no logbook, yet should move on from site to site.
        return SiteRecord(*self._visits[number], 0, 0, 0, None)

    def _note_visits(self, now: float, stage: Stage) -> None:
        for site, start, slots, _ in stage._windows:
            count, last_end = self._visits.get(site, (0, -1.0))
            prolongs = stage.continues and math.isclose(last_end, now + start / 1e9)
            self._visits[site] = count + (not prolongs), now + (start + slots * stage._slot) / 1e9
