#include "sim/engine/engine_choice.h"

#include <algorithm>
#include <cmath>

#include "core/script.h"
#include "skyglean/receiver.h"

namespace skyglean {
namespace {

// Whether anything acts on a frame's fate only when it is called at the start of a slot.
bool IsQuiet(const Experiment& experiment) {
  // It may keep state on its object, and so depend on the order in which devices plan.
  if (dynamic_cast<const ScriptedPolicy*>(experiment.policy.get()) != nullptr) return false;
  const PolicyTraits traits = experiment.policy->traits();
  const ChannelSpec& channel = experiment.channel;
  const bool keeps_to_calls = !traits.timers && experiment.policy->gateway_side() == nullptr;
  const bool alone = experiment.uavs.size() == 1 && experiment.static_gateways.empty() &&
                     experiment.processes.empty();
  const bool memoryless_channel = channel.cancellation == nullptr &&
                                  !channel.fading->depends_on_link() &&
                                  channel.reception->MakeStatefulReceiver() == nullptr;
  return keeps_to_calls && alone && memoryless_channel && experiment.backhaul == nullptr;
}

}  // namespace

EngineChoice::EngineChoice(const Experiment& experiment, Engine engine) : experiment_(experiment) {
  if (engine != Engine::kAuto || !IsQuiet(experiment)) return;
  const PolicyTraits traits = experiment.policy->traits();
  const bool plans_once = !traits.reactive && !traits.keeps_messages;
  by_slices_ = plans_once && experiment.AlwaysSending();
  if (traits.unslotted || experiment.radio.clock_error != 0) return;
  most_ = plans_once ? Batching::kByWindow : Batching::kBySlot;
}

Batching EngineChoice::BatchingOf(const Stage& stage, bool watched) {
  if (most_ == Batching::kNone || watched) return Batching::kNone;
  in_order_ = stage.windows;
  std::ranges::sort(in_order_, {}, &Window::start);
  bool one_call = !stage.continues;
  Time free_from = 0;
  for (const Window& window : in_order_) {
    if (window.start < free_from) return Batching::kNone;
    one_call &= window.slots <= experiment_.call.round_slots && !std::isfinite(window.range_m);
    free_from = window.start + window.slots * experiment_.radio.slot;
  }
  return one_call ? most_ : Batching::kBySlot;
}

}  // namespace skyglean
