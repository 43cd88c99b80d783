#include "study/bench/bench.h"

#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "core/installation.h"
#include "core/wording.h"
#include "sim/model/needs.h"
#include "study/bench/floor.h"
#include "study/campaign/campaign.h"

namespace skyglean {
namespace {

std::vector<std::string> SortedStems(const std::filesystem::path& folder, const char* extension) {
  std::vector<std::string> stems;
  for (const auto& file : std::filesystem::directory_iterator(folder)) {
    if (file.path().extension() == extension) stems.push_back(file.path().stem());
  }
  std::sort(stems.begin(), stems.end());
  return stems;
}

std::filesystem::path SuiteFolder(const std::string& suite) {
  const std::filesystem::path folder = DataFolder() + "/scenarios/benchmark";
  const std::vector<std::string> suites = SortedStems(folder, "");
  if (std::ranges::find(suites, suite) == suites.end()) {
    throw InputError(
        absl::StrCat("unknown suite ", InQuotes(suite), "; ", Suggestion(suite, suites)));
  }
  return folder / suite;
}

const Declaration& RequirePolicy(const Registry& registry, const std::string& type) {
  if (const Registry::Entry* entry = registry.Find(Policy::kKind, type)) return entry->declaration;
  std::vector<std::string> known;
  for (const Registry::Entry& entry : registry.entries()) {
    if (entry.kind == Policy::kKind) known.push_back(entry.declaration.type);
  }
  throw InputError(absl::StrCat("unknown policy ", InQuotes(type),
                                " (load one of your own with --plugin); ",
                                Suggestion(type, known)));
}

// Like the suite's own policies, one that has the usual `redundancy` may use the whole budget.
std::string EnterPolicy(const Registry& registry, const std::string& type) {
  const Parameter usual = Redundancy::Declare();
  const bool has_usual =
      std::ranges::any_of(RequirePolicy(registry, type).parameters, [&](const Parameter& own) {
        return own.name == usual.name && std::ranges::count(own.words, usual.words.front()) > 0;
      });
  return absl::StrCat("policies.", type, "={type: '", type, "'",
                      has_usual ? ", redundancy: max}" : "}");
}

bool AnyNeedsAcknowledgements(const Scenario& scenario) {
  for (std::size_t policy = 0; policy < scenario.Policies(0).size(); ++policy) {
    if (scenario.Build(0, static_cast<int>(policy)).policy->traits().needs_acknowledgements) {
      return true;
    }
  }
  return false;
}

// Also sets `changes`, which are the same for every case.
Scenario PrepareCase(const std::string& file, const BenchOptions& options,
                     std::vector<std::string>& changes) {
  const Scenario plain =
      Scenario::Load(file, {.plugins = options.load.plugins, .registry = options.load.registry});
  std::vector<std::string> entries;
  const auto enter = [&, own = plain.Policies(0)](const std::string& type) {
    if (std::ranges::count(own, type) == 0) entries.push_back(EnterPolicy(plain.registry(), type));
  };
  std::ranges::for_each(options.rivals, enter);
  if (!options.policy.empty()) enter(options.policy);
  changes.clear();
  for (const std::string& parameter : options.parameters) {
    if (!absl::StrContains(parameter, '=')) {
      throw InputError("--parameter takes KEY=VALUE, not " + InQuotes(parameter));
    }
    changes.push_back(absl::StrCat("policies.", options.policy, ".", parameter));
  }
  changes.insert(changes.end(), options.load.overrides.begin(), options.load.overrides.end());
  const auto changed = [&] {
    std::vector<std::string> overrides = entries;
    overrides.insert(overrides.end(), changes.begin(), changes.end());
    return plain.With(overrides);
  };

  // Calls carry acknowledgements only if a policy cannot do without, which shows once it is built.
  const bool offered = plain.Build(0, 0).withholds_undeclared;
  if (!offered) changes.insert(changes.begin(), "call.acknowledgements=true");
  Scenario scenario = changed();
  if (!offered && !AnyNeedsAcknowledgements(scenario)) {
    changes.erase(changes.begin());
    scenario = changed();
  }
  if (scenario.point_count() > 1 || scenario.Policies(0).size() < 2) {
    throw InputError("a case of the suite must keep at least one rival, and cannot have a sweep");
  }
  return scenario;
}

Estimate OverallEstimate(const Outcome& outcome, const char* metric) {
  for (const Row& row : outcome.rows) {
    if (row.scope == "all" && row.metric == metric) return row.estimate;
  }
  return {};
}

// 0 - x rather than -x, so that no difference prints as -0.
Estimate Opposite(const Estimate& estimate) {
  return {0 - estimate.mean, 0 - estimate.high, 0 - estimate.low, estimate.replications};
}

BenchCase RunCase(const std::string& name, const Scenario& scenario, const BenchOptions& options,
                  const std::function<void(const Progress&)>& progress) {
  const Results results = RunCampaign(scenario, {.threads = options.threads,
                                                 .reference = options.policy,
                                                 .progress = progress,
                                                 .interrupt = options.interrupt});
  BenchCase ranked{.name = name,
                   .frame_budget = scenario.Build(0, 0).clusters.front().frame_budget,
                   .rank = 1,
                   .rank_of_all = 1};
  const Experiment candidate = scenario.Choose(0, options.policy);
  const bool by_needs = candidate.withholds_undeclared && !options.policy.empty();
  for (const Outcome& outcome : results.outcomes) {
    const std::shared_ptr<const Policy> policy = scenario.Choose(0, outcome.policy).policy;
    const Needs needs = NeedsOf(*policy);
    const bool peer = !by_needs || NeedsNoMore(needs, NeedsOf(*candidate.policy));
    const Estimate lead = Opposite(OverallEstimate(outcome, "delivery_difference"));
    ranked.standings.push_back(
        {.policy = outcome.policy,
         .delivery = OverallEstimate(outcome, "delivery"),
         .frames_per_device = OverallEstimate(outcome, "frames_per_device").mean,
         .lead = lead,
         .needs = needs,
         .unslotted = policy->traits().unslotted,
         .energy_per_message_j = OverallEstimate(outcome, "sensor_energy_per_message_j").mean,
         .peer = peer});
    if (Judge(lead) != Verdict::kWorse) continue;
    ++ranked.rank_of_all;
    if (peer) ++ranked.rank;
  }
  std::ranges::stable_sort(ranked.standings, std::greater(),
                           [](const Standing& standing) { return standing.delivery.mean; });
  return ranked;
}

void AddFloors(const std::string& file, const BenchOptions& options, BenchCase& ranked) {
  for (const bool unslotted : {false, true}) {
    if (std::ranges::count(ranked.standings, unslotted, &Standing::unslotted) == 0) continue;
    const Results floor = RunCampaign(FloorOf(file, options.load, unslotted),
                                      {.threads = options.threads, .interrupt = options.interrupt});
    (unslotted ? ranked.best_unslotted : ranked.best_slotted) =
        OverallEstimate(floor.outcomes.front(), "delivery").mean;
  }
}

}  // namespace

Verdict Judge(const Estimate& lead) {
  if (lead.low > 0) return Verdict::kBetter;
  return lead.high < 0 ? Verdict::kWorse : Verdict::kTie;
}

bool NeedsNoMore(const Needs& needs, const Needs& than) {
  return (!needs.signal_strength || than.signal_strength) &&
         (!needs.numbered_devices || than.numbered_devices) && (!needs.feedback || than.feedback) &&
         (!needs.cancellation || than.cancellation);
}

BenchResult RunBench(const BenchOptions& options) {
  const std::filesystem::path folder = SuiteFolder(options.suite);
  const std::vector<std::string> names = SortedStems(folder, ".yaml");
  if (names.empty()) throw std::runtime_error(folder.string() + " holds no cases");
  if (options.policy.empty() && !options.parameters.empty()) {
    throw InputError(
        "--parameter sets a parameter of the policy that --policy names; give that too");
  }
  BenchResult result{.suite = options.suite, .candidate = options.policy};
  std::vector<Scenario> scenarios;
  scenarios.reserve(names.size());
  for (const std::string& name : names) {
    scenarios.push_back(PrepareCase(folder / (name + ".yaml"), options, result.changes));
  }
  result.by_needs = scenarios.front().Build(0, 0).withholds_undeclared;
  result.policies = scenarios.front().Policies(0);
  if (options.policy.empty() && !result.by_needs) {
    throw InputError(
        "--policy is required; without it, --suite v2 compares all the built-in policies");
  }
  for (const std::string& policy : result.policies) {
    const Experiment experiment = scenarios.front().Choose(0, policy);
    if (options.warn && NeedsOf(*experiment.policy).cancellation &&
        experiment.channel.cancellation == nullptr) {
      options.warn(absl::StrCat("policy ", InQuotes(policy),
                                " is made for a receiver that cancels interference, which these "
                                "cases lack; suite v2 has one"));
    }
  }
  // These two are always stated, and leave the cases as they are.
  result.seed = scenarios.front().seed();
  result.replications = scenarios.front().replications();
  std::erase_if(result.changes, [](const std::string& change) {
    return change.starts_with("seed=") || change.starts_with("replications=");
  });
  const int count = static_cast<int>(names.size());
  for (int index = 0; index < count; ++index) {
    if (options.before_case) options.before_case(names[index], index, count);
    const auto show = [&](const Progress& part) {
      if (!options.progress) return;
      options.progress(
          {.simulated = index + part.simulated / part.total, .total = static_cast<double>(count)});
    };
    result.cases.push_back(RunCase(names[index], scenarios[index], options, show));
    if (result.by_needs) AddFloors(folder / (names[index] + ".yaml"), options, result.cases.back());
  }
  return result;
}

}  // namespace skyglean
