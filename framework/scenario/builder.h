#ifndef SKYGLEAN_SCENARIO_BUILDER_H_
#define SKYGLEAN_SCENARIO_BUILDER_H_

#include <memory>

#include "model/experiment.h"
#include "scenario/cache.h"
#include "scenario/energy_budget.h"
#include "scenario/fleet.h"
#include "scenario/layout.h"
#include "scenario/value.h"
#include "skyglean/builtin/indirect_inputs.h"

namespace skyglean {

// Makes experiments from resolved scenarios, and shares among them whatever is equal. Thread-safe.
// Its functions throw InputError.
class ExperimentBuilder {
 public:
  // Finds all that Build would, for every policy. Where only other blocks have changed since the
  // last call, its cost does not grow with the number of clusters. Returns the key of the first
  // policy's fleet.
  ValueDigest Check(const ValuePtr& scenario);

  Experiment Build(const ValuePtr& scenario, int policy);

  // The scenario with the values that follow from others written out, such as the slot.
  ValuePtr Settle(const ValuePtr& scenario);

  IndirectInputs IndirectInputsOf(const Value& scenario);

 private:
  // What the policies of one point have in common.
  struct Setting {
    ValuePtr scenario;
    std::shared_ptr<const ClusterLayout> layout;
    EnergyBudget budget;
    Experiment experiment;  // without clusters and UAVs
  };

  Setting ReadSetting(const ValuePtr& scenario);
  // Puts the policy into the setting's experiment.
  PolicyTraits ChoosePolicy(const ValuePtr& policy, Setting& setting);
  static Experiment WithClusters(const Setting& setting);
  std::shared_ptr<const PreparedFleet> FleetFor(const Setting& setting, const Value& policy);
  std::shared_ptr<const Backhaul> BackhaulFor(const Value& scenario);
  template <typename Kind>
  std::shared_ptr<const Kind> Shared(const ValuePtr& block);

  LayoutMaker layouts_;
  DigestCache<Model> models_;
  DigestCache<Backhaul> backhauls_;
  DigestCache<PreparedFleet> fleets_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SCENARIO_BUILDER_H_
