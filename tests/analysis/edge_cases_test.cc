// Cases with an answer that can be worked out by hand, in both models.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <string>
#include <thread>
#include <vector>

#include "analysis/helpers.h"

namespace skyglean::test {
namespace {

const std::vector<std::string> kPaperPolicies = {"type: baseline", "type: replication",
                                                 "type: fountain", "type: tdma"};

class EdgeCase : public testing::TestWithParam<AnalysisModel> {
 protected:
  static double Of(const std::string& policy, const std::vector<std::string>& overrides,
                   const std::string& metric = "delivery") {
    return Predicted(OnePolicy(policy, overrides), metric, GetParam());
  }
};

TEST_P(EdgeCase, NobodyWakes) {
  for (const std::string& policy : kPaperPolicies) {
    EXPECT_EQ(Of(policy, {WakeupChance(0)}), 0);
    EXPECT_EQ(Of(policy, {WakeupChance(0)}, "frames_per_device"), 0);
    EXPECT_TRUE(std::isnan(Of(policy, {WakeupChance(0)}, "frame_success")));
  }
}

TEST_P(EdgeCase, EverybodyWakesAndAnyOverlapDestroys) {
  const std::vector<std::string> settings = {WakeupChance(1),
                                             "channel.reception={type: collision}"};
  EXPECT_NEAR(Of("type: baseline", settings), std::pow(1 - 5.0 / 240, 29), 1e-12);
  const double loss = 1 - std::pow(1 - 10.0 / 240, 29);
  EXPECT_NEAR(Of("type: replication", settings), 1 - loss * loss, 1e-12);
  EXPECT_NEAR(Of("type: tdma", settings), 1, 1e-12);
}

TEST_P(EdgeCase, OneDeviceLosesOnlyToRank) {
  const std::vector<std::string> alone = {Devices(1), WakeupChance(1)};
  EXPECT_NEAR(Of("type: baseline", alone), 1, 1e-12);
  EXPECT_NEAR(Of("type: replication", alone), 1, 1e-12);
  EXPECT_NEAR(Of("type: fountain, redundancy: 0, field: 2", alone), 9765.0 / 32768, 1e-12);
}

TEST_P(EdgeCase, FewerSlotsThanMessages) {
  // Waking in slot 0, 1 or 2 leaves room for 3, 2 or 1 of the 5 messages.
  const std::vector<std::string> settings = {Devices(1), Slots(3), WakeupChance(0.5)};
  for (const char* policy : {"type: baseline", "type: replication", "type: fountain"}) {
    EXPECT_NEAR(Of(policy, settings), (3.0 / 2 + 2.0 / 4 + 1.0 / 8) / 5, 1e-12);
  }
  EXPECT_NEAR(Of("type: tdma", settings), 3.0 / 2 / 5, 1e-12);
}

TEST_P(EdgeCase, ReplicationWithoutRedundancyIsBaseline) {
  EXPECT_NEAR(Of("type: replication, redundancy: 0", {}), Of("type: baseline", {}), 1e-12);
}

TEST_P(EdgeCase, RedundancyAboveTheMessageCount) {
  // Of the 17 frames, two messages get four and three get three.
  const double loss = 1 - std::pow(1 - 17.0 / 240, 29);
  EXPECT_NEAR(Of("type: replication, redundancy: 12",
                 {WakeupChance(1), "channel.reception={type: collision}"}),
              1 - 0.4 * std::pow(loss, 4) - 0.6 * std::pow(loss, 3), 1e-12);
}

TEST_P(EdgeCase, TwoHundredAndFiftySixMessages) {
  const std::vector<std::string> alone = {Devices(1), WakeupChance(1), Messages(256), Slots(300)};
  EXPECT_NEAR(Of("type: fountain, redundancy: 0, field: 2", alone), 0.288788095, 1e-9);
  EXPECT_NEAR(Of("type: fountain, redundancy: 44", alone), 1, 1e-12);
  EXPECT_NEAR(Of("type: fountain, redundancy: 45", alone, "frames_per_device"), 256, 1e-12);
}

TEST_P(EdgeCase, TdmaIsCappedByItsCells) {
  EXPECT_NEAR(Of("type: tdma", {}), 0.25, 1e-9);
  // One device's 5 frames fit into 6 cells; two devices fill them.
  EXPECT_NEAR(Of("type: tdma", {Devices(2), Slots(6), WakeupChance(0.5), "radio.bands=1"}),
              (0.5 * 5 + 0.25 * 6) / 10, 1e-12);
}

TEST_P(EdgeCase, EqualPowersSurviveOnlyAThresholdOfAtMostZero) {
  const auto with_threshold = [](int decibels) {
    const std::string row = absl::StrCat("[", decibels, ", 0, 0, 0, 0, 0]");
    return Of("type: baseline", {WakeupChance(1), "clusters.field.placement.radius=0",
                                 "radio.spreading_factors=[7]", "channel.fading={type: none}",
                                 absl::StrCat("channel.reception.thresholds=[", row, ",", row, ",",
                                              row, ",", row, ",", row, ",", row, "]")});
  };
  EXPECT_NEAR(with_threshold(0), 1, 1e-12);
  EXPECT_NEAR(with_threshold(1), std::pow(1 - 5.0 / 240, 29), 1e-12);
}

TEST_P(EdgeCase, AVeryLongHoverCostsNoMore) {
  EXPECT_THAT(Of("type: baseline", {Slots(10'000'000)}),
              testing::DoubleNear(1 - 29 * 5 * 0.2161 / 8e7, 1e-9));
}

INSTANTIATE_TEST_SUITE_P(Models, EdgeCase,
                         testing::Values(AnalysisModel::kPaper, AnalysisModel::kRefined),
                         [](const auto& model) { return model.index == 0 ? "Paper" : "Refined"; });

TEST(DeliveryPredictor, DependsOnNeitherOrderNorThreads) {
  const Experiment experiment = OnePolicy("type: fountain", {Devices(300)}).Build(0, 0);
  const DeliveryPredictor predictor(experiment);
  constexpr int kLongest = 60;
  std::vector<double> rising(kLongest + 1);
  std::vector<double> falling(kLongest + 1);
  std::thread other([&] {
    for (int slots = 0; slots <= kLongest; ++slots)
      rising[slots] = predictor.Delivery(0, 13, slots);
  });
  for (int slots = kLongest; slots >= 0; --slots) falling[slots] = predictor.Delivery(0, 13, slots);
  other.join();
  EXPECT_EQ(rising, falling);
  EXPECT_EQ(rising[0], 0);
  EXPECT_EQ(rising[30], Predict(experiment, {.altitude_m = 13, .slots = 30}).delivery);
}

}  // namespace
}  // namespace skyglean::test
