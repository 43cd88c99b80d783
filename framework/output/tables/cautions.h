#ifndef SKYGLEAN_OUTPUT_TABLES_CAUTIONS_H_
#define SKYGLEAN_OUTPUT_TABLES_CAUTIONS_H_

#include <string>
#include <string_view>
#include <vector>

#include "output/results.h"

namespace skyglean {

// What has shaped the results without being asked for, each with its remedy.
std::vector<std::string> Cautions(const Results& results);

// Whether Cautions reads the means of this metric.
bool IsCautionMetric(std::string_view metric);

}  // namespace skyglean

#endif  // SKYGLEAN_OUTPUT_TABLES_CAUTIONS_H_
