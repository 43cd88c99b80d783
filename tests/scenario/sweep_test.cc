// Sweeps, overrides and `extend`. Each result is held against the same scenario written out.
#include <gmock/gmock.h>

#include <filesystem>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "scenario/parsing.h"
#include "support/files.h"

namespace skyglean::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

std::string Sweeping(const std::string& sweep) {
  return absl::StrCat(kOnePolicy, "sweep: {", sweep, "}");
}

std::string AllPoints(const Scenario& scenario) {
  std::vector<std::string> points;
  points.reserve(scenario.point_count());
  for (int point = 0; point < scenario.point_count(); ++point) {
    points.push_back(absl::StrJoin(scenario.PointValues(point), "|"));
  }
  return absl::StrJoin(points, " ");
}

TEST(Sweep, RangesHaveExactDecimals) {
  const auto points = [](const std::string& sweep) {
    return AllPoints(ParseYaml(Sweeping(sweep)));
  };
  EXPECT_EQ(points("wakeup.probability: {from: 0.1, to: 1, step: 0.1}"),
            "0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1");
  EXPECT_EQ(points("radio.power: {from: -0.3 dBm, to: 0.15, step: 0.1 dB}"),
            "-0.3 -0.2 -0.1 0 0.1");
  EXPECT_EQ(points("radio.guard: {from: 30 ms, to: 10 ms, step: -10 ms}"), "0.03 0.02 0.01");
  EXPECT_EQ(points("radio.bands: {from: 1, to: 3}"), "1 2 3");
}

TEST(Sweep, EachPointIsTheScenarioWrittenOut) {
  const Scenario scenario =
      ParseYaml(Sweeping("clusters.field.placement.radius: [30m, 1 km], seed: [4, 5, 6]"));
  EXPECT_EQ(AllPoints(scenario), "30|4 30|5 30|6 1000|4 1000|5 1000|6");
  EXPECT_EQ(scenario.swept_paths()[0].unit, "m");
  EXPECT_EQ(scenario.Build(4, 0).clusters[0].site.radius_m, 1000);
  EXPECT_EQ(scenario.Build(4, 0).seed, 5);
  EXPECT_EQ(scenario.Identity(4, 0),
            IdentityOf(absl::StrCat(kOnePolicy,
                                    "seed: 5\nclusters: {field: {placement: {radius: 1000}}}")));
}

TEST(Sweep, TakesBlocksListsAndTypes) {
  const Scenario blocks =
      ParseYaml(Sweeping("channel.fading: [awgn, {m: 1}], radio.spreading_factors: [7, [7, 8]]"));
  EXPECT_EQ(AllPoints(blocks),
            "none|[7] none|[7, 8] {type: nakagami, m: 1}|[7] {type: nakagami, m: 1}|[7, 8]");
  const Scenario types =
      ParseYaml(Sweeping("channel.fading.type: [none, nakagami]"), {"channel.fading.m=2"});
  EXPECT_EQ(types.Identity(0, 0), IdentityOf(kOnePolicy, {"channel.fading=none"}));
  EXPECT_EQ(types.Build(1, 0).channel.fading->gamma_shape(), 2);
  const Scenario policies = ParseYaml(
      Sweeping("policies.*.redundancy: [2], policies: [{tdma: {}, fountain: {}}, {baseline: {}}]"));
  EXPECT_THAT(policies.Policies(0), ElementsAre("tdma", "fountain"));
  EXPECT_EQ(policies.Build(0, 1).policy->traits().redundancy, 2);
  EXPECT_THAT(policies.Policies(1), ElementsAre("baseline"));
}

TEST(Sweep, ShowsLongValuesByName) {
  const auto points = [](const std::string& sweep) {
    return AllPoints(ParseYaml(Sweeping(sweep)));
  };
  EXPECT_EQ(points("uavs: [{a: {}}, {a: {}, b: {}}]"), "a a+b");
  EXPECT_EQ(points("uavs: [{a: {}}, {a: {reserve: 0}}]"), "{a: {}} {a: {reserve: 0}}");
  const Scenario cases =
      ParseYaml(Sweeping("channel.fading: {cases: {calm: none, mild: {m: 5}, harsh: {m: 1}}}, "
                         "exclude: {channel.fading: mild}"));
  EXPECT_EQ(AllPoints(cases), "calm harsh");
  EXPECT_EQ(cases.Build(1, 0).channel.fading->gamma_shape(), 1);
}

