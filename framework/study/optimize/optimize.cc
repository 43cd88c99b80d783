#include "study/optimize/optimize.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "output/tables/numbers.h"
#include "study/campaign/campaign.h"
#include "study/campaign/results_memory.h"
#include "study/campaign/workers.h"
#include "study/optimize/point_optimizer.h"

namespace skyglean {
namespace {

bool SetsTrajectoryKey(const SweptPath& swept, const char* key) {
  return swept.path.ends_with(absl::StrCat(".trajectory.", key));
}

// A sweep of one altitude gives the search its choices, if that would search the altitude anyway.
std::optional<std::size_t> SearchedAltitudeColumn(const Scenario& scenario, const std::string& path,
                                                  const OptimizeOptions& options) {
  const std::vector<SweptPath>& swept = scenario.swept_paths();
  const auto is_altitude = [](const SweptPath& one) {
    return SetsTrajectoryKey(one, kAltitudeKey);
  };
  if (std::ranges::count_if(swept, is_altitude) != 1) return std::nullopt;
  const std::size_t column = std::ranges::find_if(swept, is_altitude) - swept.begin();
  if (!options.limits.altitudes_m.empty()) return column;
  for (int point = 0; point < scenario.point_count(); ++point) {
    if (!ParseNumber(scenario.PointValues(point)[column]) ||
        !DesignSpace(scenario, point, path).AltitudeMatters()) {
      return std::nullopt;
    }
  }
  return column;
}

// The points that differ only in what is searched.
struct PointGroup {
  int first = 0;
  std::vector<std::string> values;  // of the other paths
  std::set<double> altitudes_m;     // that the sweep gives them, if those are searched
};

std::vector<PointGroup> GroupPoints(const Scenario& scenario, const std::vector<bool>& searched,
                                    std::optional<std::size_t> altitude_column) {
  std::vector<PointGroup> groups;
  std::map<std::vector<std::string>, std::size_t> places;
  for (int point = 0; point < scenario.point_count(); ++point) {
    const std::vector<std::string> values = scenario.PointValues(point);
    std::vector<std::string> fixed;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (!searched[i]) fixed.push_back(values[i]);
    }
    const auto [place, is_new] = places.try_emplace(fixed, groups.size());
    if (is_new) groups.push_back({point, fixed});
    if (const auto metres =
            altitude_column ? ParseNumber(values[*altitude_column]) : std::nullopt) {
      groups[place->second].altitudes_m.insert(*metres);
    }
  }
  return groups;
}

std::vector<double> AltitudesFor(const DesignSpace& space, const PointGroup& group,
                                 const Optimization& optimization) {
  const std::vector<double>& asked = optimization.options.limits.altitudes_m;
  if (!asked.empty()) {
    if (space.HasAltitude()) return asked;
    throw InputError("--altitudes needs a UAV whose trajectory has the key \"altitude\"");
  }
  if (!group.altitudes_m.empty()) return {group.altitudes_m.begin(), group.altitudes_m.end()};
  const bool swept = std::ranges::any_of(optimization.swept_paths, [](const SweptPath& path) {
    return SetsTrajectoryKey(path, kAltitudeKey) || path.path.ends_with(".trajectory");
  });
  return space.AltitudeMatters() && !swept ? space.Altitudes() : std::vector<double>();
}

}  // namespace

Optimization Optimize(const Scenario& scenario, const std::string& path,
                      const OptimizeOptions& options) {
  Optimization optimization{.name = scenario.name(), .options = options};
  const std::optional<std::size_t> altitudes = SearchedAltitudeColumn(scenario, path, options);
  std::vector<bool> searched;
  for (const SweptPath& swept : scenario.swept_paths()) {
    const bool redundancy = swept.path.starts_with("policies.") &&
                            swept.path.ends_with(absl::StrCat(".", kRedundancyKey));
    searched.push_back(redundancy || SetsTrajectoryKey(swept, kSlotsKey) ||
                       SetsTrajectoryKey(swept, "hover_time") || altitudes == searched.size());
    if (!searched.back()) optimization.swept_paths.push_back(swept);
  }
  const std::vector<PointGroup> groups = GroupPoints(scenario, searched, altitudes);
  for (const PointGroup& group : groups) {
    const auto progress = [&](double share) {
      if (!options.progress) return;
      options.progress({.simulated = static_cast<double>(optimization.optima.size()) + share,
                        .total = static_cast<double>(groups.size())});
    };
    progress(0);
    const DesignSpace space(scenario, group.first, path);
    OptimizeOptions own = options;
    own.threads = campaign::ThreadsThatFit(
        scenario, {}, options.threads > 0 ? options.threads : campaign::AvailableThreads());
    own.limits.altitudes_m = AltitudesFor(space, group, optimization);
    Optimum optimum = OptimizePoint(space, scenario.Policies(group.first), scenario.replications(),
                                    own, progress);
    optimum.point = group.values;
    optimization.optima.push_back(std::move(optimum));
  }
  return optimization;
}

}  // namespace skyglean
