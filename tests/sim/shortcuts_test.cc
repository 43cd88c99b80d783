// Wherever the world has a quick way and a general one, the two must give the same run.
#include <gtest/gtest.h>

#include <algorithm>
#include <any>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "sim/random_scenario.h"
#include "sim/world.h"
#include "support/simulation.h"

namespace skyglean {
namespace {

void ExpectSameSamples(const Experiment& one, const Experiment& other, int replications) {
  const test::Simulated first(one, replications);
  const test::Simulated second(other, replications);
  for (const Series& series : first.series()) {
    for (int i = 0; i < replications; ++i) {
      const Sample& a = first.Samples(series.metric, series.scope)[i];
      const Sample& b = second.Samples(series.metric, series.scope)[i];
      ASSERT_EQ(std::pair(a.amount, a.weight), std::pair(b.amount, b.weight)) << series.metric;
    }
  }
}

// Does not say that its probability is constant.
class CallByCall final : public Wakeup {
 public:
  explicit CallByCall(double probability) : probability_(probability) {}
  double Probability(const Call& /*call*/) const override { return probability_; }

 private:
  double probability_;
};

TEST(Shortcuts, TabulatedWakeupsAreThoseOfSummedHazards) {
  for (const double probability : {0.0, 1e-9, 0.004, 0.25, 0.5, 0.9, 1.0}) {
    SCOPED_TRACE(probability);
    const Experiment tabulated =
        test::MakeExperiment(absl::StrCat("wakeup: {probability: ", probability, "}"));
    Experiment summed = tabulated;
    summed.wakeup = std::make_shared<CallByCall>(probability);
    ExpectSameSamples(tabulated, summed, 200);
  }
}

// In windows that take one draw ahead, and several.
TEST(Shortcuts, AcknowledgementsDrawnAheadAreThoseOfEachCall) {
  for (const char* settings : {"0.25}", "1}", "0.6}\nuavs: {u: {trajectory: {slots: 150}}}"}) {
    const Experiment ahead = test::MakeExperiment(absl::StrCat(
        "policies: {acknowledged: {}}\ncall: {acknowledgements: true}\nwakeup: {probability: ",
        settings));
    Experiment each = ahead;
    each.wakeup = std::make_shared<CallByCall>(*ahead.wakeup->constant_probability());
    ExpectSameSamples(ahead, each, 30);
  }
}

// Counts the links that it is asked about, and may keep its exponent to itself.
class CountedPathLoss final : public PathLoss {
 public:
  CountedPathLoss(std::shared_ptr<const PathLoss> law, bool tells)
      : law_(std::move(law)), tells_(tells) {}
  double Gain(const Link& link) const override {
    ++links;
    return law_->Gain(link);
  }
  std::optional<double> exponent() const override {
    return tells_ ? law_->exponent() : std::nullopt;
  }

  mutable std::int64_t links = 0;

