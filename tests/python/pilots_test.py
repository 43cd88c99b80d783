"""Pilots written in Python."""

import pytest
from conftest import several_workers

import skyglean

FIELD = {"clusters": {"near": {"center": [300, 0]}, "far": {"center": [300, 400], "devices": 10}}}


def scenario(trajectory, **more):
    uavs = {"scout": {"trajectory": trajectory}}
    return {**FIELD, "uavs": uavs, "policies": {"baseline": {}}, "replications": 20, **more}


def means(table):
    return table.query("scope == 'all'").set_index("metric")["mean"]


def register(next, **members):
    skyglean.register("mine")(type("Mine", (skyglean.Pilot,), {"next": next, **members}))


def test_a_pilot_that_hovers_gives_the_results_of_the_built_in_hover():
    def next(self, uav, stage):
        if uav.now == 0:
            stage.hover(0, slots=30)
            stage.ends_tour = True

    register(next, begin=lambda self: self.survey.sites[0].above(10))
    one = {"clusters": {"field": {}}}
    ours, theirs = (means(skyglean.run(scenario(name, **one))) for name in ("mine", "hover"))
    for metric in ("delivery", "latency_s", "uav_energy_j"):
        assert ours[metric] == theirs[metric]


@several_workers
def test_a_planned_tour_is_flown_in_each_replication_and_shown_by_plan():
    @skyglean.register("round_trip")
    class RoundTrip(skyglean.Pilot):
        speed = skyglean.Number(unit="m/s", default="36 km/h")

        def prepare(self):
            self.left = list(self.survey.sites)
            assert 0.5 < self.survey.predict_delivery(self.left[0], altitude=10, slots=30) < 1

        def begin(self):
            return 0, 0, 10

        def next(self, uav, stage):
            if self.left:
                site = self.left.pop(0)
                assert uav.collected(site).last_visit_end is None
                stage.fly(site.above(10), self.speed)
                stage.hover(site, 30)
            elif uav.position.z > 0:
                assert [uav.collected(site).visits for site in self.survey.sites] == [1, 1]
                ways = self.survey.flight_energy_j((0, 0, 10), (700, 0, 10), self.speed)
                hovers = self.survey.power_w() * 60 * self.survey.slot
                assert uav.used_j == pytest.approx(ways + hovers)
                stage.fly((0, 0, 10), self.speed)
                stage.land(speed=2)

    table = skyglean.run(scenario("round_trip"), threads=1)
    assert means(table)["distance_m"] == 300 + 400 + 500 + 10
    assert means(table)["delivery"] > 0.5
    assert skyglean.run(scenario("round_trip"), threads=3).equals(table)
    assert list(skyglean.plan(scenario("round_trip")).cluster.dropna()) == ["near", "far"]


def test_a_pilot_can_call_in_flight_and_recharge():
    def next(self, uav, stage):
        assert uav.used_j == 0
        if uav.collected(0).visits < 2:
            stage.fly((300, -50, 20), 20)
            stage.call(0, slots=int(20 / self.survey.slot), range_m=60)
            stage.fly((300, 50, 20), 5)
            stage.land(speed=2, recharge=self.survey.battery.recharge)

    register(next)
    table = means(skyglean.run(scenario("mine", clusters={"near": {"center": [300, 0]}})))
    assert table["sorties"] == 2 and table["delivery"] > 0.5


@pytest.mark.filterwarnings("error::skyglean.SkygleanWarning")
def test_a_pilot_reacts_to_what_it_has_collected():
    def next(self, uav, stage):
        record = uav.collected(0)
        if record.messages < 20 and uav.now < 100:
            stage.hover(0, slots=self.random.randint(1, 2))

    register(next, begin=lambda self: self.survey.sites[0].above(10))
    each = skyglean.run(scenario("mine"), per_replication=True, metrics="delivery")
    collected = each.query("scope == 'near'").value * 150
    assert 20 <= round(collected.min()) and collected.max() < 60


@pytest.mark.parametrize(
    "mistake, message",
    [
        (lambda self, uav, stage: stage.hover(2, 30), "there is no site 2"),
        (lambda self, uav, stage: stage.fly(self.survey.sites[0], 10), "such as site.above"),
        (lambda self, uav, stage: stage.call(0, 30), "outside its stage"),
        (lambda self, uav, stage: self.survey.sites[0], "does not return"),
        (lambda self, uav, stage: self.survey.predict_delivery(0, 10, 30), "only during"),
        (lambda self, uav, stage: stage.wait(1), "give the scenario a duration"),
        (lambda self, uav, stage: stage.fly(uav.position, 5), "without time passing, at 0 s"),
    ],
)
def test_a_mistake_ends_the_run_with_its_cause(mistake, message):
    register(mistake)
    with pytest.raises(skyglean.Error, match=f"(?s){message}.*seed 1, replication 0"):
        skyglean.run(scenario("mine"), threads=1)


@pytest.mark.parametrize("per_replication", [False, True])
def test_flying_on_an_empty_battery_gives_a_warning(per_replication):
    def next(self, uav, stage):
        if uav.now == 0:
            stage.hover(0, slots=30)
            stage.wait(2 * self.survey.battery.capacity_j / self.survey.power_w() - stage.duration)

    register(next, begin=lambda self: self.survey.sites[0].above(10))
    study = scenario("mine", clusters={"field": {}})
    with pytest.warns(skyglean.SkygleanWarning, match="empty battery, and used 2 times"):
        skyglean.run(study, {"uavs.scout.battery": "10 Wh"}, per_replication=per_replication)


def test_what_outlives_its_call_raises():
    kept = []
    register(lambda self, uav, stage: kept.extend([self.survey, uav, stage]))
    skyglean.trace(scenario("mine"))
    survey, uav, stage = kept[:3]
    for use in (survey.power_w, lambda: uav.collected(0), lambda: stage.wait(1)):
        with pytest.raises((RuntimeError, skyglean.Error), match="only during the call"):
            use()
