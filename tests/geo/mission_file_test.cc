#include <gmock/gmock.h>

#include <cmath>
#include <string>
#include <vector>

#include "geo/refusal.h"
#include "input/missions/mission_formats.h"

namespace skyglean {
namespace {

std::string MissionRefusal(const std::string& text) {
  return test::RefusalOf([&] { geo::ParseMission(text, "f"); });
}

TEST(WaypointList, TakesAnyBlanksCommentsAndGaps) {
  const Mission mission = geo::ParseMission(
      "# saved today\nQGC WPL 110\n0\t1\t0\t16\t0\t0\t0\t0\t47\t8\t400\t1\n\n"
      "  5  0 3 16 2,5 0 0 nan 47.1 8.1 30 1  # the barn\n",
      "f");
  EXPECT_EQ(mission.home->latitude_deg, 47);
  EXPECT_EQ(mission.home_altitude_m, 400);
  ASSERT_EQ(mission.items.size(), 1);
  EXPECT_EQ(mission.items[0].id, 5);
  EXPECT_EQ(mission.items[0].line, 5);
  EXPECT_EQ(mission.items[0].params[0], 2.5);
  EXPECT_TRUE(std::isnan(mission.items[0].params[3]));
}

TEST(WaypointList, MayLackAHome) {
  for (const char* text :
       {"QGC WPL 110\n0 1 3 22 0 0 0 0 47 8 30 1\n", "QGC WPL 110\n1 0 3 16 0 0 0 0 47 8 30 1\n",
        "QGC WPL 120\n0 1 3 16 0 0 0 0 47 8 30 1\n",
        "QGC WPL 110\n0 1 0 16 0 0 0 0 0 0 0 1\n1 0 3 16 0 0 0 0 47 8 30 1\n"}) {
    const Mission mission = geo::ParseMission(text, "f");
    EXPECT_FALSE(mission.home || mission.home_altitude_m) << text;
    EXPECT_EQ(mission.items.size(), 1);
  }
}

TEST(MissionFile, NamesItsFaults) {
  using ::testing::HasSubstr;
  EXPECT_THAT(MissionRefusal("lat,lon\n"), HasSubstr("begins with the line \"QGC WPL 110\""));
  EXPECT_THAT(MissionRefusal("QGC WPL 110\n"), HasSubstr("no items"));
  EXPECT_THAT(MissionRefusal("QGC WPL 110\n0 1 0 16\n"), HasSubstr("f:2: a mission row has 12"));
  EXPECT_THAT(MissionRefusal("QGC WPL 110\n1 0 3 16 0 0 0 0 4x 8 30 1\n"),
              HasSubstr("f:2: the latitude is \"4x\""));
  EXPECT_THAT(MissionRefusal("{}"), HasSubstr("not a QGroundControl plan"));
  EXPECT_THAT(MissionRefusal(R"({"mission": {"items": [{"command": 16, "frame": 3}]}})"),
              HasSubstr("item 1: it has 0 \"params\""));
  EXPECT_THAT(MissionRefusal(R"({"mission": {"items": [
                {"type": "ComplexItem", "complexItemType": "StructureScan"}]}})"),
              HasSubstr("no waypoints for this structure scan"));
}

TEST(PlanFile, WritesOutSurveysAndPicksTheVehiclesSpeed) {
  const auto plan = [](const std::string& vehicle) {
    return geo::ParseMission(R"({"mission": {"hoverSpeed": 4, "cruiseSpeed": 20, "items": [
        {"command": 22, "frame": 3, "params": [0, 0, 0, null], "coordinate": [47, 8, 30]},
        {"type": "ComplexItem", "TransectStyleComplexItem": {"Items": [
          {"command": 16, "frame": 3, "doJumpId": 9, "params": [0, 0, 0, null, 47.1, 8, 50]}]}}],
        "vehicleType": )" + vehicle +
                                 "}}",
                             "f");
  };
  EXPECT_EQ(plan("1").speed_mps, 20);
  const Mission mission = plan("2");
  EXPECT_EQ(mission.speed_mps, 4);
  ASSERT_EQ(mission.items.size(), 2);
  EXPECT_EQ(mission.items[0].altitude_m, 30);
  EXPECT_EQ(mission.items[1].id, 9);
}

