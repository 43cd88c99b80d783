// What the analysis assumes of the devices, the channel and the radio. Each function throws
// OutsideAnalysis if the experiment breaks an assumption.
#ifndef SKYGLEAN_ANALYSIS_ASSUMPTIONS_H_
#define SKYGLEAN_ANALYSIS_ASSUMPTIONS_H_

#include <string_view>

#include "analysis/predict.h"
#include "analysis/uplink.h"

namespace skyglean {

// Throws "the analysis assumes `assumption`, but `breach`".
[[noreturn]] void BreakAssumption(std::string_view assumption, std::string_view breach);

// That there are no hills.
void CheckGround(const Experiment& experiment);

const PolicyAnalysis& AnalysisOf(const Experiment& experiment);

// The messages that each device generates.
int BatchSize(const ClusterSpec& cluster);

// Its frame success is left at 1.
Gathering GatheringOf(const Experiment& experiment, const Hover& hover);

// Without thresholds, which only frames that may collide need.
Uplink UplinkOf(const Experiment& experiment, const Hover& hover);
void AddThresholds(const Experiment& experiment, const Hover& hover, Uplink& uplink);

// The most that a policy asks of the radio.
struct RadioDemand {
  double most_frames = 0;  // of one device
  bool coded = false;
  // The chance that a frame shares its slot with as many others as there are demodulators.
  double crowding = 0;
};

// That the demodulators, the duty cycle and the clock error cost no frames.
void CheckRadioLimits(const Experiment& experiment, const Hover& hover, const RadioDemand& demand);

}  // namespace skyglean

#endif  // SKYGLEAN_ANALYSIS_ASSUMPTIONS_H_
