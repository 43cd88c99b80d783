#include "input/scenario/policy_needs.h"

#include "sim/model/needs.h"
#include "skyglean/receiver.h"

namespace skyglean {

Parameter DeclareCancellation() {
  return Parameter::Plugin("cancellation", Cancellation::kKind,
                           "Whether gateways subtract the frames that they know from others")
      .Default("none")
      .Keyword("none");
}

Parameter DeclareWithholding() {
  return Parameter::Flag("withhold_undeclared",
                         "Whether each policy gets signal strength, its device's number, feedback "
                         "and cancellation only if it declares that it needs them")
      .Default("false");
}

void CheckNeeds(const Value& scenario, const Value& policy, const Experiment& experiment,
                WarningList& warnings) {
  const ChannelSpec& channel = experiment.channel;
  if (channel.cancellation != nullptr && channel.reception->MakeStatefulReceiver() != nullptr) {
    scenario.Member("channel")
        ->Member("cancellation")
        ->Fail("does not apply to a reception model that has a receiver of its own; remove it");
  }
  const Needs needs = NeedsOf(*experiment.policy);
  if (needs.cancellation && channel.cancellation == nullptr &&
      channel.reception->MakeStatefulReceiver() == nullptr) {
    warnings.Give("cancellation", policy,
                  "this policy is made for a receiver that cancels interference; add \"channel: "
                  "{cancellation: ideal}\"");
  }
  if (experiment.withholds_undeclared && !needs.feedback && RestsOnFeedback(*experiment.policy)) {
    policy.Fail(
        "this policy uses acknowledgements, grants or downlinks, but does not declare them; add "
        "feedback to its trait needs");
  }
}

}  // namespace skyglean
