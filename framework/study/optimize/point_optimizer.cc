#include "study/optimize/point_optimizer.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

#include "study/campaign/campaign.h"
#include "study/optimize/design_search.h"
#include "study/optimize/simulated_search.h"

namespace skyglean {
namespace {

constexpr int kMostFinalists = 8;
constexpr int kMostLengthenings = 4;

bool CostsNoMore(const Design& a, const Design& b) {
  return a.hover_s <= b.hover_s * (1 + 1e-9) && a.sensor_energy_j <= b.sensor_energy_j * (1 + 1e-6);
}

// The designs that no other beats in both costs, by hover time. Of equals, the first stays.
std::vector<Design> TradeOff(const std::vector<Design>& designs) {
  std::vector<Design> front;
  for (const Design& design : designs) {
    const auto beats_it = [&](const Design& other) { return CostsNoMore(other, design); };
    if (std::any_of(front.begin(), front.end(), beats_it)) continue;
    std::erase_if(front, [&](const Design& other) { return CostsNoMore(design, other); });
    front.push_back(design);
  }
  std::sort(front.begin(), front.end(),
            [](const Design& a, const Design& b) { return a.slots < b.slots; });
  return front;
}

// Keeps both ends, and of the rest those that strike the best balance.
std::vector<Design> Shortlist(std::vector<Design> front) {
  while (front.size() > kMostFinalists) {
    front.erase(std::max_element(front.begin() + 1, front.end() - 1, [](auto& a, auto& b) {
      return CostOf(a, Preference::kBalance) < CostOf(b, Preference::kBalance);
    }));
  }
  return front;
}

// For each policy: of the designs that reach the target the cheapest, or else the nearest.
std::vector<Design> BestOfEachPolicy(const std::vector<Design>& designs,
                                     const OptimizeOptions& options) {
  std::vector<Design> best;
  for (const Design& design : designs) {
    if (best.empty() || best.back().policy.label != design.policy.label) {
      best.push_back(design);
      continue;
    }
    Design& rival = best.back();
    const bool as_good = design.Reaches(std::min(options.target, rival.delivery));
    const bool better = !rival.Reaches(std::min(options.target, design.delivery));
    if (better ||
        (as_good && CostOf(design, options.preference) < CostOf(rival, options.preference))) {
      rival = design;
    }
  }
  return best;
}

void Widen(SearchExtent& extent, const SearchExtent& other) {
  if (extent.slots == 0 || other.slots_by_uav) {
    extent.slots = other.slots;
    extent.slots_by_uav = other.slots_by_uav;
  }
  if (other.redundancy > extent.redundancy) {
    extent.redundancy = other.redundancy;
    extent.redundancy_by_budget = other.redundancy_by_budget;
  }
  extent.altitudes_m = other.altitudes_m;
}

class PointOptimizer {
 public:
  PointOptimizer(const DesignSpace& space, std::vector<std::string> labels,
                 std::int64_t replications, const OptimizeOptions& options,
                 std::function<void(double)> progress)
      : space_(space),
        labels_(std::move(labels)),
        replications_(replications),
        options_(options),
        trial_options_{options.metric, options.threads, options.interrupt},
        progress_(std::move(progress)) {}

  Optimum Run() {
    SearchByAnalysis();
    SearchBySimulation();
    // A policy with its redundancy at 0 often ties with a simpler one, which should then win.
    std::ranges::stable_partition(contenders_,
                                  [](const Design& design) { return !design.policy.redundancy; });
    for (const Design& design : contenders_) optimum_.finalists.push_back(Confirm(design));
    if (contenders_.empty()) {
      for (const Design& design : short_) optimum_.finalists.push_back(Simulate(design));
      for (SimulatedSearch& search : short_searches_) {
        optimum_.battery_binds = optimum_.battery_binds || search.BatteryBinds();
        optimum_.finalists.push_back(Simulate(search.Nearest()));
      }
    } else {
      DropBeaten();
      optimum_.others.insert(optimum_.others.end(), short_.begin(), short_.end());
      for (const SimulatedSearch& search : short_searches_) {
        optimum_.others.push_back(search.Fullest());
      }
    }
    Recommend(optimum_);
    if (!options_.folder.empty()) {
      const Design& chosen = optimum_.finalists[optimum_.recommended].design;
      optimum_.yaml = space_.VariantYaml(chosen, options_.folder);
    }
    optimum_.why_slots_fixed = space_.slots_fixed();
    return optimum_;
  }

