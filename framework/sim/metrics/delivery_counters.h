#ifndef SKYGLEAN_SIM_METRICS_DELIVERY_COUNTERS_H_
#define SKYGLEAN_SIM_METRICS_DELIVERY_COUNTERS_H_

#include <span>
#include <vector>

#include "sim/backhaul/forwarder.h"
#include "sim/device/population.h"
#include "sim/gateway/gateway.h"
#include "sim/metrics/breakdown.h"

namespace skyglean {

// Messages of one device that were generated together, and recovered together.
struct Recovery {
  Device* device;
  Time generated;
  Time time;
  int messages;
};

// Counts what becomes of frames and messages, and hands recovered messages to the forwarder.
class DeliveryCounters {
 public:
  DeliveryCounters(Population& population, Forwarder& forwarder, Breakdown& breakdown)
      : population_(population),
        forwarder_(forwarder),
        breakdown_(breakdown.wanted() ? &breakdown : nullptr) {}

  void Begin(Observer* observer) { observer_ = observer; }

  // What one gateway made of some frames that it listened to.
  void CountVerdicts(Gateway& gateway, int cluster, Fate fate, std::int64_t frames);

  // The best that any gateway made of a frame. The second is for a run without a breakdown.
  void CountFrame(const Frame& frame, Fate fate);
  static void CountHalfDuplexLoss(const Frame& frame) { ++frame.device->counts->half_duplex; }
  void CountFrames(int cluster, Fate fate, std::int64_t frames) {
    population_.counts(cluster).fates[static_cast<int>(fate)] += frames;
  }

  // Both, for some frames of one cluster at the only gateway.
  void CountFates(Gateway& gateway, int cluster, std::span<const Fate> fates);

  // The gateway is the first to recover these messages, which are at least one and oldest first.
  void Credit(Device& device, std::span<const Message> messages, Gateway& gateway, Time time);
  // The same for devices of one cluster, in a run without an observer, a breakdown or a backhaul.
  // There is at least one recovery, and each device's are in order of time, and the newest first
  // among those of one frame. No other gateway may have any.
  void Credit(std::span<const Recovery> recoveries, Gateway& gateway);

 private:
  // Sums over some recoveries from one cluster, in nanoseconds.
  struct Sums;
  struct Refreshment {
    Time previous;
    const Recovery* by;
  };

  // `any` is one of that cluster's devices.
  static void Add(const Sums& sums, const Device& any, Gateway& gateway);
  void Report(const Device& device, std::span<const Message> messages, int gateway, Time time);

  Population& population_;
  Forwarder& forwarder_;
  Breakdown* breakdown_;
  Observer* observer_ = nullptr;
  std::vector<Refreshment> refreshments_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_METRICS_DELIVERY_COUNTERS_H_