TEST(PlanFile, WritesOutLandingPatterns) {
  const auto plan = [](const std::string& keys) {
    return R"({"mission": {"firmwareType": 3, "items": [{"type": "ComplexItem", )" + keys + "}]}}";
  };
  const Mission mission = geo::ParseMission(plan(R"(
      "complexItemType": "vtolLandingPattern", "altitudesAreRelative": false,
      "landingApproachCoordinate": [52.1, 5, 45], "landCoordinate": [52, 5.1, 3])"),
                                            "f");
  EXPECT_EQ(mission.autopilot, Autopilot::kArduPilot);
  ASSERT_EQ(mission.items.size(), 2);
  EXPECT_TRUE(mission.items[0].above_sea());
  EXPECT_EQ(mission.items[0].altitude_m, 45);
  EXPECT_TRUE(mission.items[1].lands());
  EXPECT_EQ(mission.items[1].place.longitude_deg, 5.1);
  const Mission old = geo::ParseMission(plan(R"(
      "complexItemType": "fwLandingPattern", "loiterAltitudeRelative": true,
      "loiterCoordinate": [52.1, 5, 45], "landCoordinate": [52, 5.1, 0])"),
                                        "f");
  EXPECT_EQ(old.items.at(0).frame, 3);
  EXPECT_THAT(MissionRefusal(plan(R"("complexItemType": "fwLandingPattern")")),
              ::testing::HasSubstr("needs \"landingApproachCoordinate\""));
}

TEST(Litchi, ReadsUnitsStaysAndSpeedsHoweverTheTableIsSaved) {
  for (const char* text :
       {"latitude,longitude,altitude(ft),actiontype1,actionparam1,actiontype2,actionparam2,"
        "altitudemode,speed(m/s)\n52.5,5,100,0,3000,0,500.000,1,7.5\n52.6,5,50,1,0,-1,0,0,0\n",
        "Orchard\n\nLatitude;Longitude;Altitude (ft);ActionType1;ActionParam1;ActionType2;"
        "ActionParam2;AltitudeMode;Speed (km/h)\n52,5;5;100;0;1.500;0;2000;1;27\n"
        "52,6;5;50;1;0;;;;\n"}) {
    const std::vector<MissionItem> items = geo::ParseMission(text, "f").items;
    ASSERT_EQ(items.size(), 4) << text;
    EXPECT_EQ(items[0].place.latitude_deg, 52.5);
    EXPECT_NEAR(items[0].altitude_m, 30.48, 1e-9);
    EXPECT_TRUE(items[0].above_terrain());
    EXPECT_EQ(items[0].params[0], 3.5);
    EXPECT_NEAR(items[1].params[1], 7.5, 1e-9);
    EXPECT_EQ(items[2].params[0], 0);   // a photo is no stay
    EXPECT_EQ(items[3].params[1], -2);  // back to the cruising speed
  }
}

TEST(Litchi, NamesItsFaults) {
  using ::testing::HasSubstr;
  const std::string header = "latitude,longitude,altitude(m)\n";
  EXPECT_THAT(MissionRefusal(header + "52,5,20\n95,5,20\n"), HasSubstr("f:3: \"latitude\" is"));
  EXPECT_THAT(MissionRefusal(header + "52,5,-4\n"), HasSubstr("must be above 0"));
  EXPECT_THAT(MissionRefusal("latitude,longitude,altitude\n52,5,20\n"), HasSubstr("the unit of"));
  EXPECT_THAT(MissionRefusal("time,latitude,longitude\n0,52,5\n"), HasSubstr("type: track"));
}

}  // namespace
}  // namespace skyglean