 private:
  void SearchByAnalysis() {
    if (options_.metric != "delivery" || !options_.limits.altitudes_m.empty()) {
      for (const std::string& label : labels_) {
        gaps_[label] = "";
      }
      return;
    }
    const DesignSearch& search = analysis_.emplace(space_, labels_, options_.limits);
    std::vector<Design> designs;
    for (const PolicyChoice& choice : search.Choices()) {
      if (options_.interrupt != nullptr && *options_.interrupt) throw Interrupted("interrupted");
      if (search.gaps().contains(choice.label)) continue;
      const std::optional<Design> design = search.Shortest(choice, options_.target);
      if (design && !search.IsCramped(*design)) designs.push_back(*design);
    }
    gaps_ = search.gaps();
    std::erase_if(designs,
                  [&](const Design& design) { return gaps_.contains(design.policy.label); });
    if (designs.empty()) return;
    optimum_.extent = search.extent();

    const std::vector<Design> best = BestOfEachPolicy(designs, options_);
    std::erase_if(designs, [&](const Design& design) { return !design.Reaches(options_.target); });
    std::ranges::stable_partition(designs,
                                  [](const Design& design) { return !design.policy.redundancy; });
    contenders_ = Shortlist(TradeOff(designs));
    for (const Design& design : best) {
      const auto is_same = [&](const Design& other) {
        return other.policy.label == design.policy.label &&
               other.policy.redundancy == design.policy.redundancy;
      };
      if (std::ranges::any_of(contenders_, is_same)) continue;
      (design.Reaches(options_.target) ? contenders_ : short_).push_back(design);
    }
  }

  void SearchBySimulation() {
    std::set<std::string> identities;
    double done = 0;
    for (const std::string& label : labels_) {
      if (!gaps_.contains(label)) continue;
      progress_(done++ / static_cast<double>(gaps_.size() + 1));
      Design plainest{.policy = {label}};
      if (space_.HasRedundancy(label)) plainest.policy.redundancy = 0;
      if (!identities.insert(IdentityOf(plainest)).second) continue;
      if (optimum_.simulated_policies.empty()) optimum_.why_simulated = gaps_.at(label);
      optimum_.simulated_policies.push_back(label);
      SimulatedSearch search(space_, label,
                             {options_.limits, options_.preference, replications_, trial_options_});
      const std::vector<Design> cheapest = search.Cheapest(options_.target);
      Widen(optimum_.extent, search.extent());
      contenders_.insert(contenders_.end(), cheapest.begin(), cheapest.end());
      if (cheapest.empty()) short_searches_.push_back(std::move(search));
    }
  }

  std::string IdentityOf(const Design& design) const {
    try {
      return space_.Variant(design).Identity(0, 0);
    } catch (const InputError&) {
      return design.policy.label;  // whose redundancy cannot be 0
    }
  }

  Finalist Simulate(const Design& design) const {
    Trial trial(design, space_.Variant(design).Build(0, 0), trial_options_);
    trial.Extend(replications_);
    if (design.by_simulation && trial.estimate().mean >= 1) {
      // If nothing is lost, only the number of replications bounds the loss. Without more of them,
      // a flawless design would lose to a worse one that is confirmed.
      constexpr double kTail = 0.025;
      constexpr double kMostTimes = 20;
      const double needed = std::ceil(std::log(kTail) / std::log(options_.target)) + 1;
      if (options_.target < 1 && needed <= kMostTimes * static_cast<double>(replications_)) {
        trial.Extend(static_cast<std::int64_t>(needed));
      }
    }
    Finalist finalist{.design = design.by_simulation ? trial.design() : design,
                      .simulated = trial.estimate(),
                      .overrides = space_.Overrides(design),
                      .lost = trial.lost(),
                      .waiting = trial.waiting(),
                      .collectable_delivery = trial.collectable_delivery()};
    if (!design.by_simulation && !optimum_.simulated_policies.empty()) {
      // Costs are comparable only if they have met the same luck.
      finalist.design.frames_per_device = trial.design().frames_per_device;
      finalist.design.sensor_energy_j = trial.design().sensor_energy_j;
      finalist.design.battery_life_days = trial.design().battery_life_days;
    }
    if (trial.messages() == 0) {
      throw InputError(
          "no device generates a message before the run ends; give the scenario a longer duration");
    }
    if (!finalist.design.lasts) {
      finalist.confirmation = Confirmation::kDrains;
    } else if (finalist.simulated.low >= options_.target) {
      finalist.confirmation = Confirmation::kConfirmed;
    } else if (!(finalist.simulated.high < options_.target)) {
      finalist.confirmation = Confirmation::kUnresolved;
    }
    return finalist;
  }

  // The shortest hover only just reaches the target, so simulation seldom bears it out at once.
  Finalist Confirm(const Design& design) const {
    return design.by_simulation ? ConfirmInSteps(design) : ConfirmWithAnalysis(design);
  }

