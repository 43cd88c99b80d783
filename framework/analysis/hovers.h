#ifndef SKYGLEAN_ANALYSIS_HOVERS_H_
#define SKYGLEAN_ANALYSIS_HOVERS_H_

#include <vector>

#include "analysis/predict.h"

namespace skyglean {

// Flies the experiment's UAV to learn where, and for how long, it hovers. Returns a hover for each
// cluster in turn, of no slots if it is never called. Throws OutsideAnalysis unless one UAV calls
// one cluster at a time, each at most once, at rest above its centre and alike in every
// replication.
std::vector<Hover> LearnHovers(const Experiment& experiment);

}  // namespace skyglean

#endif  // SKYGLEAN_ANALYSIS_HOVERS_H_
