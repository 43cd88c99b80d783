// A scenario after checking: typed, in base units, and with every default filled in.
#ifndef SKYGLEAN_INPUT_SCENARIO_VALUE_H_
#define SKYGLEAN_INPUT_SCENARIO_VALUE_H_

#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "input/scenario/digest.h"
#include "input/scenario/node.h"
#include "skyglean/registry.h"

namespace skyglean {

using ValuePtr = std::shared_ptr<const Value>;

struct Value {
  enum class Kind {
    kAbsent,
    kKeyword,
    kInteger,
    kNumber,
    kFlag,
    kText,
    kFile,
    kPoint,  // its children are x, y and z
    kPlace,  // a point in degrees, until PlaceLocator has made it a kPoint
    kList,
    kNamed,
    kBlock,
    kPlugin,
  };

  Kind kind = Kind::kAbsent;
  Unit unit = Unit::kNone;
  bool given = false;
  bool has_places = false;  // it is a kPlace, or holds one
  double number = 0;
  // Text, a keyword, a file's full path, a plugin's type, or an integer's exact digits.
  std::string text;
  std::vector<ValuePtr> children;
  Registry::Factory factory = nullptr;   // of a plugin
  std::shared_ptr<const Script> script;  // of one written in Python, in place of the factory
  // If set, Parameters::Given notes here the paths that it is asked about.
  std::shared_ptr<std::set<std::string>> asked;

  std::string key;
  std::string path;
  YamlPlace place;  // for a default, that of the nearest block that the user wrote
  NodePtr source;

  // Of what the value means: a file counts by its contents, and its own key does not count.
  ValueDigest digest;
  // Also of its path and of which parts were given, which is all that a plugin can tell.
  ValueDigest cache_key;

  // Null if there is none.
  const ValuePtr* Find(std::string_view name) const;
  // Throws std::logic_error if there is none.
  const ValuePtr& Member(std::string_view name) const;

  [[noreturn]] void Fail(const std::string& cause) const;
  void Warn(const std::string& notice) const;
};

// Computes the digests. A file's `digest` must already be that of its contents.
ValuePtr Sealed(Value value);

// A copy of `block` in which `member` replaces the one with the same key.
ValuePtr WithMember(const ValuePtr& block, const ValuePtr& member);

// A copy of `block` in which a member holds a number that follows from other values.
ValuePtr WithNumber(const ValuePtr& block, std::string_view name, double number);

}  // namespace skyglean

#endif  // SKYGLEAN_INPUT_SCENARIO_VALUE_H_
