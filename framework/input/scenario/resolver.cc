#include "input/scenario/resolver.h"

#include <algorithm>
#include <array>
#include <fstream>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "core/wording.h"
#include "input/scenario/fault_list.h"
#include "input/scenario/scalars.h"
#include "input/scenario/yaml_reader.h"

namespace skyglean {
namespace {

bool IsKeywordOf(const Parameter& parameter, const std::string& word) {
  return parameter.type != Parameter::Type::kChoice &&
         std::find(parameter.words.begin(), parameter.words.end(), word) != parameter.words.end();
}

[[noreturn]] void RefuseShape(const Value& value, const Field& field, const std::string& wanted) {
  const YamlNode& node = *value.source;
  std::vector<std::string> accepted = {wanted};
  if (field.is_whole() && field.parameter->type != Parameter::Type::kChoice) {
    accepted.insert(accepted.end(), field.parameter->words.begin(), field.parameter->words.end());
  }
  std::string cause = "expected " + Alternatives(accepted) + ", not " + DescribeNode(node);
  if (node.text.find_first_of(":=") != std::string::npos) {
    cause += "; write \"key: value\", with a space after the colon";
  }
  value.Fail(cause);
}

void CheckEntryName(const YamlNode::Child& entry, const Field& field) {
  constexpr std::size_t kLongestName = 200;
  const auto is_control = [](char c) { return absl::ascii_iscntrl(c); };
  if (entry.key.size() <= kLongestName && entry.key != "*" &&
      std::none_of(entry.key.begin(), entry.key.end(), is_control)) {
    return;
  }
  throw ScenarioError(entry.key_place, field.path,
                      absl::StrCat(InQuotes(entry.key), " cannot be a name; use one line of up to ",
                                   kLongestName, " bytes, other than *"));
}

const ValuePtr& SimilarChild(const Value* similar, std::size_t index, const std::string& key) {
  static const ValuePtr none;
  const bool exists = similar != nullptr && index < similar->children.size() &&
                      similar->children[index]->key == key;
  return exists ? similar->children[index] : none;
}

}  // namespace

ValuePtr Resolver::Resolve(const NodePtr& node, const Field& field, const ValuePtr& similar) const {
  return ResolveAt(node, field, node->place, similar);
}

NodePtr Resolver::DefaultOf(const Parameter& parameter) const {
  const bool implied = Field::Root(parameter).is(Parameter::Type::kBlock) && !parameter.optional;
  if (!parameter.default_yaml && !implied) return nullptr;
  const std::lock_guard lock(mutex_);
  NodePtr& node = defaults_[&parameter];
  if (node == nullptr) {
    node = ReadYaml(parameter.default_yaml.value_or("{}"),
                    {YamlSource::Kind::kDefault, "the default of " + parameter.name});
  }
  return node;
}

NodePtr Resolver::AsPluginBlock(const NodePtr& node, const Field& field) {
  if (node->is_map()) return node;
  if (node->is_list()) {
    throw ScenarioError(node->place, field.path, "expected a type or a block, not a list");
  }
  return WithKey(EmptyMapNode(node->place), "type", node->is_scalar() ? node : nullptr);
}

std::string Resolver::TypeOf(const YamlNode& block, const Field& field) const {
  if (const NodePtr type = block.Find("type"); type != nullptr && !type->is_null()) {
    if (type->is_scalar() && !type->text.empty()) return type->text;
    throw ScenarioError(type->place, JoinPath(field.path, "type"),
                        "expected a name, not " + DescribeNode(*type));
  }
  if (field.parameter->named) return field.key;
  const NodePtr usual = DefaultOf(*field.parameter);
  if (usual == nullptr) return "";
  const NodePtr type = usual->is_map() ? usual->Find("type") : usual;
  if (type == nullptr) return "";
  // A block with parameters cannot mean a keyword such as `none`.
  return IsKeywordOf(*field.parameter, type->text) && !block.children.empty() ? "" : type->text;
}

const Registry::Entry* Resolver::PluginOf(const YamlNode& block, const Field& field) const {
  const std::string& kind = field.parameter->plugin_kind;
  const std::string type = TypeOf(block, field);
  if (IsKeywordOf(*field.parameter, type)) return nullptr;
  if (const Registry::Entry* entry = registry_.Find(kind, type)) return entry;
  std::vector<std::string> types;
  for (const Registry::Entry& entry : registry_.entries()) {
    if (entry.kind == kind) types.push_back(entry.declaration.type);
  }
  types.insert(types.end(), field.parameter->words.begin(), field.parameter->words.end());
  if (type.empty()) {
    throw ScenarioError(block.place, field.path, "give a \"type\": " + Alternatives(types));
  }
  const NodePtr written = block.Find("type");
  std::string cause =
      "unknown " + kind + " type " + InQuotes(type) + "; " + Suggestion(type, types);
  if (written == nullptr && field.parameter->named) {
    cause += " (a label of your own needs a \"type\")";
  } else if (!cause.ends_with('?')) {
    cause += " (or load its library with \"plugins\" or --plugin)";
  }
  throw ScenarioError(written != nullptr ? written->place : block.place, field.path, cause);
}

ValuePtr Resolver::ResolveAt(const NodePtr& node, const Field& field, const YamlPlace& outer,
                             const ValuePtr& similar) const {
  if (similar != nullptr && similar->source == node) return similar;
  const Parameter& parameter = *field.parameter;
  const bool given = node->place.by_user();
  Value value{.unit = parameter.unit,
              .given = given,
              .key = field.key,
              .path = field.path,
              .place = given ? node->place : outer,
              .source = node};
  if (node->is_scalar() && field.is_whole() && IsKeywordOf(parameter, node->text)) {
    value.kind = Value::Kind::kKeyword;
    value.text = node->text;
  } else if (field.named) {
    ResolveNamed(field, similar.get(), value);
  } else if (field.list_depth > 0) {
    ResolveList(field, value);
  } else if (parameter.type == Parameter::Type::kPlugin) {
    ResolvePlugin(field, similar.get(), value);
  } else if (parameter.type == Parameter::Type::kBlock) {
    if (!node->is_map() && !node->is_blank()) RefuseShape(value, field, "a block of keys");
    value.kind = Value::Kind::kBlock;
    ResolveMembers(*node, parameter.members, field, similar.get(), value);
  } else if (parameter.type == Parameter::Type::kPoint) {
    ResolvePoint(field, value);
  } else {
    if (!node->is_scalar()) RefuseShape(value, field, DescribeScalar(parameter));
    ResolveScalar(parameter, value);
    if (value.kind == Value::Kind::kFile) value.digest = DigestOfFile(value);
  }
  return Sealed(std::move(value));
}

ValuePtr Resolver::ResolveMember(const Value& block, const NodePtr& node, const Field& field,
                                 const ValuePtr& similar) const {
  const bool left_out = node == nullptr || node->is_null() ||
                        (node->is_blank() && (field.named || field.has_members()));
  if (!left_out) return ResolveAt(node, field, block.place, similar);
  if (node != nullptr && node->is_null() && field.is(Parameter::Type::kPlugin) &&
      registry_.Find(field.parameter->plugin_kind, "none") != nullptr) {
    throw ScenarioError(
        node->place, field.path,
        "null could mean none, or the default; write \"none\" or \"" + TypeOf(*node, field) + "\"");
  }
  if (const NodePtr usual = DefaultOf(*field.parameter)) {
    return ResolveAt(usual, field, block.place, similar);
  }
  if (!field.parameter->optional) {
    block.Fail("the key " + InQuotes(field.key) + " is missing (" + field.parameter->help + ")");
  }
  if (similar != nullptr && similar->kind == Value::Kind::kAbsent) return similar;
  return Sealed(
      {.unit = field.parameter->unit, .key = field.key, .path = field.path, .place = block.place});
}

void Resolver::ResolveMembers(const YamlNode& map, const std::vector<Parameter>& members,
                              const Field& field, const Value* similar, Value& block) const {
  FaultList faults;
  bool misspelt = false;
  for (const YamlNode::Child& child : map.children) {
    if (child.key == "type" && !block.text.empty()) continue;
    if (FindParameter(members, child.key) != nullptr) continue;
    misspelt = true;
    faults.Try([&] {
      throw ScenarioError(child.key_place, field.path, UnknownKey(child.key, members, block.text));
    });
  }
  block.children.reserve(members.size());
  for (const Parameter& member : members) {
    const NodePtr node = map.Find(member.name);
    if (misspelt && node == nullptr) continue;  // it may be the one that was meant
    const ValuePtr& before = SimilarChild(similar, block.children.size(), member.name);
    const bool same = before != nullptr && node != nullptr && before->source == node;
    faults.Try([&] {
      block.children.push_back(same ? before
                                    : ResolveMember(block, node, field.Member(member), before));
    });
  }
  faults.ThrowIfAny();
}

void Resolver::ResolvePlugin(const Field& field, const Value* similar, Value& value) const {
  const NodePtr block = AsPluginBlock(value.source, field);
  const Registry::Entry* plugin = PluginOf(*block, field);
  value.kind = plugin != nullptr ? Value::Kind::kPlugin : Value::Kind::kKeyword;
  value.text = plugin != nullptr ? plugin->declaration.type : TypeOf(*block, field);
  if (plugin != nullptr) value.factory = plugin->factory;
  if (plugin != nullptr) value.script = plugin->script;
  if (similar != nullptr && similar->text != value.text) similar = nullptr;
  static const std::vector<Parameter> no_members;
  ResolveMembers(*block, plugin != nullptr ? plugin->declaration.parameters : no_members, field,
                 similar, value);
}

void Resolver::ResolveNamed(const Field& field, const Value* similar, Value& value) const {
  value.kind = Value::Kind::kNamed;
  const YamlNode& map = *value.source;
  if (!map.is_map()) RefuseShape(value, field, "entries of the form \"name: {...}\"");
  if (map.children.size() > kMaxNamedEntries) {
    value.Fail(absl::StrCat(map.children.size(), " entries are more than the limit of ",
                            kMaxNamedEntries));
  }
  FaultList faults;
  for (const YamlNode::Child& entry : map.children) {
    const ValuePtr& before = SimilarChild(similar, value.children.size(), entry.key);
    const bool same = before != nullptr && before->source == entry.node;
    faults.Try([&] {
      CheckEntryName(entry, field);
      FaultList own;
      const bool valid = own.Try([&] {
        value.children.push_back(
            same ? before : ResolveAt(entry.node, field.Element(entry.key), value.place, before));
      });
      if (valid) return;
      own.ThrowIfAny(FindParameter(field.parameter->members, entry.key) == nullptr
                         ? ""
                         : absl::StrCat(" (is a name missing, as in \"", field.key, ": {NAME: {",
                                        entry.key, ": ...}}\"?)"));
    });
  }
  faults.ThrowIfAny();
}

void Resolver::ResolveList(const Field& field, Value& value) const {
  value.kind = Value::Kind::kList;
  const YamlNode& list = *value.source;
  const Field first = field.Element("0");
  if (list.is_scalar() && first.list_depth == 0 && !first.is(Parameter::Type::kPoint) &&
      !first.has_members()) {
    value.children.push_back(ResolveAt(value.source, first, value.place, nullptr));
    return;
  }
  if (!list.is_list()) {
    RefuseShape(value, field, field.list_depth > 1 ? "a list of lists" : "a list");
  }
  FaultList faults;
  for (std::size_t i = 0; i < list.children.size(); ++i) {
    const Field element = field.Element(std::to_string(i));
    faults.Try([&] {
      value.children.push_back(ResolveAt(list.children[i].node, element, value.place, nullptr));
    });
  }
  faults.ThrowIfAny();
}

void Resolver::ResolvePoint(const Field& field, Value& value) const {
  const YamlNode& list = *value.source;
  if (list.is_map()) {
    value.kind = Value::Kind::kPlace;
    return ResolveMembers(list, field.parameter->members, field, nullptr, value);
  }
  value.kind = Value::Kind::kPoint;
  if (!list.is_list()) {
    RefuseShape(value, field, "a point [x, y] or {latitude: ..., longitude: ...}");
  }
  if (list.children.size() != 2 && list.children.size() != 3) {
    value.Fail(absl::StrCat("a point is [x, y] or [x, y, z], but this has ", list.children.size(),
                            " coordinates"));
  }
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const NodePtr node =
        axis < list.children.size() ? list.children[axis].node : ScalarNode("0", {});
    value.children.push_back(
        ResolveAt(node, field.Element(std::to_string(axis)), value.place, nullptr));
  }
}

ValueDigest Resolver::DigestOfFile(const Value& file) const {
  const std::lock_guard lock(mutex_);
  if (const auto known = file_digests_.find(file.text); known != file_digests_.end()) {
    return known->second;
  }
  std::ifstream stream(file.text, std::ios::binary);
  ValueDigest digest;
  std::array<char, 16384> block = {};
  while (stream.read(block.data(), block.size()).gcount() > 0) {
    digest.Add(std::string_view(block.data(), stream.gcount()));
  }
  if (!stream.eof()) file.Fail("cannot read " + file.text + "; check its permissions");
  return file_digests_[file.text] = digest;
}

}  // namespace skyglean
