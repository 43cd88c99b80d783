"""What a device knows. These are copies, so a policy may keep them. Times are in seconds."""

from __future__ import annotations

from typing import Any, NamedTuple

from .._core import Radio

# The extension fills these tuples by position.


class Grant(NamedTuple):
    """A slot and band that the gateway's side gives to a device."""

    device: int
    slot: int
    band: int


class HeldMessage(NamedTuple):
    """A message in a device's buffer.

    number: the device's running count, from 0, which names the message for good.
    generated: when it was generated.
    sent: whether it was sent in an earlier contact.
    """

    number: int
    generated: float
    sent: bool


class Sensed(NamedTuple):
    """What a device found on the air throughout `Schedule.sense`.

    activity: whether there was a frame of that spreading factor, strong enough to demodulate.
    power_mw: the power of everything in the band, noise included.
    """

    activity: bool
    power_mw: float


class Contact(NamedTuple):
    """All that a device knows when its policy is called.

    device: its number within the cluster.
    messages: how many it has, at least 1. They count from 0, oldest first.
    slot: the current slot, counted from the start of the window or round.
    slots_left: the slots that are left, the current one included.
    frames_left: what its energy budget allows in this visit, or `skyglean.UNLIMITED`.
    frames_proposed: its frames so far in this contact.
    payload_bytes: the size of a message.
    radio: the scenario's radio.
    cluster_size: the number of devices, or None if the call does not announce it.
    path_gain: how strongly it heard the call, as a power ratio, without fading.
    edge_gain: the mean path gain from the UAV to the far edge of the cluster.
    acknowledgements: whether calls carry acknowledgements.
    heard_acknowledgements: whether it heard those of this slot.
    acknowledged: for each message, whether it has heard that one confirmed.
    grants: what `Policy.coordinate` gave to it.
    now: the time.
    round: the round of the visit, from 0.
    held: with the trait `keeps_messages` or `timers`, one entry for each message.
    sending_until: with the trait `timers`, when the last frame that it has proposed ends.
    downlink: the content of the downlink that it has just received, or None.
    spreading_factor: with `radio.link_margin`, the one that its link needs; otherwise None.
    sensed: the outcome of the `Schedule.sense` that has just ended, or None.
    """

    device: int
    messages: int
    slot: int
    slots_left: int
    frames_left: int
    frames_proposed: int
    payload_bytes: int
    radio: Radio
    cluster_size: int | None
    path_gain: float
    edge_gain: float
    acknowledgements: bool
    heard_acknowledgements: bool
    acknowledged: tuple[bool, ...]
    grants: tuple[Grant, ...]
    now: float
    round: int
    held: tuple[HeldMessage, ...]
    sending_until: float
    downlink: Any
    spreading_factor: int | None
    sensed: Sensed | None


class Opening(NamedTuple):
    """A device at the moment it wakes, for a policy's formulas. See `Contact` for the fields."""

    messages: int
    slots_left: int
    frames_left: int
