// The policies that are meant to beat the paper's.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <any>
#include <cmath>
#include <set>
#include <string>
#include <vector>

#include "skyglean/analysis.h"
#include "skyglean/run.h"

namespace skyglean {
namespace {

// At the paper's settings, unless overridden.
ResultRow Measured(const std::string& policy, const std::vector<std::string>& overrides,
                   const std::string& metric = "delivery") {
  const auto result = RunScenarioText("policies: {p: " + policy + "}", {.overrides = overrides});
  EXPECT_TRUE(result.ok()) << result.status();
  return result.ok() ? *result->Find("p", metric) : ResultRow{.mean = std::nan("")};
}

double StandardError(const ResultRow& row) { return (row.ci_high - row.ci_low) / 2 / 1.96; }

// The reference treats the code as ideal; its standard error is at most 0.0001.
TEST(SystematicPolicy, AgreesWithAnIndependentSimulation) {
  EXPECT_NEAR(Measured("{type: systematic}", {"replications=10000"}).mean, 0.98007, 0.001);
  const ResultRow late =
      Measured("{type: systematic}", {"wakeup.probability=0.1", "replications=5000"});
  EXPECT_NEAR(late.mean, 0.91643, 4 * StandardError(late));
}

// Over GF(2) a vector is a bit mask, and the span of the rows that arrived is a set of them.
double ByEnumeration(int messages, int coded, double success) {
  const int vectors = 1 << messages;
  const int frames = messages + coded;
  double delivered = 0;
  for (int rows = 0; rows < 1 << (messages * coded); ++rows) {
    for (int arrived = 0; arrived < 1 << frames; ++arrived) {
      std::set<int> span = {0};
      double chance = std::pow(vectors, -coded);
      for (int frame = 0; frame < frames; ++frame) {
        const bool heard = (arrived >> frame & 1) != 0;
        chance *= heard ? success : 1 - success;
        if (!heard) continue;
        const int row =
            frame < messages ? 1 << frame : (rows >> (frame - messages) * messages) % vectors;
        for (const int known : std::set<int>(span)) span.insert(known ^ row);
      }
      delivered += span.contains(1) ? chance : 0;
    }
  }
  return delivered;
}

TEST(SystematicPolicy, ItsAnalysisIsThatOfRealElimination) {
  const auto policy = MakePolicy("{type: systematic, field: 2, redundancy: 3}");
  ASSERT_TRUE(policy.ok()) << policy.status();
  const PolicyAnalysis& analysis = *(*policy)->analysis();
  EXPECT_NEAR(analysis.Delivery({3, 30}, 0.6), ByEnumeration(3, 3, 0.6), 1e-11);
  EXPECT_NEAR(analysis.Delivery({4, 6}, 0.8), ByEnumeration(4, 2, 0.8), 1e-11);
  EXPECT_DOUBLE_EQ(analysis.Delivery({4, 2}, 0.8), 0.4);
  EXPECT_EQ(analysis.Delivery({256, 999}, 1), 1);
  EXPECT_EQ(analysis.Delivery({256, 999}, 0), 0);
  EXPECT_EQ(analysis.Frames({4, 30, 5}).coded, 1);
}

TEST(AdaptivePolicy, LosesUnderOnePercentAtThePapersSettings) {
  EXPECT_GT(Measured("{type: adaptive}", {"sensor.max_frames=10", "replications=5000"}).ci_low,
            0.99);
}

TEST(AdaptivePolicy, StillBeatsFountainWhenItKnowsLess) {
  const ResultRow fountain = Measured("{type: fountain}", {"replications=2000"});
  for (const char* change : {"call.signal_error=3 dB", "call.cluster_size=false"}) {
    EXPECT_GT(Measured("{type: adaptive}", {change, "replications=2000"}).ci_low, fountain.ci_high)
        << change;
  }
}

TEST(AdaptivePolicy, FallsBackToBaselineInOverload) {
  const std::vector<std::string> crowd = {"clusters.field.devices=1500", "replications=20"};
  const ResultRow baseline = Measured("{type: baseline}", crowd);
  EXPECT_NEAR(Measured("{type: adaptive}", crowd).mean, baseline.mean, 6 * StandardError(baseline));
}

TEST(AdaptivePolicy, SendsOnlyTheRedundancyThatHelps) {
  const auto frames = [](const std::string& devices) {
    return Measured("{type: adaptive}",
                    {"clusters.field.devices=" + devices, "wakeup.probability=1", "replications=5"},
                    "frames_per_device")
        .mean;
  };
  EXPECT_EQ(frames("1"), 5);
  EXPECT_EQ(frames("30"), 10);
  EXPECT_EQ(frames("500"), 5);
}

TEST(AdaptivePolicy, StaysWithinItsLimitsWhateverItHears) {
  const auto policy = MakePolicy("{type: adaptive, redundancy: 300}");
  ASSERT_TRUE(policy.ok()) << policy.status();
  Random random(5);
  for (int trial = 0; trial < 1000; ++trial) {
    Radio radio = {.bands = 1 + random.Below(8),
                   .spreading_factors = {},
                   .power_dbm = 20 * random.Uniform(),
                   .min_power_dbm = 0};
    const int set = 1 + random.Below(63);
    for (int bit = 0; bit < 6; ++bit) {
      if ((set >> bit & 1) != 0) radio.spreading_factors.push_back(7 + bit);
    }
    const auto gain = [&] {
      return random.Chance(0.1) ? 0 : FromDecibels(-200 * random.Uniform());
    };
    Contact contact = {.messages = 1 + random.Below(trial % 10 == 0 ? kMaxMessages : 8),
                       .slot = random.Below(50),
                       .slots_left = 1 + random.Below(2000),
                       .radio = &radio,
                       .path_gain = gain(),
                       .edge_gain = gain()};
    if (random.Chance(0.5)) contact.frames_left = contact.messages + random.Below(9);
    if (random.Chance(0.8)) contact.cluster_size = 1 + random.Below(1 << random.Below(17));
    std::any memory;
    Schedule schedule;
    schedule.Reset(random.Derive(1), memory);
    (*policy)->Plan(contact, schedule);
    ASSERT_GE(schedule.proposals().size(), std::min(contact.messages, contact.slots_left));
    ASSERT_LE(schedule.proposals().size(),
              std::min({contact.messages + 300, contact.slots_left, contact.frames_left}));
    for (const Schedule::Proposal& frame : schedule.proposals()) {
      ASSERT_TRUE(*frame.tuning.power_dbm >= 0 && *frame.tuning.power_dbm <= radio.power_dbm);
      ASSERT_NE(set >> (*frame.tuning.spreading_factor - 7) & 1, 0);
    }
  }
}

// One message of a lone device 100 m below the UAV, whose frames Rayleigh fading loses with
// probability 1 - exp(-threshold / mean).
std::vector<std::string> LoneDevice(const std::string& acknowledgement_loss) {
  return {"clusters.field={devices: 1, placement: {radius: 0.001}, traffic: {messages: 1}}",
          "uavs.scout.trajectory={type: hover, altitude: 100, slots: 300}",
          "radio.spreading_factors=[7]",
          "wakeup.probability=1",
          "channel.fading.m=1",
          "channel.path_loss.exponent=5.3",
          "replications=2000",
          "call={acknowledgements: true, acknowledgement_loss: " + acknowledgement_loss + "}"};
}

TEST(AcknowledgedPolicy, RetriesUntilConfirmedOrOutOfRedundancy) {
  const std::string policy = "{type: acknowledged, redundancy: 2}";
  const double snr_db = 14 - 31.218 - 106 + 174 - ToDecibels(125e3) - 6;
  const double miss = 1 - std::exp(-FromDecibels(-7.5 - snr_db));
  const ResultRow delivery = Measured(policy, LoneDevice("0"));
  EXPECT_NEAR(delivery.mean, 1 - std::pow(miss, 3), 4 * StandardError(delivery));
  const ResultRow frames = Measured(policy, LoneDevice("0"), "frames_per_device");
  EXPECT_NEAR(frames.mean, 1 + miss + miss * miss, 4 * StandardError(frames));
  EXPECT_NEAR(Measured(policy, LoneDevice("1"), "frames_per_device").mean, 3, 0.1);
}

TEST(AcknowledgedPolicy, BeatsReplicationWithFewerFrames) {
  const std::vector<std::string> setting = {"call.acknowledgements=true", "sensor.max_frames=10",
                                            "replications=1000"};
  EXPECT_GT(Measured("{type: acknowledged}", setting).ci_low,
            Measured("{type: replication}", setting).ci_high);
  EXPECT_LT(Measured("{type: acknowledged}", setting, "frames_per_device").ci_high, 8);
}

TEST(AcknowledgedPolicy, IsRefusedWithoutAcknowledgements) {
  const absl::Status status = RunScenarioText("policies: {acknowledged: {}}").status();
  EXPECT_EQ(status.code(), absl::StatusCode::kInvalidArgument);
  EXPECT_THAT(status.ToString(), ::testing::HasSubstr("acknowledgements"));
}

}  // namespace
}  // namespace skyglean
