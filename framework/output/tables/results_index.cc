#include "output/tables/results_index.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "output/tables/numbers.h"
#include "sim/model/metrics.h"

namespace skyglean {
namespace {

bool HasBreakdownPrefix(std::string_view scope) {
  return scope.starts_with(kDeviceScope) || scope.starts_with(kSpreadingFactorScope) ||
         scope.starts_with(kGatewayScope) || scope.starts_with(kTimeScope);
}

}  // namespace

double IntervalStart(std::string_view scope) {
  return ParseNumber(scope.substr(scope.find(':') + 1)).value_or(0);
}

ResultsIndex::ResultsIndex(const Results& results)
    : results_(results),
      labels_(LabelSweep(results)),
      outcomes_(std::max<std::size_t>(results.points.size(), 1)) {
  for (const Outcome& outcome : results.outcomes) {
    const std::size_t policy = std::ranges::find(policies_, outcome.policy) - policies_.begin();
    if (policy == policies_.size()) policies_.push_back(outcome.policy);
    std::vector<const Outcome*>& at_point = outcomes_.at(outcome.point);
    at_point.resize(policies_.size());
    at_point[policy] = &outcome;
  }
  ListMetrics();
  ListScopes();
  std::vector<double> starts_s;
  for (const std::string& scope : ScopesOf(kTimeScope)) starts_s.push_back(IntervalStart(scope));
  interval_unit_ = WholeUnitOfTime(starts_s);
}

void ResultsIndex::ListMetrics() {
  for (const Outcome& outcome : results_.outcomes) {
    for (const Row& row : outcome.rows) {
      if (row.plot_only || std::isnan(row.estimate.mean)) continue;
      const auto [entry, added] = largest_.try_emplace(row.metric, row.estimate.mean);
      if (added) metrics_.push_back(row.metric);
      entry->second = std::max(entry->second, row.estimate.mean);
      if (row.scope == kOverallScope) overall_[row.metric].Add(row.estimate.mean);
    }
  }
}

void ResultsIndex::ListScopes() {
  std::vector<std::string_view> scopes;
  std::unordered_map<std::string_view, std::vector<std::string>*> lists;
  for (const Outcome& outcome : results_.outcomes) {
    for (const Row& row : outcome.rows) {
      if (row.scope == kOverallScope) continue;
      const auto [entry, added] = lists.try_emplace(row.scope, &clusters_);
      if (added) scopes.push_back(row.scope);
      if (added && HasBreakdownPrefix(row.scope)) entry->second = &breakdown_;
      // Rows do not say what a scope is, and users choose the names. But only a UAV has a tour
      // time, and only a cluster a farthest tenth.
      if (row.metric == "tour_time_s") entry->second = &uavs_;
      if (row.metric == "delivery_farthest") entry->second = &clusters_;
    }
  }
  for (const std::string_view scope : scopes) {
    lists[scope]->emplace_back(scope);
    if (lists[scope] == &breakdown_) in_breakdown_.insert(scope);
  }
}

std::vector<std::string> ResultsIndex::ScopesOf(std::string_view prefix) const {
  std::vector<std::string> scopes;
  for (const std::string& scope : breakdown_) {
    if (scope.starts_with(prefix)) scopes.push_back(scope);
  }
  if (prefix == kTimeScope) std::ranges::stable_sort(scopes, {}, IntervalStart);
  return scopes;
}

double ResultsIndex::Largest(std::string_view metric) const {
  const auto entry = largest_.find(metric);
  return entry == largest_.end() ? std::numeric_limits<double>::quiet_NaN() : entry->second;
}

Bounds ResultsIndex::Overall(std::string_view metric) const {
  const auto entry = overall_.find(metric);
  return entry == overall_.end() ? Bounds() : entry->second;
}

std::span<const Row> ResultsIndex::Rows(int point, int policy) const {
  const std::vector<const Outcome*>& at_point = outcomes_.at(point);
  if (policy >= std::ssize(at_point) || at_point[policy] == nullptr) return {};
  return at_point[policy]->rows;
}

std::string ResultsIndex::ScopeText(const std::string& scope) const {
  if (in_breakdown_.contains(scope)) {
    return scope.starts_with(kTimeScope) ? ExactNumber(IntervalStart(scope) / interval_unit_.size)
                                         : scope.substr(scope.find(':') + 1);
  }
  const auto label = results_.cluster_labels.find(scope);
  return label == results_.cluster_labels.end() ? scope : scope + " (" + label->second + ")";
}

Estimate ResultsIndex::Find(int point, int policy, std::string_view metric,
                            std::string_view scope) const {
  for (const Row& row : Rows(point, policy)) {
    if (row.metric != metric || row.scope != scope) continue;
    Estimate estimate = row.estimate;
    // Most policies never listen, so a bound would suggest that some messages might be confirmed.
    if (metric == "messages_acknowledged" && estimate.mean == 0) estimate.low = estimate.high = 0;
    return estimate;
  }
  return {};
}

std::unordered_map<std::string_view, double> ResultsIndex::MeansByScope(
    int point, int policy, std::string_view metric) const {
  std::unordered_map<std::string_view, double> means;
  for (const Row& row : Rows(point, policy)) {
    if (row.metric == metric && !std::isnan(row.estimate.mean)) {
      means[row.scope] = row.estimate.mean;
    }
  }
  return means;
}

}  // namespace skyglean
