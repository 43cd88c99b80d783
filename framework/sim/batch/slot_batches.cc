#include "sim/batch/slot_batches.h"

#include <algorithm>
#include <limits>

#include "sim/model/ranks.h"

namespace skyglean {

SlotBatches::SlotBatches(const Experiment& experiment, Kernel& kernel, Collector& collector,
                         DeliveryCounters& counters)
    : kernel_(kernel),
      collector_(collector),
      counters_(counters),
      slot_(experiment.radio.slot),
      receiver_(experiment),
      due_(kernel, kFrameEndRank, [this](std::span<Frame> frames) { Judge(frames); }) {}

void SlotBatches::Send(std::span<const Frame> frames, const Round& round) {
  gateway_ = round.visit->gateway;
  for (const Frame& frame : frames) due_.Add(round.start + (frame.slot + 1) * slot_, frame);
}

[[gnu::flatten]] void SlotBatches::Judge(std::span<Frame> frames) {
  const Time end = kernel_.now();
  const BatchReceiver::Window window{gateway_, frames.front().device->cluster, end - slot_, 1};
  LinkGeometry& geometry = gateway_->geometry();
  const bool hovers = geometry.LegAt(window.start).steady;
  double least_gain = std::numeric_limits<double>::infinity();
  for (Frame& frame : frames) {
    frame.slot = 0;
    if (hovers) least_gain = std::min(least_gain, geometry.Gain(*frame.device, window.start));
  }
  const std::span<const Fate> fates = receiver_.Judge(window, frames, least_gain);
  counters_.CountFates(*gateway_, window.cluster, fates);
  for (const Fate* fate = fates.data(); const Frame& frame : frames) {
    if (*fate++ == Fate::kReceived) collector_.Receive(frame, *gateway_, frame.end);
    collector_.OnJudged(*frame.block, 1);
  }
}

}  // namespace skyglean
