"""An environment for learning, in which an agent flies one UAV from stop to stop."""

from __future__ import annotations

import copy
import functools
import math
import numbers
import operator
import os
from collections.abc import Callable, Iterable
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _core, _scenario
from ._gymnasium import Box, Discrete, Env, MultiDiscrete
from ._late import pandas
from .errors import Error, InputError
from .logbook import CLUSTER_FEATURES, UAV_FEATURES, Logbook, Report, Scaler

Observation = NDArray[np.float32]
Info = dict[str, Any]
Reward = Callable[[Logbook, Logbook, Info], float]

_VISIT, _RECHARGE, _END_TOUR = range(3)  # as FlightOrder::Kind in skyglean/steering.h
_MOST_SLOTS = 1_000_000
_JOULES_PER_WH = 3600


class Environment(Env):
    """Lets an agent choose each stop and hover of a UAV whose trajectory is a `tour`.

    It has Gymnasium's `reset` and `step`, and is a `gymnasium.Env` if that is installed. The tour
    gives the depot, the speed, the altitude, the clusters and the timetable.

    An action is a pair (stop, hover), where `hover` is an index into `hovers`. A stop is an index
    into `clusters`, or else `recharge` or `end_tour`, which both land at the depot. An observation
    is a vector of numbers from 0 to 1, named by `observation_names`, and made from `logbook`.

    Args:
        scenario: A file's name, or a dict.
        set: Changes to the scenario, such as {"duration": "6 h"}.
        hovers: The lengths to choose from, in slots. By default they are the tour's own, and a
            quarter, a half, twice and four times their mean.
        reward: "messages" pays 1 for each message that the UAV collects. The rewards of "age" add
            up to minus the metric age_mean_s. A function gets the logbooks from before and after
            the step, and the step's info.
        energy_price: Is taken from the reward for each watt-hour that the UAV uses.
        max_steps: Truncates an episode. By default there is no limit if the scenario has a
            duration, and otherwise it is 100 times the steps of one tour.
        flat_actions: Makes each action one number, stop * len(hovers) + hover, as DQN needs.
        uav: Which UAV to steer, if there are several. The others fly as the scenario says.
        point: Which point of a sweep to use.
        policy: The label of the devices' policy, by default the first.
        plugins: Further plugin files to load.
        engine: "event" turns the batch engine off, as for `run`.
        render_mode: Must be None, since nothing is drawn.

    Attributes:
        clusters: The names of the clusters on the UAV's tour, in the scenario's order.
        centers_m: East and north of each one's centre.
        devices: The number of devices in each.
        recharge: The stop that lands and recharges.
        end_tour: The stop that does the same, and then waits until the next tour is due.
        tour: The stop and the slots of each step in the scenario's own tour. A landing has None.
        slot_s: The length of a slot.
        duration_s: The scenario's duration, or None.

    Raises:
        InputError: If the scenario or an argument has a mistake, or the UAV cannot be steered.
    """

    metadata: dict[str, Any] = {"render_modes": []}

    def __init__(
        self,
        scenario: _scenario.Source,
        set: _scenario.Changes | None = None,
        *,
        hovers: Iterable[int] | None = None,
        reward: Literal["messages", "age"] | Reward = "messages",
        energy_price: float = 0,
        max_steps: int | None = None,
        flat_actions: bool = False,
        uav: str | None = None,
        point: int = 0,
        policy: str | None = None,
        plugins: _scenario.Paths = (),
        engine: Literal["auto", "event"] = "auto",
        render_mode: None = None,
    ) -> None:
        if engine not in ("auto", "event"):
            raise InputError(f'engine is "auto" or "event", not {engine!r}')
        if render_mode is not None:
            # Stable-Baselines3 asks for pictures, and tries again without them after this error.
            raise TypeError("the environment draws nothing, so render_mode must be None")
        point = _whole("point", point, 0, 2**31 - 1)
        source = copy.deepcopy((scenario, set, _scenario.paths(plugins)))
        self._load = functools.partial(_load_episode, *source, point, policy, uav, engine)
        self._episode = self._load()
        facts = self._episode.describe()
        sites, names, east, north, devices = zip(*facts["sites"])
        self.uav: str = facts["uav"]
        self.policy: str = facts["policy"]
        self.slot_s: float = facts["slot_s"]
        self.duration_s: float | None = facts["duration_s"]
        self.clusters: tuple[str, ...] = names
        self.centers_m: NDArray[np.float64] = np.column_stack([east, north])
        self.devices: NDArray[np.float64] = np.array(devices, float)
        self.recharge = len(names)
        self.end_tour = len(names) + 1
        self._usable_j: float = facts["usable_j"]

        # For each stop, the kind and the site of its order.
        self._orders = [*((_VISIT, site) for site in sites), (_RECHARGE, 0), (_END_TOUR, 0)]
        stops = {order: stop for stop, order in enumerate(self._orders)}
        self.tour: tuple[tuple[int, int | None], ...] = tuple(
            (stops[kind, site], slots if kind == _VISIT else None)
            for kind, site, slots in facts["orders"]
        )
        self._place_in_tour = {stop: place for place, (stop, _) in enumerate(self.tour)}
        planned = [slots for _, slots in self.tour if slots is not None]
        self.hovers = _default_hovers(planned) if hovers is None else _checked_hovers(hovers)

        _check_reward(reward, energy_price, self.duration_s)
        self._reward = reward
        self._energy_price = float(energy_price)
        if max_steps is not None:
            max_steps = _whole("max_steps", max_steps, 1, 2**63 - 1)
        elif self.duration_s is None:
            max_steps = 100 * len(self.tour)
        self.max_steps = max_steps
        self._flat_actions = flat_actions
        self._scaler = Scaler(self.centers_m, self.devices, self._usable_j, self.duration_s)

        shape = [len(self._orders), len(self.hovers)]
        self.action_space = Discrete(math.prod(shape)) if flat_actions else MultiDiscrete(shape)
        self.observation_space = Box(0.0, 1.0, (self._scaler.size,), np.float32)
        self.observation_names: tuple[str, ...] = UAV_FEATURES + tuple(
            f"{name}.{feature}" for name in names for feature in CLUSTER_FEATURES
        )

        self._seed: int | None = None
        self._replication = 0
        self._logbook: Logbook | None = None
        self._under_way = False
        self._next_in_tour = 0
        self._rows: list[tuple[str, str, float]] = []

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, Info]:
        """Starts an episode, and returns its first observation and {"seed", "replication"}.

        With a seed, the episode is replication 0 of the scenario under that seed. Without, it is
        the next replication, of a random seed if none was ever given. The one option,
        {"replication": N}, chooses another replication.
        """
        if seed is not None:
            seed = _whole("seed", seed, 0, 2**64 - 1)
        options = dict(options or {})
        following = 0 if seed is not None or self._seed is None else self._replication + 1
        replication = _whole("replication", options.pop("replication", following), 0, 2**62)
        if options:
            raise InputError(f'reset has no option {next(iter(options))!r}, only "replication"')
        super().reset(seed=seed)
        if seed is None:
            seed = int(self.np_random.integers(2**63)) if self._seed is None else self._seed
        self._seed, self._replication = seed, replication

        self._under_way, self._logbook, self._rows = False, None, []
        self._report = Report(self._episode.begin(seed, replication))
        # The first step also pays for the wait until the first take-off.
        self._report.age_area_s2 = 0
        self._last_hovers = np.zeros((4, len(self.clusters)))
        self._steps = self._next_in_tour = 0
        self._under_way = True
        return self._scaler(self._log(None, 0)), {"seed": seed, "replication": replication}

    def step(self, action: Any) -> tuple[Observation, float, bool, bool, Info]:
        """Flies to a stop and hovers. Returns (observation, reward, terminated, truncated, info).

        If the battery would not last for that and the way home, the UAV first recharges at the
        depot, and info["forced_recharge"] is true. Choosing the cluster that the UAV is above
        prolongs the visit. Choosing the depot while there waits for the length of the hover.

        An episode terminates at the scenario's duration, or after the last of the tours that
        `repeat` allows. info["metrics"] then holds the metrics of `run`, with None for any that is
        not defined. An episode that `max_steps` truncates has no metrics.

        Raises:
            InputError: If the action is not in `action_space`. The episode can go on.
            Error: If no episode is under way, or if a model fails, which ends the episode.
        """
        if not self._under_way:
            raise Error("no episode is under way; call reset() first, and again after each ends")
        stop, slots = self._decode(action)
        self._under_way = False
        earlier, before = self._report, self.logbook
        report = self._report = Report(self._episode.follow(*self._orders[stop], slots))
        self._steps += 1
        self._advance_in_tour(stop)

        visit = stop < self.recharge
        if visit:
            self._last_hovers = self._last_hovers.copy()
            self._last_hovers[0, stop] = slots
            self._last_hovers[1:, stop] = report.records[:3, stop] - earlier.records[:3, stop]
        # The end can come before the UAV gets there.
        arrived = visit and report.records[4, stop] > earlier.time_s
        after = self._log(stop if arrived else None, before.tours + (stop == self.end_tour))
        terminated = bool(report.over)
        truncated = not terminated and self._steps == self.max_steps
        info: Info = {"forced_recharge": visit and report.sorties > earlier.sorties}
        if terminated:
            self._rows = self._episode.rows()
            info["metrics"] = {
                metric: None if math.isnan(value) else value
                for scope, metric, value in self._rows
                if scope == "all"
            }

        if callable(self._reward):
            paid = self._reward(before, after, info)
            reward = _checked_number("the reward function's result", paid)
        elif self._reward == "messages":
            reward = report.messages - earlier.messages
        else:
            reward = (earlier.age_area_s2 - report.age_area_s2) / (self.duration_s or math.inf)
        reward -= self._energy_price * (report.energy_j - earlier.energy_j) / _JOULES_PER_WH
        self._under_way = not (terminated or truncated)
        return self._scaler(after), reward, terminated, truncated, info

    @property
    def logbook(self) -> Logbook:
        """All that the UAV knows now, in seconds, metres, joules and counts."""
        if self._logbook is None:
            raise Error("there is no logbook yet; call reset() first")
        return self._logbook

    def action(self, stop: int | str, slots: int | None = None) -> Any:
        """The action for a stop, given by number or by a cluster's name, and a hover in slots.

        `slots` must be one of `hovers`, and is by default the first.
        """
        if isinstance(stop, str):
            if stop not in self.clusters:
                raise InputError(f'no cluster on this tour is called "{stop}"; see `clusters`')
            stop = self.clusters.index(stop)
        stop = _whole("a stop", stop, 0, self.end_tour)
        if slots is not None and slots not in self.hovers:
            raise InputError(f"no hover has {slots!r} slots; add that to hovers={self.hovers}")
        hover = 0 if slots is None else self.hovers.index(slots)
        return stop * len(self.hovers) + hover if self._flat_actions else np.array([stop, hover])

    def tour_action(self) -> Any:
        """What the scenario's own tour would do next.

        An episode of only these actions gives the same metrics as `run`.
        """
        return self.action(*self.tour[self._next_in_tour])

    def results(self) -> pandas.DataFrame:
        """The metrics of the episode that has just terminated, also for each cluster and UAV.

        The columns are scope, metric and mean, as in the table of `run`.
        """
        if not self._rows:
            raise Error("only an episode that has terminated has results")
        return pandas.DataFrame(self._rows, columns=["scope", "metric", "mean"])

    def __getstate__(self) -> dict[str, Any]:
        """A copy, or one sent to another process, reads the scenario again and needs a reset."""
        return {**vars(self), "_episode": None, "_under_way": False}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._episode = self._load()

    def _decode(self, action: Any) -> tuple[int, int]:
        """The stop and the slots."""
        try:
            if self._flat_actions:
                stop, hover = divmod(operator.index(action), len(self.hovers))
            else:
                stop, hover = map(operator.index, action)
            if 0 <= stop <= self.end_tour and 0 <= hover < len(self.hovers):
                return stop, self.hovers[hover]
        except (TypeError, ValueError):
            pass
        form = f"stop * {len(self.hovers)} + hover" if self._flat_actions else "(stop, hover)"
        raise InputError(
            f"the action {action!r} is not in {self.action_space}; give {form} in whole numbers, "
            f"with a stop from 0 to {self.recharge - 1} for a cluster, {self.recharge} to recharge "
            f"or {self.end_tour} to end the tour, and a hover from 0 to {len(self.hovers) - 1} "
            f"for {', '.join(map(str, self.hovers))} slots"
        )

    def _advance_in_tour(self, stop: int) -> None:
        if stop != self.recharge:
            self._next_in_tour = (self._place_in_tour[stop] + 1) % len(self.tour)
        elif self.tour[self._next_in_tour][0] == stop:
            self._next_in_tour += 1

    def _log(self, stop: int | None, tours: int) -> Logbook:
        report = self._report
        self._last_hovers.flags.writeable = False
        self._logbook = Logbook(
            report.time_s,
            report.position_m,
            stop,
            max(self._usable_j - report.used_j, 0.0),
            report.energy_j,
            report.distance_m,
            int(report.sorties),
            tours,
            *report.records,
            *self._last_hovers,
        )
        return self._logbook


