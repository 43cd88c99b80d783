#ifndef SKYGLEAN_OUTPUT_TABLES_RESULTS_INDEX_H_
#define SKYGLEAN_OUTPUT_TABLES_RESULTS_INDEX_H_

#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "output/results.h"
#include "output/tables/everyday_units.h"
#include "output/tables/sweep_labels.h"

namespace skyglean {

inline constexpr const char* kOverallScope = "all";

// In seconds, for a scope that starts with kTimeScope.
double IntervalStart(std::string_view scope);

// Looks values up in results, which must outlive it. Policies are indices into policies().
class ResultsIndex {
 public:
  explicit ResultsIndex(const Results& results);

  const Results& results() const { return results_; }
  const SweepLabels& labels() const { return labels_; }
  int point_count() const { return static_cast<int>(outcomes_.size()); }
  int policy_count() const { return static_cast<int>(policies_.size()); }

  // All in order of first appearance. Metrics count if they have a value somewhere and are not only
  // for plots.
  const std::vector<std::string>& policies() const { return policies_; }
  const std::vector<std::string>& metrics() const { return metrics_; }
  const std::vector<std::string>& clusters() const { return clusters_; }
  const std::vector<std::string>& uavs() const { return uavs_; }

  // For people: a scope, with the name that a file of sites gives it, as in "2 (weir)". That
  // of a breakdown loses its prefix, and an interval's start is in interval_unit().
  std::string ScopeText(const std::string& scope) const;

  const EverydayUnit& interval_unit() const { return interval_unit_; }

  // Those of a breakdown that start with `prefix`, such as kDeviceScope. Intervals are in order.
  std::vector<std::string> ScopesOf(std::string_view prefix) const;

  bool Has(std::string_view metric) const { return largest_.contains(metric); }
  // The largest mean of a metric anywhere; NaN if it has none.
  double Largest(std::string_view metric) const;
  // Its overall means, at all points and under all policies.
  Bounds Overall(std::string_view metric) const;

  // Empty if the policy does not run at that point.
  std::span<const Row> Rows(int point, int policy) const;
  // As people are shown it. All NaN if there is no such row.
  Estimate Find(int point, int policy, std::string_view metric,
                std::string_view scope = kOverallScope) const;
  // A metric's mean in every scope, in one pass.
  std::unordered_map<std::string_view, double> MeansByScope(int point, int policy,
                                                            std::string_view metric) const;

 private:
  void ListMetrics();
  void ListScopes();

  const Results& results_;
  SweepLabels labels_;
  std::vector<std::string> policies_;
  std::vector<std::string> metrics_;
  std::vector<std::string> clusters_;
  std::vector<std::string> uavs_;
  std::vector<std::string> breakdown_;
  std::unordered_set<std::string_view> in_breakdown_;
  EverydayUnit interval_unit_;
  std::unordered_map<std::string_view, double> largest_;
  std::unordered_map<std::string_view, Bounds> overall_;
  std::vector<std::vector<const Outcome*>> outcomes_;  // by point and policy
};

}  // namespace skyglean

#endif  // SKYGLEAN_OUTPUT_TABLES_RESULTS_INDEX_H_
