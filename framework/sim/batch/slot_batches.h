#ifndef SKYGLEAN_SIM_BATCH_SLOT_BATCHES_H_
#define SKYGLEAN_SIM_BATCH_SLOT_BATCHES_H_

#include <span>

#include "core/agenda.h"
#include "sim/batch/batch_receiver.h"
#include "sim/device/contact_state.h"
#include "sim/gateway/collector.h"

namespace skyglean {

// Takes the medium's place in a window whose devices react from slot to slot. It judges the frames
// of each slot together, when the slot ends and before anyone acts. That is right only where
// EngineChoice allows it, and then gives what the medium would.
class SlotBatches {
 public:
  SlotBatches(const Experiment& experiment, Kernel& kernel, Collector& collector,
              DeliveryCounters& counters);

  void Begin() { due_.Clear(); }
  void Send(std::span<const Frame> frames, const Round& round);

 private:
  void Judge(std::span<Frame> frames);

  Kernel& kernel_;
  Collector& collector_;
  DeliveryCounters& counters_;
  Time slot_;
  BatchReceiver receiver_;
  Gateway* gateway_ = nullptr;
  Agenda<Frame> due_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_BATCH_SLOT_BATCHES_H_