def _load_episode(
    scenario: _scenario.Source,
    changes: _scenario.Changes | None,
    plugins: list[bytes],
    point: int,
    policy: str | None,
    uav: str | None,
    engine: str,
) -> _core.Episode:
    loaded = _scenario.load(scenario, changes, map(os.fsdecode, plugins))
    names = _scenario.encode(policy or ""), _scenario.encode(uav or "")
    return _core.Episode(loaded, point, *names, engine == "event")


def _whole(name: str, value: Any, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{name} must be a whole number, not {value!r}")
    if not least <= int(value) <= most:
        raise InputError(f"{name} must be from {least} to {most}, not {value}")
    return int(value)


def _checked_number(name: str, value: Any) -> float:
    if not isinstance(value, numbers.Real) or not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value!r}")
    return float(value)


def _default_hovers(planned: list[int]) -> tuple[int, ...]:
    mean = sum(planned) / len(planned)
    others = (min(math.ceil(mean * factor), _MOST_SLOTS) for factor in (0.25, 0.5, 2, 4))
    return tuple(sorted({*planned, *others}))


def _checked_hovers(hovers: Iterable[int]) -> tuple[int, ...]:
    given = tuple(hovers) if isinstance(hovers, Iterable) else ()
    if not given:
        raise InputError(f"hovers is a list of lengths in slots, such as [10, 30], not {hovers!r}")
    return tuple(_whole("each of hovers", slots, 1, _MOST_SLOTS) for slots in given)


def _check_reward(reward: Any, energy_price: Any, duration_s: float | None) -> None:
    if not callable(reward) and reward not in ("messages", "age"):
        raise InputError(f'reward is "messages", "age" or a function, not {reward!r}')
    if reward == "age" and duration_s is None:
        raise InputError(
            'reward="age" would pay the agent for ending at once; give the scenario a duration'
        )
    _checked_number("energy_price", energy_price)
