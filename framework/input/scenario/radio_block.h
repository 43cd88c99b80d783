// The `radio` block, and whether frames fit it. The functions throw InputError.
#ifndef SKYGLEAN_INPUT_SCENARIO_RADIO_BLOCK_H_
#define SKYGLEAN_INPUT_SCENARIO_RADIO_BLOCK_H_

#include <memory>
#include <vector>

#include "input/scenario/layout.h"
#include "skyglean/lora.h"
#include "skyglean/parameters.h"

namespace skyglean {

struct Radios {
  const Radio& Of(std::size_t group) const { return own[group] ? *own[group] : common; }

  Radio common;
  std::vector<std::shared_ptr<const Radio>> own;  // for each ClusterGroup; null if it has none
};

Parameter DeclareRadio();
// The `radio` key of a cluster.
Parameter DeclareClusterRadio();

// The slot does not depend on the policies, so that adding one changes no other's results.
Radios ReadRadios(const Parameters& block, const ClusterLayout& layout);

// Checks the frames that a policy sends with headers of its own, its `coded` ones included or not.
void CheckPolicyFramesFit(const Parameters& block, const Radios& radios,
                          const ClusterLayout& layout, const Value& policy,
                          const PolicyTraits& traits, bool coded);

}  // namespace skyglean

#endif  // SKYGLEAN_INPUT_SCENARIO_RADIO_BLOCK_H_
