#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <memory>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "analysis/predict.h"
#include "input/missions/mission_formats.h"
#include "input/scenario/scenario.h"
#include "sim/mobility/channel_gain.h"
#include "sim/terrain/raster_terrain.h"
#include "skyglean/geo.h"
#include "study/plan/plan_missions.h"
#include "support/files.h"
#include "support/program.h"
#include "support/simulation.h"

namespace skyglean::test {
namespace {

using ::testing::HasSubstr;
using Surface = std::function<double(double x, double y)>;

// A sharp ridge from north to south, 40 m high, on a plain 300 m above the sea.
double Ridge(double x, double /*y*/) { return x == 500 ? 340 : 300; }

double Hills(double x, double y) {
  return 800 + 0.1 * x + 60 * std::sin(x / 130) * std::cos(y / 90 + 1);
}

class Terrain : public ::testing::Test {
 protected:
  // Cells of 10 m, with their centres from [-200, -300] to [1200, 300].
  std::string Grid(const Surface& surface, const std::string& name = "ground.asc") const {
    std::string text =
        "ncols 141\nnrows 61\nxllcenter -200\nyllcenter -300\ncellsize 10\nNODATA_value -1\n";
    for (int y = 300; y >= -300; y -= 10) {
      for (int x = -200; x <= 1200; x += 10) absl::StrAppendFormat(&text, "%.3f ", surface(x, y));
      text += "\n";
    }
    return folder_.Write(name, text);
  }

  Experiment Over(const Surface& surface, const std::string& yaml,
                  const std::string& keys = "") const {
    return MakeExperiment(absl::StrCat("origin: {latitude: 47, longitude: 8}\nterrain: {file: ",
                                       Grid(surface), keys, "}\n", yaml));
  }

  static std::string Flying(const std::string& trajectory, const std::string& more = "") {
    return "clusters: {a: {}, b: {center: [1000, 100]}, c: {center: [700, -200]}}\n"
           "uavs: {scout: {trajectory: {" +
           trajectory + "}" + more + "}}\n";
  }

  static std::string Refusal(const std::function<void()>& action) {
    try {
      action();
    } catch (const InputError& error) {
      return error.what();
    }
    return "accepted";
  }

  // Over all the legs that move along the ground, metre by metre.
  static double LeastHeightM(const Experiment& experiment) {
    double least_m = 1e9;
    const FlightPlan plan = PlanFlights(experiment);
    for (const PlannedSortie& sortie : plan.flights.at(0).sorties) {
      Position from = sortie.route.start;
      for (const Leg& leg : sortie.route.legs) {
        const double length_m = GroundDistance(from, leg.to);
        for (int metres = 0; metres < length_m; ++metres) {
          least_m = std::min(least_m, HeightAboveGround(experiment.channel.terrain.get(),
                                                        Between(from, leg.to, metres / length_m)));
        }
        from = leg.to;
      }
    }
    return least_m;
  }

  std::string Translate(const std::string& from, const std::string& name,
                        std::vector<std::string> words) const {
    words.insert(words.end(), {"-q", from, folder_.File(name)});
    const Finished made = RunProgram(words);
    EXPECT_EQ(made.status, 0) << made.err;
    return folder_.File(name);
  }

