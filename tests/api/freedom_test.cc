// What a policy may know and do, each with a result that follows by hand.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <any>
#include <cmath>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "api/scripted.h"

namespace skyglean::test {
namespace {

double MeanOf(const std::string& metric, const Script& script,
              const std::vector<std::string>& overrides = {}) {
  const auto result = RunScript(script, overrides);
  EXPECT_TRUE(result.ok()) << result.status();
  const ResultRow* row = result.ok() ? result->Find("mine", metric) : nullptr;
  return row != nullptr ? row->mean : std::nan("");
}

// The mean of a value that the policy works out on waking.
double Observed(const std::function<double(const Contact&)>& value,
                const std::vector<std::string>& overrides = {}) {
  return MeanOf("seen",
                {.traits = {.metrics = {{"seen", ""}}},
                 .plan = [&](const Contact& contact,
                             Schedule& schedule) { schedule.Record(0, value(contact)); }},
                overrides);
}

// Two devices at one place, which send in the same slots.
double DeliveryOfTwins(const Tuning& first, const Tuning& second) {
  return MeanOf("delivery",
                {.plan =
                     [&](const Contact& contact, Schedule& schedule) {
                       for (int message = 0; message < contact.messages; ++message) {
                         schedule.SendAt(message, Plain(message),
                                         contact.device == 0 ? first : second);
                       }
                     }},
                {"clusters.field.devices=2", "clusters.field.placement.radius=0.001"});
}

double DeliveryOfRows(const std::vector<std::vector<std::uint8_t>>& rows, int field,
                      bool partial_recovery = true) {
  return MeanOf("delivery",
                {.traits = {.partial_recovery = partial_recovery},
                 .plan =
                     [&](const Contact&, Schedule& schedule) {
                       for (const auto& row : rows) schedule.SendAnywhere(Combination(row, field));
                     }},
                {"clusters.field.traffic.messages=3"});
}

TEST(PolicyFreedom, ChoosesBandSpreadingFactorAndPowerForEachFrame) {
  EXPECT_EQ(DeliveryOfTwins({0, 7, 14}, {0, 7, 14}), 0);
  EXPECT_EQ(DeliveryOfTwins({0, 7, 14}, {1, 7, 14}), 1);
  EXPECT_EQ(DeliveryOfTwins({0, 7, 14}, {0, 8, 14}), 1);
  EXPECT_EQ(DeliveryOfTwins({0, 7, 14}, {0, 7, 12}), 0.5);
  EXPECT_EQ(DeliveryOfTwins({0, 7, 5}, {0, 8, 14}), 0.5) << "SF7 bears only 8 dB from SF8";
}

TEST(PolicyFreedom, SendsAnyLinearCombination) {
  const std::vector<std::vector<std::uint8_t>> pairs = {{1, 1, 0}, {0, 1, 1}, {1, 0, 1}};
  EXPECT_EQ(DeliveryOfRows(pairs, 2), 0) << "the third is the sum of the others";
  EXPECT_EQ(DeliveryOfRows({{1, 1, 0}, {0, 1, 1}, {1, 1, 1}}, 2), 1);
  // 2 times 2 is 3 in GF(4) and 4 in GF(256).
  EXPECT_EQ(DeliveryOfRows({{1, 2, 0}, {2, 3, 0}}, 4), 0);
  EXPECT_DOUBLE_EQ(DeliveryOfRows({{1, 2, 0}, {2, 3, 0}}, 256), 2.0 / 3);
  EXPECT_EQ(DeliveryOfRows({{1, 2, 0}, {2, 3, 0}}, 256, false), 0);
}

TEST(PolicyFreedom, ReactsSlotBySlotWithAMemory) {
  const auto step = [](const Contact& contact, Schedule& schedule) {
    int& calls = schedule.state<int>();
    EXPECT_EQ(contact.slot, calls);
    EXPECT_EQ(contact.slots_left, 30 - calls);
    EXPECT_EQ(contact.frames_proposed, calls);
    schedule.SendAt(contact.slot, Plain(calls));
    if (++calls == 3) schedule.Sleep();
  };
  EXPECT_DOUBLE_EQ(MeanOf("delivery", {.traits = {.reactive = true}, .plan = step, .react = step}),
                   0.6);
}

TEST(PolicyFreedom, KnowsTheClustersSizeIfItIsAnnounced) {
  const auto size = [](const Contact& contact) { return contact.cluster_size.value_or(-1); };
  EXPECT_EQ(Observed(size, {"clusters.field.devices=12"}), 12);
  EXPECT_EQ(Observed(size, {"clusters.field.devices=12", "call.cluster_size=false"}), -1);
}

TEST(PolicyFreedom, KnowsHowStronglyTheCallWasHeard) {
  // 31.22 dB at 1 m and 25 dB a decade, with the UAV 10 m up.
  const auto gain_db = [](const Contact& contact) { return ToDecibels(contact.path_gain); };
  const std::string central = "clusters.field.placement.radius=0.001";
  const double exact_db = Observed(gain_db, {central});
  EXPECT_NEAR(exact_db, -56.22, 0.01);
  EXPECT_NEAR(Observed([](const Contact& contact) { return ToDecibels(contact.edge_gain); }),
              -68.72, 0.01);
  // The squared error has mean 9 and a standard error of 9·sqrt(2/4000) = 0.2.
  EXPECT_NEAR(
      Observed([&](const Contact& contact) { return std::pow(gain_db(contact) - exact_db, 2); },
               {central, "call.signal_error=3 dB", "replications=4000"}),
      9, 0.8);
}

TEST(PolicyFreedom, HearsAcknowledgementsUnlessTheyAreLost) {
  const Script script = {
      .traits = {.reactive = true, .metrics = {{"heard", ""}}},
      .plan = [](const Contact&, Schedule& schedule) { schedule.SendAt(0, Plain(2)); },
      .react =
          [](const Contact& contact, Schedule& schedule) {
            bool& ever_heard = schedule.state<bool>();
            ever_heard |= contact.heard_acknowledgements;
            if (contact.acknowledgements) {
              EXPECT_THAT(contact.acknowledged, ::testing::ElementsAre(0, 0, ever_heard, 0, 0));
            }
            schedule.Record(0, contact.heard_acknowledgements ? 1 : 0);
          }};
  EXPECT_EQ(MeanOf("heard", script), 0);
  EXPECT_EQ(MeanOf("heard", script, {"call.acknowledgements=true"}), 1);
  // 29 calls in each of 200 replications give a standard error of 0.006.
  EXPECT_NEAR(
      MeanOf("heard", script,
             {"call.acknowledgements=true", "call.acknowledgement_loss=0.3", "replications=200"}),
      0.7, 0.024);
}

// One band, five slots for each device as it joins, and no collision even among late wakers.
TEST(PolicyFreedom, HasAGatewaySideWithAMemory) {
  const Script script = {.traits = {.coordinated = true},
                         .plan =
                             [](const Contact& contact, Schedule& schedule) {
                               int message = 0;
                               for (const Grant& grant : contact.grants)
                                 schedule.SendAt(grant.slot, Plain(message++),
                                                 {.band = grant.band});
                             },
                         .coordinate =
                             [](const Assembly& assembly, std::vector<Grant>& grants) {
                               if (!assembly.state->has_value()) *assembly.state = 0;
                               int& next = std::any_cast<int&>(*assembly.state);
                               next = std::max(next, assembly.slot);
                               for (const Assembly::Member& member : assembly.joined) {
                                 for (int i = 0; i < member.messages; ++i)
                                   grants.push_back({member.device, next++, 0});
                               }
                             }};
  EXPECT_EQ(MeanOf("delivery", script,
                   {"clusters.field.devices=10", "wakeup.probability=0.5",
                    "uavs.scout.trajectory.slots=70", "replications=50"}),
            1);
}

}  // namespace
}  // namespace skyglean::test