  // Each time, this asks the analysis for as much more as the interval's lower end fell short.
  Finalist ConfirmWithAnalysis(const Design& design) const {
    Finalist finalist = Simulate(design);
    for (int i = 0; i < kMostLengthenings && finalist.simulated.low < options_.target; ++i) {
      const double raised = finalist.design.delivery + options_.target - finalist.simulated.low;
      const std::optional<Design> longer = analysis_->Shortest(design.policy, raised);
      if (!longer || !longer->Reaches(raised) || longer->slots <= finalist.design.slots) break;
      finalist = Simulate(*longer);
    }
    return finalist;
  }

  // If no length is confirmed, the first whose mean reaches the target stands.
  Finalist ConfirmInSteps(Design design) const {
    constexpr int kFirstStepDivisor = 48;
    Finalist kept = Simulate(design);
    Finalist last = kept;
    const int step = std::max(1, design.slots / kFirstStepDivisor);
    for (const int steps : {1, 1, 2, 4, 8}) {
      const bool hopeless = last.confirmation == Confirmation::kDrains || last.simulated.mean >= 1;
      if (last.confirmation == Confirmation::kConfirmed || hopeless || design.slots == 0 ||
          design.slots >= optimum_.extent.slots) {
        break;
      }
      design.slots = std::min(design.slots + steps * step, optimum_.extent.slots);
      try {
        last = Simulate(design);
      } catch (const InputError&) {
        break;  // more than the UAV can do
      }
      if (last.confirmation == Confirmation::kConfirmed ||
          (last.design.lasts && !kept.design.Reaches(options_.target))) {
        kept = last;
      }
    }
    return kept;
  }

  // Lengthening can leave a finalist dearer in both costs than one that is at least as sure. The
  // best of a policy that has none left is still named.
  void DropBeaten() {
    std::vector<Finalist> finalists = std::exchange(optimum_.finalists, {});
    std::ranges::stable_sort(finalists, {}, [](const Finalist& finalist) {
      return CostOf(finalist.design, Preference::kHover);
    });
    std::vector<Finalist> beaten;
    for (const Finalist& finalist : finalists) {
      const auto beats_it = [&](const Finalist& other) {
        return other.confirmation <= finalist.confirmation &&
               CostsNoMore(other.design, finalist.design);
      };
      (std::ranges::any_of(optimum_.finalists, beats_it) ? beaten : optimum_.finalists)
          .push_back(finalist);
    }
    std::ranges::stable_sort(beaten, {}, [&](const Finalist& finalist) {
      return std::pair(finalist.confirmation, CostOf(finalist.design, options_.preference));
    });
    std::set<std::string> named;
    for (const Finalist& finalist : optimum_.finalists) named.insert(finalist.design.policy.label);
    for (const Finalist& finalist : beaten) {
      if (!named.insert(finalist.design.policy.label).second) continue;
      Design& other = optimum_.others.emplace_back(finalist.design);
      other.delivery = finalist.simulated.mean;
      other.by_simulation = true;
    }
  }

  void Recommend(Optimum& optimum) const {
    const auto rank = [&](const Finalist& finalist) {
      const bool reaches = finalist.confirmation == Confirmation::kConfirmed ||
                           (finalist.confirmation == Confirmation::kUnresolved &&
                            finalist.design.Reaches(options_.target));
      return std::tuple(!reaches, !finalist.design.lasts, reaches ? 0 : -finalist.design.delivery,
                        finalist.confirmation, CostOf(finalist.design, options_.preference));
    };
    const std::vector<Finalist>& finalists = optimum.finalists;
    const auto best = std::min_element(finalists.begin(), finalists.end(),
                                       [&](auto& a, auto& b) { return rank(a) < rank(b); });
    optimum.recommended = static_cast<int>(best - finalists.begin());
    optimum.reachable = !std::get<0>(rank(*best));
  }

  const DesignSpace& space_;
  std::vector<std::string> labels_;
  std::int64_t replications_;
  const OptimizeOptions& options_;
  TrialOptions trial_options_;
  std::function<void(double)> progress_;

  std::optional<DesignSearch> analysis_;
  std::map<std::string, std::string> gaps_;  // by label, why the analysis will not do
  std::vector<Design> contenders_;           // that reach the target in their search
  // Of the policies that do not: their best by the analysis, or their simulated search.
  std::vector<Design> short_;
  std::deque<SimulatedSearch> short_searches_;
  Optimum optimum_;
};

}  // namespace

Optimum OptimizePoint(const DesignSpace& space, std::vector<std::string> labels,
                      std::int64_t replications, const OptimizeOptions& options,
                      std::function<void(double)> progress) {
  return PointOptimizer(space, std::move(labels), replications, options, std::move(progress)).Run();
}

}  // namespace skyglean
