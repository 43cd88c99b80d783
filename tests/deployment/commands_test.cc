#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "support/files.h"
#include "support/program.h"

namespace skyglean {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

class DeploymentCommands : public testing::Test {
 protected:
  test::Finished Skyglean(const std::string& command, const std::string& yaml,
                          std::vector<std::string> flags = {}) {
    folder_.Write("sites.csv", "id,latitude,longitude\nweir,47.1,8.2\npump,47.1001,8.2\n");
    const bool has_policy = yaml.find("policies:") != std::string::npos;
    flags.insert(flags.begin(),
                 {command, folder_.Write("study.yaml",
                                         "replications: 2\n" + yaml +
                                             (has_policy ? "" : "\npolicies: {baseline: {}}"))});
    return test::RunSkyglean(flags);
  }

  test::TemporaryFolder folder_;
};

const std::string kSteady =
    "clusters: {field: {devices: 2, traffic: {type: periodic, period: 1 h}}}\n";
const std::string kDaily =
    kSteady + "duration: 5 d\nuavs: {u: {trajectory: {type: tour, every: 1 d}}}\n";

TEST_F(DeploymentCommands, WarnWithARemedyThatEndsTheWarning) {
  struct Case {
    std::string yaml;
    std::string warning;
    std::string remedy;
  };
  for (const auto& [yaml, warning, remedy] : std::vector<Case>{
           {kSteady + "uavs: {u: {trajectory: {duration: 5 h}}}", "round_slots",
            "call.round_slots=20"},
           {kSteady + "duration: 5 h\npolicies: {aloha: {}}", "the last call ends",
            "uavs.scout.trajectory.duration=5 h"},
           {"clusters: {f: {placement: {radius: 500 m}}}\nuavs: {u: {trajectory: {type: "
            "lawnmower}}}",
            "range_to: devices", "uavs.u.trajectory.range_to=devices"},
           {kDaily + "sensor: {sleep_current: 1 uA, max_frames: 50, battery: {visits_per_day: 12}}",
            "visit a cluster 1 times a day", "sensor.battery.visits_per_day=1"},
           {"uavs: {u: {trajectory: {type: orbit, range_to: devices}}}\npolicies: {tdma: {}}",
            "one by one", "call.round_slots=10"},
           {"duration: 20 s\ngateways: {mast: {}}\nwakeup: link_budget\npolicies: {aloha: {}}",
            "until they hear a gateway's", "wakeup=always"},
           {"duration: 20 s\ngateways: {mast: {}}\nuavs: {u: {}}", "ignores the UAVs",
            "gateways.mast.calls=false"},
           {"wakeup: always\nsensor: {wakeup_current: 1 uA}\npolicies: {aloha: {}}",
            "need no wake-up radio", "sensor.wakeup_current=0"},
           {"radio: {region: US915, duty_cycle: 1%}", "US915 has no duty cycle",
            "radio.duty_cycle=100%"},
           {kDaily + "sensor: {battery: {}}", "sensor.sleep_current", "sensor.sleep_current=0"},
           {kDaily + "sensor: {sleep_current: 1 mA, battery: {}}", "cannot last its lifetime",
            "sensor.battery.lifetime=none"},
           {kDaily + "sensor: {max_frames: 10}", "the frame budget left messages unsent in",
            "sensor.max_frames=60"},
           {"cluster_sites: {file: sites.csv}\nuavs: {u: {trajectory: tour}}",
            "each of 2 sites becomes a cluster of 30 devices", "cluster_sites.each.devices=1"},
           {"cluster_sites: {file: sites.csv, each: {devices: 1}}\n"
            "uavs: {u: {trajectory: {type: tour, depot: [47.1, 8.2]}}}",
            "write {latitude: 47.1, longitude: 8.2}",
            "uavs.u.trajectory.depot={latitude: 47.1, longitude: 8.2}"},
           {"origin: {latitude: 47.1, longitude: 8.2}\nclusters: {f: {center: [8.201, 47.1]}}",
            "write {latitude: 47.1, longitude: 8.201}", "clusters.f.center=[8, 47]"},
           {"clusters: {a: {center: [47.1, 8.2]}, b: {center: [47.11, 8.2]}}\n"
            "uavs: {u: {trajectory: tour}}",
            "looks like degrees", "clusters.b.center=[120.5, 8.2]"},
           {"clusters: {f: {center: [300, 0]}}\n"
            "uavs: {u: {trajectory: {type: tour, depot: {latitude: 47.1, longitude: 8.2}}}}",
            "taken to count from this point", "origin={latitude: 47.1, longitude: 8.2}"},
           {"sweep: {uavs.scout.trajectory.altitude: [10, 20]}", "equally well from any height",
            "wakeup=link_budget"},
           {"clusters: {f: {placement: {radius: 200 m}}}\nuavs: {u: {trajectory: {type: waypoints, "
            "points: [[-400, 0], [400, 0]], range_to: devices}}}",
            "never come within the range", "uavs.u.trajectory.range=200 m"},
           {"wakeup: link_budget\nuavs: {u: {trajectory: {altitude: 2 km}}}",
            "about 30 of the 30 devices, in \"field\", never hear a wake-up call",
            "uavs.u.trajectory.altitude=20 m"},
           {"duration: 1 min\nclusters: {a: {}, b: {center: [90 km, 0]}}\ngateways: {m: {}}",
            "30 of the 60 devices, in \"b\", are never heard, since their frames are too weak; add",
            "gateways.n={position: [90 km, 0, 15], calls: false}"},
           {"duration: 1 min\nwakeup: link_budget\ngateways: {m: {position: [2 km, 0, 15]}}",
            "never hear a wake-up call", "wakeup=always"},
           {"radio: {power: -80 dBm}", "their frames are too weak", "radio.power=0 dBm"},
           {"uavs: {u: {battery: 77 Wh, propulsion: {type: datasheet, mass: 895, hover_time: 1 "
            "h}}}",
            "check the units", "uavs.u.propulsion.mass=895 g"}}) {
    const test::Finished warned = Skyglean("run", yaml);
    EXPECT_EQ(warned.status, 0) << warned.err;
    EXPECT_THAT(warned.err, HasSubstr(warning));
    EXPECT_EQ(Skyglean("run", yaml, {"--set", remedy}).err, "") << yaml;
  }
}

TEST_F(DeploymentCommands, StartAScenarioThatRunsAtOnceAndOverwriteNothing) {
  int count = 0;
  for (const char* sites : {"name,latitude,longitude\nscout,-33.9,18.4\nweir,-33.901,18.4\n",
                            "x,y,devices\n0,0,3\n40000,0,2\n",  // beyond a quadcopter's reach
                            "x,y\n-400000,0\n400000,0\n"}) {    // and beyond a day's flight
    const std::string out = folder_.File("new" + std::to_string(++count));
    const std::vector<std::string> command = {"new", "deployment",
                                              folder_.Write("it's #1: a.csv", sites), "--out", out};
    ASSERT_EQ(test::RunSkyglean(command).status, 0) << sites;
    const test::Finished run =
        test::RunSkyglean({"run", out + "/deployment.yaml", "--replications=2"});
    EXPECT_EQ(run.status, 0) << sites;
    EXPECT_EQ(run.err, "") << sites;
    EXPECT_THAT(test::RunSkyglean(command).err, HasSubstr("already exists"));
  }
}

TEST_F(DeploymentCommands, ShowWhatIsMerelyWaiting) {
  EXPECT_THAT(Skyglean("run", kDaily).out,
              AllOf(HasSubstr("Messages waiting"), HasSubstr("Delivery, collectable")));
}

TEST_F(DeploymentCommands, NameDevicesAsTheSiteFileDoes) {
  const std::string yaml =
      "cluster_sites: {file: sites.csv, each: {devices: 1}}\nuavs: {u: {trajectory: tour}}\n"
      "duration: 1 min\n"
      "breakdown: {devices: true, spreading_factors: true, gateways: true, interval: 30 s}";
  EXPECT_THAT(Skyglean("run", yaml, {"--format=csv"}).out,
              AllOf(HasSubstr(",device:pump,delivery,"), HasSubstr(",sf:9,frame_success,"),
                    HasSubstr(",gateway:u,throughput_bps,"), HasSubstr(",time:30,delivery,")));
  EXPECT_THAT(Skyglean("run", yaml).out, AllOf(HasSubstr("Devices\n"), HasSubstr("Intervals\n")));
  EXPECT_THAT(Skyglean("trace", yaml, {"--format=jsonl", "--events=frame"}).out,
              HasSubstr(R"("device_id":"weir","snr_db":)"));
}

TEST_F(DeploymentCommands, KeepWithinTheMemoryThatTheyHave) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  GTEST_SKIP() << "the sanitizers reserve more addresses than the cap allows";
#endif
  const auto capped = [&](const std::string& yaml) {
    return test::RunProgram(
        {"sh", "-c", R"(ulimit -v 400000 && exec "$0" run "$1" --threads 8)",
         test::SkygleanProgram(),
         folder_.Write("big.yaml", "replications: 1\npolicies: {baseline: {}}\n" + yaml)});
  };
  const test::Finished backlog = capped(
      "duration: 30 d\nuavs: {u: {trajectory: {type: tour, every: 1 d}}}\n"
      "clusters: {f: {devices: 50000, traffic: {type: periodic, period: 1 min}}}");
  EXPECT_EQ(backlog.status, 2);
  EXPECT_THAT(backlog.err, HasSubstr("a smaller buffer"));
  const test::Finished crowd = capped("clusters: {f: {devices: 60000}}");
  EXPECT_EQ(crowd.status, 0);
  EXPECT_THAT(crowd.err, HasSubstr("only 1 of 8"));
}

TEST_F(DeploymentCommands, SayThatAMissionCannotReact) {
  const test::Finished plan = Skyglean("plan",
                                       "cluster_sites: {file: sites.csv, each: {devices: 1}}\n"
                                       "uavs: {u: {trajectory: {type: tour, until_quiet: 5}}}",
                                       {"--out", folder_.File("missions")});
  EXPECT_THAT(plan.out + plan.err, HasSubstr("the simulated UAV reacts"));
}

TEST_F(DeploymentCommands, RefuseWhatTheyCannotDo) {
  EXPECT_THAT(Skyglean("run", "breakdown: {interval: 1 h}").err, HasSubstr("need the scenario's"));
  EXPECT_THAT(Skyglean("run", "breakdown: {interval: 1 s}\nduration: 1 h").err, HasSubstr("3600"));
  for (const char* yaml : {"call: {round_slots: 10}", "processes: {jammer: {}}",
                           "uavs: {u: {trajectory: {type: tour, until_quiet: 5}}}",
                           "sensor: {max_frames: 5, battery: {capacity: 0.01 mAh}}"}) {
    EXPECT_THAT(Skyglean("analyze", yaml).err, HasSubstr("the analysis assumes")) << yaml;
  }
}

}  // namespace

}  // namespace skyglean