 private:
  std::shared_ptr<const PathLoss> law_;
  bool tells_;
};

// Returns the links that were worked out with and without a bound on each sender's reach.
std::pair<std::int64_t, std::int64_t> ExpectSameWithoutReach(const std::string& yaml,
                                                             int replications) {
  Experiment bounded = test::MakeExperiment(yaml);
  Experiment unbounded = bounded;
  const auto telling = std::make_shared<CountedPathLoss>(bounded.channel.path_loss, true);
  const auto silent = std::make_shared<CountedPathLoss>(bounded.channel.path_loss, false);
  bounded.channel.path_loss = telling;
  unbounded.channel.path_loss = silent;
  ExpectSameSamples(bounded, unbounded, replications);
  return {telling->links, silent->links};
}

TEST(Shortcuts, ScatteredUavsWorkOutOnlyTheirOwnLinks) {
  constexpr int kUavs = 64;
  std::string clusters = "clusters:\n";
  std::string uavs = "uavs:\n";
  for (int i = 0; i < kUavs; ++i) {
    absl::StrAppend(&clusters, "  c", i, ": {center: [", i % 8 * 10'000, ", ", i / 8 * 10'000,
                    "]}\n");
    absl::StrAppend(&uavs, "  u", i, ": {trajectory: {type: hover, cluster: c", i, "}}\n");
  }
  const auto [bounded, unbounded] = ExpectSameWithoutReach(clusters + uavs, 1);
  EXPECT_LT(bounded, 3 * kUavs * 30);
  EXPECT_GT(unbounded, kUavs * kUavs * 25);
}

// Clusters lie from well within each other's reach to well beyond it.
TEST(Shortcuts, UavsMissNoFrameThatMatters) {
  std::int64_t spared = 0;
  for (int seed = 0; seed < 120; ++seed) {
    Random random(seed);
    const auto pick = [&](const std::vector<std::string>& choices) {
      return choices[random.Below(static_cast<int>(choices.size()))];
    };
    const int side_m = 100 << random.Below(7);
    std::string yaml = "duration: 40 s\nclusters:\n";
    for (int i = 0; i < 6; ++i) {
      absl::StrAppend(&yaml, "  c", i, ": {center: [", random.Below(side_m), ", ");
      absl::StrAppend(&yaml, random.Below(side_m),
                      "], devices: 12, traffic: {type: poisson, period: 2 s}}\n");
    }
    yaml += "uavs:\n";
    for (int i = 0; i < 3; ++i) {
      absl::StrAppend(&yaml, "  u", i,
                      ": {trajectory: {type: tour, speed: 100 m/s, repeat: forever, clusters: [c",
                      i, ", c", i + 3, "], ",
                      pick({"slots: 25", "slots: 9, until_quiet: 4", "hover: none, range: 150 m"}),
                      "}}\n");
    }
    yaml += "radio: {bands: 1" + pick({"", ", demodulators: 2", ", min_power: 14 dBm"});
    yaml += "}\nchannel: {path_loss: {exponent: " + pick({"4", "6"});
    yaml += "}, fading: " + pick({"nakagami", "none", "none, reception: cumulative"});
    yaml += "}\nwakeup: " + pick({"always", "bernoulli"});
    yaml += "\npolicies: {" + pick({"baseline", "aloha", "adaptive"}) + ": {}}";
    SCOPED_TRACE(yaml);
    const auto [bounded, unbounded] = ExpectSameWithoutReach(yaml, 2);
    spared += unbounded - bounded;
  }
  EXPECT_GT(spared, 10'000);
}

// Each device sends one of a few sequences, chosen at random, so that they follow each other in
// every order. A field of 0 stands for plain frames, which are a run if there are at most 5.
class Sequences final : public Policy {
 public:
  explicit Sequences(bool in_runs) : in_runs_(in_runs) {}
  PolicyTraits traits() const override { return {.partial_recovery = false}; }
  void Plan(const Contact& /*contact*/, Schedule& schedule) const override {
    for (const auto& [count, field] : sequences_[schedule.random().Below(11)]) {
      if (in_runs_ && field == 0 && count <= 5) {
        schedule.SendPlainMessages(count);
        continue;
      }
      if (in_runs_ && field != 0) {
        schedule.SendRandomCombinations(count, field);
        continue;
      }
      for (int i = 0; i < count; ++i) {
        schedule.SendAnywhere(field != 0 ? RandomCombination(field) : Plain(i % 5));
      }
    }
  }

 private:
  bool in_runs_;
  std::vector<std::vector<std::pair<int, int>>> sequences_ = {{{9, 256}},
                                                              {{9, 2}},
                                                              {{40, 2}},
                                                              {{6, 2}, {3, 0}},
                                                              {{6, 2}, {3, 256}},
                                                              {{9, 0}},
                                                              {{2, 0}, {7, 256}},
                                                              {{-1, 4}, {0, 4}, {6, 2}},
                                                              {{5, 0}},
                                                              {{5, 256}},
                                                              {{3, 0}}};
};

TEST(Shortcuts, SendingARunOfCombinationsIsSendingEach) {
  for (const int slots : {50, 500}) {
    Experiment in_runs = test::MakeExperiment(
        absl::StrCat("wakeup: always\nuavs: {scout: {trajectory: {slots: ", slots, "}}}"));
    Experiment each = in_runs;
    in_runs.policy = std::make_shared<Sequences>(true);
    each.policy = std::make_shared<Sequences>(false);
    ExpectSameSamples(in_runs, each, 40);
  }
}

// Has another policy plan in a schedule of its own, and passes the proposals on at a lower power.
class Quieter final : public Policy {
 public:
  explicit Quieter(bool in_runs) : inner_(in_runs) {}
  void Plan(const Contact& contact, Schedule& schedule) const override {
    std::any state;
    Schedule own;
    own.Reset(schedule.random(), state);
    inner_.Plan(contact, own);
    for (const Schedule::Proposal& proposal : own.proposals()) {
      schedule.SendAnywhere({proposal.kind, proposal.index, proposal.field}, {.power_dbm = 10});
    }
  }

 private:
  Sequences inner_;
};

TEST(Shortcuts, ARunOfCombinationsCanBePassedOn) {
  Experiment in_runs =
      test::MakeExperiment("wakeup: always\nuavs: {scout: {trajectory: {slots: 50}}}");
  Experiment each = in_runs;
  in_runs.policy = std::make_shared<Quieter>(true);
  each.policy = std::make_shared<Quieter>(false);
  ExpectSameSamples(in_runs, each, 10);
}

// Many batches of groups, and of lone frames, against a judgement of each cell from the trace.
TEST(Shortcuts, ALargeClusterIsJudgedCellByCell) {
  const Experiment experiment = test::MakeExperiment(
      "clusters: {field: {devices: 1000}}\nuavs: {scout: {trajectory: {slots: 700}}}\n"
      "channel: {path_loss: {exponent: 7.5}}\npolicies: {fountain: {}}");
  const SpreadingFactorMatrix thresholds =
      experiment.channel.reception->pairwise_thresholds().value_or(SpreadingFactorMatrix{});
  const double noise_dbm = ToDecibels(experiment.channel.noise->PowerMw(experiment.radio));
  test::Recording trace;
  World(experiment).Run(0, &trace);
  std::map<std::pair<int, int>, std::vector<FrameEvent>> cells;
  for (const FrameEvent& frame : trace.frames) cells[{frame.slot, frame.band}].push_back(frame);
  std::map<Fate, double> fates;
  for (const auto& [cell, frames] : cells) {
    for (const FrameEvent& frame : frames) {
      const bool destroyed = std::ranges::any_of(frames, [&](const FrameEvent& rival) {
        return rival.id != frame.id &&
               FromDecibels(frame.received_dbm - rival.received_dbm) <
                   thresholds[frame.spreading_factor - 7][rival.spreading_factor - 7];
      });
      Fate fate = destroyed ? Fate::kCollided : Fate::kReceived;
      if (frame.received_dbm - noise_dbm < RequiredSnrDb(frame.spreading_factor)) {
        fate = Fate::kTooWeak;
      }
      ASSERT_EQ(frame.fate, fate);
      ++fates[fate];
    }
  }
  const test::Simulated untraced(experiment, 1);
  for (const auto& [metric, fate] :
       {std::pair("frame_success", Fate::kReceived), std::pair("frames_collided", Fate::kCollided),
        std::pair("frames_too_weak", Fate::kTooWeak)}) {
    EXPECT_GT(fates[fate], 200) << metric;
    EXPECT_EQ(untraced.Samples(metric)[0].amount, fates[fate]) << metric;
  }
}

struct BufferRecording : test::Recording {
  void OnBuffer(const BufferEvent& event) override { buffers.push_back(event); }
  std::vector<BufferEvent> buffers;
};

TEST(Shortcuts, ABackhaulThatHoldsNoUavChangesNoFrameAndStoresOnTime) {
  const auto fates = [](const test::Recording& trace) {
    std::vector<std::tuple<Time, int, int, int, Fate>> sorted;
    sorted.reserve(trace.frames.size());
    for (const FrameEvent& frame : trace.frames) {
      sorted.emplace_back(frame.start, frame.cluster, frame.device, frame.uav, frame.fate);
    }
    std::ranges::sort(sorted);
    return sorted;
  };
  std::size_t decoded = 0;
  for (int seed = 0; seed < 20; ++seed) {
    const std::string yaml = test::RandomScenario(Random(seed));
    SCOPED_TRACE(yaml);
    std::vector<std::string> settings = {"radio.clock_error=30 ms", "radio.bands=64",
                                         "clusters.a.devices=600", "duration=20 s"};
    test::Recording ideal;
    World(test::MakeExperiment(yaml, settings)).Run(0, &ideal);
    settings.emplace_back("backhaul={type: simgrid, bandwidth: 1 kbit/s}");
    BufferRecording linked;
    World(test::MakeExperiment(yaml, settings)).Run(0, &linked);
    ASSERT_EQ(fates(linked), fates(ideal));

    std::set<std::pair<int, Time>> grew;
    std::map<int, std::int64_t> bytes;
    for (const BufferEvent& event : linked.buffers) {
      if (event.bytes > std::exchange(bytes[event.uav], event.bytes)) {
        grew.emplace(event.uav, event.time);
      }
    }
    std::set<std::pair<int, Time>> recovered;
    for (const DecodeEvent& decode : ideal.decodes) recovered.emplace(decode.uav, decode.time);
    ASSERT_EQ(grew, recovered);
    decoded += recovered.size();
  }
  EXPECT_GT(decoded, 500);
}

class CountingReception final : public Reception {
 public:
  CountingReception(std::shared_ptr<const Reception> inner, std::size_t& arrivals)
      : inner_(std::move(inner)), arrivals_(arrivals) {}
  void Resolve(std::span<Arrival> group) const override {
    arrivals_ += group.size();
    inner_->Resolve(group);
  }

 private:
  std::shared_ptr<const Reception> inner_;
  std::size_t& arrivals_;
};

// In the last case, the backhaul holds one UAV while the other listens.
TEST(Shortcuts, OverloadJudgesEachFrameAFewTimesAtMost) {
  const std::vector<std::string> held = {
      "uavs={early: {trajectory: {slots: 1}}, scout: {trajectory: {slots: 4}}}",
      "backhaul={type: simgrid, bandwidth: 100 bit/s, hold: until_uploaded}"};
  for (const std::string more :
       {"radio: {bands: 1}", "radio: {bands: 1, clock_error: 5 ms}",
        "radio: {bands: 1, clock_error: 5 ms}\npolicies: {acknowledged: {}}",
        "radio: {bands: 1}\npolicies: {aloha: {}}", "radio: {bands: 1, clock_error: 30 ms}"}) {
    Experiment experiment = test::MakeExperiment(
        "clusters: {field: {devices: 1500, traffic: {type: poisson, period: 0.5 s}}}\n"
        "uavs: {scout: {trajectory: {slots: 4}}}\nwakeup: always\ncall: {acknowledgements: true}\n"
        "backhaul: {type: simgrid, bandwidth: 1 Mbit/s}\n" +
            more,
        absl::StrContains(more, "30 ms") ? held : std::vector<std::string>());
    std::size_t arrivals = 0;
    experiment.channel.reception =
        std::make_shared<CountingReception>(experiment.channel.reception, arrivals);
    const double frames = test::Simulated(experiment, 1).Samples("frames_per_device")[0].amount;
    EXPECT_GT(frames, 1000) << more;
    EXPECT_LT(static_cast<double>(arrivals), 10 * frames) << more;
  }
}

}  // namespace
}  // namespace skyglean
