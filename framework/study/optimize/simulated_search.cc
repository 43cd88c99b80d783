#include "study/optimize/simulated_search.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "study/optimize/bisection.h"

namespace skyglean {
namespace {

// Costs that are this near are within the noise of a short trial.
constexpr double kCostNoise = 1.03;
// Deliveries that are this near count as equal.
constexpr double kDeliveryNoise = 5e-4;

// The least number in [least, most] that satisfies `holds`, to within a sixty-fourth, if that
// changes only once. It looks in growing steps from `guess`. Unset if even `most` does not.
std::optional<int> LeastNear(int guess, int least, int most,
                             const std::function<bool(int)>& holds) {
  constexpr int kResolution = 64;
  int fails = least - 1;
  std::optional<int> passes;
  for (int next = guess, step = std::max(1, guess / 16);; step *= 3) {
    if (holds(next)) {
      passes = next;
    } else {
      fails = next;
    }
    if (passes ? fails >= least || next == least : next == most) break;
    next = std::clamp(passes ? next - step : next + step, least, most);
  }
  while (passes && *passes - fails > std::max(1, *passes / kResolution)) {
    const int middle = fails + (*passes - fails) / 2;
    (holds(middle) ? *passes : fails) = middle;
  }
  return passes;
}

}  // namespace

SimulatedSearch::SimulatedSearch(const DesignSpace& space, std::string label, Settings settings)
    : space_(space), settings_(std::move(settings)) {
  constexpr double kFirstMessages = 1000;
  constexpr std::int64_t kFewest = 4;
  constexpr std::int64_t kEnough = 16;
  given_ = {.policy = {std::move(label)}, .by_simulation = true};
  Experiment experiment = space.Variant(given_).Build(0, 0);
  experiment.seed = ~experiment.seed;
  Trial first(given_, std::move(experiment), settings_.trial);
  first.Extend(2);
  messages_per_visit_ = first.messages_per_visit();
  most_replications_ = std::max(settings_.replications / 4, kEnough);
  first_replications_ = std::clamp<std::int64_t>(
      std::llround(kFirstMessages / std::max(first.messages(), 1.0)), kFewest, most_replications_);

  const SearchLimits& limits = settings_.limits;
  if (space.slots_fixed().empty()) {
    const auto slots = static_cast<int>(std::lround(space.given_calls().mean_slots));
    extent_.slots = limits.slots.value_or(std::max(kUsualMostSlots, 2 * slots));
    extent_.slots = std::max(extent_.slots, space.least_slots());
    given_.slots = std::clamp(slots, space.least_slots(), extent_.slots);
  }
  extent_.altitudes_m = limits.altitudes_m;
  if (!limits.altitudes_m.empty()) {
    given_.altitude_m = std::ranges::min(limits.altitudes_m, {}, [&](double altitude_m) {
      return std::abs(altitude_m - space.given_altitude_m().value_or(0));
    });
  }
  if (!space.HasRedundancy(given_.policy.label)) return;
  constexpr double kMostRedundancy = 10'000;
  const int most = limits.redundancy.value_or(
      static_cast<int>(std::min(3 * std::round(messages_per_visit_) + 5, kMostRedundancy)));
  extent_.redundancy = most;
  extent_.redundancy_by_budget = !IsValid(most);
  if (extent_.redundancy_by_budget && most > 0) {
    extent_.redundancy =
        FirstThatHolds(0, most, [&](int redundancy) { return !IsValid(redundancy); }) - 1;
  }
  const int wanted = space.GivenRedundancy(given_.policy.label).value_or(0);
  given_.policy.redundancy = std::min(wanted, *extent_.redundancy);
}

SearchExtent SimulatedSearch::extent() const {
  SearchExtent extent = extent_;
  extent.slots_by_uav = longest_flown_ > 0;
  if (extent.slots_by_uav) extent.slots = longest_flown_;
  return extent;
}

bool SimulatedSearch::IsValid(int redundancy) {
  try {
    space_.Variant({.policy = {given_.policy.label, redundancy}});
    return true;
  } catch (const InputError&) {
    return false;
  }
}

Trial* SimulatedSearch::TrialOf(const Design& design) {
  const auto [entry, is_new] =
      trials_.try_emplace({design.policy.redundancy, design.altitude_m, design.slots});
  std::optional<Trial>& trial = entry->second;
  if (!is_new) return trial ? &*trial : nullptr;
  Experiment experiment;
  try {
    experiment = space_.Variant(design).Build(0, 0);
  } catch (const InputError&) {
    return nullptr;
  }
  experiment.seed = ~experiment.seed;
  trial.emplace(design, std::move(experiment), settings_.trial).Extend(first_replications_);
  return &*trial;
}

bool SimulatedSearch::Reaches(Trial& trial) const {
  constexpr double kCaution = 1.25;  // since the interval is looked at again and again
  constexpr double kMissedLosses = 30;
  for (;; trial.Extend(std::min(2 * trial.replications(), most_replications_))) {
    const Estimate& estimate = trial.estimate();
    const double mean = trial.design().delivery;
    const auto count = static_cast<double>(trial.replications());
    const bool last = trial.replications() >= most_replications_;
    // Where all or nothing arrives, the interval follows from the replications alone, and is wide.
    if (mean <= 0) return false;
    if (mean >= 1) {
      if (last || (1 - goal_) * trial.messages() * count >= kMissedLosses) return true;
      continue;
    }
    // To be confirmed, a design needs room for the lower half of that interval. The search asks for
    // half of it, since a hover that falls short is lengthened, but none is shortened.
    const double below = std::isnan(estimate.low) ? 0 : mean - estimate.low;
    const double margin = below * std::sqrt(count / static_cast<double>(settings_.replications));
    const double bar = goal_ + (wants_margin_ ? std::min(margin, 1 - mean) / 2 : 0);
    if (last) return mean >= bar;
    if (std::isnan(estimate.low)) continue;
    if (mean - kCaution * below >= bar) return true;
    if (mean + kCaution * (estimate.high - mean) < bar) return false;
  }
}

// Without room for its messages and all of its redundancy, a design is really one with less.
int SimulatedSearch::LeastSlots(const Design& design) const {
  const int redundancy = design.policy.redundancy.value_or(0);
  const double needed = redundancy > 0 ? redundancy + std::round(messages_per_visit_) : 0;
  return static_cast<int>(std::clamp<double>(needed, space_.least_slots(), extent_.slots + 1));
}

std::optional<Design> SimulatedSearch::Shortest(Design design, const TooDear& too_dear) {
  std::optional<Design> fullest;
  std::map<int, Design> reaching;
  // Whether there is no use in hovering longer.
  const auto suffices = [&](int slots) {
    design.slots = slots;
    Trial* trial = TrialOf(design);
    if (trial == nullptr || too_dear(trial->design())) return true;
    const bool reaches = trial->design().lasts && Reaches(*trial);
    const Design& tried = trial->design();
    if (!tried.lasts) return true;
    if (reaches) reaching.emplace(slots, tried);
    if (!fullest || tried.delivery > fullest->delivery) fullest = tried;
    return reaches;
  };
  if (extent_.slots == 0) {
    suffices(0);
  } else if (const int least = LeastSlots(design); least <= extent_.slots) {
    const std::optional<int> end =
        LeastNear(std::clamp(design.slots, least, extent_.slots), least, extent_.slots, suffices);
    design.slots = end.value_or(0);
    if (end > least && TrialOf(design) == nullptr)
      longest_flown_ = std::max(longest_flown_, *end - 1);
  }
  if (!reaching.empty()) return reaching.begin()->second;
  // Its mean may lie between the goal and the bar.
  if (fullest) fullest->delivery = std::min(fullest->delivery, goal_ - 1e-6);
  return fullest;
}

// The best altitude needs the shortest hover and, of those that do, delivers most. Its energy does
// not count, since devices save most where they do not hear the calls.
bool SimulatedSearch::TryAltitudes() {
  bool changed = false;
  for (const double altitude_m : extent_.altitudes_m) {
    Design start = best_.value_or(given_);
    if (altitude_m == start.altitude_m) continue;
    start.altitude_m = altitude_m;
    const bool reached = best_ && best_->Reaches(goal_);
    const std::optional<Design> found = Shortest(
        start, [&](const Design& design) { return reached && design.slots > best_->slots; });
    if (!found || (reached && !found->Reaches(goal_))) continue;
    bool better = !best_ || (found->Reaches(goal_) && (!reached || found->slots < best_->slots));
    if (!better) {
      Trial& rival = *TrialOf(*best_);
      Trial& own = *TrialOf(*found);
      rival.Extend(own.replications());
      own.Extend(rival.replications());
      better = own.design().delivery > rival.design().delivery + kDeliveryNoise;
    }
    if (better) best_ = found;
    changed = changed || better;
  }
  return changed;
}

bool SimulatedSearch::TryRedundancy(int redundancy) {
  if (redundancy < 0 || redundancy > *extent_.redundancy) return false;
  Design start = best_.value_or(given_);
  start.policy.redundancy = redundancy;
  const bool reached = best_ && best_->Reaches(goal_);
  const auto cost = [&](const Design& design) { return CostOf(design, settings_.preference); };
  const std::optional<Design> found = Shortest(start, [&](const Design& design) {
    return reached && cost(design).first > kCostNoise * cost(*best_).first;
  });
  if (!found) return false;
  if (found->Reaches(goal_)) reaching_.insert_or_assign(redundancy, *found);
  const bool better =
      !best_ ||
      (found->Reaches(goal_) ? !reached || cost(*found) < cost(*best_)
                             : !reached && found->delivery > best_->delivery + kDeliveryNoise);
  const bool changed = better && (!best_ || best_->policy.redundancy != redundancy);
  if (better) best_ = found;
  return changed;
}

// A grid in steps of a half, and then the neighbours of the best at ever shorter distances.
bool SimulatedSearch::TryRedundancies() {
  if (!extent_.redundancy) return false;
  const int most = *extent_.redundancy;
  bool changed = false;
  for (int redundancy = 0;; redundancy = std::min(most, redundancy + std::max(1, redundancy / 2))) {
    changed = TryRedundancy(redundancy) || changed;
    if (redundancy == most) break;
  }
  if (!best_) return false;
  for (int step = std::max(1, *best_->policy.redundancy / 4); step > 0;) {
    const int own = *best_->policy.redundancy;
    const bool moved = TryRedundancy(own - step) || TryRedundancy(own + step);
    if (!moved) step /= 2;
    changed = changed || moved;
  }
  return changed;
}

std::vector<Design> SimulatedSearch::Cheapest(double target) {
  constexpr int kMostPasses = 3;
  constexpr std::size_t kMostRivals = 3;
  goal_ = target;
  reaching_.clear();
  best_ = Shortest(given_, [](const Design&) { return false; });
  for (int pass = 0; pass < kMostPasses; ++pass) {
    if (!TryAltitudes() && pass > 0) break;
    if (!TryRedundancies()) break;
  }
  if (!best_ || !best_->Reaches(goal_)) return {};

  const auto cost = [&](const Design& design) { return CostOf(design, settings_.preference); };
  std::vector<Design> designs = {*best_};
  for (const auto& [redundancy, design] : reaching_) {
    if (redundancy != best_->policy.redundancy && design.altitude_m == best_->altitude_m &&
        cost(design).first <= kCostNoise * cost(*best_).first) {
      designs.push_back(design);
    }
  }
  std::ranges::stable_sort(designs, {}, cost);
  designs.resize(std::min(designs.size(), kMostRivals));
  return designs;
}

Design SimulatedSearch::Fullest() const {
  const Design* fullest = nullptr;
  const auto merit = [](const Design& design) { return std::pair(design.lasts, design.delivery); };
  for (const auto& [key, trial] : trials_) {
    if (trial && (fullest == nullptr || merit(trial->design()) > merit(*fullest))) {
      fullest = &trial->design();
    }
  }
  if (fullest == nullptr) {
    space_.Variant(given_);  // says what is wrong with it
    throw InputError("no design of policy \"" + given_.policy.label +
                     "\" fits the limits; raise --max-slots");
  }
  return *fullest;
}

bool SimulatedSearch::BatteryBinds() const {
  const double most = Fullest().delivery;
  return std::ranges::any_of(trials_, [&](const auto& entry) {
    return entry.second && entry.second->design().delivery > most + kDeliveryNoise;
  });
}

Design SimulatedSearch::Nearest() {
  Design fullest = Fullest();
  if (!fullest.lasts) {
    const Trial* as_given = TrialOf(given_);
    return as_given != nullptr ? as_given->design() : fullest;
  }
  // The fullest of many short trials owes something to luck.
  Trial& trial = *TrialOf(fullest);
  trial.Extend(most_replications_);
  fullest = trial.design();
  given_ = fullest;
  wants_margin_ = false;
  const std::vector<Design> near = Cheapest(fullest.delivery - 2 * kDeliveryNoise);
  return near.empty() ? fullest : near.front();
}

}  // namespace skyglean
