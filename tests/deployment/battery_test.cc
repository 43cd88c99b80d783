#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "support/simulation.h"

namespace skyglean {
namespace {

constexpr double kFrameC = 0.083 * 0.328704;  // 50 B at SF9

constexpr const char* kHourlyReadings = R"(
duration: 20 d
clusters: {field: {devices: 1, traffic: {type: periodic, period: 1 h, phase: 0}}}
uavs: {scout: {trajectory: {type: tour, every: 1 h}}}
radio: {spreading_factors: [9]}
wakeup: always
sensor: {battery: {capacity: 100 mAh, lifetime: none}, sleep_current: 3 uA, wakeup_current: 2 uA})";

TEST(SensorBattery, LastsItsCapacityOverTheChargeOfADay) {
  const double daily_c = 24 * kFrameC + 20 * 0.050 + 86400 * 5e-6;
  const test::Simulated run(test::MakeExperiment(kHourlyReadings), 2);
  EXPECT_NEAR(run.Mean("battery_life_days"), 360 / daily_c, 1e-6);
  EXPECT_NEAR(run.Mean("sensor_sleep_j"), 3.3 * 3e-6 * 20 * 86400, 1e-9);
  EXPECT_EQ(run.Mean("devices_depleted"), 0);
  // The same frames in a third as many visits, but for the last two, which wait.
  const test::Simulated seldom(
      test::MakeExperiment(kHourlyReadings, {"uavs.scout.trajectory.every=3 h"}), 2);
  EXPECT_NEAR(seldom.Mean("battery_life_days"), 360 / (daily_c - 2 * kFrameC / 20), 1e-6);
}

TEST(SensorBattery, RunsOutAndLeavesItsDeviceSilent) {
  // 7.2 C pay for 263 frames, and the 264th, at hour 263, empties the battery.
  const Experiment experiment = test::MakeExperiment(
      kHourlyReadings,
      {"sensor={battery: {capacity: 2 mAh, sensing_time: 0}}", "breakdown.interval=1 d"});
  const test::Simulated run(experiment, 2);
  EXPECT_EQ(run.Mean("frames_per_device"), 263);
  EXPECT_NEAR(run.Mean("battery_life_days"), 263 / 24.0, 11.0 / 86400);
  EXPECT_NEAR(run.Mean("sensor_sending_j"), 3.3 * 7.2, 1e-9);
  EXPECT_EQ(run.Mean("devices_depleted", "time:777600"), 0);
  EXPECT_EQ(run.Mean("devices_depleted", "time:864000"), 1);
  EXPECT_EQ(run.Mean("delivery", "time:950400"), 0);
}

TEST(SensorBattery, KeepsItsBudgetOnlyIfPoissonTrafficFitsIt) {
  // The battery pays for 100 frames at each daily visit.
  const std::string capacity = absl::StrCat("capacity: ", 100.5 * 100 * kFrameC, " C");
  const auto budget_for = [&](double messages_a_day) {
    return test::MakeExperiment(
               kHourlyReadings,
               {absl::StrCat(
                    "clusters.field.traffic={type: poisson, period: ", 86400 / messages_a_day, "}"),
                "uavs.scout.trajectory.every=1 d",
                "sensor={battery: {lifetime: 100 d, sensing_time: 0, " + capacity + "}}"})
        .clusters[0]
        .frame_budget;
  };
  EXPECT_EQ(budget_for(98), 100);
  EXPECT_EQ(budget_for(102), kUnlimited);
}

TEST(SensorBattery, CanRunOutAsleep) {
  const test::Simulated run(
      test::MakeExperiment("duration: 20 d\nwakeup: {probability: 0}\n"
                           "sensor: {sleep_current: 1 mA, battery: {capacity: 240 mAh, "
                           "sensing_time: 0}}"),
      1);
  EXPECT_NEAR(run.Mean("battery_life_days"), 10, 1e-9);
  EXPECT_EQ(run.Mean("devices_depleted"), 1);
}

TEST(SensorBattery, WorksForDevicesThatAreAlwaysOn) {
  const test::Simulated run(
      test::MakeExperiment(kHourlyReadings,
                           {"policies={aloha: {}}", "sensor={battery: {sensing_time: 0}}"}),
      1);
  EXPECT_NEAR(run.Mean("battery_life_days"), 2160 / (24 * kFrameC), 1e-6);
}

TEST(SensorBattery, IsNotSavedByHoldsOrByASecondUav) {
  const std::string yaml =
      "clusters: {field: {devices: 1}}\nsensor: {battery: {}}\nradio: {spreading_factors: [9]}\n"
      "wakeup: always\nuavs: {scout: {trajectory: {type: waypoints, points: [[-9, 0], [0, 0], "
      "[9, 0]], speed: 1}}}";
  for (const char* change : {"seed=1", "uavs.scout.trajectory.holds=[5, 5, 5]", "uavs.second={}"}) {
    EXPECT_NEAR(test::Simulated(test::MakeExperiment(yaml, {change}), 3).Mean("battery_life_days"),
                2160 / (1 + 12 * 5 * kFrameC), 1e-6)
        << change;
  }
}

TEST(SensorBattery, PaysForListeningBetweenFrames) {
  // The only frame goes in the first slot, and the second slot's call confirms it.
  const test::Simulated run(test::MakeExperiment(R"(
clusters: {field: {devices: 1, traffic: {messages: 1}}}
uavs: {scout: {trajectory: {slots: 2}}}
radio: {spreading_factors: [9], slot: 1 s}
wakeup: always
call: {acknowledgements: true}
sensor: {receive_current: 10 mA}
policies: {acknowledged: {}})"),
                            5);
  EXPECT_NEAR(run.Mean("sensor_listening_j"), 3.3 * 0.010 * (1 - 0.328704), 1e-12);
  EXPECT_EQ(run.Mean("messages_acknowledged"), 1);
}

TEST(FrameBudget, FollowsTheFlightsUnlessGiven) {
  const auto budget = [](std::vector<std::string> settings) {
    settings.insert(settings.begin(), "sensor={battery: {}}");
    return test::MakeExperiment(kHourlyReadings, settings).clusters[0].frame_budget;
  };
  const auto frames = [](double visits, double idle_a = 0) {
    return static_cast<int>((2160 - 730 - 730 * 86400 * idle_a) / (730 * visits * kFrameC));
  };
  EXPECT_EQ(budget({}), frames(24));
  EXPECT_EQ(budget({"uavs.scout.trajectory.every=1 d"}), frames(1));
  EXPECT_EQ(budget({"uavs.scout.trajectory.every=1 d", "sensor.sleep_current=5 uA"}),
            frames(1, 5e-6));
  EXPECT_EQ(budget({"sensor.battery.visits_per_day=4"}), frames(4));
  EXPECT_EQ(budget({"duration=null", "uavs.scout.trajectory.every=null"}), frames(12));
  EXPECT_EQ(budget({"sensor.battery.lifetime=none"}), kUnlimited);
  // Two frames a visit would last, but there are three messages.
  EXPECT_EQ(budget({"clusters.field.traffic.period=20 min"}), kUnlimited);
  EXPECT_EQ(budget({"duration=null", "uavs.scout.trajectory={type: tour, repeat: 2}"}), frames(12));
  // Hovers of 1000 slots would make 241 visits a day, and those of 10 slots make 24,000.
  const std::string quiet =
      "uavs.scout.trajectory={type: tour, repeat: forever, slots: 1000, until_quiet: 10}";
  EXPECT_EQ(
      budget({quiet, "duration=1 h", "sensor.battery={capacity: 1000000 mAh, sensing_time: 0}"}),
      7);
}

}  // namespace

}  // namespace skyglean
