#include "input/scenario/models.h"

#include <exception>
#include <new>
#include <set>
#include <string>
#include <utility>

#include "core/script.h"

namespace skyglean {
namespace {

ValuePtr Watched(const ValuePtr& value, const std::shared_ptr<std::set<std::string>>& asked) {
  auto copy = std::make_shared<Value>(*value);
  copy->asked = asked;
  for (ValuePtr& child : copy->children) child = Watched(child, asked);
  return copy;
}

ValuePtr WithoutDefaults(const ValuePtr& value, const std::set<std::string>& paths) {
  Value copy = *value;
  if (!copy.given && paths.contains(copy.path)) copy.kind = Value::Kind::kAbsent;
  for (ValuePtr& child : copy.children) child = WithoutDefaults(child, paths);
  return Sealed(std::move(copy));
}

}  // namespace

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

std::shared_ptr<Model> MakeAnyModel(const ValuePtr& block) {
  std::shared_ptr<Model> model;
  CallPlugin(*block, [&] {
    const Parameters parameters(block);
    model = block->script != nullptr ? block->script->Make(parameters) : block->factory(parameters);
  });
  return model;
}

void AddIndirectFiles(const Model* model, std::vector<std::string>& files) {
  if (model == nullptr) return;
  for (std::string& file : model->indirect_files()) files.push_back(std::move(file));
}

ValuePtr WithoutTellingDefaults(const ValuePtr& value, DigestCache<Value>& known) {
  if (value->children.empty()) return value;
  if (value->kind == Value::Kind::kPlugin) {
    if (ValuePtr plugin = known.Find(value->cache_key)) return plugin;
    const auto asked = std::make_shared<std::set<std::string>>();
    MakeAnyModel(Watched(value, asked));
    return known.Keep(value->cache_key, asked->empty() ? value : WithoutDefaults(value, *asked));
  }
  Value copy = *value;
  for (ValuePtr& child : copy.children) child = WithoutTellingDefaults(child, known);
  return Sealed(std::move(copy));
}

}  // namespace skyglean
