#include "input/scenario/scenario.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "input/scenario/builder.h"
#include "input/scenario/contradictions.h"
#include "input/scenario/diagnosis.h"
#include "input/scenario/document.h"
#include "input/scenario/models.h"
#include "input/scenario/resolver.h"
#include "input/scenario/schema.h"
#include "input/scenario/sweep.h"
#include "input/scenario/yaml_reader.h"
#include "input/scenario/yaml_writer.h"
#include "skyglean/notice.h"
#include "skyglean/text_file.h"

namespace skyglean {
namespace {

constexpr std::int64_t kMaxExperiments = 10'000'000;

// Skips the parts that `checked` shares with `value`, as their files are known.
void CollectFiles(const ValuePtr& value, const ValuePtr& checked, std::set<std::string>& files,
                  std::set<const Script*>& scripts) {
  if (value == checked) return;
  if (value->kind == Value::Kind::kFile) files.insert(value->text);
  if (value->script != nullptr) scripts.insert(value->script.get());
  for (std::size_t i = 0; i < value->children.size(); ++i) {
    const bool has_twin = checked != nullptr && i < checked->children.size();
    CollectFiles(value->children[i], has_twin ? checked->children[i] : nullptr, files, scripts);
  }
}

ValuePtr TextValue(std::string key, std::string text) {
  return Sealed(
      {.kind = Value::Kind::kText, .given = true, .text = std::move(text), .key = std::move(key)});
}

}  // namespace

struct Scenario::Data {
  // What stays the same under further overrides.
  struct Context {
    Context(std::string file, Registry plugins, std::vector<std::string> loaded)
        : path(std::move(file)), libraries(std::move(loaded)), registry(std::move(plugins)) {}

    std::string path;
    std::vector<std::string> libraries;
    Registry registry;
    Resolver resolver{registry};
    ExperimentBuilder builder;
    DigestCache<Value> written_plugins;
    ScenarioDocument document;
  };

  Data(std::shared_ptr<Context> shared, std::vector<Override> changes)
      : context(std::move(shared)), overrides(std::move(changes)), sweep(ReadSweep()) {
    ValuePtr previous;
    for (int point = 0; point < sweep.size(); ++point) previous = Check(point, previous);
    context->builder.Conclude();
    CheckSweptAltitude();
    const Parameters keys(first);
    name =
        keys.Has("name") ? keys.Text("name") : std::filesystem::path(context->path).stem().string();
  }

  Sweep ReadSweep() const {
    ScenarioDocument document = context->document;
    try {
      for (const Override& change : overrides) document.Apply(context->resolver, change);
      return {context->resolver, document, overrides};
    } catch (const InputError& error) {
      FaultList faults;
      faults.Try(
          [&] { context->resolver.Resolve(document.values, Field::Root(ScenarioSchema())); });
      // The sweep or an override may have been meant to give such a key.
      faults.RemoveIf([](const FaultList::Fault& fault) {
        return fault.text.find("\" is missing (") != std::string::npos;
      });
      faults.Add(error);
      faults.ThrowIfAny();
      throw;
    }
  }

  ValuePtr Resolve(int point, const ValuePtr& similar) const {
    return context->resolver.Resolve(sweep.At(point), Field::Root(ScenarioSchema()), similar);
  }

  ValuePtr AsWritten(int point) const { return point == 0 ? first : Resolve(point, first); }
  ValuePtr At(int point) const { return context->builder.Locate(AsWritten(point)); }

  ValuePtr Check(int point, const ValuePtr& previous) {
    ValuePtr values;
    try {
      values = Resolve(point, previous);
      const Value& policies = *values->Member("policies");
      if (std::cmp_greater(policies.children.size(), kMaxExperiments / sweep.size())) {
        policies.Fail(absl::StrCat(policies.children.size(), " policies at ", sweep.size(),
                                   " points are more than the limit of ", kMaxExperiments,
                                   " experiments"));
      }
      NoteFlights(point, context->builder.Check(context->builder.Locate(values), files));
    } catch (const InputError& error) {
      FaultList faults;
      faults.Add(error);
      faults.Try(
          [&] { DiagnoseScenario(sweep.At(point), context->resolver, context->builder, faults); });
      // What is wrong with the first point's keys is wrong with every point's.
      const bool everywhere = sweep.paths().empty() || (point == 0 && values == nullptr);
      faults.ThrowIfAny(everywhere ? "" : absl::StrCat(" (at ", Describe(point), ")"));
    }
    if (point == 0) first = values;
    CollectFiles(values, previous, files, scripts);
    return values;
  }

