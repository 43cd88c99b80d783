"""The environment for learning. The truth for its metrics is the program's own `run`."""

import copy
import csv
import io
import json
import math
import pathlib
import pickle
import subprocess
import sys
import warnings

import numpy as np
import pytest

import skyglean
from skyglean import Environment, InputError
from skyglean.examples import learn_tour

TOUR = "uavs.scout.trajectory"

# At 100 W and 10 m/s, a metre takes 10 J and a slot 100 J. The battery has 24 kJ to use.
FIELD = {
    "duration": "2 h",
    "clusters": {
        "near": {"center": [300, 0], "devices": 12, "traffic": {"type": "poisson", "period": 300}},
        "far": {"center": [700, 0], "devices": 4, "traffic": {"type": "poisson", "period": 300}},
        "west": {"center": [-600, 0], "devices": 8, "traffic": {"type": "poisson", "period": 300}},
    },
    "radio": {"slot": "1 s"},
    "uavs": {
        "scout": {
            "trajectory": {"type": "tour", "depot": [0, 0], "speed": 10, "repeat": "forever"},
            "propulsion": {"type": "constant", "power": "100 W"},
            "battery": "30000 J",
            "recharge": "10 min",
        }
    },
    "policies": {"baseline": {}},
}


def play(env, choose, **reset):
    """Every step's five values."""
    env.reset(**reset)
    steps = [env.step(choose())]
    while not any(steps[-1][2:4]):
        steps.append(env.step(choose()))
    return steps


def play_at_random(env, seed):
    env.action_space.seed(seed)
    return play(env, env.action_space.sample, seed=seed)


def run_once(program, scenario, changes, seed):
    if isinstance(scenario, dict):
        pathlib.Path("field.yaml").write_text(json.dumps(scenario))
        scenario = "field.yaml"
    flags = [f"--set={key}={json.dumps(value)}" for key, value in changes.items()]
    flags += [f"--set=seed={seed}", "--replications=1", "--format=csv"]
    rows = csv.DictReader(io.StringIO(program("run", scenario, *flags).stdout))
    return [(row["scope"], row["metric"], repr(float(row["mean"] or "nan"))) for row in rows]


def results_of(env):
    return [(scope, metric, repr(mean)) for scope, metric, mean in env.results().values]


@pytest.mark.filterwarnings("ignore::skyglean.SkygleanWarning")
@pytest.mark.parametrize(
    "scenario, changes, uav",
    [
        (FIELD, {}, None),
        (FIELD, {f"{TOUR}.start": "7 min", f"{TOUR}.every": "50 min"}, None),
        (FIELD, {f"{TOUR}.repeat": 2, f"{TOUR}.hover_time": "12.5 s", "duration": None}, None),
        (FIELD, {"uavs.scout.battery": "unlimited", "sensor.battery": {}}, None),
        (FIELD, {"policies": {"aloha": {}}, "gateways": {"m": {"position": [700, 0, 15]}}}, None),
        ("tours/hover-budget.yaml", {"sweep": None, f"{TOUR}.hover": "optimized"}, None),
        ("tours/reacting.yaml", {"sweep": None, "duration": "3 h"}, None),
        ("channel/ridge.yaml", {"sweep": None, TOUR: {"type": "tour", "climb_rate": 2}}, None),
        (
            "backhaul/outage.yaml",
            {"sweep": None, "policies.fountain": None, "backhaul.hold": "until_uploaded"},
            "west",
        ),
    ],
)
def test_replaying_the_tour_gives_the_metrics_of_run(program, scenario, changes, uav):
    env = Environment(scenario, changes, uav=uav)
    env.reset(seed=7)
    env.step(env.action(1))  # An abandoned episode must leave no trace.
    steps = play(env, env.tour_action, seed=7)

    expected = run_once(program, scenario, changes, 7)
    assert results_of(env) == expected
    assert steps[-1][2:4] == (True, False)
    metrics = steps[-1][4]["metrics"]
    metrics = {name: "nan" if value is None else repr(value) for name, value in metrics.items()}
    assert metrics == {name: value for scope, name, value in expected if scope == "all"}


