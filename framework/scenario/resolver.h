#ifndef SKYGLEAN_SCENARIO_RESOLVER_H_
#define SKYGLEAN_SCENARIO_RESOLVER_H_

#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "scenario/node.h"
#include "scenario/value.h"
#include "skyglean/registry.h"

namespace skyglean {

// The most entries under one key such as `clusters`.
inline constexpr std::size_t kMaxNamedEntries = 20'000;

// A place in the tree of declarations: a parameter, or an entry or item of one.
struct Field {
  const Parameter* parameter = nullptr;
  bool named = false;  // its entries are still to come
  int list_depth = 0;  // and so are this many levels of lists
  std::string key;
  std::string path;

  static Field Root(const Parameter& parameter);
  Field Member(const Parameter& member) const;
  // An entry of a Named() parameter, an item of a list, or a coordinate of a point.
  Field Element(const std::string& name) const;

  bool is(Parameter::Type type) const {
    return !named && list_depth == 0 && parameter->type == type;
  }
  bool has_members() const { return is(Parameter::Type::kBlock) || is(Parameter::Type::kPlugin); }
};

// Checks YAML against declarations. Thread-safe. Its functions throw InputError.
class Resolver {
 public:
  // The registry, and every declaration passed in, must outlive the resolver.
  explicit Resolver(const Registry& registry) : registry_(registry) {}

  // Whatever `node` shares with the source of `similar` is taken from there, unchecked.
  ValuePtr Resolve(const NodePtr& node, const Field& field, const ValuePtr& similar = {}) const;

  // What stands in for a parameter that is left out; null if nothing does.
  NodePtr DefaultOf(const Parameter& parameter) const;

  // A plugin block as a map: a bare word is its type, and nothing at all is an empty block.
  static NodePtr AsPluginBlock(const NodePtr& node, const Field& field);
  // The type that a plugin block gives, or else its default. Empty if there is neither.
  std::string TypeOf(const YamlNode& block, const Field& field) const;
  // Null if the type is one of the parameter's keywords.
  const Registry::Entry* PluginOf(const YamlNode& block, const Field& field) const;

  const Registry& registry() const { return registry_; }

 private:
  ValueDigest DigestOfFile(const Value& file) const;
  ValuePtr ResolveMember(const Value& block, const NodePtr& node, const Field& field,
                         const ValuePtr& similar) const;
  void ResolveMembers(const YamlNode& map, const std::vector<Parameter>& members,
                      const Field& field, const Value* similar, Value& block) const;
  ValuePtr ResolveAt(const NodePtr& node, const Field& field, const YamlPlace& outer,
                     const ValuePtr& similar) const;
  void ResolvePlugin(const Field& field, const Value* similar, Value& value) const;
  void ResolveNamed(const Field& field, const Value* similar, Value& value) const;
  void ResolveList(const Field& field, Value& value) const;
  void ResolvePoint(const Field& field, Value& value) const;

  const Registry& registry_;
  mutable std::mutex mutex_;
  mutable std::map<const Parameter*, NodePtr> defaults_;
  mutable std::map<std::string, ValueDigest> file_digests_;
};

// The cause and remedy for a key that is not among `members`.
std::string UnknownKey(const std::string& key, const std::vector<Parameter>& members,
                       const std::string& plugin_type);

const Parameter* FindParameter(const std::vector<Parameter>& members, const std::string& name);

}  // namespace skyglean

#endif  // SKYGLEAN_SCENARIO_RESOLVER_H_
