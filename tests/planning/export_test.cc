#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>
#include <vector>

#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "input/missions/mission_formats.h"
#include "output/missions/write_preflight.h"
#include "path/flown.h"
#include "study/plan/plan_missions.h"
#include "study/plan/write_plan.h"
#include "support/files.h"

namespace skyglean::test {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

constexpr const char* kExportOrigin = "origin: {latitude: 52, longitude: 5}\n";

PlanMissions MissionsOf(const std::string& trajectory, std::optional<Autopilot> autopilot = {},
                        const std::string& more = "", const std::string& more_of_uav = "") {
  const Experiment experiment = PathExperiment(trajectory, kExportOrigin + more, more_of_uav);
  return MakePlanMissions(PlanFlights(experiment), experiment, autopilot);
}

// Each item as "command:param 1,param 2@altitude".
std::vector<std::string> Outline(const Mission& mission) {
  std::vector<std::string> items;
  items.reserve(mission.items.size());
  for (const MissionItem& item : mission.items) {
    items.push_back(absl::StrFormat("%d:%g,%g@%g", item.command, item.params[0], item.params[1],
                                    item.altitude_m));
  }
  return items;
}

// The places at which a route turns or holds, each with the time that it stays.
std::vector<std::pair<Position, double>> Corners(const FlownRoute& route) {
  std::vector<std::pair<Position, double>> corners = {{route.start, 0}};
  for (const Leg& leg : route.legs) {
    if (Distance(leg.to, corners.back().first) > 0.01) {
      corners.emplace_back(leg.to, 0);
    } else {
      corners.back().second += ToSeconds(leg.duration);
    }
  }
  return corners;
}

class Export : public ::testing::Test {
 protected:
  std::string Block(const char* type, const std::string& text, const std::string& keys = "") const {
    return absl::StrFormat("{type: %s, file: %s, %s}", type, folder_.Write("in", text), keys);
  }

