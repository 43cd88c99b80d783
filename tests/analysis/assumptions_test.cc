#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "analysis/helpers.h"

namespace skyglean::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Assumptions, EachBreachIsNamed) {
  const std::string tour = "uavs.scout.trajectory={type: tour, depot: [-100, 0], ";
  const std::vector<std::pair<std::vector<std::string>, std::string>> breaches = {
      {{"clusters.field.placement={type: grid}"}, "uniformly on a disk"},
      {{"clusters.field.traffic={type: periodic, period: 1 s}"}, "a single batch"},
      {{"wakeup={type: link_budget}"}, "one wake-up probability"},
      {{WakeupChance(1e-9), Slots(2'000'000)}, "within a million slots"},
      {{"channel.path_loss={type: air_to_ground}"}, "power-law"},
      {{"channel.shadowing={type: log_normal}"}, "no shadowing"},
      {{"channel.fading={type: rician}"}, "Nakagami"},
      {{"channel.reception={type: cumulative}"}, "one at a time"},
      {{"radio.demodulators=8"}, "radio.demodulators"},
      {{"radio.duty_cycle=0.05%"}, "radio.duty_cycle"},
      {{"radio.clock_error=20 ms"}, "radio.clock_error"},
      {{"duration=5 s"}, "when the duration ends"},
      {{"uavs.scout.trajectory.position=[5, 0]"}, "above the cluster's centre"},
      {{"uavs={a: {trajectory: {type: hover}}, b: {trajectory: {type: hover}}}"}, "one UAV"},
      {{"clusters={a: {}, b: {center: [50, 0]}}", "uavs.scout.trajectory.range=100"},
       "one cluster at a time"},
      {{tour + "repeat: 2}"}, "one visit"},
      {{tour + "hover_variation: 0.1}"}, "are random"},
      {{"uavs.scout.trajectory={type: orbit}"}, "at rest"},
  };
  for (const auto& breach : breaches) {
    SCOPED_TRACE(breach.second);
    const Scenario scenario = OnePolicy("type: fountain", breach.first);
    for (const AnalysisModel model : {AnalysisModel::kPaper, AnalysisModel::kRefined}) {
      EXPECT_THAT([&] { Analyze(scenario, model); },
                  ThrowsMessage<InputError>(HasSubstr(breach.second)));
    }
  }
}

TEST(Assumptions, OnlyTheRefinedModelCoversNoise) {
  const Scenario scenario = OnePolicy("type: baseline", {"clusters.field.placement.radius=20 km"});
  EXPECT_LT(Predicted(scenario), 0.8);
  EXPECT_THAT([&] { Analyze(scenario, AnalysisModel::kPaper); },
              ThrowsMessage<InputError>(HasSubstr("assumes no noise")));
  const Scenario deep_fades = OnePolicy("type: baseline", {"channel.fading.m=0.5"});
  EXPECT_GT(Predicted(deep_fades, "delivery", AnalysisModel::kPaper), 0.8);
}

TEST(Assumptions, TdmaNeedsNoRuleForCollisionsAndOnlyADemodulatorABand) {
  const std::string cumulative = "channel.reception={type: cumulative}";
  EXPECT_NEAR(Predicted(OnePolicy("type: tdma", {cumulative, "radio.demodulators=8"})), 0.25, 1e-9);
  EXPECT_THROW(Predicted(OnePolicy("type: tdma", {"radio.demodulators=7"})), InputError);
}

TEST(Assumptions, AClusterThatIsNeverCalledDeliversNothing) {
  const Scenario scenario = OnePolicy("type: baseline", {"clusters={a: {}, b: {center: [9, 0]}}"});
  const Outcome outcome = Analyze(scenario).results.outcomes.at(0);
  EXPECT_EQ(Find(outcome, "delivery", "b").mean, 0);
  EXPECT_DOUBLE_EQ(Find(outcome, "delivery").mean, Find(outcome, "delivery", "a").mean / 2);
}

TEST(Assumptions, AFewDevicesInOneBandGetAWarningUnlessTheResultIsExact) {
  const std::vector<std::string> crowded = {Devices(3), Slots(15), "radio.bands=1"};
  EXPECT_THAT(Analyze(OnePolicy("type: fountain", crowded)).notices,
              ElementsAre(HasSubstr("rough in 1 case")));
  EXPECT_TRUE(Analyze(OnePolicy("type: baseline", crowded)).notices.empty());
}

class Unanalysed : public Policy {
 public:
  void Plan(const Contact& /*contact*/, Schedule& /*schedule*/) const override {}
};

class FirstMessageOnly : public Unanalysed, public PolicyAnalysis {
 public:
  const PolicyAnalysis* analysis() const override { return this; }
  FrameCount Frames(const Opening& /*opening*/) const override { return {.plain = 1}; }
  double Delivery(const Opening& opening, double frame_success) const override {
    return frame_success / opening.messages;
  }
};

class Miscalculated : public FirstMessageOnly {
 public:
  double Delivery(const Opening& /*opening*/, double /*frame_success*/) const override {
    return std::numeric_limits<double>::quiet_NaN();
  }
};

TEST(PluginAnalysis, IsUsedIfThereIsASoundOne) {
  Registry registry = Registry::Standard();
  registry.Add<Unanalysed>({.type = "silent"});
  registry.Add<FirstMessageOnly>({.type = "first"});
  registry.Add<Miscalculated>({.type = "wrong"});
  const Analysis analysis = Analyze(Scenario::Parse(
      "policies: {silent: {}, first: {}, wrong: {}}\nsweep: {clusters.field.devices: [1, 2]}",
      "test.yaml", {.overrides = {WakeupChance(1)}, .registry = &registry}));
  ASSERT_EQ(analysis.results.outcomes.size(), 2);
  EXPECT_EQ(analysis.results.outcomes[0].policy, "first");
  EXPECT_NEAR(Find(analysis.results.outcomes[0], "delivery").mean, 0.2, 1e-12);
  EXPECT_THAT(
      analysis.notices,
      ElementsAre("no analysis of silent in 2 cases: the policy's plugin supplies no "
                  "analysis",
                  HasSubstr("wrong in 2 cases: the policy's analysis gives an impossible")));
}

}  // namespace
}  // namespace skyglean::test
