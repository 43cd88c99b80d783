"""Policies written in Python: what they can do, and what becomes of their mistakes."""

import functools
import os
import pathlib
import random

import numpy
import pytest
from conftest import several_workers

import skyglean

COPIES = pathlib.Path(__file__).parent / "models" / "copies.py"
LONE = {"clusters": {"field": {"devices": 1}}, "wakeup": {"type": "bernoulli", "probability": 1}}


def mean(table, metric):
    return table.query("metric == @metric and scope == 'all'")["mean"].item()


def run(name, parameters=None, scenario=None, **options):
    scenario = {"policies": {name: parameters or {}}, "replications": 3, **(scenario or {})}
    return skyglean.run(scenario, **options)


def register(plan, name="mine", **members):
    skyglean.register(name)(type("Mine", (skyglean.Policy,), {"plan": plan, **members}))


@pytest.mark.parametrize(
    "name, parameters, scenario",
    [
        ("replication", {"redundancy": 3}, {}),
        ("replication", {"redundancy": "max"}, {"sensor": {"max_frames": 12}}),
        ("tdma", {}, {}),
        ("acknowledged", {}, {"call": {"acknowledgements": True}}),
        ("acknowledged", {"keep": True}, {"call": {"acknowledgements": True, "round_slots": 10}}),
    ],
)
def test_a_copy_gives_the_results_of_the_built_in_policy(name, parameters, scenario):
    scenario = {**scenario, "replications": 40}
    theirs = run(name, parameters, scenario, engine="event").drop(columns="policy")
    ours = run(f"py_{name}", parameters, scenario, plugins=COPIES).drop(columns="policy")
    assert ours.equals(theirs)


def test_a_copy_of_csma_senses_and_waits_alike():
    # Its times are rounded differently, by a nanosecond.
    theirs = run("csma", {"redundancy": 2}, replications=20)
    ours = run("py_csma", {"redundancy": 2}, replications=20, plugins=COPIES)
    for metric in ("delivery", "sensed_busy", "frames_per_device"):
        assert 0 < mean(ours, metric) == pytest.approx(mean(theirs, metric), rel=1e-3)


def test_formulas_serve_the_analysis():
    both = {"policies": {"replication": {}, "py_replication": {}}}
    table = skyglean.analyze(both, plugins=COPIES)
    theirs, ours = table.query("metric == 'delivery' and scope == 'all'")["mean"]
    assert ours == pytest.approx(theirs, rel=1e-12)


def test_combinations_are_really_decoded():
    def plan(self, contact, schedule):
        for row in self.rows:
            schedule.send_anywhere(skyglean.combination(row, field=2))

    register(plan, rows=skyglean.Rows())
    pairs = [[1, 1, 0, 0, 0], [0, 1, 1, 0, 0], [1, 0, 1, 0, 0]]
    assert mean(run("mine", {"rows": pairs}, LONE), "delivery") == 0
    assert mean(run("mine", {"rows": [*pairs, [1, 0, 0, 0, 0]]}, LONE), "delivery") == 3 / 5


def test_a_gateway_answers_a_device_that_listens():
    @skyglean.register("answered")
    class Answered(skyglean.Policy):
        def traits(self):
            metrics = {"answer": "What it heard", "contacts": "So far"}
            return skyglean.Traits(unslotted=True, timers=True, confirms=True, metrics=metrics)

        def plan(self, contact, schedule):
            schedule.memory["contacts"] = schedule.memory.get("contacts", 0) + 1
            schedule.record("contacts", schedule.memory["contacts"])
            schedule.set_header(40)
            schedule.send_now(skyglean.plain(0), band=0, spreading_factor=7)
            end = contact.now + contact.radio.airtime(7, contact.payload_bytes)
            schedule.listen(end + 0.09, end + 0.11, band=1, spreading_factor=7)

        def react(self, contact, schedule):
            schedule.record("answer", contact.downlink["header"])
            schedule.confirm(0)

        def on_uplink(self, frame, gateway):
            gateway.network_memory["extra"] = 2
            gateway.memory["radio"] = gateway.radio(frame.cluster)
            gateway.set_timer(frame.end + 0.1, frame)

        def on_timer(self, frame, gateway):
            gateway = gateway.peer(gateway.index)
            assert gateway.memory["radio"].first_reply_channel(1, 7)[:2] == (1, 7)
            answer = {"header": frame.header + gateway.network_memory["extra"]}
            assert gateway.send(*frame[:2], band=1, spreading_factor=7, content=answer)

    field = {"devices": 1, "traffic": {"type": "batch", "messages": 1}}
    table = run("answered", scenario={**LONE, "clusters": {"field": field}})
    assert [mean(table, name) for name in ("answer", "contacts")] == [42, 1]
    assert mean(table, "messages_acknowledged") == 1


