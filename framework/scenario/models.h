// Calls into plugins, with their failures pointed at the scenario.
#ifndef SKYGLEAN_SCENARIO_MODELS_H_
#define SKYGLEAN_SCENARIO_MODELS_H_

#include <functional>
#include <memory>

#include "scenario/value.h"
#include "skyglean/registry.h"

namespace skyglean {

// Runs a plugin's code. Whatever it throws becomes an InputError at the plugin's block.
void CallPlugin(const Value& block, const std::function<void()>& call);

std::shared_ptr<Model> MakeAnyModel(const Registry& registry, const char* kind,
                                    const ValuePtr& block);

template <typename Kind>
std::shared_ptr<Kind> MakeModel(const Registry& registry, const ValuePtr& block) {
  return std::static_pointer_cast<Kind>(MakeAnyModel(registry, Kind::kKind, block));
}

}  // namespace skyglean

#endif  // SKYGLEAN_SCENARIO_MODELS_H_
