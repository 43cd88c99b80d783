#include <gtest/gtest.h>

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "sim/engine/engine_choice.h"
#include "support/program.h"
#include "support/simulation.h"

namespace skyglean {
namespace {

std::string OpenLoopScenario(Random random, bool slotted) {
  const auto pick = [&](const std::vector<std::string>& choices) {
    return choices[random.Below(static_cast<int>(choices.size()))];
  };
  std::string yaml = "duration: 100 s\nclusters:\n";
  for (const char* cluster : {"a: {center: [0, 0]", "b: {center: [150, 0]"}) {
    absl::StrAppend(&yaml, "  ", cluster, ", devices: ", 1 + random.Below(40));
    yaml += ", traffic: {type: " + pick({"batch, messages: 4", "poisson, period: 6 s",
                                         "periodic, period: 9 s, messages: 3"});
    yaml += "}" + pick({"", ", buffer: 5", ", buffer: 4, overflow: drop_newest"});
    yaml += pick({"", ", radio: {spreading_factors: [7], power: 2 dBm}"}) + "}\n";
  }
  yaml += "uavs: {u: {trajectory: {type: " +
          pick({"hover, slots: 7", "hover, slots: 60", "tour, slots: 11, every: 31 s",
                "tour, hover: none, range: 60 m, repeat: forever",
                "tour, slots: 20, until_quiet: 6, order: stalest, repeat: forever",
                "tour, slots: 16, hover_variation: 50%, repeat: 2"});
  yaml += "}}}\nwakeup: " +
          (slotted ? pick({"always", "{probability: 0.2}", "link_budget"}) : "always");
  yaml += "\nchannel: {path_loss: " + pick({"power_law", "{exponent: 6}", "air_to_ground"});
  yaml += pick({"", ", shadowing: log_normal"});
  yaml += ", fading: " + pick({"nakagami", "rician", "none", "{coherence_time: 1 s}"});
  yaml += ", reception: " + pick({"strongest_interferer", "cumulative", "collision"});
  yaml += "}\nradio: {bands: " + pick({"1", "3", "8"});
  yaml += pick({"", ", demodulators: 2", ", duty_cycle: 0.03%"});
  yaml += "}\nsensor: {sleep_current: 1 mA" + std::string(slotted ? ", max_frames: 9" : "") +
          pick({"", ", battery: {capacity: 0.04 mAh}"});
  if (!slotted) return yaml + "}\npolicies: {aloha: {}}";
  return yaml + "}\npolicies: {" +
         pick({"baseline: {}", "tdma: {}", "replication: {}", "adaptive: {}", "fountain: {}",
               "fountain: {redundancy: 2, field: 2}", "systematic: {redundancy: max}",
               "systematic: {field: 4}", "staggered: {}"}) +
         "}";
}

Batching BatchingOfOneWindow(const Experiment& experiment, Engine engine = Engine::kAuto) {
  return EngineChoice(experiment, engine).BatchingOf({.windows = {{.slots = 30}}}, false);
}

TEST(Engines, AgreeOnRandomOpenLoopScenarios) {
  for (int seed = 0; seed < 400; ++seed) {
    const std::string yaml = OpenLoopScenario(Random(seed), true);
    const Experiment experiment = test::MakeExperiment(yaml);
    ASSERT_EQ(BatchingOfOneWindow(experiment), Batching::kByWindow) << yaml;
    ASSERT_EQ(test::DifferenceOfEngines(experiment, 2), "") << yaml;
  }
}

// Sends plain and coded frames, for this slot or the next, until all its messages are acknowledged.
class Restless final : public Policy {
 public:
  PolicyTraits traits() const override { return {.reactive = true, .offsets = true}; }
  void Plan(const Contact& contact, Schedule& schedule) const override { React(contact, schedule); }
  void React(const Contact& contact, Schedule& schedule) const override {
    if (std::ranges::count(contact.acknowledged, 0) == 0) return schedule.Sleep();
    Random& random = schedule.random();
    if (contact.slot % 2 == 1 || random.Chance(0.3)) return;
    schedule.SendAt(
        contact.slot + random.Below(std::min(contact.slots_left, 2)),
        random.Chance(0.8) ? Plain(random.Below(contact.messages)) : RandomCombination(),
        {.spreading_factor = 7, .offset = random.Below(3) * kOneSecond / 16});
  }
};

TEST(Engines, AgreeOnRandomScenariosThatReactFromSlotToSlot) {
  const std::vector<std::string> policies = {"acknowledged: {}", "acknowledged: {keep: true}",
                                             "sliding_window: {}", "staggered: {}", "tdma: {}"};
  for (int seed = 0; seed < 360; ++seed) {
    std::string yaml = OpenLoopScenario(Random(seed), true);
    const std::size_t choice = seed % (policies.size() + 1);
    yaml.erase(yaml.find("policies:"));
    yaml.insert(yaml.find("bands:"), "slot: 400 ms, ");
    yaml += "policies: {" + policies[choice % policies.size()] + "}\ncall: {acknowledgements: true";
    yaml += choice == 3 || choice == 4 || seed % 5 == 0 ? ", round_slots: 6}" : "}";
    Experiment experiment = test::MakeExperiment(yaml);
    if (choice == policies.size()) experiment.policy = std::make_shared<Restless>();
    ASSERT_EQ(BatchingOfOneWindow(experiment), Batching::kBySlot) << yaml;
    ASSERT_EQ(test::DifferenceOfEngines(experiment, 2), "") << yaml;
  }
}

TEST(Engines, AgreeOnRandomScenariosWithoutCallsOrSlots) {
  for (int seed = 0; seed < 300; ++seed) {
    const std::string yaml = OpenLoopScenario(Random(seed), false);
    const Experiment experiment = test::MakeExperiment(yaml);
    ASSERT_TRUE(EngineChoice(experiment, Engine::kAuto).Slices(false)) << yaml;
    ASSERT_EQ(test::DifferenceOfEngines(experiment, 2), "") << yaml;
  }
}

// Slices must follow the traffic: from silence to overload, with and without frames in step.
TEST(Engines, AgreeOnAlohaUnderAnyLoad) {
  for (const char* traffic :
       {"devices: 300, traffic: {type: poisson, period: 0.2 s}",
        "devices: 3000, traffic: {type: poisson, period: 100 s}",
        "devices: 2100, traffic: {type: periodic, period: 3 s}",
        "devices: 200, traffic: {type: periodic, period: 5 s, phase: 0 s, messages: 3}",
        "devices: 40, traffic: {type: periodic, period: 0.1 s, phase: 11 s}"}) {
    const std::string yaml = absl::StrCat("clusters: {a: {", traffic, R"(}}
uavs: {u: {trajectory: {duration: 16 s}}}
wakeup: always
radio: {demodulators: 8, spreading_factors: [7, 9, 12]}
channel: {reception: cumulative}
policies: {aloha: {}})");
    EXPECT_EQ(test::DifferenceOfEngines(test::MakeExperiment(yaml), 2), "") << yaml;
  }
}

// Now and then it waits for more messages. It then sends each, and perhaps two combinations.
class CodedBursts final : public Policy {
 public:
  PolicyTraits traits() const override { return {.unslotted = true, .most_messages = 4}; }
  void Plan(const Contact& contact, Schedule& schedule) const override {
    Random& random = schedule.random();
    if (random.Chance(0.5)) return;
    for (int i = 0; i < contact.messages; ++i) schedule.SendNow(Plain(i), {.power_dbm = -1.0 * i});
    for (int i = random.Below(2) * 2; i > 0; --i)
      schedule.SendNow(RandomCombination(), {.band = 0});
  }
};

TEST(Engines, AgreeOnUnslottedBurstsOfCodedFrames) {
  for (int seed = 0; seed < 60; ++seed) {
    const std::string yaml = OpenLoopScenario(Random(seed), false);
    Experiment experiment = test::MakeExperiment(yaml);
    experiment.policy = std::make_shared<CodedBursts>();
    ASSERT_EQ(test::DifferenceOfEngines(experiment, 2), "") << yaml;
  }
}

TEST(Engines, WhateverCanActWithinASlotIsNotBatched) {
  for (const char* yaml :
       {"policies: {aloha: {}}", "policies: {csma: {}}", "uavs: {one: {}, two: {}}",
        "processes: {jammer: {}}", "radio: {clock_error: 1 ms}"}) {
    EXPECT_EQ(BatchingOfOneWindow(test::MakeExperiment(yaml)), Batching::kNone) << yaml;
  }
  EXPECT_EQ(BatchingOfOneWindow(test::MakeExperiment(""), Engine::kEvent), Batching::kNone);
}

TEST(Engines, CanBeChosenOnTheCommandLine) {
  const auto run = [](const char* engine) {
    return test::RunSkyglean({"run", "paper/wakeup.yaml", "--replications=20", "--format=csv",
                              "--metrics=delivery", "--engine", engine});
  };
  const test::Finished event = run("event");
  EXPECT_EQ(event.status, 0) << event.err;
  EXPECT_EQ(event.out, run("auto").out);
  EXPECT_EQ(run("batch").status, 2);
}

}  // namespace

}  // namespace skyglean
