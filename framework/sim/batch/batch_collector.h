#ifndef SKYGLEAN_SIM_BATCH_BATCH_COLLECTOR_H_
#define SKYGLEAN_SIM_BATCH_BATCH_COLLECTOR_H_

#include <cstdint>
#include <span>
#include <vector>

#include "sim/batch/transmission_buffer.h"
#include "sim/gateway/collector.h"

namespace skyglean {

// Recovers the messages of many frames at once. Nobody will ask what their gateway holds, so most
// blocks need no decoder; the others go to the Collector.
class BatchCollector {
 public:
  BatchCollector(const Experiment& experiment, const TransmissionBuffer& buffer,
                 Collector& collector, DeliveryCounters& counters);

  void Begin() { next_ = recoveries_.data(); }

  // Takes a fate for each frame in the buffer, and closes all its blocks.
  void Collect(Gateway& gateway, std::span<const Fate> fates);

  // The same for one frame of a sealed block, in order of time. The frames between two calls of
  // Flush must be of one cluster.
  void Collect(Gateway& gateway, const Frame& frame, Fate fate);
  void Flush(Gateway& gateway);

 private:
  // These append to `next`, and return the new end.
  static Recovery* RecoverPlain(MessageBlock& block, std::span<const Frame> frames,
                                const Fate* fates, Recovery* next);
  Recovery* RecoverCoded(MessageBlock& block, std::span<const Frame> frames, const Fate* fates,
                         Gateway& gateway, Recovery* next);
  // Null if only a decoder can tell. It takes as many received frames as there are messages.
  Recovery* RecoverAtOnce(MessageBlock& block, const Frame* const* received, Recovery* next) const;
  void Decode(std::span<const Frame* const> received, Gateway& gateway);

  const TransmissionBuffer& buffer_;
  Collector& collector_;
  DeliveryCounters& counters_;
  bool partial_recovery_;
  std::vector<const Frame*> received_;
  std::vector<Recovery> recoveries_;
  Recovery* next_;  // the end of those that have not been credited
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_BATCH_BATCH_COLLECTOR_H_