TEST(Sweep, MovesValuesTogetherAndExcludesPoints) {
  const std::string sweep =
      "together: {radio.bands: [1, 2, 4], clusters.field.devices: [10, 20, 40]}, seed: [7, 8]";
  EXPECT_EQ(AllPoints(ParseYaml(Sweeping(sweep))), "1|10|7 1|10|8 2|20|7 2|20|8 4|40|7 4|40|8");
  const std::string fewer = Sweeping(
      sweep + ", exclude: [{radio.bands: [1, 4], seed: 8}, {clusters.field.devices: 2e1}]");
  EXPECT_EQ(AllPoints(ParseYaml(fewer)), "1|10|7 4|40|7");
  EXPECT_EQ(AllPoints(ParseYaml(fewer, {"radio.bands=3"})), "3|10|7 3|10|8 3|40|7 3|40|8");
}

TEST(Sweep, MistakesAreNamed) {
  const std::vector<std::pair<const char*, const char*>> mistakes = {
      {"wakeup.probabilty: [1]", "s.yaml:2:9: the path \"wakeup.probabilty\" matches nothing"},
      {"clusters.feild.devices: [1]", "did you mean \"field\""},
      {"policies.*.redundancy: [1]", "matches nothing"},
      {"radio.bands.x: [1]", "matches nothing"},
      {"wakeup: {probability: [1]}", "whole path"},
      {"wakeup.probability: [0.5, 2]", "out of range"},
      {"wakeup.probability: [0.5, 50%]", "comes twice"},
      {"wakeup.probability: []", "expected values"},
      {"wakeup.probability: {from: 0, to: 1}", "needs \"step\""},
      {"wakeup.probability: {from: 1, to: 0, step: 0.1}", "never leads"},
      {"wakeup.probability: {from: 0, to: 1, step: 1e-300}", "limit of 250000"},
      {"seed: {from: 1, to: 2000}, radio.bands: {from: 1, to: 1000}",
       "2000 x 1000 = 2000000 points"},
      {"replications: [1, 2]", "cannot be swept"},
      {"seed: [1], together: {seed: [2]}", "swept twice"},
      {"together: {seed: [1, 2], radio.bands: [1]}", "equally many"},
      {"seed: [1, 2], exclude: {seed: 3}", "never takes the value"},
      {"seed: [1, 2], exclude: {radio.bands: 3}", "is not swept"},
      {"seed: [1, 2], exclude: {seed: [1, 2]}", "leaves no point"},
      {"radio.slot: [1 s, 0.1 s]", "(at radio.slot = 0.1)"},
  };
  for (const auto& [sweep, cause] : mistakes)
    EXPECT_THAT(RefusalOf(Sweeping(sweep)), HasSubstr(cause));
}

TEST(Overrides, ReachEveryValue) {
  const Scenario scenario = ParseYaml(
      "policies: {baseline: {}, f-0.5: fountain, replication: {}}",
      {"policies.*.redundancy=2", "policies.f-0.5.redundancy=3", "policies.baseline=null",
       "policies.mine.type=tdma", "clusters.*.center.1=2 km", "radio.spreading_factors.0=10"});
  EXPECT_THAT(scenario.Policies(0), ElementsAre("f-0.5", "replication", "mine"));
  EXPECT_EQ(scenario.Build(0, 0).policy->traits().redundancy, 3);
  const Experiment experiment = scenario.Build(0, 1);
  EXPECT_EQ(experiment.policy->traits().redundancy, 2);
  EXPECT_EQ(experiment.clusters[0].site.center.y, 2000);
  EXPECT_THAT(experiment.radio.spreading_factors, ElementsAre(8, 9, 10));
  EXPECT_EQ(scenario.With({"name=run #2: wet"}).name(), "run #2: wet");
  EXPECT_EQ(scenario.With({"seed=18446744073709551615"}).seed(), UINT64_MAX);
}

TEST(Overrides, MistakesNameTheArgument) {
  EXPECT_EQ(RefusalOf(kOnePolicy, {"radio.bands=0"}),
            "--set radio.bands=0: radio.bands: \"0\" is out of range; it must be from 1 to 1024");
  EXPECT_THAT(RefusalOf(kOnePolicy, {"seed"}), HasSubstr("PATH=VALUE"));
  EXPECT_THAT(RefusalOf(kOnePolicy, {"backhaul.latency=1"}), HasSubstr("set backhaul.type first"));
  EXPECT_THAT(RefusalOf(kOnePolicy, {"seed="}), HasSubstr("value is missing"));
  EXPECT_THAT(RefusalOf(kOnePolicy, {"policies.*.redundancy=1"}), HasSubstr("matches nothing"));
  EXPECT_THAT(RefusalOf(kOnePolicy, {"policies.tdma=null"}), HasSubstr("no entry \"tdma\""));
}

