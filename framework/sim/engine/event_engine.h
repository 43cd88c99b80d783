#ifndef SKYGLEAN_SIM_ENGINE_EVENT_ENGINE_H_
#define SKYGLEAN_SIM_ENGINE_EVENT_ENGINE_H_

#include <deque>

#include "sim/device/wake_scheduler.h"
#include "sim/gateway/gateway_receiver.h"

namespace skyglean {

// The engine that defines what happens. Every wake-up, reaction, timer and frame is an event on the
// kernel, so whatever happens can affect all that comes later.
class EventEngine {
 public:
  EventEngine(const Experiment& experiment, Kernel& kernel, Population& population,
              Batteries& batteries, std::deque<Gateway>& gateways, PolicyHost& host,
              Collector& collector, DeliveryCounters& counters, Coverage& coverage);

  Medium& medium() { return medium_; }

  void Begin(Random replication, Observer* observer);
  void OnOpen(Visit& visit);
  void OnClose(const Visit& visit);

  // Stops all devices and gateways, after the last window has closed, and leaves no event behind.
  void Finish();

 private:
  Medium medium_;
  SlotBatches slot_batches_;
  GatewayNetwork network_;
  std::deque<GatewayReceiver> receivers_;
  ContactScheduler contacts_;
  WakeScheduler wakes_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_ENGINE_EVENT_ENGINE_H_
