// The warning for sensors that neither a UAV nor a static gateway comes near enough to.
#ifndef SKYGLEAN_INPUT_SCENARIO_REACH_H_
#define SKYGLEAN_INPUT_SCENARIO_REACH_H_

#include <vector>

#include "input/scenario/layout.h"
#include "input/scenario/radio_block.h"
#include "input/scenario/warning_list.h"
#include "sim/model/experiment.h"

namespace skyglean {

// Judges by one tour, and by a sample of the devices. `experiment` needs no clusters and no UAVs.
void WarnOfReach(const Value& scenario, const ClusterLayout& layout, const Radios& radios,
                 const Experiment& experiment, const std::vector<UavSpec>& uavs,
                 WarningList& warnings);

}  // namespace skyglean

#endif  // SKYGLEAN_INPUT_SCENARIO_REACH_H_
