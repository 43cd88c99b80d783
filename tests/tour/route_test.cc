#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <string>
#include <vector>

#include "support/files.h"
#include "tour/touring.h"

namespace skyglean::test {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::UnorderedElementsAre;

// A rectangle of 600 m by 450 m, listed crosswise. Its diagonal is 750 m.
constexpr const char* kRectangle = R"(
clusters:
  a: {center: [0, 0]}
  c: {center: [600, 450]}
  b: {center: [600, 0]}
  d: {center: [0, 450]}
uavs:
  scout: {trajectory: {type: tour}}
)";

// At 100 W and 10 m/s, a metre takes 10 J and a hover of 10 slots 1 kJ.
constexpr const char* kTwoWings = R"(
clusters:
  east-1: {center: [1000, 0]}
  west-1: {center: [-1000, 0]}
  east-2: {center: [1100, 0]}
  west-2: {center: [-1100, 0]}
uavs:
  one: &uav
    trajectory: {type: tour, depot: [0, 0], speed: 10 m/s, slots: 10}
    propulsion: {type: constant, power: 100 W}
    battery: 30 kJ
    reserve: 20%
    recharge: 500 s
)";

std::string WithSecondUav() { return std::string(kTwoWings) + "  two: *uav\n"; }

TEST(TourRoute, TimeAndEnergyMatchHandCalculation) {
  const Experiment experiment = BuildTour(kRectangle);
  const Simulated flown(experiment, 1);
  const double energy_j = 140 * 138.54 + 4 * 30 * 168.48;
  EXPECT_NEAR(flown.Mean("distance_m"), 2100, 1e-9);
  EXPECT_NEAR(flown.Mean("tour_time_s"), 2100.0 / 15 + 4 * 30, 1e-6);
  EXPECT_NEAR(flown.Mean("uav_energy_j"), energy_j, 1e-4 * energy_j);

  const PlannedFlight flight = PlanFlights(experiment).flights[0];
  ASSERT_EQ(StopsOf(flight), (StopNames{{"a", "b", "c", "d"}}));
  EXPECT_EQ(flight.sorties[0].length_m, flown.Mean("distance_m"));
  EXPECT_EQ(flight.sorties[0].energy_j, flown.Mean("uav_energy_j"));
  EXPECT_EQ(flight.sorties[0].stops[2].start, (30 + 40 + 30 + 30) * kOneSecond);
}

TEST(TourRoute, TakeOffAndLandingCountOnlyWithAClimbRate) {
  const Simulated level(BuildTour(kRectangle), 1);
  const Simulated climbing(BuildTour(kRectangle, {"uavs.scout.trajectory.climb_rate=2 m/s",
                                                  "uavs.scout.trajectory.altitude=40"}),
                           1);
  EXPECT_NEAR(climbing.Mean("distance_m") - level.Mean("distance_m"), 80, 1e-9);
  EXPECT_NEAR(climbing.Mean("tour_time_s") - level.Mean("tour_time_s"), 40, 1e-6);
  EXPECT_NEAR(climbing.Mean("uav_energy_j") - level.Mean("uav_energy_j"), 40 * 168.48 + 20 * 40, 1);
}

TEST(TourRoute, KeepsTheListedOrder) {
  const FlightPlan all = PlanFlights(BuildTour(kRectangle, {"uavs.scout.trajectory.order=listed"}));
  EXPECT_EQ(StopsOf(all.flights[0]), (StopNames{{"a", "c", "b", "d"}}));
  EXPECT_NEAR(all.flights[0].sorties[0].length_m, 750 + 450 + 750 + 450, 1e-9);

  const FlightPlan some = PlanFlights(BuildTour(
      kRectangle, {"uavs.scout.trajectory.order=listed", "uavs.scout.trajectory.clusters=[d, b]"}));
  EXPECT_EQ(StopsOf(some.flights[0]), (StopNames{{"d", "b"}}));
  EXPECT_THAT(some.unvisited, ElementsAre("a", "c"));
}

// Each wing takes 2200 m and two hovers: 24 kJ, which is to the joule what the reserve leaves.
TEST(TourRoute, ReturnsToRecharge) {
  const Experiment experiment = BuildTour(kTwoWings);
  EXPECT_THAT(StopsOf(PlanFlights(experiment).flights[0]),
              UnorderedElementsAre(UnorderedElementsAre("east-1", "east-2"),
                                   UnorderedElementsAre("west-1", "west-2")));
  const Simulated flown(experiment, 1);
  EXPECT_EQ(flown.Mean("sorties"), 2);
  EXPECT_NEAR(flown.Mean("tour_time_s"), 240 + 500 + 240, 1e-6);
  EXPECT_NEAR(flown.Mean("uav_energy_j"), 48e3, 1e-6);
  EXPECT_NEAR(flown.Mean("battery_lowest"), 0.2, 1e-9);
  EXPECT_EQ(Simulated(BuildTour(kTwoWings, {"uavs.one.battery=29.9 kJ"}), 1).Mean("sorties"), 4);
}

