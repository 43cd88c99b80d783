#ifndef SKYGLEAN_ANALYSIS_OPTIMIZE_WRITE_OPTIMIZATION_H_
#define SKYGLEAN_ANALYSIS_OPTIMIZE_WRITE_OPTIMIZATION_H_

#include <iosfwd>

#include "analysis/optimize/optimize.h"
#include "tables/table.h"

namespace skyglean {

// CSV and JSON have a row for each finalist. The other formats have a table for each point, with
// the recommendation below it.
void WriteOptimization(const Optimization& optimization, Format format, std::ostream& out);

}  // namespace skyglean

#endif  // SKYGLEAN_ANALYSIS_OPTIMIZE_WRITE_OPTIMIZATION_H_
