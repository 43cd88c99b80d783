#include "input/scenario/value.h"

#include <stdexcept>
#include <utility>

#include "core/script.h"
#include "input/scenario/quantity.h"
#include "skyglean/notice.h"

namespace skyglean {

const ValuePtr* Value::Find(std::string_view name) const {
  for (const ValuePtr& child : children) {
    if (child->key == name) return &child;
  }
  return nullptr;
}

const ValuePtr& Value::Member(std::string_view name) const {
  if (const ValuePtr* member = Find(name)) return *member;
  throw std::logic_error("the parameter \"" + std::string(name) + "\" is not declared");
}

void Value::Fail(const std::string& cause) const { throw ScenarioError(place, path, cause); }

void Value::Warn(const std::string& notice) const {
  GiveNotice({}, ScenarioError(place, path, notice).what());
}

ValuePtr Sealed(Value value) {
  if (value.kind != Value::Kind::kFile) {
    value.digest = ValueDigest{}.Add(value.text).Add(value.number);
  }
  if (value.script != nullptr) value.digest.Add(value.script->identity());
  value.cache_key = ValueDigest{.low = value.given ? 1U : 0U}.Add(value.path).Add(value.text);
  value.has_places = value.kind == Value::Kind::kPlace;
  for (const ValuePtr& child : value.children) {
    value.has_places = value.has_places || child->has_places;
    // Leaving these out lets a later version add optional keys and keep stored results valid.
    if (child->kind == Value::Kind::kAbsent) continue;
    value.digest.Add(child->key).Add(child->digest);
    value.cache_key.Add(child->cache_key);
  }
  value.cache_key.Add(value.digest);
  return std::make_shared<const Value>(std::move(value));
}

ValuePtr WithMember(const ValuePtr& block, const ValuePtr& member) {
  Value copy = *block;
  copy.source = nullptr;
  for (ValuePtr& child : copy.children) {
    if (child->key == member->key) child = member;
  }
  return Sealed(std::move(copy));
}

ValuePtr WithNumber(const ValuePtr& block, std::string_view name, double number) {
  Value member = *block->Member(name);
  member.number = number;
  if (member.kind == Value::Kind::kInteger) {
    member.text = FormatBareNumber(number);
  } else {
    member.kind = Value::Kind::kNumber;
    member.text.clear();
  }
  return WithMember(block, Sealed(std::move(member)));
}

}  // namespace skyglean
