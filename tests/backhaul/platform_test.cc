// Users' own platforms, sound and faulty, and other mistakes in the backhaul block.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/stat.h>

#include <filesystem>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_replace.h"
#include "backhaul/rig.h"
#include "skyglean/backhaul.h"
#include "skyglean/error.h"
#include "support/files.h"

namespace skyglean::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;

// A message takes 1 s on `air` and 0.25 s on `wire`.
constexpr const char* kRelay = R"(
<host id='a' speed='1f'/><host id='drone' speed='1f'/><host id='sink' speed='1f'/>
<host id='edge' speed='500f'><prop id='wattage_per_state' value='1:3:3'/></host>
<link id='air' bandwidth='1kbps' latency='100ms'/>
<link id='wire' bandwidth='4kbps' latency='20ms'><prop id='wattage_range' value='0:8'/></link>
<route src='a' dst='edge'><link_ctn id='air'/></route>
<route src='drone' dst='edge'><link_ctn id='air'/></route>
<route src='edge' dst='sink'><link_ctn id='wire'/></route>)";

class UserPlatform : public testing::Test {
 protected:
  // `kRelay`, with one piece of text replaced.
  static std::string Relay(const char* from = "", const std::string& to = "",
                           const std::string& routing = "Floyd") {
    return PlatformXml(absl::StrReplaceAll(kRelay, {{from, to}}), routing);
  }

  Experiment Load(const std::string& xml, const std::string& keys = "") {
    folder_.Write("net.xml", xml);
    return TwoUavs(SimGrid("platform: net.xml, uavs: {b: {host: drone}}, " + keys),
                   folder_.File("study.yaml"));
  }

  std::string Refusal(const std::string& xml, const std::string& keys = "") {
    try {
      Load(xml, keys);
    } catch (const InputError& error) {
      EXPECT_THAT(error.what(), AllOf(HasSubstr("study.yaml:7:"), Not(HasSubstr("/dev/fd"))));
      return error.what();
    }
    return "accepted";
  }

  Experiment WithProfile(const std::string& attribute, const std::string& profile) {
    folder_.Write("air.txt", profile);
    return Load(Relay("latency='100ms'", "latency='100ms' " + attribute + "='air.txt'"));
  }

  TemporaryFolder folder_;
};

TEST_F(UserPlatform, ARouteHasItsSlowestLinkAndAllItsLatency) {
  Rig rig(Load(Relay()));
  EXPECT_NEAR(rig.Visit(1, 1, 8).MeanDelayS(), 8.12, kToleranceS);
  EXPECT_NEAR(rig.Run().link_energy_j.amount, 8 * 8 / 4.0, 1e-6);
  EXPECT_NEAR(rig.Visit(1, 0, 8).MeanDelayS(), 16.12, kToleranceS);
}

TEST_F(UserPlatform, AnEdgeServerProcessesAndPassesOn) {
  Rig rig(Load(Relay(), "processing: {at: edge, host: edge, work: 4, output: 50%}"));
  EXPECT_NEAR(rig.Visit(0, 0, 8).MeanDelayS(), 8.1 + 8 + 1.02, kToleranceS);
  ExpectTimes(rig.uploads_s, {8.1});
  EXPECT_NEAR(rig.Run().host_energy_j.amount, 17.12 + 8 * 2, 1e-6);
}

TEST_F(UserPlatform, ItsConfigCannotChangeTheNetworkModel) {
  const std::string xml = absl::StrReplaceAll(
      Relay(), {{"<zone",
                 "<config><prop id='network/model' value='LV08'/>"
                 "<prop id='network/optim' value='Full'/>"
                 "<prop id='network/latency-factor' value='13'/></config><zone"}});
  EXPECT_NEAR(Rig(Load(xml)).Visit(0, 0, 8).MeanDelayS(), 8.12, kToleranceS);
}

