// What a map has to show.
#ifndef SKYGLEAN_OUTPUT_REPORT_MAP_SURVEY_H_
#define SKYGLEAN_OUTPUT_REPORT_MAP_SURVEY_H_

#include <span>
#include <vector>

#include "output/report/canvas.h"
#include "output/report/snapshot.h"
#include "output/tables/results_index.h"

namespace skyglean::report {

// All that lies on the maps of some snapshots, in metres.
struct MapGround {
  Extent east;
  Extent north;
  Extent altitude;  // empty for flat ground
  bool degrees = false;
  bool gateways = false;
};

MapGround SurveyGround(std::span<const Snapshot> snapshots);

// Each cluster's mean delivery, or NaN.
std::vector<double> DeliveriesOf(const ResultsIndex& index, const Snapshot& snapshot);

// Whether a reader could not tell their maps apart.
bool LookAlike(const ResultsIndex& index, const Snapshot& a, const Snapshot& b);

}  // namespace skyglean::report

#endif  // SKYGLEAN_OUTPUT_REPORT_MAP_SURVEY_H_
