// Calls into plugins, with their failures pointed at the scenario.
#ifndef SKYGLEAN_SCENARIO_MODELS_H_
#define SKYGLEAN_SCENARIO_MODELS_H_

#include <functional>
#include <memory>

#include "scenario/cache.h"
#include "scenario/value.h"
#include "skyglean/model.h"

namespace skyglean {

// Runs a plugin's code. Whatever it throws becomes an InputError at the plugin's block.
void CallPlugin(const Value& block, const std::function<void()>& call);

std::shared_ptr<Model> MakeAnyModel(const ValuePtr& block);

template <typename Kind>
std::shared_ptr<Kind> MakeModel(const ValuePtr& block) {
  return std::static_pointer_cast<Kind>(MakeAnyModel(block));
}

// Leaves out each default that its plugin would treat otherwise if it were written out, such as a
// number of slots beside a duration.
ValuePtr WithoutTellingDefaults(const ValuePtr& value, DigestCache<Value>& known);

}  // namespace skyglean

#endif  // SKYGLEAN_SCENARIO_MODELS_H_
