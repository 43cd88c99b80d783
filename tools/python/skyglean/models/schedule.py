"""What a device can do."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .. import _core
from .checks import finite, whole
from .contact import Contact
from .payloads import Payload, plain, random_combination
from .stream import Random

_ANYWHERE, _AT, _NOW = range(3)  # as Schedule::Proposal::Timing
_MOST_FRAMES = 1 << 20


class Schedule:
    """Collects one device's proposals, during one call of its policy. Times are in seconds.

    The framework checks them when the policy returns, and ends the run if one lies outside the
    window, the budget or the radio's settings, or shares a slot with another.

    Each way to send takes the same keywords. `band` and `spreading_factor` are drawn from the
    radio's unless they are given, and `power_dbm` is the radio's. With the trait `offsets`,
    `offset` is how long after the start of its slot the frame starts.
    """

    __slots__ = ("_link", "_frames", "_contact", "_random", "_metrics")

    def __init__(
        self, link: _core.PolicyLink, contact: Contact, random: Random, metrics: Mapping[str, int]
    ) -> None:
        self._link = link
        self._frames: list[tuple[Any, ...]] = []
        self._contact = contact
        self._random = random
        self._metrics = metrics

    def send_anywhere(
        self,
        payload: Payload,
        band: int | None = None,
        spreading_factor: int | None = None,
        power_dbm: float | None = None,
        offset: float = 0,
    ) -> None:
        """Sends in a slot drawn uniformly from those that are left and still free."""
        untuned = band is None and spreading_factor is None and power_dbm is None and not offset
        if untuned and type(payload) is Payload and len(self._frames) < _MOST_FRAMES:
            self._frames.append(payload)
        else:
            self._add(_ANYWHERE, 0, payload, band, spreading_factor, power_dbm, offset)

    def send_at(
        self,
        slot: int,
        payload: Payload,
        band: int | None = None,
        spreading_factor: int | None = None,
        power_dbm: float | None = None,
        offset: float = 0,
    ) -> None:
        """Sends in this slot of the window, which is `contact.slot` or later."""
        self._add(_AT, whole("slot", slot), payload, band, spreading_factor, power_dbm, offset)

    def send_now(
        self,
        payload: Payload,
        band: int | None = None,
        spreading_factor: int | None = None,
        power_dbm: float | None = None,
    ) -> None:
        """With the trait `unslotted`: sends at once, or when the previous frame has ended."""
        self._add(_NOW, 0, payload, band, spreading_factor, power_dbm, 0)

    def send_random_messages(self, count: int, **tuning: Any) -> None:
        """Sends `count` different messages, chosen at random, once each and anywhere."""
        count = whole("count", count)
        messages = self._contact.messages
        for message in range(messages):
            if count <= 0:
                return
            unseen = messages - message
            if count >= unseen or self.random.below(unseen) < count:
                self.send_anywhere(plain(message), **tuning)
                count -= 1

    def send_random_combinations(self, count: int, field: int = 256, **tuning: Any) -> None:
        """Sends `count` random combinations of all the messages, anywhere."""
        payload = random_combination(field)
        for _ in range(whole("count", count)):
            self.send_anywhere(payload, **tuning)

    def sleep(self) -> None:
        """Asks for no more calls of `react` in this contact."""
        self._link.sleep()

    def release(self, message: int) -> None:
        """With the trait `keeps_messages`: gives this message up when the contact ends."""
        self._link.release(whole("message", message))

    def confirm(self, message: int) -> None:
        """With the trait `confirms`: the device has learnt that this message has arrived."""
        self._link.confirm(whole("message", message))

    def set_header(self, bits: int, extra_bytes: int = 0) -> None:
        """With the trait `unslotted`: this call's frames tell the gateway `bits`, and grow."""
        if not 0 <= bits < 2**32:
            raise ValueError(f"a header has 32 bits, so it cannot be {bits!r}")
        self._link.set_header(bits, whole("extra_bytes", extra_bytes))

    def react_at(self, time: float) -> None:
        """With the trait `timers`: calls `react` at this time, in place of any earlier request."""
        self._link.react_at(finite("time", time))

    def listen(self, start: float, until: float, band: int, spreading_factor: int) -> None:
        """With the trait `timers`: turns the receiver on at `start`.

        If a downlink for this device starts before `until`, `react` is called when it ends, with
        `contact.downlink` set if it was received. Otherwise `react` is called at `until`.
        """
        self._receive(False, start, until, band, spreading_factor)

    def sense(self, start: float, until: float, band: int, spreading_factor: int) -> None:
        """With the trait `timers`: senses a band, then calls `react` with `contact.sensed` set."""
        self._receive(True, start, until, band, spreading_factor)

    def clear_at(self, band: int, airtime: float, start: float | None = None) -> float:
        """With the trait `timers`: the first time from `start`, or now, at which the duty cycle
        allows such a frame. It is infinite if there is none."""
        return self._link.clear_at(whole("band", band), finite("airtime", airtime), start)

    def record(self, metric: str, value: float) -> None:
        """Adds a value to the mean of one of the trait `metrics`."""
        if metric not in self._metrics:
            raise ValueError(
                f"the metric {metric!r} is not declared; have the method traits return "
                f'skyglean.Traits(metrics={{{metric!r}: "What it measures"}})'
            )
        self._link.record(self._metrics[metric], finite("value", value))

    @property
    def random(self) -> Random:
        """The device's own random stream."""
        self._link.state  # raises once the call has returned
        return self._random

    @property
    def state(self) -> dict[Any, Any]:
        """The device's memory until the contact ends. It starts empty."""
        return self._link.state()

    @property
    def memory(self) -> dict[Any, Any]:
        """The device's memory through all contacts, until the replication ends."""
        return self._link.memory()

    def _receive(self, sense: bool, start: float, until: float, band: int, factor: int) -> None:
        times = finite("start", start), finite("until", until)
        self._link.listen(sense, *times, whole("band", band), whole("spreading_factor", factor))

    def _add(
        self,
        timing: int,
        slot: int,
        payload: Payload,
        band: int | None,
        factor: int | None,
        power_dbm: float | None,
        offset: float,
    ) -> None:
        if type(payload) is not Payload:
            raise TypeError(f"a frame carries a payload such as skyglean.plain(0), not {payload!r}")
        if len(self._frames) >= _MOST_FRAMES:
            raise RuntimeError("more than a million frames were proposed at once")
        self._frames.append(
            (
                timing,
                slot,
                payload,
                None if band is None else whole("band", band),
                None if factor is None else whole("spreading_factor", factor),
                None if power_dbm is None else finite("power_dbm", power_dbm),
                finite("offset", offset),
            )
        )
