"""A policy decides what a device sends, and when. It proposes; the framework judges."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

from .. import _core
from .checks import Expired, finite, whole
from .contact import Contact, Grant, Opening
from .gateway import Assembly, Gateway, GatewaySide, Uplink
from .parameters import Redundancy
from .schedule import Schedule
from .setup import Model, Setup
from .stream import Random

_NEEDS = ("signal_strength", "numbered_devices", "feedback", "cancellation")
_EXPIRED: Any = Expired("a schedule")


@dataclasses.dataclass(frozen=True)
class Traits:
    """What kind of policy this is.

    redundancy: the most frames sent beyond one a message, checked against the energy budget before
        a run. By default it is the value of the policy's `Redundancy` parameter, or 0.
    coded_header_bytes: added to the payload of each coded frame.
    partial_recovery: False if coded frames yield nothing until they yield every message.
    reactive: `react` is called in each slot. By default it is, if there is one and no `timers`.
    unslotted: `plan` sends with `send_now`. It is called whenever an awake device has new messages,
        and again when its frames have ended and left some unsent.
    needs_acknowledgements: a scenario is refused unless its calls carry acknowledgements.
    metrics: the names of the policy's own metrics, for `Schedule.record`, and what they measure.
    keeps_messages: a message stays in the buffer, sent or not, until `Schedule.release`.
    timers: the policy may call `react_at`, `listen` and `sense`.
    most_messages: the most that one contact is given, oldest first.
    overhead_bytes: added to the payload of every frame, for the headers of a protocol.
    confirms: the policy may call `confirm`, and the results have `messages_acknowledged`.
    offsets: a slotted policy may give its frames an `offset`.
    remembered_messages: with `keeps_messages`, this many that have been sent are kept only to be
        coded over.
    needs: what it asks of a deployment, out of "signal_strength", "numbered_devices", "feedback"
        and "cancellation". The benchmark gives it nothing else. None stands for the first three.
    """

    redundancy: int | None = None
    coded_header_bytes: int = 2
    partial_recovery: bool = True
    reactive: bool | None = None
    unslotted: bool = False
    needs_acknowledgements: bool = False
    metrics: Mapping[str, str] = dataclasses.field(default_factory=dict)
    keeps_messages: bool = False
    timers: bool = False
    most_messages: int = 1024
    overhead_bytes: int = 0
    confirms: bool = False
    offsets: bool = False
    remembered_messages: int = 0
    needs: Collection[str] | None = None

    def __post_init__(self) -> None:
        for field in dataclasses.fields(self):
            value = getattr(self, field.name)
            if value is None and field.default is None:
                continue
            if str(field.type).startswith("int") and whole(field.name, value) < 0:
                raise ValueError(f"{field.name} must not be negative")
            if str(field.type).startswith("bool") and value not in (True, False):
                raise TypeError(f"{field.name} must be True or False, not {value!r}")
        if not isinstance(self.metrics, Mapping):
            raise TypeError('metrics must be a dict such as {"tries": "Frames for a message"}')
        if not set(self.needs or ()) <= set(_NEEDS):
            raise ValueError(f"needs must be a list out of {_NEEDS}, not {self.needs!r}")


class Policy(Model):
    """The base of a policy. Override `plan`, and `register` the class.

    Each replication gets a new object, whose parameters are set before `__init__` runs. That object
    serves every device, so what one device knows belongs in `schedule.state` or `schedule.memory`.
    """

    def traits(self) -> Traits:
        """Says what kind of policy this is. It may depend on the parameters."""
        return Traits()

    def plan(self, contact: Contact, schedule: Schedule) -> None:
        """Called in the slot in which a device wakes.

        Messages that no frame of the contact carries stay in its buffer; the others leave it.
        """
        raise NotImplementedError

    def react(self, contact: Contact, schedule: Schedule) -> None:
        """Called in each later slot, until the window or the budget ends or the device sleeps.

        With the trait `timers`, it is called for `react_at`, `listen` and `sense` instead.
        """

    def coordinate(self, assembly: Assembly) -> Iterable[Grant]:
        """The gateway's side: called before `plan` when devices wake, to give them cells."""
        return ()

    def on_uplink(self, frame: Uplink, gateway: Gateway) -> None:
        """The gateway's side: called for each frame that a gateway receives."""

    def on_timer(self, tag: Any, gateway: Gateway) -> None:
        """The gateway's side: called for `Gateway.set_timer`."""

    def predict_delivery(self, opening: Opening, frame_success: float) -> float:
        """For `analyze`: the mean share of its messages that a device delivers, if it sends
        anywhere and each frame arrives independently with probability `frame_success`."""
        raise NotImplementedError

    def predict_frames(self, opening: Opening) -> tuple[float, float]:
        """For `analyze`: the mean numbers of plain frames and coded frames that a device sends."""
        return min(opening.messages, opening.slots_left), 0