def test_staying_is_the_further_round_of_until_quiet(program):
    changes = {"sensor.max_frames": 3, "channel.shadowing": {"type": "log_normal", "sigma": 8}}
    changes |= {"uavs.scout.battery": "unlimited", f"{TOUR}.order": "listed"}
    env = Environment(FIELD, changes, hovers=[2])
    env.reset(seed=3)
    stop, ended = 0, False
    while not ended:
        ended = env.step((stop, 0))[2]
        if stop == env.end_tour or env.logbook.last_frames_heard[stop] == 0:
            stop = {0: 1, 1: 2, 2: env.end_tour, env.end_tour: 0}[stop]
    quiet = {f"{TOUR}.until_quiet": 2, f"{TOUR}.slots": 1000}
    assert results_of(env) == run_once(program, FIELD, changes | quiet, 3)


def test_the_devices_can_have_a_python_policy(program):
    pathlib.Path("env_once.py").write_text(
        """
import skyglean

@skyglean.register("env_once")
class Once(skyglean.Policy):
    most = skyglean.Integer("It fails with more messages", default=1000)

    def plan(self, contact, schedule):
        assert contact.messages <= self.most
        for message in range(min(contact.messages, contact.slots_left)):
            schedule.send_anywhere(skyglean.plain(message))
"""
    )
    scenario = {**FIELD, "plugins": ["env_once.py"], "policies": {"env_once": {}}}
    env = Environment(scenario)
    play(env, env.tour_action, seed=2)
    assert results_of(env) == run_once(program, scenario, {}, 2)

    env = Environment(scenario, {"policies.env_once.most": 1})
    for _ in range(2):
        with pytest.raises(skyglean.Error, match="seed 2, replication 0"):
            play(env, env.tour_action, seed=2)
        with pytest.raises(skyglean.Error, match=r"call reset\(\)"):
            env.step((0, 0))


def test_resets_go_through_the_replications_of_a_seed(program):
    env = Environment(FIELD)
    sums = [play(env, env.tour_action, seed=seed)[-1][4]["metrics"] for seed in (5, None, None)]
    pathlib.Path("field.yaml").write_text(json.dumps({**FIELD, "seed": 5, "replications": 3}))
    rows = csv.DictReader(io.StringIO(program("run", "field.yaml", "--format=csv").stdout))
    mean = next(row["mean"] for row in rows if row["metric"] == "age_mean_s")
    assert np.mean([metrics["age_mean_s"] for metrics in sums]) == pytest.approx(float(mean))
    assert sums[1] != sums[2]
    third = play(env, env.tour_action, seed=5, options={"replication": 2})
    assert third[-1][4]["metrics"] == sums[2]
    assert env.reset()[1] == {"seed": 5, "replication": 3}
    assert Environment(FIELD).reset()[1]["seed"] != Environment(FIELD).reset()[1]["seed"]


def test_flights_take_the_time_and_energy_worked_out_by_hand():
    env = Environment(FIELD, hovers=[10, 1000])
    env.reset(seed=1)

    def fly(stop, slots=10):
        forced = env.step(env.action(stop, slots))[4]["forced_recharge"]
        log = env.logbook
        return forced, log.stop, pytest.approx((log.time_s, log.battery_j, log.sorties), abs=0.01)

    assert fly("far") == (False, 1, (80, 16000, 0))
    # West needs 13 kJ to get there, 1 kJ to hover and 6 kJ to get home.
    assert fly("west") == (True, 2, (80 + 70 + 600 + 70, 17000, 1))
    assert fly("west") == (False, 2, (830, 16000, 1))
    assert list(env.logbook.visits) == [0, 1, 1]
    assert fly(env.recharge) == (False, None, (830 + 60 + 600, 24000, 2))
    assert fly(env.recharge) == (False, None, (1500, 24000, 2))
    # Even a full battery allows only 180 slots there.
    assert fly("near", 1000) == (False, 0, (1500 + 30 + 180, 3000, 2))
    assert (env.logbook.distance_m, env.logbook.energy_j) == pytest.approx((2900, 50000))