  TemporaryFolder folder_;
};

// The exact values are those of the Fresnel integrals, which figure 9 of P.526 plots.
TEST(Diffraction, OfAKnifeEdgeIsThatOfTheRecommendation) {
  EXPECT_EQ(KnifeEdgeLossDb(-0.78), 0);
  EXPECT_NEAR(KnifeEdgeLossDb(-0.5), 1.86, 0.12);
  EXPECT_NEAR(KnifeEdgeLossDb(0), 6.02, 0.12);
  EXPECT_NEAR(KnifeEdgeLossDb(1), 13.86, 0.12);
  EXPECT_NEAR(KnifeEdgeLossDb(2.4), 20.62, 0.12);
}

TEST_F(Terrain, DiffractsLinksByHand) {
  const auto loss_db = [&](const Surface& surface, const std::string& method, const Link& link) {
    const ChannelSpec channel = Over(surface, "", ", diffraction: " + method).channel;
    return ToDecibels(channel.path_loss->Gain(link) / ChannelGain(channel, link));
  };
  // The edge stands 20 m above the ray: v = 20 sqrt(2 / 0.34538 (1 / 500 + 1 / 500)) = 3.044.
  const Link behind = {.device = {0, 0, 10}, .uav = {1000, 0, 30}};
  EXPECT_NEAR(loss_db(Ridge, "knife_edge", behind), 22.54, 0.01);
  EXPECT_NEAR(loss_db(Ridge, "bullington", behind), 22.54 + (1 - std::exp(-22.54 / 6)) * 10.02,
              0.01);
  EXPECT_EQ(loss_db(Ridge, "none", behind), 0);
  EXPECT_NEAR(loss_db(Ridge, "knife_edge", {.uav = {1000, 0, 80}}), 6.03, 0.01);
  EXPECT_EQ(loss_db(Ridge, "knife_edge", {.uav = {1000, 0, 100}}), 0);
  // The lines over two ridges meet in the middle, 50 m above the ray: v = 7.610.
  const auto two = [](double x, double /*y*/) { return x == 300 || x == 700 ? 40 : 0; };
  EXPECT_NEAR(loss_db(two, "knife_edge", {.device = {0, 0, 10}, .uav = {1000, 0, 10}}), 30.47,
              0.01);
  const auto slope = [](double x, double y) { return 100 + x / 10 + y / 5; };
  EXPECT_NEAR(loss_db(slope, "bullington", {.uav = {1000, 100, 121}}), 0, 1e-6);
}

TEST_F(Terrain, NeverFavoursALowerAntenna) {
  for (const double hill_m : {1, 4, 10, 60}) {
    const auto hill = [hill_m](double x, double /*y*/) { return x == 500 ? hill_m : 0; };
    const ChannelSpec channel = Over(hill, "", ", diffraction: knife_edge").channel;
    double least = 0;
    for (int height_m = 0; height_m < 60; ++height_m) {
      const Link link = {.uav = {1000, 0, 1.0 * height_m}};
      const double share = ChannelGain(channel, link) / channel.path_loss->Gain(link);
      ASSERT_GE(share, least * (1 - 1e-9)) << hill_m << " m, " << height_m << " m";
      least = share;
    }
  }
}

TEST_F(Terrain, CarriesDevicesAndCountsAltitudesFromTheGround) {
  Recording recording;
  const auto slope = [](double x, double /*y*/) { return 500 + x / 4; };
  const Simulated run(Over(slope, R"(
clusters: {field: {center: [400, 0], devices: 1, placement: {radius: 0}}}
uavs: {scout: {trajectory: {position: [480, 0], altitude: 42}}}
wakeup: always
channel: {fading: none})",
                           ", antenna_height: 2 m"),
                      1, &recording);
  EXPECT_NEAR(recording.wakes.at(0).position.z, 102, 1e-6);
  // 80 m along and 60 m up.
  EXPECT_NEAR(recording.frames.at(0).received_dbm, 14 - 31.218 - 50, 1e-3);
}

TEST_F(Terrain, CarriesAMastWithItsOwnAntenna) {
  Recording recording;
  const Simulated run(Over([](double x, double /*y*/) { return 500 + x / 4; }, R"(
duration: 1 min
clusters: {field: {center: [400, 0], devices: 1, placement: {radius: 0}}}
gateways: {mast: {position: [480, 0, 40]}}
wakeup: always
channel: {fading: none, antennas: {uav: patch, gateway: {gain: 5}}})"),
                      1, &recording);
  EXPECT_NEAR(recording.frames.at(0).received_dbm, 14 - 31.218 - 50 + 5, 1e-3);
}

TEST_F(Terrain, ThatIsFlatChangesNothing) {
  const std::string log =
      folder_.Write("log.csv", "time,x,y,altitude\n0,0,0,0\n9,0,0,20\n90,900,50,30\n");
  for (const std::string& trajectory : std::vector<std::string>{
           "type: hover", "type: tour, climb_rate: 2", "type: tour, hover: none",
           "type: orbit, depot: [50, 50], climb_rate: 1", "type: lawnmower",
           "type: track, file: " + log,
           "type: waypoints, points: [[0, 0], [900, 0, 30]], hold: 5, repeat: 2"}) {
    const std::string yaml = Flying(trajectory) + "channel: {losses: {canopy: {}}}";
    const Simulated plain(MakeExperiment(yaml), 2);
    const Simulated level(Over([](double, double) { return 431.7; }, yaml), 2);
    for (const Series& series : plain.series()) {
      EXPECT_EQ(plain.Samples(series.metric, series.scope)[1].amount,
                level.Samples(series.metric, series.scope)[1].amount)
          << trajectory << ": " << series.metric;
    }
  }
}

TEST_F(Terrain, IsClearedByEveryLeg) {
  for (const std::string trajectory :
       {"type: tour, climb_rate: 2", "type: tour, hover: none", "type: orbit, radius: 150",
        "type: lawnmower, depot: [-100, 0]",
        "type: waypoints, points: [[0, 0], [1000, 200]], laps: 2"}) {
    EXPECT_NEAR(LeastHeightM(Over(Hills, Flying(trajectory + ", altitude: 30"))), 30, 0.002)
        << trajectory;
    EXPECT_GT(LeastHeightM(Over(Hills, Flying(trajectory + ", altitude: 30"), ", clearance: 12")),
              11.998)
        << trajectory;
  }
  EXPECT_NEAR(LeastHeightM(Over(Hills, Flying("type: tour"), ", clearance: 50")), 50, 0.002);
  EXPECT_THAT(Refusal([&] { Over(Hills, Flying("type: orbit"), ", clearance: 50"); }),
              HasSubstr("below terrain.clearance"));
}

// The corner is 1 m above the clearance, so 41 m up and down take 82 s each way, and not 67 s.
TEST_F(Terrain, SlowsATourToItsClimbRate) {
  const FlightPlan plan = PlanFlights(Over(Ridge, R"(
clusters: {far: {center: [1000, 0]}}
uavs: {scout: {trajectory: {type: tour, depot: [0, 0], climb_rate: 1}}})"));
  EXPECT_NEAR(ToSeconds(plan.flights[0].sorties.at(0).stops.at(0).start), 10 + 82, 1e-6);
}

TEST_F(Terrain, EndsASortieThatItsClimbsWouldOverdraw) {
  const auto walls = [](double x, double /*y*/) { return x == 300 || x == 500 ? 200 : 0; };
  const auto sorties = [&](const Surface& surface, const std::string& hover) {
    return PlanFlights(Over(surface, R"(
clusters: {a: {center: [400, 250]}, b: {center: [0, 250]}, c: {center: [400, -250]}}
uavs: {scout: {propulsion: {type: constant, power: 100}, reserve: 0, battery: 60 kJ,
  trajectory: {type: tour, order: listed, depot: [0, 0], climb_rate: 2, hover: )" +
                                         hover + "}}}"))
        .flights[0]
        .sorties;
  };
  for (const char* hover : {"equal", "none"}) {
    EXPECT_EQ(sorties([](double, double) { return 0; }, hover).size(), 1);
    const std::vector<PlannedSortie> hilly = sorties(walls, hover);
    EXPECT_EQ(hilly.size(), 2);
    for (const PlannedSortie& sortie : hilly) EXPECT_LE(sortie.energy_j, 60e3);
  }
}

class FlatHop final : public Trajectory, public Pilot {
 public:
  void Prepare(const Survey& /*survey*/) override {}
  std::unique_ptr<Pilot> MakePilot() const override { return std::make_unique<FlatHop>(); }
  Position Begin(Random /*random*/) override { return {0, 0, 25}; }
  bool Next(const UavState& state, Stage& stage) override {
    EXPECT_EQ(state.position.z, 25);
    stage.legs = {{{1000, 0, 25}, 100 * kOneSecond}};
    return state.now == 0;
  }
};

TEST_F(Terrain, LiftsATrajectoryThatWasWrittenForFlatGround) {
  Registry registry = Registry::Standard();
  registry.Add<FlatHop>({.type = "hop"});
  const Experiment experiment =
      MakeExperiment(Flying("type: hop") + "terrain: {file: " + Grid(Hills) + "}", {}, &registry);
  EXPECT_NEAR(LeastHeightM(experiment), 25, 0.002);
  EXPECT_EQ(PlanFlights(experiment).flights[0].sorties.at(0).end, 100 * kOneSecond);
}

TEST_F(Terrain, IsInTheHeightsOfExports) {
  const Experiment experiment =
      Over(Hills, Flying("type: tour, depot: [600, 0], altitude: 30, climb_rate: 2"));
  const FlightPlan plan = PlanFlights(experiment);
  const Mission mission = MakePlanMissions(plan, experiment, {}).missions.at(0);
  EXPECT_NEAR(mission.home_altitude_m.value(), Hills(600, 0), 0.01);
  int holds = 0;
  for (const MissionItem& item : mission.items) {
    if (item.command != MissionItem::kWaypoint || item.params[0] == 0) continue;
    const Position at = ToLocal({47, 8}, item.place);
    EXPECT_EQ(item.frame, 3);
    EXPECT_NEAR(item.altitude_m, Hills(at.x, at.y) + 30 - Hills(600, 0), 0.01);
    ++holds;
  }
  EXPECT_EQ(holds, 3);
  const nlohmann::json line = nlohmann::json::parse(ExportGeoJson(
      std::vector{plan.flights[0].sorties[0].route}, {47, 8}))["features"][0]["properties"];
  EXPECT_NEAR(line["heights_m"][1], 30, 1e-9);
  EXPECT_NEAR(line["altitudes_m"][1], Hills(600, 0) + 30, 0.01);
  const std::string file = folder_.Write("tour.plan", geo::FormatPlan(mission));
  EXPECT_NEAR(LeastHeightM(Over(Hills, Flying("type: mission, file: " + file))), 30, 0.02);
}

TEST_F(Terrain, IsFollowedOnlyByMissionsThatSaySo) {
  const GeoPoint far = ToGeographic({47, 8}, {1000, 0});
  const auto mission = [&](int frame, int altitude_m, int home_m = 300) {
    const std::string file = folder_.Write(
        "m.waypoints",
        absl::StrFormat("QGC WPL "
                        "110\n0\t1\t0\t16\t0\t0\t0\t0\t47\t8\t%5$d\t1\n1\t0\t%1$"
                        "d\t16\t0\t0\t0\t0\t%3$.8f\t%4$.8f\t%2$d\t1\n",
                        frame, altitude_m, far.latitude_deg, far.longitude_deg, home_m));
    return Over(Ridge, Flying("type: mission, file: " + file));
  };
  EXPECT_NEAR(LeastHeightM(mission(10, 25)), 25, 0.002);
  EXPECT_NEAR(LeastHeightM(mission(3, 45)), 5, 0.01);
  EXPECT_NEAR(LeastHeightM(mission(0, 347)), 7, 0.01);
  EXPECT_THAT(Refusal([&] { mission(3, 25); }),
              HasSubstr("item 1: the way leads 15.0 m under the terrain at [500, "));
  mission(0, 347, 1);
  const Finished checked = RunSkyglean(
      {"validate",
       folder_.Write("s.yaml", "terrain: {file: ground.asc}\npolicies: {baseline: {}}\n" +
                                   Flying("type: mission, file: m.waypoints"))});
  EXPECT_THAT(checked.err, HasSubstr("taken to be at 1 m, but the terrain there is at 300 m"));
}

TEST_F(Terrain, CountsALogsHeightsFromHomeOrFromTheGround) {
  const auto down = [](double x, double /*y*/) { return 200 - x / 10; };
  const std::string track = "type: track, file: " +
                            folder_.Write("log.csv", "time,x,y,altitude\n0,0,0,20\n90,900,0,20\n");
  const auto end_z = [&](const std::string& more) {
    return PlanFlights(Over(down, Flying(track + more)))
        .flights[0]
        .sorties.at(0)
        .route.legs.back()
        .to.z;
  };
  EXPECT_NEAR(end_z(""), 20, 1e-6);
  EXPECT_NEAR(end_z(", heights_above: ground"), -70, 1e-6);
  EXPECT_THAT(Refusal([&] { end_z(", heights_above: sea, home_altitude: 0"); }),
              HasSubstr("180 m under the terrain"));
  EXPECT_THAT(Refusal([&] { Over(Ridge, Flying(track)); }), HasSubstr("20 m under the terrain"));
}

// GDAL's own tools make the files. The ground rises by 0.1 to the east and 0.2 to the north.
TEST_F(Terrain, IsTheSameInAnyFormatAndCoordinateSystem) {
  const std::string source =
      Translate(Grid([](double x, double y) { return 400 + x / 10 + y / 5; }), "source.tif",
                {"gdal_translate", "-a_srs", "+proj=aeqd +lat_0=47 +lon_0=8 +datum=WGS84"});
  const auto warp = [&](const std::string& name, const std::string& crs) {
    return Translate(
        source, name,
        {"gdalwarp", "-t_srs", crs, "-r", "bilinear", "-et", "0", "-dstnodata", "-9999"});
  };
  const std::string degrees = warp("degrees.tif", "EPSG:4326");
  for (const std::string& file :
       {degrees, warp("swiss.tif", "EPSG:2056"),
        Translate(warp("utm.tif", "EPSG:32632"), "utm.bil", {"gdal_translate", "-of", "EHdr"}),
        Translate(degrees, "degrees.nc", {"gdal_translate"}),
        Translate(degrees, "degrees.asc", {"gdal_translate"}),
        Translate(source, "feet.img", {"gdal_translate", "-scale", "0", "0.3048", "0", "1"}) +
            ", height_unit: ft"}) {
    const auto terrain =
        MakeExperiment("origin: {latitude: 47, longitude: 8}\nterrain: {file: " + file + "}")
            .channel.terrain;
    EXPECT_NEAR(terrain->origin_altitude_m(), 400, 0.1) << file;
    EXPECT_NEAR(terrain->GroundM({903, -117}), 90.3 - 23.4, 0.1) << file;
  }
}

TEST_F(Terrain, RefusesWhatTheRasterLacks) {
  const auto holed = [](double x, double /*y*/) { return x == 500 ? -1 : 90; };
  EXPECT_THAT(
      Refusal([&] { Over(holed, "clusters: {far: {center: [0, 290]}}"); }),
      HasSubstr("outside the terrain's raster, which reaches from [-205, -305] to [1205, 305]"));
  EXPECT_THAT(Refusal([&] { Over(holed, "clusters: {far: {center: [500, 0]}}"); }),
              HasSubstr("has no height"));
  EXPECT_THAT(Refusal([&] { Over(holed, Flying("type: tour")); }),
              HasSubstr("the UAV flies over [49"));
  EXPECT_THAT(Refusal([&] { Over(holed, Flying("position: [0, 400]")); }),
              HasSubstr("the UAV flies over [0, 400]"));
  EXPECT_THAT(Refusal([&] { Over([](double, double) { return -32768; }, ""); }),
              HasSubstr("no cell has a height"));
}

TEST_F(Terrain, RefusesFilesThatAreNoElevationModelOrTooLarge) {
  const auto refusal = [](const std::string& file) {
    return Refusal([&] { MakeExperiment("terrain: {file: " + file + "}"); });
  };
  const std::string grid = Grid(Hills);
  EXPECT_THAT(refusal(Translate(grid, "link.vrt", {"gdal_translate"})),
              HasSubstr("convert it with"));
  EXPECT_THAT(
      refusal(Translate(grid, "rgb.tif",
                        {"gdal_translate", "-ot", "Byte", "-b", "1", "-b", "1", "-b", "1"})),
      HasSubstr("a picture"));
  const std::string whole = ReadBytes(Translate(grid, "whole.tif", {"gdal_translate"}));
  EXPECT_THAT(refusal(folder_.Write("cut.tif", whole.substr(0, whole.size() / 2))),
              HasSubstr("damaged"));
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "the sanitizer reserves more addresses than the cap below allows";
#endif
  folder_.Write(
      "huge.asc",
      "ncols 90000\nnrows 90000\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -1\n1.5 2 3\n");
  const Finished capped = RunProgram(
      {"sh", "-c", R"(ulimit -v 1000000; exec "$0" validate "$1")", SkygleanProgram(),
       folder_.Write("huge.yaml", "terrain: {file: huge.asc}\npolicies: {baseline: {}}")});
  EXPECT_EQ(capped.status, 2);
  EXPECT_THAT(capped.err, HasSubstr("90000 by 90000 cells, and the limit is 40 million"));
}

TEST_F(Terrain, IsPartOfAResultsIdentityWithItsSideFiles) {
  const std::string scenario =
      folder_.Write("s.yaml", "terrain: {file: ground.asc}\npolicies: {baseline: {}}");
  const auto identity = [&] { return Scenario::Load(scenario).Identity(0, 0); };
  Grid(Hills);
  const std::string first = identity();
  Grid(Ridge);
  const std::string second = identity();
  folder_.Write("ground.prj", R"(LOCAL_CS["site",UNIT["foot",0.3048]])");
  EXPECT_NE(first, second);
  EXPECT_NE(second, identity());
}

TEST_F(Terrain, IsOnTheReportsMap) {
  const std::string scenario =
      folder_.Write("s.yaml", Flying("type: tour") + "policies: {baseline: {}}\nterrain: {file: " +
                                  Grid([](double x, double /*y*/) { return 300 + x / 10; }) + "}");
  const Finished run =
      RunSkyglean({"run", scenario, "--replications=2", "--out", folder_.File("out")});
  ASSERT_EQ(run.status, 0) << run.err;
  int on_line = 0;
  for (const absl::string_view row :
       absl::StrSplit(ReadBytes(folder_.File("out/figures/map.csv")), '\n')) {
    if (!absl::StrContains(row, ",340,contour")) continue;
    EXPECT_NEAR(std::stod(std::string(row)), 400, 0.01);
    ++on_line;
  }
  EXPECT_GT(on_line, 50);
  EXPECT_THAT(ReadBytes(folder_.File("out/report.html")),
              HasSubstr("contour lines are 20 m apart"));
}

TEST_F(Terrain, IsNamedByTheAnalysis) {
  EXPECT_THAT(Refusal([&] {
                Predict(Over(Hills, ""), {0, 10, 30});
              }),
              HasSubstr("assumes flat ground"));
  EXPECT_THAT(Refusal([&] { Over(Hills, Flying("type: tour, hover: optimized")); }),
              HasSubstr("assumes flat ground"));
  EXPECT_EQ(DifferenceOfEngines(Over(Hills, Flying("type: tour")), 5), "");
}

}  // namespace
}  // namespace skyglean::test