  TemporaryFolder folder_;
};

TEST_F(Export, RandomToursReadBackWithTheirHeightsHoldsAndLength) {
  for (int seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const auto draw = [&](int low, int high) { return low + random.Below(high - low + 1); };
    const int roof_m = seed % 2 == 0 ? 0 : draw(1, 30);
    std::string yaml = absl::StrFormat(
        "origin: {latitude: %d, longitude: 179.995}\npolicies: {baseline: {}}\nclusters:\n",
        draw(-70, 70));
    for (int site = draw(1, 8); site > 0; --site) {
      absl::StrAppendFormat(&yaml, "  c%d: {center: [%d,", site, draw(-900, 900));
      absl::StrAppendFormat(&yaml, " %d]}\n", draw(50, 900));
    }
    const std::string climb = absl::StrFormat("climb_rate: %d m/s", draw(1, 4));
    absl::StrAppendFormat(
        &yaml, "uavs: {u: {battery: 1 kWh, trajectory: {type: tour, depot: [20, -30, %d], %s",
        roof_m, climb);
    absl::StrAppendFormat(&yaml, ", altitude: %d m", draw(35, 110));
    absl::StrAppendFormat(&yaml, ", speed: %d.5 m/s", draw(3, 18));
    absl::StrAppendFormat(&yaml, ", slots: %d}}}\n", draw(1, 90));
    SCOPED_TRACE(yaml);
    const Experiment experiment = Scenario::Parse(yaml, "s.yaml").Build(0, 0);
    const FlightPlan plan = PlanFlights(experiment);
    const PlannedSortie& planned = plan.flights.at(0).sorties.at(0);
    const auto expected = Corners(planned.route);
    const auto autopilot = static_cast<Autopilot>(seed % 3);
    const Mission mission = MakePlanMissions(plan, experiment, autopilot).missions.at(0);
    // ArduPilot's missions hold their own rates.
    const std::string keys = absl::StrFormat("autopilot: %s, %s", kAutopilotNames[seed % 3],
                                             autopilot == Autopilot::kArduPilot ? "" : climb);
    for (const std::string& text : {geo::FormatPlan(mission), geo::FormatWaypointList(mission)}) {
      const FlightPlan back = PlanFlights(
          PathExperiment(Block("mission", text, keys), yaml.substr(0, yaml.find('\n'))));
      const PlannedSortie& read = back.flights.at(0).sorties.at(0);
      EXPECT_NEAR(read.length_m, planned.length_m, 0.05);
      const auto corners = Corners(read.route);
      ASSERT_EQ(corners.size(), expected.size());
      double added_s = 0;
      for (std::size_t i = 0; i < corners.size(); ++i) {
        const auto& [place, hold_s] = expected[i];
        EXPECT_LT(Distance(corners[i].first, {place.x, place.y, place.z - roof_m}), 0.01);
        EXPECT_NEAR(corners[i].second, autopilot == Autopilot::kPx4 ? hold_s : std::ceil(hold_s),
                    1e-6);
        added_s += corners[i].second - hold_s;
      }
      EXPECT_NEAR(ToSeconds(read.end), ToSeconds(planned.end) + added_s, 0.01);
    }
  }
}

TEST_F(Export, CountsHeightsFromARoof) {
  const PlanMissions roof = MissionsOf(
      "{type: waypoints, points: [[100, 0]], altitude: 70 m, speed: 5 m/s, depot: [0, 0, 18]}");
  EXPECT_THAT(Outline(roof.missions.at(0)),
              ElementsAre("22:0,0@52", "178:1,5@0", "16:0,0@52", "16:0,0@52", "21:0,0@0"));
  EXPECT_EQ(roof.preflights[0].highest_m, 52);
  EXPECT_THAT(RefusalOf([] { MissionsOf("{type: tour, depot: [50, 0, 18]}"); }),
              HasSubstr("raise the altitude"));
}

TEST_F(Export, CountsWhatEachVehicleAddsInTheEnergy) {
  const PlanMissions both = MissionsOf(
      "{type: waypoints, points: [[600, 0]], hold: 2.25 s, altitude: 25 m, speed: 20 m/s, depot: "
      "[0, 0]}",
      {}, "", "battery: 15 kJ");
  const Preflight& check = both.preflights.at(0);
  // At 100 W: take-off, the way out and back, a hold of 3 s, and the landing's two parts.
  EXPECT_NEAR(check.vehicles.at(0).effort.energy_j, 100 * (25 / 1.5 + 100 + 3 + 20 / 1.5 + 5 / 0.7),
              1e-3);
  EXPECT_NEAR(check.vehicles.at(1).margin_j, 12'000 - 100 * (10 + 60 + 3 + 10 + 20), 1e-3);
  EXPECT_EQ(check.worst().autopilot, Autopilot::kPx4);
  EXPECT_THAT(PreflightWarnings(both.preflights),
              ElementsAre(HasSubstr("on PX4 it needs 3.89 Wh"), HasSubstr("at most 12 m/s")));
  EXPECT_THAT(PreflightTable(both.preflights).notes,
              Contains(HasSubstr("fractions (+0.8 s, +0.02 Wh)")));
}

TEST_F(Export, GivesRatesOnlyWhereTheyAreUnderstood) {
  const std::string tower =
      "{type: waypoints, points: [[0, 0, 10], [0, 0, 40]], speed: 8 m/s, climb_rate: 2 m/s}";
  EXPECT_THAT(
      Outline(MissionsOf(tower, Autopilot::kArduPilot).missions.at(0)),
      ElementsAre("178:2,2@0", "22:0,0@10", "178:1,5@0", "16:0,0@40", "178:3,2@0", "21:0,0@0"));
  EXPECT_THAT(Outline(MissionsOf(tower, Autopilot::kPx4).missions.at(0)),
              ElementsAre("22:0,0@10", "178:1,5@0", "16:0,0@40", "21:0,0@0"));
  // PX4 takes the rate as its ground speed, until the next item corrects that.
  EXPECT_THAT(Outline(MissionsOf(tower).missions.at(0)),
              ElementsAre("22:0,0@10", "178:2,2@0", "178:1,5@0", "16:0,0@40", "21:0,0@0"));
}

TEST_F(Export, WritesOneFlightAFile) {
  const PlanMissions perch =
      MissionsOf(Block("track",
                       "time,x,y,altitude\n0,0,0,0\n5,0,0,10\n35,0,300,10\n40,0,300,0\n"
                       "90,0,300,0\n95,0,300,10\n125,0,0,10\n130,0,0,0\n"),
                 Autopilot::kArduPilot, "", "battery: 25 kJ");
  ASSERT_EQ(perch.missions.size(), 2);
  EXPECT_EQ(perch.missions[1].home->latitude_deg, perch.preflights[0].landing.latitude_deg);
  EXPECT_NEAR(perch.preflights[1].worst().margin_j, 20'000 - 2 * 100 * (5 + 30 + 20), 1e-3);
  EXPECT_THAT(PreflightWarnings(perch.preflights),
              Contains(HasSubstr("u-1-part1: it lands 300 m from home")));
  EXPECT_THAT(PreflightWarnings(perch.preflights),
              Contains(HasSubstr("u-1-part2: it follows u-1-part1")));
}

TEST_F(Export, FoldsLapsOrWarnsOfTooManyItems) {
  const std::string orbit =
      "{type: orbit, radius: 150 m, center: [180, 0], speed: 9 m/s, laps: 12}";
  const PlanMissions laps = MissionsOf(orbit);
  EXPECT_LT(laps.missions.at(0).items.size(), 160);
  EXPECT_THAT(PreflightWarnings(laps.preflights), IsEmpty());
  EXPECT_NEAR(FlyPath(Block("mission", geo::FormatPlan(laps.missions[0]))).ground_m,
              FlyPath(orbit).ground_m, 0.1);
  EXPECT_THAT(
      PreflightWarnings(
          MissionsOf("{type: lawnmower, from: [0, 0], to: [560, 560], spacing: 2 m}").preflights),
      Contains(HasSubstr("PX4 holds about 500")));
}

TEST_F(Export, SaysWhyAFlightEndsInTheAir) {
  EXPECT_THAT(PreflightWarnings(
                  MissionsOf("{type: tour, depot: [900, 0], speed: 10 m/s}", {}, "duration: 40 s")
                      .preflights),
              ElementsAre(HasSubstr("duration ends"), HasSubstr("lands 400 m from home")));
  EXPECT_THAT(
      PreflightWarnings(
          MissionsOf("{type: orbit, speed: 5 m/s, laps: forever}", {}, "duration: 1 h").preflights),
      ElementsAre(HasSubstr("flies one and lands")));
}

TEST_F(Export, KeepsTerrainFollowingOrNamesWhatIsLost) {
  const std::string block =
      Block("mission",
            "QGC WPL 110\n0 1 0 16 0 0 0 0 52 5 12 1\n1 0 10 16 0 0 0 0 52.002 5 40 1\n"
            "2 0 2 206 25 0 0 0 0 0 0 1\n3 0 2 20 0 0 0 0 0 0 0 1\n");
  EXPECT_TRUE(MissionsOf(block, Autopilot::kArduPilot).missions.at(0).items.back().above_terrain());
  const PlanMissions px4 = MissionsOf(block, Autopilot::kPx4);
  EXPECT_TRUE(std::ranges::none_of(px4.missions.at(0).items, &MissionItem::above_terrain));
  EXPECT_THAT(PreflightWarnings(px4.preflights),
              ElementsAre(HasSubstr("camera's: 206"), HasSubstr("own return height"),
                          HasSubstr("follows the terrain")));
}

TEST_F(Export, WritesWhatGroundStationsExpect) {
  const Mission mission = MissionsOf("{type: tour, depot: [90, 0], speed: 7.4 m/s}").missions.at(0);
  const std::vector<std::string> lines =
      absl::StrSplit(geo::FormatWaypointList(mission), '\n', absl::SkipEmpty());
  EXPECT_EQ(lines.front(), "QGC WPL 110");
  std::vector<std::string> commands;
  for (std::size_t i = 1; i < lines.size(); ++i) {
    const std::vector<std::string> fields = absl::StrSplit(lines[i], '\t');
    ASSERT_EQ(fields.size(), 12);
    EXPECT_EQ(fields[0], std::to_string(i - 1));
    commands.push_back(fields[3] + " " + fields[7]);
  }
  EXPECT_THAT(commands,
              ElementsAre("16 NaN", "22 NaN", "178 0.000000", "16 NaN", "16 NaN", "21 NaN"));
  const nlohmann::json plan = nlohmann::json::parse(geo::FormatPlan(mission));
  EXPECT_EQ(plan.at("fileType"), "Plan");
  EXPECT_TRUE(plan.at("geoFence").at("polygons").empty());
  EXPECT_TRUE(plan.at("rallyPoints").at("points").empty());
  EXPECT_EQ(plan.at("mission").at("cruiseSpeed").dump(), "7");
  EXPECT_EQ(plan.at("mission").at("hoverSpeed").dump(), "7");
}

TEST_F(Export, RefusesPositionsBeyondTheExtent) {
  EXPECT_THAT(RefusalOf([] { ExportedPlace({52, 5}, {6e5, 0}); }), HasSubstr("within 500 km"));
}

TEST_F(Export, CutsALineAtTheAntimeridian) {
  const std::vector<FlownRoute> routes = {
      {.start = {0, 0, 10}, .legs = {{{400, 0, 10}, kOneSecond}}}};
  const nlohmann::json lines = nlohmann::json::parse(ExportGeoJson(routes, {0, 179.999}))
                                   .at("features")
                                   .at(0)
                                   .at("geometry")
                                   .at("coordinates");
  ASSERT_EQ(lines.size(), 2);
  EXPECT_EQ(lines[0].back().at(0), 180);
  EXPECT_EQ(lines[1].front().at(0), -180);
}

TEST_F(Export, MapsReadBackAsTracksAndSites) {
  for (const double longitude_deg : {5.0, 179.999}) {
    const std::string origin =
        absl::StrFormat("origin: {latitude: 52, longitude: %g}\n", longitude_deg);
    const FlightPlan plan =
        PlanFlights(PathExperiment("{type: tour, depot: [0, 0], climb_rate: 2 m/s}",
                                   origin + "clusters: {barn: {center: [300, 40]}}"));
    const PlannedSortie& sortie = plan.flights.at(0).sorties.at(0);
    const std::string map =
        folder_.Write("r.geojson", ExportGeoJson(std::vector{sortie.route}, *plan.origin));
    const FlightPlan back = PlanFlights(PathExperiment(
        "{type: track, file: " + map + "}", origin + "cluster_sites: {file: " + map + "}"));
    const PlannedSortie& read = back.flights.at(0).sorties.at(0);
    EXPECT_NEAR(read.length_m, sortie.length_m, 0.01);
    EXPECT_NEAR(ToSeconds(read.end), ToSeconds(sortie.end), 1e-3);
    EXPECT_EQ(read.stops.at(0).cluster, "barn");
    EXPECT_LT(Distance(read.stops[0].center, {300, 40}), 0.002);
  }
}

TEST_F(Export, ShowsLabelsBesideTheIds) {
  Experiment experiment = PathExperiment("{type: tour}", kExportOrigin);
  experiment.clusters.at(0).site.label = "Mill pond";
  const FlightPlan plan = PlanFlights(experiment);
  for (const Format format : {Format::kTable, Format::kCsv, Format::kJson}) {
    std::ostringstream text;
    WritePlan(plan, {}, format, text);
    EXPECT_THAT(text.str(), ::testing::AllOf(HasSubstr("field"), HasSubstr("Mill pond")));
  }
  EXPECT_THAT(
      ExportGeoJson(std::vector{plan.flights[0].sorties.at(0).route}, *plan.origin),
      ::testing::AllOf(HasSubstr(R"("site_id":"field")"), HasSubstr(R"("name":"Mill pond")")));
}

}  // namespace
}  // namespace skyglean::test
