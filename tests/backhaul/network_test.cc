// SimGrid's timing and energy, against hand calculation.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "backhaul/rig.h"

namespace skyglean::test {
namespace {

using testing::ElementsAre;

// A message takes 1 s, and each transfer 0.5 s more.
std::string SlowLink(const std::string& more = "forward: after_visit") {
  return "bandwidth: 1 kbit/s, latency: 0.5 s, " + more;
}

TEST(Network, OneTransferTakesSizeOverBandwidthPlusLatency) {
  EXPECT_NEAR(Rig("bandwidth: 1 Mbit/s, latency: 10 ms").Visit(7, 0, 60).MeanDelayS(), 0.07, 1e-9);
  EXPECT_NEAR(Rig("bandwidth: 3, latency: 0").Visit(0, 1, 1).MeanDelayS(), 1000.0 / 3, 1e-9);
  EXPECT_NEAR(Rig("bandwidth: 1 Gbit/s, latency: 2 us").Visit(1, 0, 1).MeanDelayS(), 3e-6, 1e-9);
  EXPECT_NEAR(Rig("bandwidth: 1 Gbit/s, latency: 0.6").Visit(1, 0, 1'000'000).MeanDelayS(), 1.6,
              1e-9);
}

TEST(Network, StaysExactAfterYears) {
  Rig rig("bandwidth: 7 kbit/s, latency: 13 ms");
  for (const double time_s : {0.3, 1e5 / 3, 1e7 / 3, 1e8 / 7, 1e9 / 7}) rig.Visit(time_s, 0, 3);
  EXPECT_NEAR(rig.MeanDelayS(), 3.0 / 7 + 0.013, 1e-7);
  EXPECT_EQ(rig.uploads_s.size(), 5);
}

TEST(Network, UavsShareTheLinkEqually) {
  Rig rig(SlowLink());
  // a is alone for 4 s. Then b's 2 messages take 4 s, and a's last 4 take 4 s.
  rig.Visit(0, 0, 10).Visit(4, 1, 2).Run();
  ExpectTimes(rig.uploads_s, {8.5, 12.5});
}

TEST(Network, OneUavsTransfersQueue) {
  Rig rig(SlowLink());
  EXPECT_NEAR(rig.Visit(0, 0, 10).Visit(1, 0, 2).Visit(2, 0, 1).MeanDelayS(),
              (10.5 + 12 + 12.5) / 3, kToleranceS);
  ExpectTimes(rig.uploads_s, {10.5, 13, 14.5});
}

TEST(Network, EveryReplicationIsTheSameToTheBit) {
  Rig rig("bandwidth: 777, latency: 0.0123, link_power: {idle: 0.1, busy: 0.7}");
  const ForwarderTotals first = rig.Visit(0.1, 0, 7).Visit(1.7, 1, 3).Run();
  for (int i = 0; i < 20; ++i) {
    const ForwarderTotals& again = rig.Run();
    EXPECT_EQ(again.backhaul_delay_s.amount, first.backhaul_delay_s.amount);
    EXPECT_EQ(again.link_energy_j.amount, first.link_energy_j.amount);
  }
}

TEST(Network, AForkedProgramGetsASimGridOfItsOwn) {
  const auto takes_a_second_each = [](int messages) {
    Rig rig("bandwidth: 1 kbit/s, latency: 0");
    rig.Visit(0, 0, messages);
    for (int i = 0; i < 200; ++i) {
      if (std::abs(rig.MeanDelayS() - messages) > kToleranceS) return false;
    }
    return true;
  };
  ASSERT_TRUE(takes_a_second_each(1));  // which leaves a process idle
  const pid_t child = fork();
  if (child == 0) _exit(takes_a_second_each(2) ? 0 : 1);
  EXPECT_TRUE(takes_a_second_each(3));
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
}

TEST(Network, AForkedProgramCanForkAgain) {
  const auto forked = [](const auto& works) {
    const pid_t child = fork();
    if (child == 0) {
      alarm(300);  // ends a deadlock
      _exit(works() ? 0 : 1);
    }
    int status = -1;
    waitpid(child, &status, 0);
    return status == 0;
  };
  const auto takes_a_second = [] {
    Rig rig("bandwidth: 1 kbit/s, latency: 0");
    return std::abs(rig.Visit(0, 0, 1).MeanDelayS() - 1) < kToleranceS;
  };
  ASSERT_TRUE(takes_a_second());
  EXPECT_TRUE(forked([&] { return takes_a_second() && forked(takes_a_second); }));
}

TEST(Outage, PausesDelaysOrMissesATransfer) {
  const std::string link = SlowLink("outages: [{start: 100, duration: 20}]");
  const auto arrival_s = [&](double start_s) {
    return start_s + Rig(link).Visit(start_s, 0, 10).MeanDelayS();
  };
  EXPECT_NEAR(arrival_s(89.5), 100, kToleranceS);   // ends as the outage begins
  EXPECT_NEAR(arrival_s(95), 125.5, kToleranceS);   // is paused
  EXPECT_NEAR(arrival_s(99.75), 130, kToleranceS);  // its latency runs out during the outage
  EXPECT_NEAR(arrival_s(100), 130.5, kToleranceS);  // cannot begin
  EXPECT_NEAR(arrival_s(110), 130.5, kToleranceS);
  EXPECT_NEAR(arrival_s(120), 130.5, kToleranceS);
}

TEST(Outage, WithinTheLatencyCostsNothing) {
  EXPECT_NEAR(Rig(SlowLink("outages: [{start: 0.1, duration: 0.2}]")).Visit(0, 0, 1).MeanDelayS(),
              1.5, kToleranceS);
}

TEST(Outage, OfOneUavLeavesTheLinkToTheOther) {
  Rig rig(SlowLink("outages: [{start: 2.5, duration: 20, uav: a}]"));
  rig.Visit(0, 0, 5).Visit(0, 1, 5).Run();
  ExpectTimes(rig.uploads_s, {6.5, 26.5});
}

TEST(Outage, RepeatsAndOverlaps) {
  // Down in [2, 5), [12, 15), ... and [4, 8), so data flows in [0.5, 2), [8, 12) and from 15.
  Rig rig(SlowLink("outages: [{start: 2, duration: 3, every: 10}, {start: 4, duration: 4}]"));
  EXPECT_NEAR(rig.Visit(0, 0, 7).MeanDelayS(), 16.5, kToleranceS);
}

TEST(Outage, ThatNeverEndsLetsTheKernelRunDry) {
  Rig rig(SlowLink("outages: [{start: 5, duration: forever}, {start: 1, duration: 1, every: 2}]"));
  EXPECT_THAT(rig.Visit(0, 0, 1).Visit(3, 1, 9).Run().sink_messages, ElementsAre(1, 0));
  EXPECT_EQ(rig.now_s(), 5);
}

// A fluid model in steps of 10 ms, on which all starts and outages lie.
std::vector<double> FluidArrivalsS(const std::vector<int>& start_s, std::vector<double> messages,
                                   const std::vector<int>& down_s) {
  std::vector<double> arrivals_s;
  for (int step = 0; arrivals_s.size() < 2; ++step) {
    const auto flows = [&](int uav) {
      const bool down = step / 100 >= down_s[uav] && step / 100 < down_s[uav] + 3;
      return step / 100 >= start_s[uav] && !down && messages[uav] > 1e-9;
    };
    const std::vector<bool> flowing = {flows(0), flows(1)};
    for (int uav = 0; uav < 2; ++uav) {
      if (!flowing[uav]) continue;
      messages[uav] -= flowing[1 - uav] ? 0.005 : 0.01;
      if (messages[uav] <= 1e-9) arrivals_s.push_back((step + 1) / 100.0);
    }
  }
  return arrivals_s;
}

TEST(Outage, WithContentionFollowsAFluidModel) {
  const std::vector<int> down_s = {4, 6};
  const Experiment experiment =
      TwoUavs(SimGrid("bandwidth: 1 kbit/s, latency: 0, outages: [{start: 4, duration: 3, uav: a}, "
                      "{start: 6, duration: 3, uav: b}]"));
  for (int combination = 0; combination < 60; ++combination) {
    SCOPED_TRACE(combination);
    const std::vector<int> start_s = {combination % 6, combination / 6};
    const std::vector<int> messages = {1 + combination % 7, 1 + combination % 5};
    Rig rig(experiment);
    rig.Visit(start_s[0], 0, messages[0]).Visit(start_s[1], 1, messages[1]).Run();
    ExpectTimes(rig.uploads_s, FluidArrivalsS(start_s, {messages.begin(), messages.end()}, down_s));
  }
}

TEST(Network, DeliversEverythingWhateverTheScale) {
  std::mt19937 random(6);
  const auto draw = [&](double low, double high) {
    return low * std::pow(high / low, static_cast<double>(random()) / std::mt19937::max());
  };
  for (int trial = 0; trial < 12; ++trial) {
    const double scale_s = std::pow(10.0, trial - 5);
    const double period_s = std::max(scale_s, 1e-3) * draw(1, 3);
    const std::string keys = absl::StrFormat(
        "bandwidth: %g, latency: %g, outages: [{start: 0, duration: %g, every: %g, uav: a}], "
        "processing: {at: %s, work: %g, speed: 1e6}, drain_time: 1e9",
        std::max(1.0, draw(1e4, 1e9) / scale_s), scale_s * draw(1e-4, 1),
        period_s * draw(1e-3, 0.5), period_s, trial % 2 == 0 ? "uav" : "edge",
        scale_s * draw(1e-4, 1e3));
    SCOPED_TRACE(keys);
    Rig rig(keys);
    for (int visit = 0; visit < 60; ++visit) rig.Visit(scale_s * draw(0.1, 100), visit % 2, 3);
    EXPECT_THAT(rig.Run().sink_messages, ElementsAre(90, 90));
  }
}

constexpr const char* kRings =
    "latency: 0, coverage: {station: [0, 0], rates: [{within: 50, bandwidth: 4 kbit/s}, "
    "{within: 78, bandwidth: 1 kbit/s}]}";

TEST(Coverage, RateFollowsThePosition) {
  // At 30 m height and 1 m/s, the rings are 40 s and 72 s from the station. The UAV enters them at
  // 28 s and 60 s, and leaves them at 140 s and 172 s: 32 + 320 + 32 messages.
  for (const auto& [messages, arrival_s] : {std::pair{10, 38.0}, {72, 70.0}, {380, 168.0}}) {
    Rig rig(kRings);
    rig.Fly(0, 200, 0, {-100, 0, 30}, {100, 0, 30}).Visit(0, 0, messages);
    EXPECT_NEAR(rig.MeanDelayS(), arrival_s, kToleranceS);
  }
}

TEST(Coverage, AnUploadWaitsForTheUavToComeBack) {
  Rig rig(kRings);
  rig.Fly(0, 200, 0, {-100, 0, 30}, {100, 0, 30}).Visit(0, 0, 390);
  EXPECT_THAT(rig.Run().sink_messages, ElementsAre(0, 0));
  rig.Fly(500, 600, 0, {100, 0, 30}, {0, 0, 30});
  EXPECT_NEAR(rig.MeanDelayS(), 528 + 6, kToleranceS);
}

TEST(Coverage, AFarUavLeavesTheRestOfTheLinkToANearOne) {
  Rig rig(kRings);
  rig.Fly(0, 1, 0, {0, 0, 10}, {0, 0, 10}).Fly(0, 1, 1, {60, 0, 10}, {60, 0, 10});
  rig.Visit(1, 0, 6).Visit(1, 1, 6).Run();
  ExpectTimes(rig.uploads_s, {3, 7});
}

TEST(Processing, OnTheUavShrinksTheUpload) {
  Rig rig(
      SlowLink("processing: {at: uav, work: 8, speed: 500, output: 20%, "
               "power: {idle: 1, busy: 4}}"));
  const ForwarderTotals& totals = rig.Visit(3, 0, 10).Run();
  ExpectTimes(rig.uploads_s, {3 + 20 + 2.5});
  EXPECT_NEAR(totals.host_energy_j.amount, 2 * 25.5 * 1 + 20 * 3, 1e-6);
}

TEST(Processing, AtTheEdgeIsSharedAndFreesTheBufferFirst) {
  Rig rig(SlowLink("processing: {at: edge, work: 8, speed: 500, power: {idle: 10, busy: 50}}"));
  // Both jobs need 4 s. From 2.5 s, a has the server for 3 s; it ends at 7.5 s, and b at 10.5 s.
  EXPECT_NEAR(rig.Visit(0, 0, 2).Visit(3, 1, 2).MeanDelayS(), 7.5, kToleranceS);
  ExpectTimes(rig.uploads_s, {2.5, 5.5});
  EXPECT_NEAR(rig.Run().host_energy_j.amount, 2.5 * 10 + 8 * 50, 1e-6);
}

TEST(Processing, ThatLeavesNothingStillArrives) {
  Rig rig(SlowLink("processing: {at: uav, work: 4, speed: 500, output: 0}"));
  EXPECT_NEAR(rig.Visit(0, 0, 1).MeanDelayS(), 1 + 0.5 + 0.008, kToleranceS);
}

TEST(LinkEnergy, IsBusyOnlyWhileDataFlows) {
  Rig rig(TwoUavs("duration: 100 s\n" + SimGrid(SlowLink("link_power: {idle: 0.5, busy: 2.5}, "
                                                         "outages: [{start: 5, duration: 20}]"))));
  EXPECT_NEAR(rig.Visit(1, 0, 10).Visit(2, 1, 5).Run().link_energy_j.amount, 100 * 0.5 + 15 * 2,
              1e-6);
}

}  // namespace
}  // namespace skyglean::test
