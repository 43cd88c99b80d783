#include "study/plan/warnings.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace skyglean::test {
namespace {

// The UAV hovers over "a", and calls as far as its range.
Scenario InARow(const std::string& sweep) {
  return Scenario::Parse(R"(
clusters: {a: {}, b: {center: [100, 0]}, c: {center: [200, 0]},
           d: {center: [300, 0]}, e: {center: [400, 0]}}
uavs: {u: {trajectory: {range: 350}}}
policies: {baseline: {}}
sweep: )" + sweep,
                         "row.yaml");
}

TEST(UnvisitedWarnings, FollowsFlightsThatPointsShareOnlyOnce) {
  const Scenario scenario = InARow("{wakeup.probability: [0.1, 0.2], radio.bands: [1, 2]}");
  EXPECT_EQ(scenario.flight_groups().size(), 1);
  EXPECT_THAT(UnvisitedWarnings(scenario),
              ::testing::ElementsAre("no UAV calls \"e\", so their messages are never collected"));
}

TEST(UnvisitedWarnings, CoversEveryPointInAFewLines) {
  using ::testing::StartsWith;
  EXPECT_THAT(
      UnvisitedWarnings(InARow("{uavs.u.trajectory.range: [450, 350, 250, 360, 150, 50, 60]}")),
      ::testing::ElementsAre(
          StartsWith(
              R"(at point 1 (uavs.u.trajectory.range = 350) and 1 more, no UAV calls "e", so)"),
          StartsWith(R"(at point 2 (uavs.u.trajectory.range = 250), no UAV calls "d", "e", so)"),
          StartsWith("at point 4 "), StartsWith("other clusters get no call at 2 more")));
}

TEST(UnvisitedWarnings, LookPastAPolicyThatNeedsNoCall) {
  const Scenario scenario = Scenario::Parse(R"(
duration: 1 min
clusters: {a: {}, b: {center: [300, 0]}}
uavs: {u: {}}
gateways: {mast: {calls: false}}
wakeup: always
policies: {aloha: {}, baseline: {}})",
                                            "mixed.yaml");
  EXPECT_THAT(UnvisitedWarnings(scenario),
              ::testing::ElementsAre(
                  R"(no UAV calls "b", so their messages are never collected under "baseline")"));
  EXPECT_EQ(UnvisitedWarning(scenario, scenario.Build(0, 0)), std::nullopt);
  EXPECT_NE(UnvisitedWarning(scenario, scenario.Build(0, 1)), std::nullopt);
}

TEST(UnvisitedWarnings, OfOneExperimentLeaveOutTheOtherPoints) {
  const Scenario scenario = InARow("{uavs.u.trajectory.range: [450, 350]}");
  EXPECT_EQ(UnvisitedWarning(scenario, scenario.Build(0, 0)), std::nullopt);
  EXPECT_EQ(UnvisitedWarning(scenario, scenario.Build(1, 0)),
            "no UAV calls \"e\", so their messages are never collected");
}

TEST(PlanWarnings, NamesOnlyAFewIdleUavs) {
  const FlightPlan plan = {.flights = std::vector<PlannedFlight>(40, {.uav = "u"})};
  EXPECT_THAT(PlanWarnings(plan),
              ::testing::ElementsAre(::testing::_, ::testing::_,
                                     ::testing::EndsWith("stays down; so do 37 more")));
}

TEST(PlanFlights, EndsWhereTheDurationCutsItOff) {
  // Without a climb rate, the landing that would have followed takes no time.
  const Scenario scenario = Scenario::Parse(R"(
duration: 20 s
uavs: {u: {trajectory: {type: waypoints, depot: [0, 0], speed: 10, points: [[1000, 0]]}}}
policies: {baseline: {}})",
                                            "cut.yaml");
  const PlannedFlight flight = PlanFlights(scenario.Build(0, 0)).flights.at(0);
  EXPECT_TRUE(flight.cut_off);
  EXPECT_LT(Distance(flight.sorties.at(0).route.legs.back().to, {200, 0, 10}), 1e-9);
}

TEST(PlanFlights, BlamesATrajectoryThatCallsAnUnknownCluster) {
  Experiment experiment = InARow("{}").Build(0, 0);
  experiment.clusters.resize(1);
  EXPECT_THAT([&] { PlanFlights(experiment); },
              ::testing::ThrowsMessage<std::runtime_error>(
                  "the trajectory of \"u\" called a cluster that does not exist"));
}

}  // namespace
}  // namespace skyglean::test
