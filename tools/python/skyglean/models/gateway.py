"""The gateway's side of a policy. Times are in seconds."""

from __future__ import annotations

import itertools
from typing import Any, NamedTuple

from .. import _core
from .checks import Expired, finite, whole
from .stream import Random

_EXPIRED: Any = Expired("a gateway")

# The extension fills these tuples by position.


class Member(NamedTuple):
    """A device that a call has woken, and how many messages it has."""

    device: int
    messages: int


class Assembly(NamedTuple):
    """What the gateway's side knows after a call that woke some devices.

    slot, slots_left, radio: as in `Contact`.
    joined: those devices, in random order.
    busy: the cells (slot, band) from `slot` on that this UAV has already given away.
    state: the gateway's memory, which is empty at the start of each round.
    """

    slot: int
    slots_left: int
    radio: _core.Radio
    joined: tuple[Member, ...]
    busy: tuple[tuple[int, int], ...]
    state: dict[Any, Any]


class Uplink(NamedTuple):
    """A frame that a gateway has just received.

    cluster, device: its sender, by the cluster's index and the device's number within that.
    sender: the device's index among those of all clusters.
    end: when the frame ended.
    message: the `HeldMessage.number` of a plain frame's message, or None.
    recovered: the numbers of the messages that this gateway did not have before.
    header: the bits from `Schedule.set_header`.
    """

    cluster: int
    device: int
    sender: int
    end: float
    band: int
    spreading_factor: int
    received_dbm: float
    snr_db: float
    message: int | None
    recovered: tuple[int, ...]
    header: int


class ReplyChannel(NamedTuple):
    """How a gateway answers an uplink."""

    band: int
    spreading_factor: int
    power_dbm: float


class GatewaySide:
    """What the gateways of one replication share."""

    def __init__(self, link: _core.PolicyLink, random: Random) -> None:
        self.link = link
        self.random = random
        self.numbers = itertools.count()
        self.tags: dict[int, Any] = {}  # of the timers that are set, by number
        self.lent: list[Gateway] = []

    def end_call(self) -> None:
        while self.lent:
            self.lent.pop()._link = _EXPIRED


class Gateway:
    """What a gateway can do during one call of the policy. `now` is the time of that call."""

    __slots__ = ("index", "now", "_link", "_side")

    def __init__(self, side: GatewaySide, index: int, now: float) -> None:
        self.index = index
        self.now = now
        self._link = side.link
        self._side = side
        side.lent.append(self)

    def send(
        self,
        cluster: int,
        device: int,
        *,
        band: int,
        spreading_factor: int,
        content: Any = True,
        size: int = 1,
        power_dbm: float = 14,
        crc: bool = True,
    ) -> bool:
        """Starts a downlink of `size` bytes, which the device hears only if it listens.

        `content` becomes `contact.downlink`. Returns False if the gateway is still sending another
        frame, or its duty cycle forbids this one. While it sends, it receives nothing.
        """
        if content is None:
            raise ValueError("content cannot be None, which tells a device that nothing arrived")
        return self._link.send(
            self.index,
            whole("cluster", cluster),
            whole("device", device),
            whole("band", band),
            whole("spreading_factor", spreading_factor),
            finite("power_dbm", power_dbm),
            whole("size", size),
            content,
            bool(crc),
        )

    def set_timer(self, time: float, tag: Any = None) -> None:
        """Has the policy's `on_timer` called with `tag`, which can be any object, at this time."""
        number = next(self._side.numbers)
        self._link.set_timer(self.index, finite("time", time), number)
        self._side.tags[number] = tag

    def radio(self, cluster: int) -> _core.Radio:
        """The radio of a cluster's devices."""
        return self._link.radio(whole("cluster", cluster))

    def peer(self, index: int) -> Gateway:
        """Another gateway, through which a network server can answer."""
        return Gateway(self._side, self._link.peer(whole("index", index)), self.now)

    @property
    def random(self) -> Random:
        """The random stream of the gateway for which the policy was called."""
        self._link.peer(self.index)  # raises once the call has returned
        return self._side.random

    @property
    def memory(self) -> dict[Any, Any]:
        """The gateway's memory until the replication ends. It starts empty."""
        return self._link.gateway_memory(self.index)

    @property
    def network_memory(self) -> dict[Any, Any]:
        """The same, but one for all gateways: a network server's."""
        return self._link.network_memory()