TEST(TourRoute, TwoUavsTakeAWingEach) {
  const Simulated flown(BuildTour(WithSecondUav()), 1);
  EXPECT_NEAR(flown.Mean("tour_time_s"), 240, 1e-6);
  EXPECT_NEAR(flown.Mean("distance_m"), 4400, 1e-9);
  EXPECT_NEAR(flown.Mean("uav_energy_j", "one"), 24e3, 1e-6);
  EXPECT_NEAR(flown.Mean("uav_energy_j", "two"), 24e3, 1e-6);
}

TEST(TourRoute, UavsWithoutAListShareTheRest) {
  const FlightPlan plan = PlanFlights(
      BuildTour(WithSecondUav(), {"uavs.one.trajectory.clusters=[east-1, east-2, west-1]"}));
  EXPECT_EQ(StopsOf(plan.flights[1]), (StopNames{{"west-2"}}));
}

TEST(TourRoute, AUavThatReachesNothingStaysDown) {
  const Experiment experiment = BuildTour(WithSecondUav(), {"uavs.one.battery=1 kJ"});
  const FlightPlan plan = PlanFlights(experiment);
  EXPECT_TRUE(plan.flights[0].sorties.empty());
  EXPECT_EQ(plan.flights[1].sorties.size(), 2);
  EXPECT_EQ(Simulated(experiment, 1).Mean("uav_energy_j", "one"), 0);
}

TEST(TourRoute, NamesClustersOutOfReachWithTheArithmetic) {
  EXPECT_THAT(
      TourRefusal(WithSecondUav(), {"uavs.one.battery=10 kJ", "uavs.two.battery=28 kJ"}),
      AllOf(
          HasSubstr("test.yaml:"), HasSubstr("no sortie can reach cluster \"east-2\""),
          HasSubstr("\"two\" needs 22000 J to fly 2 x 1100 m at 10 m/s + 1000 J to hover 10 "
                    "slots = 23000 J, but its battery of 28000 J holds 22400 J above the reserve"),
          HasSubstr("Also out of reach: \"west-2\"")));
}

TEST(TourRoute, RefusesSettingsThatCannotBeFlown) {
  const auto refusal = [](const std::string& setting) {
    return TourRefusal(kTwoWings, {"uavs.one.trajectory." + setting});
  };
  EXPECT_THAT(refusal("clusters=[north]"), HasSubstr("no cluster is named \"north\""));
  EXPECT_THAT(refusal("clusters=[east-1, east-1]"), HasSubstr("listed twice"));
  EXPECT_THAT(refusal("clusters=[]"), HasSubstr("empty"));
  EXPECT_THAT(refusal("hover_budget=3 s"), HasSubstr("each of its 4 stops needs from 1"));
  EXPECT_THAT(refusal("hover_budget=100 s"), HasSubstr("to hover 25 slots"));
  EXPECT_THAT(refusal("every=1 h"), HasSubstr("give the scenario a duration"));
  EXPECT_THAT(refusal("repeat=1e9"), HasSubstr("last more than"));
  EXPECT_THAT(TourRefusal(kTwoWings, {"duration=1 d", "uavs.one.trajectory.every=1400 s"}),
              HasSubstr("a tour takes 980 s and the recharge after it 500 s"));
  EXPECT_THAT(TourRefusal(kTwoWings, {"duration=1 h", "uavs.one.trajectory.start=1 h"}),
              HasSubstr("before the first take-off"));
}

struct TsplibCase {
  const char* name;
  int sites;
  double optimum;  // published, with each edge rounded to the nearest integer
  double tolerance;
};

class TsplibTour : public ::testing::TestWithParam<TsplibCase> {};

TEST_P(TsplibTour, IsNearThePublishedOptimum) {
  const TsplibCase& instance = GetParam();
  const auto file = SampleFile(std::string("tsplib/") + instance.name + ".tsp");
  if (!file) GTEST_SKIP() << "needs SKYGLEAN_SAMPLE_DIR";
  const FlightPlan plan = PlanFlights(BuildTour("cluster_sites: {file: \"" + *file +
                                                "\"}\nuavs: {scout: {trajectory: {type: tour}}}"));
  const std::vector<PlannedStop>& stops = plan.flights[0].sorties.at(0).stops;
  ASSERT_EQ(stops.size(), instance.sites);
  EXPECT_TRUE(plan.unvisited.empty());
  double length = 0;
  for (std::size_t i = 0; i < stops.size(); ++i) {
    length += std::round(Distance(stops[i].center, stops[(i + 1) % stops.size()].center));
  }
  RecordProperty("length", static_cast<int>(length));
  EXPECT_GE(length, instance.optimum);
  EXPECT_LE(length, instance.optimum * (1 + instance.tolerance));
}

INSTANTIATE_TEST_SUITE_P(Tsplib, TsplibTour,
                         ::testing::Values(TsplibCase{"eil51", 51, 426, 0.005},
                                           TsplibCase{"berlin52", 52, 7542, 0.005},
                                           TsplibCase{"rd100", 100, 7910, 0.005},
                                           TsplibCase{"a280", 280, 2579, 0.005},
                                           TsplibCase{"pcb442", 442, 50778, 0.02},
                                           TsplibCase{"pr1002", 1002, 259045, 0.02}),
                         [](const auto& instance) { return instance.param.name; });

}  // namespace
}  // namespace skyglean::test
