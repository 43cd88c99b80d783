#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <any>
#include <memory>
#include <string>
#include <vector>

#include "skyglean/gateway.h"
#include "support/simulation.h"

namespace skyglean {
namespace {

// Sends a message, listens for the answer a second later, and keeps the message until it has one.
class Confirmed final : public Policy, public GatewayPolicy {
 public:
  explicit Confirmed(Time listen_after = kOneSecond) : listen_after_(listen_after) {}

  PolicyTraits traits() const override {
    return {.unslotted = true, .keeps_messages = true, .timers = true, .most_messages = 1};
  }
  void Plan(const Contact& contact, Schedule& schedule) const override {
    schedule.SendNow(Plain(0));
    const Time from = contact.now + Airtime(*contact.radio, 7, 50) + listen_after_;
    schedule.Listen(from, from + kOneSecond / 100, 0, 7);
  }
  void React(const Contact& contact, Schedule& schedule) const override {
    if (contact.downlink == nullptr) return schedule.SendNow(Plain(0));
    EXPECT_EQ(std::any_cast<int>(*contact.downlink), 42);
    schedule.Release(0);
  }

  const GatewayPolicy* gateway_side() const override { return this; }
  void OnUplink(const UplinkFrame& frame, GatewayContext& gateway) const override {
    gateway.SetTimer(frame.end + kOneSecond, frame.cluster);
  }
  void OnTimer(std::int64_t tag, GatewayContext& gateway) const override {
    gateway.Send({.cluster = static_cast<int>(tag), .bytes = 20, .content = 42});
  }

 private:
  Time listen_after_;
};

Experiment TwoDevices(const std::string& second_phase) {
  Experiment experiment = test::MakeExperiment(R"(
duration: 10 s
uavs: {scout: {trajectory: {duration: 10 s, range: 10 m}}}
radio: {bands: 1, spreading_factors: [7]}
wakeup: always
sensor: {receive_current: 10 mA}
channel: {fading: none}
policies: {aloha: {}}
clusters:
  a: {devices: 1, traffic: {type: periodic, period: 1 h, phase: 0}}
  b: {devices: 1, traffic: {type: periodic, period: 1 h, phase: )" +
                                               second_phase + "}}");
  experiment.policy = std::make_shared<Confirmed>();
  return experiment;
}

// At SF7, 50 B take 97.536 ms, and 20 B take 56.576 ms.
TEST(Downlink, FollowsATimelineWorkedByHand) {
  test::Recording trace;
  const test::Simulated run(TwoDevices("5 s"), 1, &trace);
  ASSERT_EQ(trace.downlinks.size(), 2);
  const FrameEvent& first = trace.downlinks[0].frame;
  EXPECT_EQ(first.start, 1'097'536'000);
  EXPECT_EQ(first.end, 1'154'112'000);
  EXPECT_EQ(first.fate, Fate::kReceived);
  EXPECT_EQ(run.Mean("frames_per_device"), 1);
  EXPECT_EQ(run.Mean("delivery"), 1);
  EXPECT_EQ(run.Mean("messages_waiting"), 0);
  EXPECT_NEAR(run.Mean("sensor_listening_j"), 3.3 * 0.010 * 0.056576, 1e-12);
}

TEST(Downlink, LeavesTheGatewayDeafWhileItLasts) {
  test::Recording trace;
  const test::Simulated run(TwoDevices("1150 ms"), 1, &trace);
  ASSERT_GE(trace.frames.size(), 3);
  EXPECT_EQ(trace.frames[1].cluster, 1);
  EXPECT_EQ(trace.frames[1].fate, Fate::kOutOfRange);
  EXPECT_EQ(trace.frames[2].start, Time{1'150'000'000} + 97'536'000 + 1'010'000'000);
  EXPECT_EQ(run.Mean("delivery"), 1);
}

// Numbers each device's frames at the network server.
class Numbering final : public Policy, public GatewayPolicy {
 public:
  PolicyTraits traits() const override { return {.unslotted = true, .most_messages = 1}; }
  void Plan(const Contact& /*contact*/, Schedule& schedule) const override {
    schedule.SendNow(Plain(0));
  }

  const GatewayPolicy* gateway_side() const override { return this; }
  void OnUplink(const UplinkFrame& frame, GatewayContext& gateway) const override {
    seen.push_back(10 * frame.sender + gateway.session<int>(frame.sender)++);
  }

  mutable std::vector<int> seen;
};

TEST(Downlink, SessionsAreOneForEachDeviceAndReplication) {
  Experiment experiment = test::MakeExperiment(R"(
duration: 10 s
gateways: {one: {position: [0, 0, 15]}, two: {position: [9, 0, 15]}}
wakeup: always
channel: {fading: none}
policies: {aloha: {}}
clusters:
  a: {devices: 1, traffic: {type: periodic, period: 6 s, phase: 0}}
  b: {devices: 1, traffic: {type: periodic, period: 1 h, phase: 3 s}})");
  const auto policy = std::make_shared<Numbering>();
  experiment.policy = policy;
  const test::Simulated run(experiment, 2);
  EXPECT_THAT(policy->seen, testing::ElementsAre(0, 1, 10, 11, 2, 3, 0, 1, 10, 11, 2, 3));
}

TEST(Downlink, CannotBeAwaitedWhileSending) {
  Experiment experiment = TwoDevices("5 s");
  experiment.policy = std::make_shared<Confirmed>(-1);
  EXPECT_THAT([&] { const test::Simulated run(experiment, 1); },
              testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("send and listen")));
}

}  // namespace

}  // namespace skyglean