def test_a_frame_is_sent_as_it_was_tuned():
    def plan(self, contact, schedule):
        schedule.send_at(numpy.int64(3), skyglean.plain(1), 2, 7, power_dbm=5, offset=0.01)

    register(plan, traits=lambda self: skyglean.Traits(offsets=True))
    scenario = {**LONE, "radio": {"slot": "1 s"}, "policies": {"mine": {}}}
    (frame,) = skyglean.trace(scenario, events="frame").itertuples()
    assert (frame.time_s, frame.band, frame.spreading_factor, frame.transmit_dbm) == (3.01, 2, 7, 5)


def test_the_stream_has_the_distributions_of_random():
    def plan(self, contact, schedule):
        schedule.record("die", schedule.random.choice(range(1, 7)))
        schedule.record("square", schedule.random.gauss(0, 2) ** 2)
        schedule.record("wide", schedule.random.getrandbits(70) / 2**70)

    metrics = dict.fromkeys(["die", "square", "wide"], "A draw")
    register(plan, traits=lambda self: skyglean.Traits(metrics=metrics))
    table = run("mine", replications=300)
    assert [mean(table, name) for name in metrics] == pytest.approx([3.5, 4, 0.5], rel=0.05)


def test_parameters_arrive_converted_and_can_be_swept():
    pathlib.Path("table.txt").write_text("7")

    def plan(self, contact, schedule):
        assert (self.level, self.field, self.places, self.unset) == (0.25, 16, ((1, 2, 0),), None)
        assert (self.steps, pathlib.Path(self.table).read_text()) == ((1, 2), "7")
        schedule.record("wait", self.wait)

    register(
        plan,
        traits=lambda self: skyglean.Traits(metrics={"wait": "The parameter"}),
        wait=skyglean.Number("A wait", unit="s", default="2 min", range=(0, 600)),
        level=skyglean.Number(unit="%", default="25%"),
        field=skyglean.Choice(choices=[2, 16], default=16),
        places=skyglean.Points(default=[[1, 2]]),
        steps=skyglean.Integers(default=(1, 2)),
        unset=skyglean.Text(default=None),
        table=skyglean.File(),
    )
    given = {"table": "table.txt"}
    assert mean(run("mine", given), "wait") == 120
    swept = run("mine", given, {"sweep": {"policies.mine.wait": ["500 ms", 3]}})
    assert list(swept.query("metric == 'wait'")["mean"]) == [0.5, 3]

    study = "policies:\n  mine:\n    table: table.txt\n    wait: 1 h\n"
    pathlib.Path("study.yaml").write_text(study)
    with pytest.raises(skyglean.InputError, match="from 0 s to 10 min") as caught:
        skyglean.run("study.yaml")
    assert (caught.value.file, caught.value.line) == ("study.yaml", 4)


def test_a_model_can_refuse_a_value():
    def refuse(self):
        if self.copies % 2:
            raise skyglean.ParameterError("copies", "must be even")

    register(lambda *arguments: None, copies=skyglean.Integer(default=2), __init__=refuse)
    pathlib.Path("study.yaml").write_text("policies:\n  mine:\n    copies: 3\n")
    with pytest.raises(skyglean.InputError, match="study.yaml:3:.*copies: must be even"):
        skyglean.run("study.yaml")


