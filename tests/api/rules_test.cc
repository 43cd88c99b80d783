// A policy that breaks a rule gets no results, and the message says how to see it again.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "api/scripted.h"

namespace skyglean::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

void ExpectReported(const Script& script, const std::string& cause,
                    const std::vector<std::string>& overrides = {}) {
  const auto result = RunScript(script, overrides);
  EXPECT_EQ(result.status().code(), absl::StatusCode::kAborted) << cause << ": " << result.status();
  EXPECT_THAT(std::string(result.status().message()),
              AllOf(HasSubstr("\"mine\""), HasSubstr("seed 77"), HasSubstr("replication "),
                    HasSubstr(cause)));
}

void ExpectFrameReported(const Content& content, const Tuning& tuning, const std::string& cause) {
  ExpectReported(
      {.plan = [&](const Contact&, Schedule& schedule) { schedule.SendAnywhere(content, tuning); }},
      cause);
}

void SendCopies(int frames, Schedule& schedule) {
  for (int i = 0; i < frames; ++i) schedule.SendAnywhere(Plain(0));
}

void DoNothing(const Contact& /*contact*/, Schedule& /*schedule*/) {}

TEST(PolicyRules, ThrowingIsReportedFromEveryHook) {
  const auto fail = [](const auto&, auto&) { throw std::logic_error("my bug"); };
  ExpectReported({.plan = fail}, "my bug");
  ExpectReported({.traits = {.reactive = true}, .plan = DoNothing, .react = fail}, "my bug");
  ExpectReported({.traits = {.coordinated = true}, .plan = DoNothing, .coordinate = fail},
                 "my bug");
  ExpectReported({.plan = [](const Contact&, Schedule&) { throw 42; }}, "");
}

TEST(PolicyRules, ARunOfCombinationsIsCheckedLikeAnyOther) {
  const auto run = [](int count, int field) {
    return Script{.plan = [=](const Contact&, Schedule& schedule) {
      schedule.SendRandomCombinations(count, field);
    }};
  };
  ExpectReported(run(6, 3), "GF(3)");
  ExpectReported(run(31, 256), "slot");
  ExpectReported(run(9, 256), "budget", {"sensor.max_frames=8"});
}

TEST(PolicyRules, ARunOfPlainMessagesIsCheckedLikeAnyOther) {
  ExpectReported(
      {.plan = [](const Contact&, Schedule& schedule) { schedule.SendPlainMessages(6); }},
      "message 5");
}

TEST(PolicyRules, SendingOutsideTheWindowIsReported) {
  for (const int offset : {-1, 30}) {
    ExpectReported(
        {.plan = [&](const Contact& contact,
                     Schedule& schedule) { schedule.SendAt(contact.slot + offset, Plain(0)); }},
        "window");
  }
  ExpectReported({.plan = [](const Contact&, Schedule& schedule) { SendCopies(31, schedule); }},
                 "slot");
  ExpectReported({.traits = {.reactive = true},
                  .plan = DoNothing,
                  .react = [](const Contact& contact,
                              Schedule& schedule) { schedule.SendAt(contact.slot - 1, Plain(0)); }},
                 "window");
}

TEST(PolicyRules, SendingTwiceInASlotIsReported) {
  const auto in_last_slot = [](const Contact&, Schedule& schedule) {
    schedule.SendAt(29, Plain(0));
  };
  ExpectReported({.plan =
                      [](const Contact&, Schedule& schedule) {
                        schedule.SendAt(3, Plain(0), {.band = 0});
                        schedule.SendAt(3, Plain(1), {.band = 1});
                      }},
                 "slot 3");
  ExpectReported({.traits = {.reactive = true}, .plan = in_last_slot, .react = in_last_slot},
                 "slot 29");
}

TEST(PolicyRules, GoingOverBudgetIsReported) {
  const std::vector<std::string> budget = {"sensor.max_frames=7"};
  EXPECT_TRUE(
      RunScript({.plan = [](const Contact&, Schedule& schedule) { SendCopies(7, schedule); }},
                budget)
          .ok());
  ExpectReported({.plan = [](const Contact&, Schedule& schedule) { SendCopies(8, schedule); }},
                 "budget", budget);
  const auto three = [](const Contact&, Schedule& schedule) { SendCopies(3, schedule); };
  ExpectReported({.traits = {.reactive = true}, .plan = three, .react = three}, "budget", budget);
}

TEST(PolicyRules, LeavingTheRadiosSettingsIsReported) {
  ExpectFrameReported(Plain(0), {.band = 8}, "band");
  ExpectFrameReported(Plain(0), {.band = -1}, "band");
  ExpectFrameReported(Plain(0), {.spreading_factor = 10}, "spreading factor");
  ExpectFrameReported(Plain(0), {.spreading_factor = 99}, "spreading factor");
  ExpectFrameReported(Plain(0), {.power_dbm = 14.5}, "dBm");
  ExpectFrameReported(Plain(0), {.power_dbm = -50}, "dBm");
  ExpectFrameReported(Plain(0), {.power_dbm = std::nan("")}, "dBm");
}

TEST(PolicyRules, SendingWhatTheDeviceDoesNotHaveIsReported) {
  ExpectFrameReported(Plain(5), {}, "message");
  ExpectFrameReported(Plain(-1), {}, "message");
  ExpectFrameReported(RandomCombination(3), {}, "field");
  ExpectFrameReported(Combination(std::vector<std::uint8_t>{1, 1}), {}, "coefficient");
  ExpectFrameReported(Combination(std::vector<std::uint8_t>{1, 1, 4, 1, 1}, 4), {}, "coefficient");
  ExpectReported({.plan = [](const Contact&, Schedule& schedule) { schedule.Record(0, 1); }},
                 "metric");
}

TEST(PolicyRules, AnEndlessLoopOfFramesIsReported) {
  ExpectReported(
      {.plan = [](const Contact&, Schedule& schedule) { SendCopies(kUnlimited, schedule); }}, "");
}

TEST(PolicyRules, TheReportedReplicationIsTheFirstToFailOnAnyThreads) {
  const Script rarely = {.plan = [](const Contact&, Schedule& schedule) {
    if (schedule.random().Chance(0.002)) throw std::runtime_error("rare");
  }};
  const absl::Status status = RunScript(rarely, {"replications=9000"}).status();
  EXPECT_EQ(RunScript(rarely, {"replications=9000"}, 4).status(), status);
  const std::string message(status.message());
  const std::string label = "replication ";
  ASSERT_THAT(message, HasSubstr(label));
  const int first = std::stoi(message.substr(message.find(label) + label.size()));
  EXPECT_TRUE(RunScript(rarely, {"replications=" + std::to_string(first)}).ok());
  EXPECT_FALSE(RunScript(rarely, {"replications=" + std::to_string(first + 1)}).ok());
}

}  // namespace
}  // namespace skyglean::test
