#include "study/optimize/design_search.h"

#include <algorithm>
#include <utility>

#include "analysis/assumptions.h"
#include "analysis/hovers.h"
#include "study/analyze/totals.h"
#include "study/optimize/bisection.h"

namespace skyglean {
namespace {

// Counts by ones at first, then in steps of a `divisor`th of the value, and lands on `last`.
int NextOnGrid(int value, int divisor, int last) {
  return value == last ? last + 1 : std::min(last, value + std::max(1, value / divisor));
}

}  // namespace

DesignSearch::DesignSearch(const DesignSpace& space, const std::vector<std::string>& labels,
                           const SearchLimits& limits)
    : space_(space) {
  for (const std::string& label : labels) {
    try {
      AddCandidates(label, limits);
    } catch (const OutsideAnalysis& error) {
      gaps_.emplace(label, error.what());
    } catch (const InputError&) {
      gaps_.emplace(label, "the analysis assumes a visit that stands by itself");
    }
  }
}

// Whether the UAV then still visits the same clusters, each for that long.
bool DesignSearch::CanHover(const std::string& label, int slots) const {
  try {
    const std::vector<Hover> hovers =
        LearnHovers(space_.Variant({.policy = {label}, .slots = slots}).Build(0, 0));
    return std::all_of(hovers.begin(), hovers.end(), [&](const Hover& hover) {
      return hover.slots == (hovers_[hover.cluster].slots > 0 ? slots : 0);
    });
  } catch (const InputError&) {
    return false;
  }
}

void DesignSearch::FindHovers(const std::string& label, int most_slots) {
  hovers_ = LearnHovers(space_.given());
  int given = 0;
  for (const Hover& hover : hovers_) given = std::max(given, hover.slots);
  const auto follows_slots = [&] {
    return CanHover(label, given) &&
           (given == 1 || CanHover(label, given - 1) || CanHover(label, given + 1));
  };
  if (given == 0 || !space_.slots_fixed().empty() || !follows_slots()) {
    throw OutsideAnalysis(
        "the analytical search assumes that `slots` is the length of every hover");
  }
  const auto too_long = [&](int slots) { return !CanHover(label, slots); };
  extent_.slots_by_uav = most_slots > given && too_long(most_slots);
  extent_.slots =
      extent_.slots_by_uav ? FirstThatHolds(given, most_slots, too_long) - 1 : most_slots;
}

void DesignSearch::AddCandidates(const std::string& label, const SearchLimits& limits) {
  PolicyChoice choice{label};
  if (space_.HasRedundancy(label)) choice.redundancy = 0;
  const Scenario plainest = space_.Grounded(choice);
  const std::string identity = plainest.Identity(0, 0);
  if (std::find(identities_.begin(), identities_.end(), identity) != identities_.end()) return;
  const Experiment experiment = plainest.Build(0, 0);
  AnalysisOf(experiment);
  if (extent_.slots == 0) FindHovers(label, limits.slots.value_or(kUsualMostSlots));

  int messages = 0;
  int affordable = kUnlimited;
  for (const ClusterSpec& cluster : experiment.clusters) {
    messages = std::max(messages, BatchSize(cluster));
    fewest_messages_ = std::min({fewest_messages_, BatchSize(cluster), cluster.buffer_messages});
    if (cluster.frame_budget == kUnlimited) continue;
    affordable = std::min(affordable, cluster.frame_budget - BatchSize(cluster));
  }
  identities_.push_back(identity);
  candidates_.push_back({choice, experiment});
  if (!choice.redundancy) return;

  const int wanted =
      limits.redundancy.value_or(affordable == kUnlimited ? 3 * messages + 5 : kUnlimited);
  const int most = std::min({wanted, affordable, extent_.slots});
  constexpr int kRedundancyDivisor = 16;
  for (int redundancy = 1; redundancy <= most;
       redundancy = NextOnGrid(redundancy, kRedundancyDivisor, most)) {
    try {
      candidates_.push_back(
          {{label, redundancy}, space_.Grounded({label, redundancy}).Build(0, 0)});
    } catch (const InputError&) {
      break;  // beyond the range that the policy declares
    }
  }
  extent_.redundancy = std::max(extent_.redundancy, candidates_.back().policy.redundancy);
  extent_.redundancy_by_budget = extent_.redundancy == affordable;
}

bool DesignSearch::IsCramped(const Design& design) const {
  const int redundancy = design.policy.redundancy.value_or(0);
  return redundancy > 0 && design.slots < fewest_messages_ + redundancy;
}

std::vector<PolicyChoice> DesignSearch::Choices() const {
  std::vector<PolicyChoice> choices;
  choices.reserve(candidates_.size());
  for (const Candidate& candidate : candidates_) choices.push_back(candidate.policy);
  return choices;
}

std::optional<Design> DesignSearch::Evaluate(const Candidate& candidate, int slots) const {
  const Experiment& experiment = candidate.experiment;
  Design design{.policy = candidate.policy, .slots = slots};
  PredictedTotals totals;
  try {
    for (Hover hover : hovers_) {
      if (hover.slots > 0) hover.slots = slots;
      totals += PredictedTotals(experiment, hover, AnalysisModel::kRefined);
      design.hover_s += ToSeconds(hover.slots * experiment.radio.slot);
    }
  } catch (const OutsideAnalysis& error) {
    gaps_.emplace(candidate.policy.label, error.what());
    return std::nullopt;
  }
  design.delivery = totals.delivered / totals.messages;
  design.frames_per_device = totals.frames / totals.devices_visited;
  design.sensor_energy_j = totals.charge_c * experiment.sensor.voltage_v / totals.devices_visited;
  design.battery_life_days = totals.BatteryLifeDays(experiment.sensor);
  return design;
}

// Delivery mostly rises with the length of the hover, but can dip where a code first fits into it.
// So this climbs a grid, and bisects only within the step in which the target is first reached.
std::optional<Design> DesignSearch::Shortest(const PolicyChoice& policy, double target) const {
  constexpr int kSlotDivisor = 8;
  const Candidate& candidate =
      *std::find_if(candidates_.begin(), candidates_.end(), [&](const Candidate& known) {
        return known.policy.label == policy.label && known.policy.redundancy == policy.redundancy;
      });
  std::optional<Design> best;
  int before_best = 0;
  for (int previous = 0, slots = 1; slots <= extent_.slots;
       previous = std::exchange(slots, NextOnGrid(slots, kSlotDivisor, extent_.slots))) {
    const std::optional<Design> design = Evaluate(candidate, slots);
    if (!design || (best && best->Reaches(design->delivery))) continue;
    best = design;
    before_best = previous;
    if (best->Reaches(target)) break;
  }
  if (!best) return std::nullopt;
  const double goal = std::min(target, best->delivery);
  return Evaluate(candidate, FirstThatHolds(before_best, best->slots, [&](int slots) {
                    const std::optional<Design> design = Evaluate(candidate, slots);
                    return design && design->Reaches(goal);
                  }));
}

}  // namespace skyglean