def test_no_agent_gets_into_the_reserve_or_out_of_the_spaces():
    env = Environment(FIELD, {f"{TOUR}.climb_rate": 1}, hovers=[1, 40, 500])
    for seed in range(10):
        steps = play_at_random(env, seed)
        assert all(step[0] in env.observation_space for step in steps)
        assert steps[-1][4]["metrics"]["battery_lowest"] >= 0.2 - 1e-8
        assert env.logbook.time_s == 7200


def test_a_backlog_shows_only_once_the_uav_has_been_there():
    envs = [Environment(FIELD, {"clusters.west.traffic.period": period}) for period in (30, 3000)]
    assert np.array_equal(*(env.reset(seed=1)[0] for env in envs))
    for stop in ("near", "far", envs[0].recharge, "near"):
        assert np.array_equal(*(env.step(env.action(stop, 30))[0] for env in envs))
    busy, calm = (env.step(env.action("west", 30))[0] for env in envs)
    place = envs[0].observation_names.index("west.last_yield")
    assert busy[place] > calm[place]


def test_the_observation_is_what_the_manual_says():
    env = Environment(FIELD, hovers=[10])
    env.reset(seed=2)
    env.step(env.action("far"))
    seen = dict(zip(env.observation_names, env.step(env.action("near"))[0]))
    log = env.logbook
    assert 0 < log.last_frames_received[0] <= log.last_frames_heard[0]
    expected = {
        "time": 130 / 7200,
        "battery": 11000 / 24000,
        "at_depot": 0,
        "mean_absence": 60 / 3660,
        "near.here": 1,
        "far.here": 0,
        "west.distance": 900 / (900 + 1300 / 3),
        "near.devices": 12 / 20,
        "far.absence": 50 / 110,
        "near.last_yield": log.messages[0] / (log.messages[0] + 12),
        "near.last_load": log.frames_heard[0] / (log.frames_heard[0] + 10),
        "near.last_success": log.frames_received[0] / log.frames_heard[0],
        "west.rate": 0,
    }
    assert {name: seen[name] for name in expected} == pytest.approx(expected)


def test_rewards_add_up_to_the_metrics():
    def total(**arguments):
        steps = play_at_random(Environment(FIELD, {f"{TOUR}.start": 500}, **arguments), 4)
        return sum(step[1] for step in steps), steps[-1][4]["metrics"]

    messages, metrics = total()
    assert messages == pytest.approx(metrics["uav_energy_j"] / metrics["uav_energy_per_message_j"])
    assert total(reward="age")[0] == pytest.approx(-metrics["age_mean_s"])
    assert total(energy_price=2)[0] == pytest.approx(messages - metrics["uav_energy_j"] / 1800)

    def own(before, after, info):
        return before.distance_m - after.distance_m + info.get("metrics", {}).get("delivery", 0)

    assert total(reward=own)[0] == pytest.approx(metrics["delivery"] - metrics["distance_m"])


def test_max_steps_truncates_and_the_last_tour_terminates():
    env = Environment(FIELD, {f"{TOUR}.repeat": 1, "duration": None}, max_steps=2)
    env.reset(seed=1)
    assert env.step((0, 0))[2:4] == (False, False)
    assert env.step((1, 0))[2:] == (False, True, {"forced_recharge": False})
    for late in (lambda: env.step((0, 0)), env.results):
        with pytest.raises(skyglean.Error):
            late()
    env.reset()
    env.step((0, 0))
    assert env.step((env.end_tour, 0))[2:4] == (True, False)

    idle = Environment(FIELD, {f"{TOUR}.repeat": 1, "duration": None})
    assert len(play(idle, lambda: (idle.recharge, 0))) == idle.max_steps == 500
    assert play(idle, lambda: (idle.end_tour, 0))[0][4]["metrics"]["latency_s"] is None


def test_environments_share_nothing_and_can_be_copied():
    alone = play_at_random(Environment(FIELD, flat_actions=True), 9)
    first = Environment(FIELD, flat_actions=True)
    envs = [first, copy.deepcopy(first), pickle.loads(pickle.dumps(first))]
    first.action_space.seed(9)
    for env in envs:
        env.reset(seed=9)
    for expected in alone:
        action = first.action_space.sample()
        for env in envs:
            np.testing.assert_equal(env.step(action), expected)