@pytest.mark.parametrize(
    "mistake, message",
    [
        (lambda c, s: s.send_anywhere(skyglean.plain(c.messages)), "message"),
        (lambda c, s: s.send_at(-1, skyglean.plain(0)), "slot -1"),
        (lambda c, s: s.send_anywhere(skyglean.plain(0), power_dbm=30), "dBm"),
        (lambda c, s: s.send_anywhere(skyglean.combination([1])), "coefficients"),
        (lambda c, s: s.send_anywhere(0), r"such as skyglean.plain\(0\), not 0"),
        (lambda c, s: s.send_at(c.slots_left / 2, skyglean.plain(0)), "slot must be a whole"),
        (lambda c, s: s.send_at(2**32, skyglean.plain(0)), "far too large"),
        (lambda c, s: s.record("tries", 1), "is not declared"),
        (lambda c, s: s.react_at(c.now + 1), r"used react_at.*Traits\(timers=True\)"),
        (lambda c, s: s.send_now(skyglean.plain(0)), r"used send_now.*Traits\(unslotted=True\)"),
        (lambda c, s: {}["Release"], "KeyError: 'Release'"),
        (lambda c, s: [skyglean.plain(0)], "does not return or yield"),
        (lambda c, s: exit(), "SystemExit"),
    ],
)
def test_a_mistake_ends_the_run_with_its_cause(mistake, message):
    register(lambda self, contact, schedule: mistake(contact, schedule))
    with pytest.raises(skyglean.Error, match=f"(?s){message}.*seed 1, replication 0"):
        run("mine")


@several_workers
def test_an_exception_shows_the_users_traceback_with_seed_and_replication():
    def plan(self, contact, schedule):
        if schedule.random.chance(0.002):
            return 1 / 0

    register(plan)
    messages = set()
    for threads in (1, 3):
        with pytest.raises(skyglean.Error) as caught:
            run("mine", replications=500, seed=7, threads=threads)
        messages.add(str(caught.value))
    (message,) = messages
    assert f'"{__file__}", line {plan.__code__.co_firstlineno + 2}, in plan' in message
    assert message.count("File") == 1
    replication = int(message.rpartition("by zero (seed 7, replication ")[2].rstrip(")"))
    assert replication > 0
    with pytest.raises(skyglean.Error, match="ZeroDivisionError"):
        skyglean.trace({"policies": {"mine": {}}}, seed=7, replication=replication)


def test_what_outlives_its_call_raises():
    kept = []
    register(lambda self, contact, schedule: kept.extend([contact, schedule, schedule.random]))
    skyglean.trace({**LONE, "policies": {"mine": {}}})
    contact, schedule, stream = kept[:3]
    assert (contact.messages, contact.radio.bands) == (5, 8)
    for use in (
        lambda: schedule.send_anywhere(skyglean.plain(0)),
        lambda: schedule.send_at(0, skyglean.plain(0)),
        lambda: schedule.state,
        lambda: schedule.random,
        schedule.sleep,
        stream.random,
    ):
        with pytest.raises((RuntimeError, skyglean.Error), match="only during the call"):
            use()


def test_registering_again_replaces_the_class():
    for count in (1, 2):
        register(lambda self, contact, schedule: schedule.send_random_messages(count))
        assert mean(run("mine", scenario=LONE), "frames_per_device") == count


def test_a_class_that_cannot_work_is_refused_at_once():
    with pytest.raises(skyglean.InputError, match="duplicate name"):
        register(print, name="fountain")
    with pytest.raises(TypeError, match="needs the method plan"):
        skyglean.register("mine")(type("Mine", (skyglean.Policy,), {"Plan": print}))
    with pytest.raises(TypeError, match="must derive from"):
        skyglean.register("mine")(type("Mine", (), {"plan": print}))
    with pytest.raises(TypeError, match="takes a name"):
        skyglean.register(skyglean.Policy)
    with pytest.raises(TypeError, match="declare each parameter"):
        register(print, __init__=lambda self, copies: None)
    with pytest.raises(skyglean.InputError, match="policies.mine: put @skyglean.register"):
        run("mine", skyglean.Policy)
    with pytest.raises(ValueError, match="outside the range"):
        skyglean.Integer(default=11, range=(0, 10))
    assert mean(run("fountain"), "delivery") > 0


GENERATOR = numpy.random.default_rng(1)


@pytest.mark.parametrize(
    "draw",
    [
        lambda self: random.random(),
        lambda self: numpy.random.rand(),
        lambda self: GENERATOR.random(),
        lambda self: self.generator.random(),
        lambda self: self.generators[0]["own"].random(),
    ],
)
@several_workers
def test_other_generators_follow_the_seed_on_any_number_of_workers(draw):
    @skyglean.register("drawing")
    class Drawing(skyglean.Policy):
        def __init__(self):
            self.generator = random.Random(5)
            self.generators = [{"own": numpy.random.default_rng(5)}]
            self.calls = 0

        def traits(self):
            return skyglean.Traits(metrics={"draw": "Uniform", "calls": "So far"})

        def plan(self, contact, schedule):
            self.calls += 1
            schedule.record("calls", self.calls)
            schedule.record("draw", draw(self))

    def draws(**options):
        table = run("drawing", scenario=LONE, replications=50, per_replication=True, **options)
        assert set(table.query("metric == 'calls'").value) == {1}
        return list(table.query("metric == 'draw'").value)

    first = draws(threads=1)
    assert len(set(first)) == 50
    assert draws(threads=3) == first
    assert set(draws(seed=2)).isdisjoint(first)

    before = random.getstate(), numpy.random.get_state()[1:3], GENERATOR.bit_generator.state
    skyglean.trace({"policies": {"drawing": {}}})
    after = random.getstate(), numpy.random.get_state()[1:3], GENERATOR.bit_generator.state
    assert repr(after) == repr(before)


