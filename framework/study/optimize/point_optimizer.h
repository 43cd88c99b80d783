#ifndef SKYGLEAN_STUDY_OPTIMIZE_POINT_OPTIMIZER_H_
#define SKYGLEAN_STUDY_OPTIMIZE_POINT_OPTIMIZER_H_

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "study/optimize/design_space.h"
#include "study/optimize/optimize.h"

namespace skyglean {

// Searches the policies with these labels at one point, and confirms the finalists by simulation.
// The options have the altitudes to try, if any. `progress` is told the share that is done.
Optimum OptimizePoint(const DesignSpace& space, std::vector<std::string> labels,
                      std::int64_t replications, const OptimizeOptions& options,
                      std::function<void(double)> progress);

}  // namespace skyglean

#endif  // SKYGLEAN_STUDY_OPTIMIZE_POINT_OPTIMIZER_H_