  void CheckSweptAltitude() const {
    const std::vector<SweptPath>& paths = sweep.paths();
    if (std::ranges::any_of(paths, [](const SweptPath& swept) {
          return swept.path == "wakeup" || swept.path == "wakeup.type";
        })) {
      return;
    }
    for (std::size_t i = 0; i < paths.size(); ++i) {
      if (!paths[i].path.ends_with(".trajectory.altitude")) continue;
      int point = 1;
      while (point < sweep.size() && sweep.Labels(point)[i] == sweep.Labels(0)[i]) ++point;
      if (point == sweep.size()) continue;
      const ValuePtr block = At(0)->Member("wakeup");
      const std::shared_ptr<const Wakeup> wakeup = MakeModel<Wakeup>(block);
      if (wakeup->constant_probability() && !wakeup->always_on()) {
        return WarnOfSweptAltitude(*block, paths[i].path);
      }
    }
  }

  // With the name and the plugins, for a file of its own.
  ValuePtr Named(ValuePtr values) const {
    values = WithMember(values, TextValue("name", name));
    Value plugins{.kind = Value::Kind::kList, .given = true, .key = "plugins"};
    for (const std::string& library : context->libraries) {
      plugins.children.push_back(TextValue("", library));
    }
    return plugins.children.empty() ? values : WithMember(values, Sealed(std::move(plugins)));
  }

  void NoteFlights(int point, const ValueDigest& fleet) {
    const auto [group, is_new] = group_of_fleet.try_emplace(fleet, flight_groups.size());
    if (is_new) flight_groups.push_back({.first_point = point});
    ++flight_groups[group->second].points;
  }

  std::string Describe(int point) const {
    const std::vector<std::string> labels = sweep.Labels(point);
    std::string text;
    for (std::size_t i = 0; i < labels.size(); ++i) {
      absl::StrAppend(&text, i == 0 ? "" : ", ", sweep.paths()[i].path, " = ", labels[i]);
    }
    return text;
  }