TEST(Overrides, WinOverTheSweep) {
  const std::string yaml =
      "policies: {fountain: {}, replication: {}}\nsweep: {policies.*.redundancy: [1, 2], seed: [3, "
      "4]}";
  EXPECT_EQ(AllPoints(ParseYaml(yaml, {"seed=9"})), "1|9 2|9");
  EXPECT_EQ(AllPoints(ParseYaml(yaml, {"seed=9", "sweep.seed=[5, 6]"})), "1|5 1|6 2|5 2|6");
  EXPECT_EQ(AllPoints(ParseYaml(yaml, {"sweep.seed=null"})), "1 2");
  EXPECT_THAT(ParseYaml(yaml, {"sweep=null"}).swept_paths(), ::testing::IsEmpty());
  const Scenario partly = ParseYaml(yaml, {"policies.fountain.redundancy=7"});
  EXPECT_EQ(partly.Build(3, 0).policy->traits().redundancy, 7);
  EXPECT_EQ(partly.Build(3, 1).policy->traits().redundancy, 2);
  EXPECT_THAT(partly.With({"policies={replication: {}}"}).Policies(0), ElementsAre("replication"));
}

TEST(Extend, MergesBlocksAndKeepsEachFilesFolder) {
  const TemporaryFolder folder;
  std::filesystem::create_directory(folder.File("base"));
  const std::string sites = folder.Write("base/sites.csv", "x,y\n0,0\n500,0\n");
  folder.Write(
      "base/a.yaml",
      "cluster_sites: {file: sites.csv}\nradio: {bands: 4, spreading_factors: [7, 8]}\n"
      "channel: {fading: {m: 2}}\npolicies: {baseline: {}, tdma: {}, fountain: {field: 2}}\n"
      "sweep: {seed: [1, 2], radio.power: [1, 2]}");
  const Scenario scenario =
      Scenario::Load(folder.Write("b.yaml",
                                  "extend: base/a.yaml\nradio: {spreading_factors: [9], power: "
                                  "5}\nchannel: {fading: {type: none}}\n"
                                  "policies:\n  baseline:\n  tdma: null\n  fountain: {redundancy: "
                                  "1}\nsweep: {radio.preamble: [6]}"));
  EXPECT_EQ(scenario.name(), "b");
  EXPECT_THAT(scenario.Policies(0), ElementsAre("baseline", "fountain"));
  EXPECT_EQ(AllPoints(scenario), "1|6 2|6");
  EXPECT_EQ(scenario.Identity(0, 1),
            IdentityOf("cluster_sites: {file: " + sites +
                       "}\nchannel: {fading: none}\n"
                       "radio: {bands: 4, spreading_factors: [9], power: 5, preamble: 6}\n"
                       "policies: {fountain: {field: 2, redundancy: 1}}"));
}

TEST(Extend, PointsAtTheFileThatIsWrong) {
  const TemporaryFolder folder;
  const auto refusal = [&](const std::string& yaml) {
    return RefusalOf([&] { Scenario::Load(folder.Write("top.yaml", yaml)); });
  };
  folder.Write("0.yaml", absl::StrCat(kOnePolicy, "radio: {bands: 0}"));
  EXPECT_THAT(refusal("extend: 0.yaml"), HasSubstr("0.yaml:2:16: radio.bands"));
  EXPECT_THAT(refusal("extend: 0.yaml\nradio: {band: 1}"),
              HasSubstr("top.yaml:2:9: radio: unknown key"));
  EXPECT_THAT(refusal("extend: top.yaml"), HasSubstr("extending itself"));
  for (int i = 1; i <= 16; ++i)
    folder.Write(absl::StrCat(i, ".yaml"), absl::StrCat("extend: ", i - 1, ".yaml"));
  EXPECT_EQ(refusal("extend: 15.yaml\nradio: {bands: 1}"), "(accepted)");
  EXPECT_THAT(refusal("extend: 16.yaml"), HasSubstr("limit of 16 files"));
}

}  // namespace
}  // namespace skyglean::test
