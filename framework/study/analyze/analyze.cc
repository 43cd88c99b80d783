#include "study/analyze/analyze.h"

#include <algorithm>
#include <map>
#include <utility>

#include "analysis/assumptions.h"
#include "analysis/hovers.h"
#include "analysis/omissions.h"
#include "input/scenario/cluster_labels.h"
#include "output/tables/analysis_rows.h"
#include "output/tables/opening.h"
#include "study/analyze/totals.h"

namespace skyglean {
namespace {

// Empty if the analysis does not cover the experiment.
std::vector<Row> PredictRows(const Experiment& experiment, AnalysisModel model,
                             Omissions& omissions) {
  try {
    AnalysisOf(experiment);  // of all the reasons for a refusal, its lack says the most
    PredictedTotals all;
    std::vector<Row> by_cluster;
    for (const Hover& hover : LearnHovers(experiment)) {
      const PredictedTotals totals(experiment, hover, model);
      all += totals;
      if (experiment.clusters.size() == 1) break;
      const std::vector<Row> rows =
          totals.Rows(experiment.clusters[hover.cluster].site.name, experiment.sensor);
      by_cluster.insert(by_cluster.end(), rows.begin(), rows.end());
    }
    if (all.rough) omissions.AddRough();
    std::vector<Row> rows = all.Rows("all", experiment.sensor);
    rows.insert(rows.end(), by_cluster.begin(), by_cluster.end());
    return rows;
  } catch (const OutsideAnalysis& error) {
    omissions.Add(experiment.policy_label, error.what());
    return {};
  }
}

std::vector<Row> SideBySide(const std::vector<Row>& simulated, const std::vector<Row>& predicted) {
  std::map<std::pair<std::string, std::string>, double> predictions;
  for (const Row& row : predicted) predictions[{row.scope, row.metric}] = row.estimate.mean;
  std::vector<Row> rows;
  for (const Row& row : simulated) {
    rows.push_back(row);
    const auto found = predictions.find({row.scope, row.metric});
    if (found != predictions.end()) AppendAnalysisRows(row, found->second, rows);
  }
  return rows;
}

}  // namespace

Analysis Analyze(const Scenario& scenario, AnalysisModel model) {
  Results results{.name = scenario.name(),
                  .seed = scenario.seed(),
                  .swept_paths = scenario.swept_paths(),
                  .cluster_labels = ClusterLabels(scenario),
                  .size = MeasureStudy(scenario)};
  Omissions omissions;
  for (int point = 0; point < scenario.point_count(); ++point) {
    results.points.push_back(scenario.PointValues(point));
    const std::vector<std::string> policies = scenario.Policies(point);
    for (int policy = 0; policy < static_cast<int>(policies.size()); ++policy) {
      std::vector<Row> rows = PredictRows(scenario.Build(point, policy), model, omissions);
      if (!rows.empty()) results.outcomes.push_back({point, policies[policy], std::move(rows)});
    }
  }
  if (results.outcomes.empty()) omissions.Refuse();
  return {std::move(results), omissions.Notices()};
}

std::vector<std::string> AddAnalysis(const Scenario& scenario, Results& results,
                                     AnalysisModel model) {
  Omissions omissions;
  for (Outcome& outcome : results.outcomes) {
    const std::vector<std::string> policies = scenario.Policies(outcome.point);
    const auto policy = std::find(policies.begin(), policies.end(), outcome.policy);
    if (policy == policies.end()) continue;
    const Experiment experiment =
        scenario.Build(outcome.point, static_cast<int>(policy - policies.begin()));
    outcome.rows = SideBySide(outcome.rows, PredictRows(experiment, model, omissions));
  }
  return omissions.Notices();
}

}  // namespace skyglean