@pytest.mark.parametrize("action", [(5, 0), (-1, 0), (0, 5), (0.0, 1), 3, (0, 0, 0), "ab", None])
def test_a_bad_action_is_explained_and_costs_nothing(action):
    env = Environment(FIELD)
    with pytest.raises(skyglean.Error, match=r"call reset\(\)"):
        env.step((0, 0))
    env.reset(seed=1)
    with pytest.raises(InputError, match="3 to recharge.* 8, 15, 30, 60, 120 slots"):
        env.step(action)
    env.step((0, 0))
    assert env.logbook.time_s == pytest.approx(38)


@pytest.mark.parametrize(
    "changes, arguments, message",
    [
        ({TOUR: "hover"}, {}, "cannot be steered.*type: tour"),
        ({"uavs": dict.fromkeys("ab", {"trajectory": "tour"})}, {}, "several UAVs.*a, b"),
        ({}, {"uav": "scuot"}, 'no UAV is called "scuot"'),
        ({f"{TOUR}.until_quiet": 4}, {}, "until_quiet: an agent"),
        ({f"{TOUR}.order": "stalest"}, {}, "order: an agent"),
        ({f"{TOUR}.hover": "none"}, {}, "hover: an agent"),
        ({f"{TOUR}.hover_variation": 0.5}, {}, "hover_variation: an agent"),
        ({f"{TOUR}.repeat": 1, "duration": None}, {"reward": "age"}, "a duration"),
        ({}, {"reward": "delivery"}, '"messages", "age" or a function'),
        ({}, {"hovers": []}, "hovers is a list"),
        ({}, {"hovers": [10, 0]}, "from 1 to 1000000, not 0"),
        ({}, {"energy_price": math.nan}, "finite"),
        ({}, {"point": 1}, "no point 1"),
        ({}, {"policy": "fountain"}, "choose from baseline"),
    ],
)
@pytest.mark.filterwarnings("ignore::skyglean.SkygleanWarning")
def test_what_it_cannot_serve_is_refused(changes, arguments, message):
    with pytest.raises(InputError, match=message):
        Environment(FIELD, changes, **arguments)


def test_bad_resets_and_rewards_are_refused():
    env = Environment(FIELD, reward=lambda before, after, info: None)
    for arguments in ({"seed": -1}, {"seed": 1.5}, {"options": {"replicaton": 1}}):
        with pytest.raises(InputError):
            env.reset(**arguments)
    env.reset()
    with pytest.raises(InputError, match="reward function"):
        env.step((0, 0))


@pytest.mark.parametrize("flat_actions", [False, True])
def test_gymnasium_accepts_it(flat_actions):
    gymnasium = pytest.importorskip("gymnasium")
    from gymnasium.utils.env_checker import check_env

    def make():
        name = "skyglean.environment:Skyglean-v0"
        return gymnasium.make(name, scenario=FIELD, flat_actions=flat_actions)

    with warnings.catch_warnings():
        warnings.simplefilter("error")
        check_env(make().unwrapped)
    endings = []
    for kind in (gymnasium.vector.SyncVectorEnv, gymnasium.vector.AsyncVectorEnv):
        envs = kind([make, make])
        envs.reset(seed=1)
        envs.action_space.seed(1)
        steps = [envs.step(envs.action_space.sample()) for _ in range(60)]
        envs.close()
        endings.append([(step[1].tolist(), step[2].tolist()) for step in steps])
    assert endings[0] == endings[1] and any(any(ended) for _, ended in endings[0])


def test_it_needs_neither_gymnasium_nor_pandas():
    script = f"""
import sys
sys.modules["gymnasium"] = sys.modules["pandas"] = None
import skyglean
env = skyglean.Environment({FIELD!r})
env.reset(seed=1)
while not env.step(env.action_space.sample())[2]:
    pass
print(env.logbook.time_s)"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "7200.0\n"


def test_the_example_learns_to_beat_the_tour():
    tour, agent = learn_tour.compare(generations=8, population=25)
    gap, half_width = learn_tour.difference(tour, agent, "age_mean_s")
    assert gap + half_width < -0.1 * np.mean([outcome["age_mean_s"] for outcome in tour])