TEST_F(UserPlatform, MayBeSavedOnWindows) {
  std::string utf16 = "\xFF\xFE";
  for (const char c : absl::StrReplaceAll(Relay(), {{"\n", "\r\n"}})) utf16 += {c, '\0'};
  EXPECT_NEAR(Rig(Load(utf16)).Visit(0, 0, 8).MeanDelayS(), 8.12, kToleranceS);
}

TEST_F(UserPlatform, BandwidthProfilesAreFollowed) {
  // Four messages have passed when the rate rises from 125 B/s to 250 B/s.
  Rig rig(WithProfile("bandwidth_file", "4.12 250\n"));
  EXPECT_NEAR(rig.Visit(0, 0, 8).MeanDelayS(), 6.12, kToleranceS);
}

TEST_F(UserPlatform, AnEditedProfileIsReadAgain) {
  EXPECT_NEAR(Rig(WithProfile("bandwidth_file", "0 250\n")).Visit(0, 0, 8).MeanDelayS(), 4.12,
              kToleranceS);
  EXPECT_NEAR(Rig(WithProfile("bandwidth_file", "0 500\n")).Visit(0, 0, 8).MeanDelayS(), 2.12,
              kToleranceS);
}

TEST_F(UserPlatform, ProfilesAreFoundWhereSimGridFindsThem) {
  std::filesystem::create_directory(folder_.File("more"));
  const std::string air = folder_.Write("more/a&b c.txt", "0 250\n");
  const std::string edge = folder_.Write("edge.txt", "0 1\n");
  folder_.Write("more/edge.txt", "0 0.5\n");
  folder_.Write("unused.txt", "0 1\n");
  const Experiment experiment = Load(absl::StrReplaceAll(
      Relay(), {{"<zone", "<config><prop value='more' id='path'/></config><zone"},
                {"id='air' b", "id='air' bandwidth_file =\n\"a&amp;b&#x20;&#99;.txt\" b"},
                {"<host id='edge'",
                 "<!-- <link latency_file='unused.txt'/> -->"
                 "<host speed_file='edge.txt' id='edge'"}}));
  EXPECT_NEAR(Rig(experiment).Visit(0, 0, 8).MeanDelayS(), 4.12, kToleranceS);
  EXPECT_THAT(experiment.backhaul->indirect_files(), ElementsAre(air, edge));
}

TEST_F(UserPlatform, AProfileThatIsNoFileIsRefused) {
  EXPECT_THAT(Refusal(Relay("id='air' b", "id='air' state_file='gone.txt' b")),
              HasSubstr("'gone.txt'; a profile's name starts from the platform's folder"));
  EXPECT_THAT(Refusal(Relay("id='air' b", "id='air' state_file='.' b")), HasSubstr("is a folder"));
}

TEST_F(UserPlatform, ATransferStartsAgainAfterItsLinkWasOff) {
  const Experiment experiment = WithProfile("state_file", "5 0\n20 1\n");
  EXPECT_NEAR(Rig(experiment).Visit(0, 0, 8).MeanDelayS(), 28.12, kToleranceS);
  EXPECT_NEAR(Rig(experiment).Visit(10, 0, 8).MeanDelayS(), 18.12, kToleranceS);
}

