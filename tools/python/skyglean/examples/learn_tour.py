"""Learns to keep an estate's data fresher than any round-robin tour does, with NumPy alone.

    python3 -m skyglean.examples.learn_tour

The agent gives each cluster a score, and flies to the best. The score and the length of the hover
are weighted sums of what it observes, and the cross-entropy method finds the weights: try random
ones, and move towards those that did best.
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from skyglean.environment import Environment, Observation
from skyglean.logbook import CLUSTER_FEATURES, UAV_FEATURES, Numbers

# Most of the devices are near the depot, and a few are in outlying places.
SITES = {
    "greenhouse": (150, 100, 60),
    "orchard": (-350, 300, 50),
    "vines": (400, -400, 40),
    "barn": (-200, -250, 20),
    "pond": (1500, 900, 6),
    "hives": (-1600, 700, 5),
    "well": (300, -1800, 4),
}
ESTATE = {
    "duration": "6 h",
    "clusters": {
        name: {"center": [x, y], "devices": devices, "traffic": {"type": "poisson", "period": 300}}
        for name, (x, y, devices) in SITES.items()
    },
    "uavs": {
        "scout": {
            "trajectory": {"type": "tour", "depot": [0, 0], "repeat": "forever"},
            "battery": "80 Wh",
            "recharge": "5 min",
        }
    },
    "policies": {"baseline": {}},
}
HOVERS = (8, 15, 20, 30, 45, 60, 90, 120)
FEATURES = [CLUSTER_FEATURES.index(name) for name in ("absence", "distance", "devices", "here")]
TEST_SEEDS = range(1001, 1021)  # training takes its seeds from 0 up
STUDENT_T = 2.093  # for a 95% interval from those 20 seeds

Agent = Callable[[Observation], Any]
Outcome = dict[str, Any]


class Rival(NamedTuple):
    """A round-robin tour, along the shortest route."""

    label: str
    env: Environment
    actions: list[Any]

    def play(self, seed: int) -> Outcome:
        actions = itertools.cycle(self.actions)
        return play(self.env, lambda _: next(actions), seed)

    def score(self) -> float:
        return float(np.mean([self.play(seed)["reward"] for seed in range(3)]))


def play(env: Environment, agent: Agent, seed: int) -> Outcome:
    """One episode's metrics, the sum of its rewards, and its visits to each cluster."""
    observation, info = env.reset(seed=seed)
    total, terminated = 0.0, False
    while not terminated:
        observation, reward, terminated, _, info = env.step(agent(observation))
        total += reward
    return {**info["metrics"], "reward": total, "visits": env.logbook.visits}


def act(weights: Numbers, observation: Observation) -> tuple[int, int]:
    """The first row of weights is for the stop, and the second for the hover."""
    clusters = observation[len(UAV_FEATURES) :].reshape(-1, len(CLUSTER_FEATURES))
    shares = clusters[:, FEATURES].T.clip(0.02, 0.98)
    scores, lengths = weights[:, :-1] @ np.log(shares / (1 - shares)) + weights[:, -1:]
    stop = int(scores.argmax())
    return stop, min(max(int(len(HOVERS) / 2 + lengths[stop]), 0), len(HOVERS) - 1)


def train(env: Environment, generations: int, population: int, seed: int) -> Numbers:
    random = np.random.default_rng(seed)
    mean = np.zeros((2, len(FEATURES) + 1))
    spread = np.ones_like(mean)
    for generation in range(generations):
        tried = random.normal(mean, spread, (population, *mean.shape))
        # All meet the same traffic, so that luck does not pick the best.
        totals = [play(env, functools.partial(act, own), generation)["reward"] for own in tried]
        best = tried[np.argsort(totals)[-population // 5 :]]
        mean, spread = best.mean(axis=0), best.std(axis=0) + 0.5 / (generation + 2)
        print(f"Generation {generation + 1:2}: the median age is {-np.median(totals):.0f} s")
    return mean


def rivals() -> Iterator[Rival]:
    """Tours with equal or optimized hovers of each length, and with both rules for landing."""
    for hover, slots in itertools.product(("equal", "optimized"), HOVERS):
        changes = {"uavs.scout.trajectory.hover": hover, "uavs.scout.trajectory.slots": slots}
        env = Environment(ESTATE, changes, reward="age")
        label = f"{hover} hovers of {slots} slots"
        yield Rival(f"{label}, landing after each round", env, [env.action(*s) for s in env.tour])
        visits = [env.action(stop, slots) for stop, slots in env.tour if stop < env.recharge]
        yield Rival(f"{label}, landing only when it must", env, visits)


def compare(
    generations: int = 20, population: int = 40, seed: int = 1
) -> tuple[list[Outcome], list[Outcome]]:
    """The outcomes of the best tour and of a trained agent, on seeds that neither has met."""
    env = Environment(ESTATE, hovers=HOVERS, reward="age")
    agent = functools.partial(act, train(env, generations, population, seed))
    best = max(rivals(), key=Rival.score)
    print(f"\nThe best round-robin tour has {best.label}.")
    return [best.play(seed) for seed in TEST_SEEDS], [play(env, agent, seed) for seed in TEST_SEEDS]


def difference(tour: list[Outcome], agent: list[Outcome], metric: str) -> tuple[float, float]:
    """The agent's mean minus the tour's, and the half-width of its 95% interval."""
    gaps = [own[metric] - other[metric] for own, other in zip(agent, tour)]
    return float(np.mean(gaps)), STUDENT_T * float(np.std(gaps, ddof=1)) / len(gaps) ** 0.5


def main() -> None:
    tour, agent = compare()
    heading = f"On {len(TEST_SEEDS)} new seeds"
    print(f"{heading:24}{'Tour':>10}{'Agent':>10}  Difference, with its 95% interval")
    for metric in ("age_mean_s", "delivery", "delivery_worst_cluster", "uav_energy_per_message_j"):
        means = [np.mean([outcome[metric] for outcome in side]) for side in (tour, agent)]
        gap, half_width = difference(tour, agent, metric)
        print(f"{metric:24}{means[0]:10.4g}{means[1]:10.4g}  {gap:+.3g} ± {half_width:.2g}")
    for stop, name in enumerate(SITES):
        means = [np.mean([outcome["visits"][stop] for outcome in side]) for side in (tour, agent)]
        print(f"{'visits to ' + name:24}{means[0]:10.0f}{means[1]:10.0f}")


if __name__ == "__main__":
    main()
