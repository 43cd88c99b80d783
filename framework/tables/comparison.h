// Results as tables for people, with the policies side by side.
#ifndef SKYGLEAN_TABLES_COMPARISON_H_
#define SKYGLEAN_TABLES_COMPARISON_H_

#include <span>
#include <string>
#include <vector>

#include "tables/results_index.h"
#include "tables/table.h"

namespace skyglean {

// A table with more than five columns of values comes in several parts, so that it fits a page.

// Overall values at these points. Depending on how many there are, this is one table or one for
// each metric.
std::vector<Table> OverallTables(const ResultsIndex& index, const std::vector<int>& points,
                                 const std::vector<std::string>& metrics);

// Values for single UAVs and for the worst clusters. Always short, and left out if there are many
// points.
std::vector<Table> ScopeTables(const ResultsIndex& index, const std::vector<int>& points,
                               const std::vector<std::string>& metrics);

// For those of the metrics that have such rows: paired differences from the reference policy, and
// simulation beside analysis.
std::vector<Table> DifferenceTables(const ResultsIndex& index, const std::vector<int>& points,
                                    const std::vector<std::string>& metrics);
std::vector<Table> AnalysisTables(const ResultsIndex& index, const std::vector<int>& points,
                                  const std::vector<std::string>& metrics);

// Where the numbers come from, such as "10000 replications, seed 1".
std::string Basis(const Results& results);

// Sentences that explain the intervals and the emphasis in these tables, which shows as `mark`.
std::vector<std::string> Legend(const Results& results, std::span<const Table> tables,
                                const std::string& mark);

}  // namespace skyglean

#endif  // SKYGLEAN_TABLES_COMPARISON_H_