class PolicySetup(Setup[Policy]):
    """A policy with the values of its parameters."""

    base = Policy

    @property
    def traits(self) -> Traits:
        own = self.prototype.traits
        traits = self.guard.call(own) if callable(own) else own
        if not isinstance(traits, Traits):
            raise TypeError(f"traits must return skyglean.Traits(...), not {traits!r}")
        if traits.reactive is None:
            each_slot = self.overrides("react") and not traits.timers
            traits = dataclasses.replace(traits, reactive=each_slot)
        if traits.redundancy is None:
            declared = (self.values[name] for name in self.names_of(Redundancy))
            traits = dataclasses.replace(traits, redundancy=next(declared, 0))
        return traits

    def predict_delivery(self, opening: Opening, frame_success: float) -> float:
        share = self.guard.call(self.prototype.predict_delivery, opening, frame_success)
        if not -1e-9 <= finite("the result of predict_delivery", share) <= 1 + 1e-9:
            raise ValueError(f"predict_delivery must return a share from 0 to 1, not {share!r}")
        return float(share)

    def predict_frames(self, opening: Opening) -> tuple[float, float]:
        counts = self.guard.call(self.prototype.predict_frames, opening)
        if not isinstance(counts, tuple) or len(counts) != 2:
            raise TypeError(f"predict_frames must return (plain, coded), not {counts!r}")
        return finite("plain frames", counts[0]), finite("coded frames", counts[1])

    def runner(self, link: _core.PolicyLink, stream: _core.Stream) -> PolicyRunner:
        return PolicyRunner(self, link, stream)


class PolicyRunner:
    """Takes the extension's calls for one thread."""

    def __init__(self, setup: PolicySetup, link: _core.PolicyLink, stream: _core.Stream) -> None:
        self._setup = setup
        self._link = link
        self._stream = stream
        self._random = Random(stream)
        self._metrics = {name: index for index, name in enumerate(setup.traits.metrics)}

    def begin(self) -> None:
        self._policy, self._guard = self._setup.make(self._stream)
        self._plan = self._guard.wrap(self._policy.plan)
        self._react = self._guard.wrap(self._policy.react)
        self._side = GatewaySide(self._link, self._random)

    def plan(self, contact: Contact) -> list[Any]:
        return self._act(self._plan, contact)

    def react(self, contact: Contact) -> list[Any]:
        return self._act(self._react, contact)

    def coordinate(self, assembly: Assembly) -> list[Grant]:
        def collect() -> list[Any]:
            return list(self._policy.coordinate(assembly) or ())

        grants = []
        for grant in self._guard.call(collect):
            if not isinstance(grant, tuple) or len(grant) != 3:
                raise TypeError(f"coordinate must give Grant(device, slot, band), not {grant!r}")
            grants.append(Grant(*map(whole, Grant._fields, grant)))
        return grants

    def serve(self, method: str, argument: Any, index: int, now: float) -> None:
        if method == "on_timer":
            argument = self._side.tags.pop(argument)
        try:
            gateway = Gateway(self._side, index, now)
            self._guard.call(getattr(self._policy, method), argument, gateway)
        finally:
            self._side.end_call()

    def _act(self, method: Callable[[Contact, Schedule], object], contact: Contact) -> list[Any]:
        schedule = Schedule(self._link, contact, self._random, self._metrics)
        frames = schedule._frames
        try:
            result = method(contact, schedule)
        finally:
            schedule._link = schedule._frames = _EXPIRED
        if result is not None and not frames and isinstance(result, Iterable):
            raise TypeError(
                "a policy does not return or yield its frames; "
                "pass each to schedule.send_anywhere or schedule.send_at"
            )
        return frames
