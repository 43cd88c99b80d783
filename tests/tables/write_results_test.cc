#include "output/tables/write_results.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>
#include <vector>

#include "output/tables/estimate_cells.h"
#include "output/tables/findings.h"
#include "output/tables/results_index.h"
#include "output/tables/sweep_labels.h"
#include "output/tables/sweep_words.h"
#include "skyglean/error.h"
#include "tables/hostile_names.h"

namespace skyglean {
namespace {

using ::testing::ContainsRegex;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

Row Around(const std::string& metric, double mean, double margin,
           const std::string& scope = "all") {
  return {scope, metric, {mean, mean - margin, mean + margin, 100}};
}

// b is the best at delivery, c is within sampling error of it, and a sends the fewest frames.
Results ThreePolicies() {
  return {
      .name = "study",
      .seed = 7,
      .points = {{}},
      .outcomes = {{0, "a", {Around("delivery", 0.5, 0.01), Around("frames_per_device", 5, 0)}},
                   {0, "b", {Around("delivery", 0.9, 0.01), Around("frames_per_device", 9, 0)}},
                   {0, "c", {Around("delivery", 0.89, 0.01), Around("frames_per_device", 9, 0)}}}};
}

std::string Shown(const Results& results, Format format = Format::kTable,
                  const std::vector<std::string>& metrics = {}) {
  std::ostringstream out;
  WriteResults(results, format, out, {metrics});
  return out.str();
}

TEST(WriteResultsTest, CsvIsTidyAndExact) {
  const Results results{
      .swept_paths = {{"radio.power", "dBm"}, {"radio.spreading_factors"}},
      .points = {{"-4", "[7, 8]"}},
      .outcomes = {{0,
                    "=a",
                    {{"all", "delivery", {0.1 + 0.2, 0.25, 0.5, 100}},
                     {"all", "delivery_ring_0", {1, 1, 1, 100}, true},
                     {"all", "delivery_analysis", {0.3}},
                     {"all", "delivery_difference", {-0.5, -0.75, -0.25, 100}}}}}};
  EXPECT_EQ(Shown(results, Format::kCsv),
            "radio.power,radio.spreading_factors,policy,scope,metric,mean,ci_low,ci_high,"
            "replications\n"
            "-4,\"[7, 8]\",'=a,all,delivery,0.30000000000000004,0.25,0.5,100\n"
            "-4,\"[7, 8]\",'=a,all,delivery_analysis,0.3,,,\n"
            "-4,\"[7, 8]\",'=a,all,delivery_difference,-0.5,-0.75,-0.25,100\n");
}

TEST(WriteResultsTest, APolicyThatNeverListensHasNoBoundOnAcknowledgements) {
  const Results results{
      .points = {{}},
      .outcomes = {{0, "deaf", {{"all", "messages_acknowledged", {0, 0, 0.125, 30}}}},
                   {0, "listening", {Around("messages_acknowledged", 0.75, 0.01)}}}};
  const std::string table = Shown(results, Format::kTable, {"messages_acknowledged"});
  EXPECT_THAT(table, ContainsRegex(" 0\\.0000 +0\\.7500 ± 0\\.0100"));
  EXPECT_THAT(table, Not(HasSubstr("bound")));
  EXPECT_THAT(Shown(results, Format::kCsv),
              HasSubstr("deaf,all,messages_acknowledged,0,0,0.125,30"));
}

TEST(WriteResultsTest, JsonReadsBackWithAnyName) {
  Results results{
      .name = "a\n\"b\"", .swept_paths = {{"power", "dBm"}, {"id"}}, .points = {{"-4", "007"}}};
  for (const char* name : test::kHostileNames) {
    results.outcomes.push_back({0, name, {{"all", "delivery", {1.0 / 3}}}});
  }
  const nlohmann::json json = nlohmann::json::parse(Shown(results, Format::kJson));
  EXPECT_EQ(json["name"], results.name);
  ASSERT_EQ(json["rows"].size(), test::kHostileNames.size());
  for (std::size_t i = 0; i < test::kHostileNames.size(); ++i) {
    const nlohmann::json& row = json["rows"][i];
    EXPECT_EQ(row["policy"], test::kHostileNames[i]);
    EXPECT_EQ(row["power"], -4);
    EXPECT_EQ(row["id"], "007");
    EXPECT_EQ(row["mean"], 1.0 / 3);
    EXPECT_TRUE(row["ci_low"].is_null());
  }
}

TEST(WriteResultsTest, TheAnswerComesFirst) {
  Results results = ThreePolicies();
  results.size = {{25, 25}, {5, 5}, {1, 1}, {}, {30 * 86400, 30 * 86400}};
  results.outcomes[0].rows.insert(
      results.outcomes[0].rows.end(),
      {Around("messages_lost", 0.1, 0.01), Around("messages_dropped", 0, 0),
       Around("messages_waiting", 0.4, 0.01)});
  results.outcomes[1].rows.insert(
      results.outcomes[1].rows.end(),
      {Around("messages_lost", 0.1, 0.01), Around("frames_collided", 0.05, 0),
       Around("frames_too_weak", 0.25, 0)});
  const std::string text = Shown(results);
  EXPECT_THAT(text, StartsWith(R"(study: 100 replications, seed 7.
25 devices in 5 clusters, with 1 UAV, for 30 days.

Delivery, and where the other messages went
Metric                          a                b                 c
----------------  ---------------  ----------------  ----------------
Delivery          0.5000 ± 0.0100  0.9000 ± 0.0100*  0.8900 ± 0.0100*
Messages lost     0.1000 ± 0.0100  0.1000 ± 0.0100
Messages waiting  0.4000 ± 0.0100

Policy b delivers the most, 90% of the messages (tied with c), and a the least, 50%.
Under b, 10% of the messages were sent but lost; 25% of the frames were too weak.
Under a, 10% of the messages were sent but lost and 40% are still waiting in their devices.
)"));
  EXPECT_THAT(text, ContainsRegex("Frames per device +5 +9 +9\n"));
}

TEST(WriteResultsTest, SentencesClaimOnlyWhatTheNumbersShow) {
  const auto findings = [](const std::vector<Row>& a, const std::vector<Row>& b) {
    const Results results{.points = {{}}, .outcomes = {{0, "a", a}, {0, "b", b}}};
    return Findings(ResultsIndex(results));
  };
  EXPECT_THAT(findings({Around("delivery", 0.8, 0.1)}, {Around("delivery", 0.75, 0.1)}),
              ElementsAre(HasSubstr("75% to 80% of the messages, and these replications cannot")));
  const auto once = [](double mean) {
    return Row{"all", "delivery", {.mean = mean, .replications = 1}};
  };
  EXPECT_THAT(findings({once(0.9)}, {once(0.1)}), ElementsAre(HasSubstr("more replications")));
  const std::vector<Row> late = {
      Around("delivery", 0.99996, 0), Around("messages_waiting", 0.00004, 0),
      Around("delivery_collectable", 1, 0), Around("battery_life_days", 1461, 0)};
  EXPECT_THAT(findings(late, late),
              ElementsAre("Every policy delivers 99.996% of the messages.",
                          HasSubstr("Under every policy, 0.004% of the messages are still waiting "
                                    "in their devices; all that"),
                          "A sensor's battery lasts 4 years on average."));
}

TEST(WriteResultsTest, ALongSweepGetsItsExtremesAndRanges) {
  Results results{.swept_paths = {{"uavs.scout.trajectory.every", "s"}}};
  for (int point = 0; point < 40; ++point) {
    results.points.push_back({std::to_string(3600 * (point + 2))});
    results.outcomes.push_back(
        {point,
         "a",
         {Around("delivery", 0.9 - 0.02 * point, 0), Around("frames_per_device", 1 + point, 0)}});
    results.outcomes.push_back(
        {point, "b", {Around("delivery", 0.31, 0), Around("frames_per_device", 7, 0)}});
  }
  const std::string text = Shown(results);
  EXPECT_THAT(text, HasSubstr("highest, 90%, under a at time between tours of scout = 2 h.\n"));
  EXPECT_THAT(text, HasSubstr("a is the best or tied for it at 30 of them"));
  EXPECT_THAT(text, ContainsRegex("Frames per device +1 to 40 +7\n"));
}

TEST(WriteResultsTest, WhatNoPolicyChangesAppearsOnceInEverydayUnits) {
  Results results = ThreePolicies();
  double latency_s = 0;
  for (Outcome& outcome : results.outcomes) {
    outcome.rows.insert(outcome.rows.end(),
                        {Around("distance_m", 25'000, 0), Around("uav_energy_j", 36'000, 0),
                         Around("latency_s", latency_s += 7200, 0)});
  }
  EXPECT_THAT(Shown(results), ContainsRegex("Latency \\(h\\) +2 +4 +6\n"));
  EXPECT_THAT(Shown(results),
              ContainsRegex("\nDistance flown \\(km\\) +25\nUAV energy \\(Wh\\) +10\n"));
  EXPECT_THAT(Shown(results, Format::kCsv), HasSubstr("c,all,uav_energy_j,36000,"));
  results.outcomes[0].rows.back() = Around("latency_s", 0.05, 0);
  EXPECT_THAT(Shown(results), ContainsRegex("Latency \\(s\\) +0.050 +14400"));
}

TEST(WriteResultsTest, ABreakdownHasNoPrefixesAndNoStarForDeliveringLess) {
  Results results = ThreePolicies();
  double frames = 0;
  for (Outcome& outcome : results.outcomes) {
    outcome.rows.insert(outcome.rows.end(), {Around("frames_per_device", ++frames, 0, "sf:9"),
                                             Around("delivery", 0.5, 0, "time:0"),
                                             Around("delivery", 0.25, 0, "time:129600")});
  }
  const std::string text = Shown(results);
  EXPECT_THAT(text, ContainsRegex("Frames per device +9 +1 +2 +3\n"));
  EXPECT_THAT(text, ContainsRegex("Start \\(h\\) +Delivery\n[- ]+\n0 +0.5000\n36 +0.2500\n"));
}

TEST(WriteResultsTest, AWideBoundTiesWithNothingAndIsExplained) {
  const Row nothing{"all", "delivery", {0, 0, 0.52, 5}};
  const Row all{"all", "delivery", {1, 0.48, 1, 5}};
  const auto compare = [](const Row& a, const Row& b) {
    return Results{.points = {{}},
                   .outcomes = {{0, "a", {a, Around("frames_per_device", 1, 0)}},
                                {0, "b", {b, Around("frames_per_device", 9, 0)}}}};
  };
  for (const Results& results :
       {compare(nothing, Around("delivery", 0.4, 0.01)),
        compare(Around("delivery", 0.7, 0.01), all), compare(nothing, all)}) {
    const ResultsIndex index(results);
    EXPECT_THAT(BestPolicies(index, 0, "delivery", "all"), ElementsAre(false, true));
    EXPECT_THAT(BestPolicies(index, 0, "frames_per_device", "all"), ElementsAre(false, false));
    EXPECT_THAT(Shown(results), HasSubstr("because the replications are few"));
  }
  Results close =
      compare(Around("delivery", 0.999, 0.002), {"all", "delivery", {1, 0.9996, 1, 10000}});
  EXPECT_THAT(BestPolicies(ResultsIndex(close), 0, "delivery", "all"), ElementsAre(true, true));
  EXPECT_THAT(Shown(close), Not(HasSubstr("replications are few")));

  Results paired = compare(nothing, Around("delivery", 0.4, 0.01));
  paired.reference = "b";
  paired.outcomes[0].rows.push_back(Around("delivery_difference", -0.4, 0.52));
  EXPECT_EQ(Verdict(ResultsIndex(paired), 0, 0, "delivery", "all"), "unsure");
  EXPECT_THAT(BestPolicies(ResultsIndex(paired), 0, "delivery", "all"), ElementsAre(false, true));
}

TEST(SweepWordsTest, PathsBecomeWordsThatStayDistinct) {
  Results results{.swept_paths = {{"wakeup.probability"},
                                  {"uavs.scout.trajectory.altitude", "m"},
                                  {"channel.path_loss.exponent"},
                                  {"policies.mine.power"},
                                  {"cluster_sites.each.devices"},
                                  {"clusters.*.devices"}}};
  EXPECT_EQ(SweptAxisLabel(results, 0, ""), "Wake-up probability");
  EXPECT_EQ(SweptAxisLabel(results, 1, "m"), "Altitude of scout (m)");
  EXPECT_EQ(SweptWords(results, 2), "path loss exponent");
  EXPECT_EQ(SweptWords(results, 3), "power of mine");
  EXPECT_EQ(SweptWords(results, 5), "clusters.*.devices");
  results.size.uavs = {1, 1};
  EXPECT_EQ(SweptWords(results, 1), "altitude");
}

TEST(WriteResultsTest, PairedDifferencesDecideTies) {
  Results results = ThreePolicies();
  results.reference = "b";
  results.outcomes[0].rows.push_back(Around("delivery_difference", -0.4, 0.5));
  results.outcomes[2].rows.push_back(Around("delivery_difference", -0.01, 0.001));
  EXPECT_THAT(BestPolicies(ResultsIndex(results), 0, "delivery", "all"),
              ElementsAre(true, true, false));
  EXPECT_THAT(Shown(results), ContainsRegex("-0.4000 ± 0.5000 +tie +-0.0100 ± 0.0010 +worse"));
}

TEST(WriteResultsTest, NoFigureIsPraisedThatComesFromDeliveringLess) {
  const auto marks = [](const std::vector<Row>& of_a, const std::string& metric) {
    Results results = ThreePolicies();
    results.outcomes[0].rows = of_a;
    results.outcomes[0].rows.push_back(Around(metric, 5, 0));
    for (const int other : {1, 2}) {
      std::vector<Row>& rows = results.outcomes[other].rows;
      rows.insert(rows.end(), {Around(metric, 9, 0), Around("sink_delivery", 0.8, 0)});
    }
    results.outcomes[1].rows[0] = Around("delivery", 0.9, 0.001);
    return BestPolicies(ResultsIndex(results), 0, metric, "all");
  };
  const auto only_a = ElementsAre(true, false, false);
  const auto none = ElementsAre(false, false, false);
  EXPECT_THAT(marks({Around("delivery", 0.88, 0.001)}, "latency_s"), none);
  EXPECT_THAT(marks({Around("delivery", 0.88, 0.03)}, "latency_s"), only_a);
  EXPECT_THAT(marks({Around("delivery", 0.895, 0.001)}, "latency_s"), only_a);
  EXPECT_THAT(marks({Around("delivery", 0.5, 0.001)}, "age_mean_s"), only_a);
  EXPECT_THAT(
      marks({Around("delivery", 0.9, 0), Around("sink_delivery", 0.3, 0)}, "sink_latency_s"), none);

  Results results = ThreePolicies();
  results.reference = "b";
  results.outcomes[0].rows.push_back(Around("frames_per_device_difference", -4, 0.1));
  results.outcomes[2].rows.push_back(Around("frames_per_device_difference", -1, 0.1));
  EXPECT_THAT(Shown(results), ContainsRegex("0 +lower +-1.* better\n"));
  results.reference = "a";
  results.outcomes[1].rows.push_back(Around("frames_per_device_difference", 4, 0.1));
  EXPECT_THAT(Shown(results), ContainsRegex("\\+4.000 ± 0.100 +higher"));
}

TEST(WriteResultsTest, OneReplicationCrownsNoPolicy) {
  Results results = ThreePolicies();
  for (Outcome& outcome : results.outcomes) {
    for (Row& row : outcome.rows) row.estimate = {.mean = row.estimate.mean, .replications = 1};
  }
  EXPECT_THAT(Shown(results), Not(HasSubstr("*")));
}

TEST(WriteResultsTest, IntervalsNeverLookNarrowerThanTheyAre) {
  EXPECT_EQ(EstimateCell({0.5, 0.49999, 0.50012, 9}, 4).text, "0.5000 ± 0.0002");
  EXPECT_EQ(EstimateCell({1, 0.99969, 1, 9}, 4).text, "1 (≥ 0.9996)");
  EXPECT_EQ(EstimateCell({0, 0, 0.00031, 9}, 4).text, "0 (≤ 0.0004)");
}

TEST(WriteResultsTest, AnalysisStandsBesideSimulation) {
  Results results = ThreePolicies();
  results.outcomes[1].rows.push_back({"all", "delivery_analysis", {0.902}});
  results.outcomes[1].rows.push_back(Around("delivery_minus_analysis", -0.002, 0.01));
  EXPECT_THAT(Shown(results), ContainsRegex("b +0.9000 ± 0.0100 +0.9020 +-0.0020 ± 0.0100"));
}

TEST(WriteResultsTest, ShowsTheMetricsThatMatterForTheScenario) {
  Results results = ThreePolicies();
  std::vector<Row>& rows = results.outcomes[1].rows;
  rows.insert(rows.end(), {Around("retries", 2, 1), Around("tour_time_s", 10, 0),
                           Around("sink_delivery", 0.9, 0.01)});
  EXPECT_THAT(Shown(results), HasSubstr("retries"));
  EXPECT_THAT(Shown(results), Not(ContainsRegex("Tour time|Sink")));
  EXPECT_THAT(Shown(results, Format::kTable, {"all"}), HasSubstr("Tour time (s)"));

  rows.insert(rows.end(), {Around("distance_m", 100, 0), Around("backhaul_delay_s", 1, 0)});
  EXPECT_THAT(Shown(results), HasSubstr("Tour time (s)"));
  EXPECT_THAT(Shown(results), HasSubstr("Sink delivery"));
}

TEST(WriteResultsTest, MetricsCanBeChosen) {
  for (const Format format : {Format::kTable, Format::kCsv, Format::kJson}) {
    const std::string text = Shown(ThreePolicies(), format, {"frames_per_device"});
    EXPECT_THAT(text, ContainsRegex("rames.per.device"));
    EXPECT_THAT(text, Not(HasSubstr("elivery")));
    EXPECT_THAT([&] { Shown(ThreePolicies(), format, {"delivry"}); },
                ::testing::ThrowsMessage<InputError>(HasSubstr("delivery, frames_per_device")));
  }
}

TEST(WriteResultsTest, AChosenMetricWithoutValuesIsNamed) {
  EXPECT_THAT(Shown(ThreePolicies(), Format::kTable, {"battery_life_days"}),
              HasSubstr("battery_life_days has no value here."));
}

TEST(WriteResultsTest, AThousandClustersGiveAShortTableOfTheWorst) {
  Results results = ThreePolicies();
  for (int cluster = 0; cluster < 1000; ++cluster) {
    results.outcomes[0].rows.push_back(
        Around("delivery", cluster == 777 ? 0.1 : 0.9, 0.01, "site" + std::to_string(cluster)));
  }
  const std::string text = Shown(results);
  EXPECT_LT(std::ranges::count(text, '\n'), 40);
  EXPECT_THAT(text, HasSubstr("12 of 1000"));
  EXPECT_THAT(text, ContainsRegex("Delivery +site777 +0.1000"));
}

TEST(WriteResultsTest, APolicyMayBeAbsentAtSomePoints) {
  Results results = ThreePolicies();
  results.swept_paths = {{"slots"}};
  results.points = {{"10"}, {"20"}};
  results.outcomes.push_back({1, "b", {Around("delivery", 0.7, 0.01)}});
  EXPECT_THAT(Shown(results, Format::kMarkdown),
              ContainsRegex("20 \\| +\\| +0.7000 ± 0.0100 \\| +\\|"));
}

TEST(SweepLabelsTest, BlocksGoByWhatSetsThemApart) {
  EXPECT_THAT(ShortLabels({"10", "[7, 8]"}), ElementsAre("10", "[7, 8]"));
  EXPECT_THAT(ShortLabels({"{type: nakagami, m: 3}", "{type: none}", "rician"}),
              ElementsAre("nakagami, m: 3", "none", "rician"));
  EXPECT_THAT(ShortLabels({"{a: {at: [0, 0]}}", "{a: {at: [0, 0]}, b: {}}"}),
              ElementsAre("a", "a, b"));
  EXPECT_THAT(ShortLabels({"{a: {at: [0, 0], speed: 5}}", "{a: {at: [0, 0], speed: 9}}"}),
              ElementsAre("speed: 5", "speed: 9"));
  EXPECT_THAT(ShortLabels({"{]]: }", "{"}), ::testing::SizeIs(2));
}

TEST(SweepLabelsTest, ValuesWithoutAShortLabelAreNumberedAndExplained) {
  const std::string value(50, 'x');
  const Results results{.swept_paths = {{"file"}},
                        .points = {{value + "1"}, {value + "2"}},
                        .outcomes = {{0, "a", {Around("delivery", 0.5, 0.1)}},
                                     {1, "a", {Around("delivery", 0.7, 0.1)}}}};
  EXPECT_THAT(Shown(results), ContainsRegex("#2 +0.7000.*file #2 is x+2"));
  EXPECT_THAT(Shown(results, Format::kCsv), HasSubstr(value + "2,a,"));
}

TEST(WriteResultsTest, ManyPoliciesAreSplitOverTables) {
  Results results{.points = {{}}};
  for (int policy = 0; policy < 7; ++policy) {
    results.outcomes.push_back(
        {0, "p" + std::to_string(policy), {Around("delivery", 0.1 * policy, 0)}});
  }
  EXPECT_THAT(Shown(results), ContainsRegex("Metric +p0 +p1 +p2\n.*Metric +p3 +p4 +p5 +p6\n"));
}

}  // namespace
}  // namespace skyglean
