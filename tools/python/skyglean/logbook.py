"""What a steered UAV knows, in its own units and scaled for learning."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]

UAV_FEATURES = ("time", "battery", "at_depot", "tours", "mean_absence")
CLUSTER_FEATURES = (
    "here",
    "distance",
    "devices",
    "absence",
    "age",
    "rate",
    "last_yield",
    "last_load",
    "last_success",
)


class Logbook(NamedTuple):
    """What the UAV knows between two steps. It never changes, so it can be kept.

    Each array has an entry for each of `Environment.clusters`. Counts start with the episode.
    """

    time_s: float
    position_m: tuple[float, float]
    """East and north."""
    stop: int | None
    """The cluster that the UAV is above, or None at the depot."""
    battery_j: float
    """What is left above the reserve. It is infinite for an unlimited battery."""
    energy_j: float
    distance_m: float
    sorties: int
    """Landings at the depot."""
    tours: int
    """Tours that the agent has ended."""

    messages: Numbers
    frames_heard: Numbers
    """Frames above the noise, also if they were then lost."""
    frames_received: Numbers
    visits: Numbers
    last_visit_s: Numbers
    """When the latest hover ended. NaN before the first."""
    newest_message_s: Numbers
    """When the newest of the collected messages was generated. NaN before the first."""

    last_slots: Numbers
    """The slots that the agent chose for its latest hover there. The next three count in it."""
    last_messages: Numbers
    last_frames_heard: Numbers
    last_frames_received: Numbers


class Report:
    """What the extension says after each step; see Report in extension/episode.cc.

    `age_area_s2` is for rewards only: it also counts what other gateways collect.
    """

    def __init__(self, data: bytes) -> None:
        numbers = np.frombuffer(data)
        head: list[float] = numbers[:10].tolist()
        self.over, self.messages, self.age_area_s2, self.time_s, east, north = head[:6]
        self.used_j, self.energy_j, self.distance_m, self.sorties = head[6:]
        self.position_m = east, north
        # The rows are the fields of Logbook from `messages` to `newest_message_s`.
        self.records: Numbers = numbers[10:].reshape(-1, 6).T


class Scaler:
    """Turns a logbook into an observation: UAV_FEATURES, then CLUSTER_FEATURES for each cluster."""

    def __init__(
        self, centers_m: Numbers, devices: Numbers, usable_j: float, duration_s: float | None
    ) -> None:
        self.size = len(UAV_FEATURES) + len(devices) * len(CLUSTER_FEATURES)
        self._places = centers_m[:, 0] + 1j * centers_m[:, 1]
        self._devices = devices
        self._usable_j = usable_j
        self._duration_s = duration_s

    def __call__(self, log: Logbook) -> NDArray[np.float32]:
        # Each feature is x / (x + scale), for which most take their mean over the clusters.
        values = np.zeros((len(CLUSTER_FEATURES), len(self._devices)))
        visited_s = np.fmax(log.last_visit_s, 0)
        values[1] = np.abs(self._places - complex(*log.position_m))
        values[2] = self._devices
        values[3] = log.time_s - visited_s
        values[4] = log.time_s - np.fmax(log.newest_message_s, 0)
        values[5] = log.messages / (visited_s + _TINY)
        values[6] = log.last_messages
        values[7] = log.last_frames_heard
        values[8] = log.last_frames_received
        scales = np.zeros_like(values)
        scales[1:6] = values[1:6].sum(axis=1, keepdims=True) / len(self._devices)
        scales[6] = self._devices
        scales[7] = log.last_slots
        scales[8] = log.last_frames_heard - log.last_frames_received
        if log.stop is not None:
            values[0, log.stop] = 1

        observation = np.empty(self.size, np.float32)
        observation[: len(UAV_FEATURES)] = (
            log.time_s / (self._duration_s or log.time_s + _HOUR_S),
            log.battery_j / self._usable_j if self._usable_j < np.inf else 1,
            log.stop is None,
            log.tours / (log.tours + 1),
            scales[3, 0] / (scales[3, 0] + _HOUR_S),
        )
        observation[len(UAV_FEATURES) :] = (values / (values + scales + _TINY)).T.ravel()
        return observation


_HOUR_S = 3600
_TINY = 1e-30  # makes 0 / 0 a 0
