// The part of ExperimentBuilder that refuses a scenario, or warns of it, before anything runs.
#include <algorithm>
#include <utility>

#include "input/scenario/builder.h"
#include "input/scenario/contradictions.h"
#include "input/scenario/memory.h"
#include "input/scenario/policy_needs.h"
#include "input/scenario/reach.h"

namespace skyglean {

ValueDigest ExperimentBuilder::Check(const ValuePtr& scenario,
                                     std::set<std::string>& indirect_files) {
  Setting setting = ReadSetting(scenario);
  const Value& policies = *scenario->Member("policies");
  if (policies.children.empty()) policies.Fail("give at least one, such as \"baseline: {}\"");
  ValueDigest first_fleet;
  for (const ValuePtr& policy : policies.children) {
    ChoosePolicy(policy, setting);
    const std::shared_ptr<const PreparedFleet> fleet = FleetFor(setting, *policy);
    const double bytes = CheckPolicy(setting, *policy, *fleet);
    if (bytes > replication_bytes_) replication_bytes_ = bytes;
    for (std::string& file : IndirectFilesOf(setting, *fleet))
      indirect_files.insert(std::move(file));
    if (policy == policies.children.front()) first_fleet = fleet->key;
  }
  return first_fleet;
}

double ExperimentBuilder::CheckPolicy(Setting& setting, const Value& policy,
                                      const PreparedFleet& fleet) {
  CheckNeeds(*setting.scenario, policy, setting.experiment, warnings_);
  const ClusterLayout& layout = *setting.layout;
  std::shared_ptr<const FlightPattern> pattern;
  const auto fly = [&]() -> const FlightPattern& {
    if (pattern == nullptr) pattern = PatternOf(setting, fleet);
    return *pattern;
  };
  const bool timing_matters = setting.budget.sensor().battery ||
                              setting.experiment.policy->traits().coordinated ||
                              std::ranges::any_of(layout.groups, &ClusterGroup::steady);
  if (timing_matters) fly();
  const EnergyBudget budget = setting.budget.For(setting.experiment, layout, pattern.get());
  setting.experiment.sensor = budget.sensor();
  for (std::size_t i = 0; i < layout.groups.size(); ++i) {
    const double flown = timing_matters ? fly().groups[i].most_visits_per_day : 0;
    budget.Check(policy, {layout.groups[i], setting.radios.Of(i), flown}, warnings_);
  }
  WarnOfPlaces(*setting.scenario, layout, fleet.origin, warnings_);
  WarnOfNetwork(*setting.scenario, layout, setting.experiment, warnings_);
  ValueDigest links = fleet.key;
  for (const char* key : {"radio", "wakeup", "channel", "gateways", "gateway_sites"})
    links.Add(setting.scenario->Member(key)->digest);
  if (warnings_.Examines("reach", links)) {
    WarnOfReach(*setting.scenario, layout, setting.radios, setting.experiment, fleet.uavs,
                warnings_);
  }
  if (timing_matters) {
    WarnOfTiming(*setting.scenario, policy, layout, setting.experiment, fly(), warnings_);
  }
  return CheckMemory({layout, setting.radios, budget, setting.experiment,
                      static_cast<int>(fleet.uavs.size()), fly});
}

}  // namespace skyglean
