#ifndef SKYGLEAN_SIM_BATCH_BATCH_ENGINE_H_
#define SKYGLEAN_SIM_BATCH_BATCH_ENGINE_H_

#include <span>
#include <vector>

#include "sim/batch/batch_collector.h"
#include "sim/batch/batch_receiver.h"
#include "sim/device/policy_host.h"

namespace skyglean {

// Simulates a whole window in one go, when it closes: all devices plan, then all frames are judged,
// then all are decoded. That is right only where EngineChoice allows it, and then gives what the
// event engine would.
class BatchEngine {
 public:
  BatchEngine(const Experiment& experiment, Population& population, const Batteries& batteries,
              PolicyHost& host, TransmissionBuffer& buffer, Collector& collector,
              DeliveryCounters& counters);

  void Simulate(Visit& visit);

 private:
  struct Woken {
    Device* device;
    int slot;
  };

  void WakeDevices(Visit& visit);
  double FindGains(const Visit& visit);
  void CoordinateAndPlan(Visit& visit);
  void Plan(Visit& visit, std::span<const Woken> woken);

  Population& population_;
  const Batteries& batteries_;
  PolicyHost& host_;
  TransmissionBuffer& buffer_;
  DeliveryCounters& counters_;
  PolicyTraits traits_;
  Time slot_;
  BatchReceiver receiver_;
  BatchCollector collector_;
  ContactState contact_;
  std::vector<Woken> woken_;
  std::vector<Device*> joined_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_BATCH_BATCH_ENGINE_H_
