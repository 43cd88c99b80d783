#include "output/tables/analysis_rows.h"

#include "output/tables/metric_choice.h"

namespace skyglean {

void AppendAnalysisRows(const Row& simulated, double predicted, std::vector<Row>& rows) {
  const auto& [mean, low, high, replications] = simulated.estimate;
  rows.insert(rows.end(),
              {{simulated.scope, simulated.metric + kAnalysisSuffix, {.mean = predicted}},
               {simulated.scope,
                simulated.metric + kMinusAnalysisSuffix,
                {mean - predicted, low - predicted, high - predicted, replications}}});
}

}  // namespace skyglean
