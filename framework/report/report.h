#ifndef SKYGLEAN_REPORT_REPORT_H_
#define SKYGLEAN_REPORT_REPORT_H_

#include <string>
#include <vector>

#include "results/results.h"
#include "scenario/scenario.h"

namespace skyglean {

// What the report shows besides the results: the analysis, the clusters' places, and one
// replication's routes and timelines. A store keeps these bytes, so that a report needs neither the
// scenario nor its plugins. They depend only on the scenario.
std::string CaptureReportData(const Scenario& scenario);

struct WrittenReport {
  std::string page;                  // the path of report.html
  std::vector<std::string> notices;  // to show as warnings, such as that gnuplot is missing
};

// Writes report.html and figures/ into `folder`, which must exist. `report_data` comes from
// CaptureReportData, or is empty. Throws std::runtime_error if a file cannot be written.
WrittenReport WriteReport(const Results& results, const std::string& report_data,
                          const std::string& folder);

}  // namespace skyglean

#endif  // SKYGLEAN_REPORT_REPORT_H_
