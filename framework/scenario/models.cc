#include "scenario/models.h"

#include <exception>
#include <new>
#include <string>

namespace skyglean {

void CallPlugin(const Value& block, const std::function<void()>& call) {
  try {
    call();
  } catch (const ScenarioError&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const InputError& error) {
    block.Fail(error.what());
  } catch (const std::exception& error) {
    block.Fail("the plugin " + block.text + " failed: " + error.what());
  } catch (...) {
    block.Fail("the plugin " + block.text + " threw something that is not a std::exception");
  }
}

std::shared_ptr<Model> MakeAnyModel(const Registry& registry, const char* kind,
                                    const ValuePtr& block) {
  std::shared_ptr<Model> model;
  CallPlugin(*block, [&] { model = registry.Find(kind, block->text)->factory(Parameters(block)); });
  return model;
}

}  // namespace skyglean
