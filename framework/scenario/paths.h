// Changes to a scenario's YAML, for --set, sweeps and `extend`. The functions throw InputError.
#ifndef SKYGLEAN_SCENARIO_PATHS_H_
#define SKYGLEAN_SCENARIO_PATHS_H_

#include <string>
#include <vector>

#include "scenario/node.h"
#include "scenario/resolver.h"

namespace skyglean {

// A dotted path, and where the user wrote it.
struct KeyPath {
  std::string text;
  YamlPlace place;
};

// "PATH=VALUE".
struct Override {
  static Override Parse(const std::string& argument, const std::string& folder);

  KeyPath path;
  NodePtr value;
};

// The scenario with `value` at the path; `null` removes what is there. A path with `*` may match
// nothing.
NodePtr AssignPath(const Resolver& resolver, const NodePtr& scenario, const KeyPath& path,
                   const NodePtr& value);

// The declaration of the first thing that the path matches. It is an error if there is none.
Field PathTarget(const Resolver& resolver, const NodePtr& scenario, const KeyPath& path);

// The scenario `base` with `changes` laid over it: blocks merge, and all else is replaced.
NodePtr MergeScenarios(const Resolver& resolver, const NodePtr& base, const NodePtr& changes);

// Makes explicit that a scenario with `cluster_sites` has no default cluster.
NodePtr WithoutNeedlessCluster(const NodePtr& scenario);

}  // namespace skyglean

#endif  // SKYGLEAN_SCENARIO_PATHS_H_