  std::shared_ptr<Context> context;
  std::vector<Override> overrides;
  Sweep sweep;
  ValuePtr first;  // other points are resolved on demand, as changes to this one
  std::set<std::string> files;
  std::set<const Script*> scripts;
  std::vector<FlightGroup> flight_groups;
  std::map<ValueDigest, std::size_t> group_of_fleet;
  std::string name;
  std::vector<std::string> notices;
};

namespace {

std::vector<Override> ParseOverrides(const std::vector<std::string>& arguments,
                                     const std::string& path) {
  const std::string folder = std::filesystem::path(path).parent_path().string();
  std::vector<Override> overrides;
  overrides.reserve(arguments.size());
  for (const std::string& argument : arguments)
    overrides.push_back(Override::Parse(argument, folder));
  return overrides;
}

}  // namespace

Scenario::Scenario(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

Scenario Scenario::Load(const std::string& path, const LoadOptions& options) {
  return Noticing([&] { return Read(ReadTextFile(path, kMaxScenarioBytes), path, options); });
}

Scenario Scenario::Parse(const std::string& yaml, const std::string& path,
                         const LoadOptions& options) {
  return Noticing([&] { return Read(yaml, path, options); });
}

template <typename Function>
Scenario Scenario::Noticing(const Function& make_data) {
  const NoticeCollector collector;
  std::shared_ptr<Data> data = make_data();
  data->notices = collector.notices();
  return Scenario(std::move(data));
}

std::shared_ptr<Scenario::Data> Scenario::Read(const std::string& yaml, const std::string& path,
                                               const LoadOptions& options) {
  const std::vector<NodePtr> chain = ReadScenarioChain(DecodeText(yaml, path), path);
  std::vector<Override> overrides = ParseOverrides(options.overrides, path);
  Registry registry = options.registry != nullptr ? *options.registry : Registry::Standard();
  std::vector<std::string> libraries;
  for (const std::string& library : options.plugins) {
    registry.Load(library);
    libraries.push_back(std::filesystem::absolute(library).lexically_normal().string());
  }
  std::vector<NodePtr> lists;
  lists.reserve(chain.size());
  for (const NodePtr& file : chain) lists.push_back(file->Find("plugins"));
  for (const Override& change : overrides) {
    if (change.path.text == "plugins") lists = {change.value};
  }
  for (const NodePtr& list : lists) LoadListedPlugins(list, registry, libraries);
  auto context = std::make_shared<Data::Context>(path, std::move(registry), std::move(libraries));
  context->document = ScenarioDocument::Merge(context->resolver, chain);
  return std::make_shared<Data>(std::move(context), std::move(overrides));
}

const std::string& Scenario::name() const { return data_->name; }

std::uint64_t Scenario::seed() const { return std::stoull(data_->first->Member("seed")->text); }

std::int64_t Scenario::replications() const {
  return static_cast<std::int64_t>(data_->first->Member("replications")->number);
}

const std::vector<std::string>& Scenario::notices() const { return data_->notices; }

const Registry& Scenario::registry() const { return data_->context->registry; }

const std::vector<SweptPath>& Scenario::swept_paths() const { return data_->sweep.paths(); }

int Scenario::point_count() const { return data_->sweep.size(); }

std::vector<std::string> Scenario::PointValues(int point) const {
  return data_->sweep.Labels(point);
}

std::string Scenario::DescribePoint(int point) const { return data_->Describe(point); }

std::vector<std::string> Scenario::Policies(int point) const {
  const ValuePtr policies = data_->At(point)->Member("policies");
  std::vector<std::string> labels;
  labels.reserve(policies->children.size());
  for (const ValuePtr& policy : policies->children) labels.push_back(policy->key);
  return labels;
}

const std::vector<FlightGroup>& Scenario::flight_groups() const { return data_->flight_groups; }

double Scenario::replication_bytes() const { return data_->context->builder.replication_bytes(); }

Experiment Scenario::Build(int point, int policy) const {
  return data_->context->builder.Build(data_->At(point), policy);
}

Experiment Scenario::Choose(int point, const std::string& policy) const {
  if (point < 0 || point >= point_count()) {
    throw InputError(absl::StrCat("there is no point ", point, "; the points count from 0 to ",
                                  point_count() - 1));
  }
  const std::vector<std::string> labels = Policies(point);
  const auto label = policy.empty() ? labels.begin() : std::ranges::find(labels, policy);
  if (label == labels.end()) {
    throw InputError(absl::StrCat("no policy has the label \"", policy, "\"; choose from ",
                                  absl::StrJoin(labels, ", ")));
  }
  return Build(point, static_cast<int>(label - labels.begin()));
}

std::string Scenario::ResolvedYaml(int point) const {
  Data::Context& context = *data_->context;
  ValuePtr values =
      WithoutTellingDefaults(context.builder.Settle(data_->At(point)), context.written_plugins);
  return WriteYaml(*data_->Named(values));
}

std::string Scenario::GivenYaml(int point, const std::string& folder) const {
  return WriteGivenYaml(*data_->Named(data_->AsWritten(point)), folder);
}

std::string Scenario::Identity(int point, int policy) const {
  const ValuePtr values = data_->context->builder.Settle(data_->At(point));
  ValueDigest digest = values->Member("policies")->children.at(policy)->digest;
  for (const ValuePtr& part : values->children) {
    const bool counts =
        part->key != "name" && part->key != "replications" && part->key != "policies";
    if (counts && part->kind != Value::Kind::kAbsent) digest.Add(part->key).Add(part->digest);
  }
  for (const std::string& file : data_->context->builder.IndirectFiles(data_->At(point), policy)) {
    digest.Add(data_->context->resolver.DigestOfFile({.text = file}));
  }
  return digest.Hex();
}

std::vector<std::string> Scenario::InputFiles() const {
  return {data_->files.begin(), data_->files.end()};
}

const std::set<const Script*>& Scenario::scripts() const { return data_->scripts; }

Scenario Scenario::With(const std::vector<std::string>& overrides) const {
  std::vector<Override> all = data_->overrides;
  for (Override& change : ParseOverrides(overrides, data_->context->path)) {
    if (change.path.text == "plugins") {
      throw ScenarioError(change.path.place, "",
                          "plugins can only be chosen when a scenario is loaded");
    }
    all.push_back(std::move(change));
  }
  return Noticing([&] { return std::make_shared<Data>(data_->context, std::move(all)); });
}

}  // namespace skyglean
