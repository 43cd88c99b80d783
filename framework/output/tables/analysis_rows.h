#ifndef SKYGLEAN_OUTPUT_TABLES_ANALYSIS_ROWS_H_
#define SKYGLEAN_OUTPUT_TABLES_ANALYSIS_ROWS_H_

#include <vector>

#include "output/results.h"

namespace skyglean {

// Appends the rows M_analysis and M_minus_analysis for the `simulated` row of a metric M, which may
// itself be among `rows`.
void AppendAnalysisRows(const Row& simulated, double predicted, std::vector<Row>& rows);

}  // namespace skyglean

#endif  // SKYGLEAN_OUTPUT_TABLES_ANALYSIS_ROWS_H_
