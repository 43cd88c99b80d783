#include "sim/engine/engine_choice.h"

#include <algorithm>
#include <cmath>

#include "core/script.h"
#include "skyglean/receiver.h"

namespace skyglean {
namespace {

bool IsOpenLoop(const Experiment& experiment) {
  // It may keep state on its object, and so depend on the order in which devices plan.
  if (dynamic_cast<const ScriptedPolicy*>(experiment.policy.get()) != nullptr) return false;
  const PolicyTraits traits = experiment.policy->traits();
  const ChannelSpec& channel = experiment.channel;
  const bool plans_once = !traits.reactive && !traits.timers && !traits.keeps_messages &&
                          experiment.policy->gateway_side() == nullptr;
  const bool alone = experiment.uavs.size() == 1 && experiment.static_gateways.empty() &&
                     experiment.processes.empty();
  const bool memoryless_channel = channel.cancellation == nullptr &&
                                  !channel.fading->depends_on_link() &&
                                  channel.reception->MakeStatefulReceiver() == nullptr;
  return plans_once && alone && memoryless_channel && experiment.backhaul == nullptr;
}

}  // namespace

EngineChoice::EngineChoice(const Experiment& experiment, Engine engine) : experiment_(experiment) {
  if (engine != Engine::kAuto || !IsOpenLoop(experiment)) return;
  by_slices_ = experiment.AlwaysSending();
  by_windows_ = !experiment.policy->traits().unslotted && experiment.radio.clock_error == 0;
}

bool EngineChoice::Batches(const Stage& stage, bool watched) {
  if (!by_windows_ || watched || stage.continues) return false;
  in_order_ = stage.windows;
  std::ranges::sort(in_order_, {}, &Window::start);
  Time free_from = 0;
  for (const Window& window : in_order_) {
    if (window.start < free_from || window.slots > experiment_.call.round_slots ||
        std::isfinite(window.range_m)) {
      return false;
    }
    free_from = window.start + window.slots * experiment_.radio.slot;
  }
  return true;
}

}  // namespace skyglean