TEST_F(UserPlatform, ARepeatingProfileDoesNotKeepTheKernelRunning) {
  Rig rig(WithProfile("bandwidth_file", "0 125\n1 250\nLOOPAFTER 1\n"));
  EXPECT_THAT(rig.Visit(100, 0, 6).Run().sink_messages, ElementsAre(6, 0));
  EXPECT_NEAR(rig.now_s(), 104.12, kToleranceS);
  rig.Visit(70'000, 0, 6);  // beyond the changes that are looked up in advance
  for (int replication = 0; replication < 2; ++replication) {
    rig.Run();
    EXPECT_NEAR(rig.now_s(), 70'004.12, kToleranceS);
  }
}

TEST_F(UserPlatform, AReplicationLeavesNoTraceInTheNext) {
  folder_.Write("air.txt", "STOCHASTIC LOOP\nEXP 1 UNIF 100 200\n");
  const Experiment experiment =
      Load(Relay("latency='100ms'", "latency='100ms' bandwidth_file='air.txt'"),
           "processing: {at: edge, host: edge, work: 4}, drain_time: 30 s");
  const auto probe = [&] {
    const ForwarderTotals totals = Rig(experiment).Visit(0.3, 0, 7).Visit(2, 1, 3).Run();
    return std::vector{totals.backhaul_delay_s.amount, totals.host_energy_j.amount,
                       totals.link_energy_j.amount};
  };
  const std::vector<double> first = probe();
  // It ends with a transmission and a computation under way.
  EXPECT_THAT(Rig(experiment).Visit(0, 0, 15).Visit(1, 1, 900).EndFlights(1).Run().sink_messages,
              ElementsAre(0, 0));
  EXPECT_EQ(probe(), first);
}

TEST_F(UserPlatform, ABandwidthOfZeroPausesATransferAsAnOutageDoes) {
  const Experiment experiment = WithProfile("bandwidth_file", "5 0\n20 125\n22 0\n23 125\n");
  EXPECT_NEAR(Rig(experiment).Visit(0, 0, 8).MeanDelayS(), 8.12 + 15 + 1, kToleranceS);
  // Handed over during it; and with only 0.05 s of its latency behind it.
  EXPECT_NEAR(Rig(experiment).Visit(10, 0, 1).MeanDelayS(), 10 + 1.12, kToleranceS);
  EXPECT_NEAR(Rig(experiment).Visit(4.95, 0, 1).MeanDelayS(), 15.05 + 1, kToleranceS);
  // Two share the link, and the wire draws power only while they flow.
  Rig both(experiment);
  EXPECT_NEAR(both.Visit(0, 0, 3).Visit(0, 1, 3).MeanDelayS(), 6.12 + 15, kToleranceS);
  EXPECT_NEAR(both.Run().link_energy_j.amount, 6 * 8 / 4.0, 1e-6);
}

TEST_F(UserPlatform, ABandwidthMayStartOrEndAtZero) {
  EXPECT_THAT(Rig(WithProfile("bandwidth_file", "5 0\n")).Visit(0, 0, 8).Run().sink_messages,
              ElementsAre(0, 0));
  EXPECT_NEAR(Rig(WithProfile("bandwidth_file", "0 0\n7 125\n")).Visit(0, 0, 1).MeanDelayS(), 8.12,
              kToleranceS);
  folder_.Write("wire.txt", "3 500\n");
  Rig rig(Load(Relay("'4kbps'", "'0kbps' bandwidth_file='wire.txt'")));
  EXPECT_NEAR(rig.Visit(0, 0, 1).MeanDelayS(), 4.12, kToleranceS);
  EXPECT_NEAR(rig.Run().link_energy_j.amount, 8 / 4.0, 1e-6);
  EXPECT_THAT(Refusal(Relay("4kbps", "0kbps")), HasSubstr("must be above zero"));
}

TEST_F(UserPlatform, ALinkIsSharedInInverseProportionToLatencyAlsoAfterAnOutage) {
  for (const int outage_s : {0, 10}) {
    folder_.Write("air.txt", outage_s > 0 ? "1 0\n11 125\n" : "0 125\n");
    Rig rig(Load(absl::StrReplaceAll(
        Relay(),
        {{"'100ms'/>",
          "'100ms' bandwidth_file='air.txt'/><link id='far' bandwidth='1Mbps' latency='240ms'/>"},
         {"'drone' dst='edge'>", "'drone' dst='edge'><link_ctn id='far'/>"}})));
    // Both flow from 0.36 s. The nearer gets three quarters of the link, and is done 4 s later.
    EXPECT_NEAR(rig.Visit(0, 1, 3).Visit(0.24, 0, 3).MeanDelayS(), (4.12 + 6.36) / 2 + outage_s,
                kToleranceS);
  }
}

TEST_F(UserPlatform, ASpeedOfZeroPausesAComputation) {
  folder_.Write("edge.txt", "10 0\n30 1\n");
  const Experiment experiment = Load(Relay("'500f'", "'500f' speed_file='edge.txt'"),
                                     "processing: {at: edge, host: edge, work: 4}");
  Rig rig(experiment);
  EXPECT_NEAR(rig.Visit(0, 0, 8).MeanDelayS(), 8.1 + 8 + 20 + 2.02, kToleranceS);
  EXPECT_NEAR(rig.Run().host_energy_j.amount, 38.12 + 8 * 2, 1e-6);
  EXPECT_NEAR(Rig(experiment).Visit(15, 0, 1).MeanDelayS(), 15 + 1 + 0.27, kToleranceS);
}

TEST_F(UserPlatform, ASplitDuplexLinkDrawsItsPowerOnceInEitherDirection) {
  for (const std::string direction : {"UP", "DOWN"}) {
    Rig rig(Load(absl::StrReplaceAll(
        Relay(), {{"'20ms'", "'20ms' sharing_policy='SPLITDUPLEX'"},
                  {"0:8", "1:9"},
                  {"'air'", "'air_UP'"},
                  {"_ctn id='wire'", "_ctn id='wire' direction='" + direction + "'"}})));
    EXPECT_NEAR(rig.Visit(0, 0, 8).Run().link_energy_j.amount, 8.12 + 8 * 8 / 4.0, 1e-6);
  }
}

TEST_F(UserPlatform, AnAbortInMidRunIsReportedAndTheNextReplicationWorks) {
  // SimGrid notices the negative bandwidth only when it draws it.
  const Experiment experiment =
      WithProfile("bandwidth_file", "STOCHASTIC LOOP\nDET 5 UNIF -9 -5\n");
  Rig failing(experiment);
  failing.Visit(0, 0, 8);
  for (int attempt = 0; attempt < 2; ++attempt) {
    EXPECT_THAT([&] { failing.Run(); },
                ThrowsMessage<std::runtime_error>(
                    AllOf(HasSubstr("SimGrid failed"), Not(HasSubstr("without a message")))));
  }
  EXPECT_NEAR(Rig(experiment).Visit(0, 0, 2).MeanDelayS(), 2.12, kToleranceS);
}

TEST_F(UserPlatform, AStuckSimGridIsGivenUp) {
  ASSERT_EQ(mkfifo(folder_.File("never.txt").c_str(), 0600), 0);
  EXPECT_THAT(Refusal(Relay("id='air' b", "id='air' state_file='never.txt' b"), "timeout: 0.2 s"),
              HasSubstr("no answer within 0.2 s"));
}

TEST_F(UserPlatform, MalformedXmlIsRefusedWithItsLine) {
  EXPECT_THAT(Refusal(Relay("<link id='air'", "<lnk id='air'")), HasSubstr("net.xml:7"));
  EXPECT_THAT(Refusal(Relay("id='air' b", "id=air b")),
              HasSubstr("net.xml:7: this is not well-formed"));
  EXPECT_THAT(Refusal(Relay("1kbps", "1 parsec")), HasSubstr("parsec"));
  EXPECT_THAT(Refusal(Relay("", "", "Magic")), HasSubstr("unknown `routing`"));
  EXPECT_THAT(Refusal(Relay().substr(0, 300)), HasSubstr("net.xml"));
  EXPECT_THAT(Refusal("<platform version='4.1'/>"), HasSubstr("DOCTYPE"));
  EXPECT_THAT(Refusal(""), HasSubstr("net.xml"));
}

TEST_F(UserPlatform, ImpossibleValuesAreRefused) {
  EXPECT_THAT(Refusal(Relay("1kbps", "-1kbps")), HasSubstr("bandwidth of link \"air\""));
  EXPECT_THAT(Refusal(Relay("100ms", "-1ms")), HasSubstr("latency of link \"air\""));
  EXPECT_THAT(Refusal(Relay("latency=", "latency_file=")), HasSubstr("latency profiles"));
  EXPECT_THAT(Refusal(Relay("0:8", "8")), HasSubstr("wattage_range of link \"wire\""));
  EXPECT_THAT(Refusal(Relay("500f", "0f"), "processing: {at: edge, host: edge, work: 1}"),
              HasSubstr("speed must be above zero"));
  EXPECT_THAT(Refusal(Relay("1:3:3", "-1:3:3")), HasSubstr("wattage_per_state of host \"edge\""));
  EXPECT_THAT(Refusal(Relay("1:3:3", "many")), HasSubstr("edge"));
}

TEST_F(UserPlatform, MayHaveTenThousandHosts) {
  const auto with_hosts = [this](int count) {
    folder_.Write("net.xml",
                  PlatformXml("<cluster id='c' prefix='n' suffix='' speed='1f' bw='1kbps' lat='0s' "
                              "radical='1-" +
                              std::to_string(count) + "'/>"));
    return TwoUavs(SimGrid("platform: net.xml, sink: n1, uavs: {a: {host: n2}, b: {host: n3}}"),
                   folder_.File("study.yaml"));
  };
  EXPECT_NEAR(Rig(with_hosts(10'000)).Visit(0, 0, 8).MeanDelayS(), 8, kToleranceS);
  EXPECT_THAT([&] { with_hosts(10'001); },
              ThrowsMessage<InputError>(HasSubstr("more than 10000 hosts")));
}

TEST_F(UserPlatform, UnknownHostsAreNamed) {
  EXPECT_THAT(Refusal(Relay("'drone'", "'copter'")),
              HasSubstr("unknown host \"drone\" (it has a, copter, edge, sink)"));
  EXPECT_THAT(Refusal(Relay(), "sink: cloud"), HasSubstr("unknown host \"cloud\""));
}

TEST_F(UserPlatform, AMissingRouteIsNamedInEveryKindOfZone) {
  for (const char* routing : {"Full", "Floyd", "Dijkstra"}) {
    EXPECT_THAT(
        Refusal(Relay("<route src='edge' dst='sink'><link_ctn id='wire'/></route>", "", routing)),
        HasSubstr("no route from host \"a\" to host \"sink\""))
        << routing;
  }
}

TEST_F(UserPlatform, CoverageNeedsALinkForEachUav) {
  EXPECT_THAT(Refusal(Relay(), "coverage: {rates: [{within: 9, bandwidth: 9}]}"),
              HasSubstr("a link that no other UAV uses"));
}

TEST_F(UserPlatform, KeysThatItOverridesAreRefused) {
  EXPECT_THAT(Refusal(Relay(), "bandwidth: 1 Mbit/s"), HasSubstr("no effect with a `platform`"));
}

TEST(BackhaulBlock, MistakesAreRefused) {
  for (const auto& mistake : std::vector<std::pair<std::string, std::string>>{
           {"bandwidth: -1 Mbit/s", "bandwidth"},
           {"sink: cloud", "needs a `platform`"},
           {"outages: [{start: 0, duration: 5, uav: c}]", "no UAV \"c\"; the scenario has a, b"},
           {"outages: [{start: 0, duration: 5, every: 5}]", "longer than the outage"},
           {"coverage: {rates: []}", "rates"},
           {"coverage: {rates: [{within: 9, bandwidth: 1}, {within: 3, bandwidth: 2}]}", "near to"},
           {"link_power: {idle: 2, busy: 1}", "at least `idle`"}}) {
    EXPECT_THAT([&] { TwoUavs(SimGrid(mistake.first)); },
                ThrowsMessage<InputError>(HasSubstr(mistake.second)));
  }
}

}  // namespace
}  // namespace skyglean::test