def test_state_that_outlasts_a_replication_is_refused():
    calls = []

    def plan(self, contact, schedule):
        calls.append(1)
        schedule.send_random_messages(len(calls) % 5)

    register(plan)
    with pytest.raises(skyglean.Error, match="other results when it was run again"):
        run("mine", scenario=LONE)


@functools.cache
def drawn_once():
    return random.random()


CALLS = []


def warmed_up():
    CALLS.append(1)
    return float(len(CALLS) > 5)


@pytest.mark.parametrize("per_replication", [False, True])
@pytest.mark.parametrize("value", [drawn_once, warmed_up])
def test_state_that_shows_only_in_later_replications_is_refused(value, per_replication):
    register(
        lambda self, contact, schedule: schedule.record("value", value()),
        traits=lambda self: skyglean.Traits(metrics={"value": "Depends on the past"}),
    )
    with pytest.raises(skyglean.Error, match=r"replication [1-9]\d* gave other results"):
        run("mine", scenario=LONE, replications=20, threads=1, per_replication=per_replication)


COUNT = 2


def with_attribute():
    return with_attribute.count


@functools.singledispatch
def dispatched(value):
    raise TypeError


dispatched.register(int, lambda value: COUNT)
DATA = pathlib.Path("data", "count.txt")


def from_module():
    import counts

    return counts.COUNT


@pytest.mark.parametrize(
    "count, source",
    [
        (lambda: int(numpy.loadtxt("data/count.txt")), "file"),
        (lambda: int(DATA.read_text()), "file"),
        (lambda: int(os.environ["MY_COUNT"]), "environment"),
        (lambda: eval("COUNT", {**globals()}), "global"),
        (lambda: dispatched(0), "global"),
        (with_attribute, "attribute"),
        (from_module, "module"),
    ],
)
def test_a_store_knows_what_a_class_reaches_indirectly(count, source, monkeypatch):
    DATA.parent.mkdir()
    pathlib.Path("counts.py").write_text("COUNT = 2")
    monkeypatch.syspath_prepend(os.getcwd())
    change = {
        "file": lambda value: DATA.write_text(str(value)),
        "environment": lambda value: monkeypatch.setenv("MY_COUNT", str(value)),
        "global": lambda value: monkeypatch.setitem(globals(), "COUNT", value),
        "attribute": lambda value: setattr(with_attribute, "count", value),
        "module": lambda value: setattr(__import__("counts"), "COUNT", value),
    }[source]
    change(2)
    register(lambda self, contact, schedule: schedule.send_random_messages(count()))
    options = {"scenario": LONE, "out": "store", "report": False}
    run("mine", **options)
    assert "reused 3" in run("mine", **options).attrs["remarks"]
    change(3)
    with pytest.raises(skyglean.InputError, match="the policy plugin mine"):
        run("mine", **options)


def test_a_log_that_a_policy_writes_does_not_close_its_store():
    def plan(self, contact, schedule):
        with open("calls.log", "a") as log:
            print(contact.device, file=log)

    register(plan)
    run("mine", out="store", report=False)
    assert "reused 3" in run("mine", out="store", report=False).attrs["remarks"]


def test_a_store_knows_the_variables_that_a_class_uses():
    settings = {"count": 2}
    register(lambda self, contact, schedule: schedule.send_random_messages(settings["count"]))
    first = run("mine", out="store", report=False)
    register(print, name="unused")
    again = run("mine", out="store", report=False)
    assert again.equals(first) and "reused 3" in again.attrs["remarks"]
    settings["count"] = 3
    with pytest.raises(skyglean.InputError, match="the policy plugin mine"):
        run("mine", out="store", report=False)
