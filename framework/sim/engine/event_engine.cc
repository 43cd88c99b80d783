#include "sim/engine/event_engine.h"

namespace skyglean {

EventEngine::EventEngine(const Experiment& experiment, Kernel& kernel, Population& population,
                         Batteries& batteries, std::deque<Gateway>& gateways, PolicyHost& host,
                         Collector& collector, DeliveryCounters& counters, Coverage& coverage)
    : medium_(experiment, kernel, population, collector, counters, coverage),
      slot_batches_(experiment, kernel, collector, counters),
      network_(experiment, population.devices().size()),
      contacts_(
          experiment, kernel, host, medium_, slot_batches_, batteries,
          [this](Device& device, std::size_t backlog) { wakes_.OnUnslottedEnd(device, backlog); }),
      wakes_(experiment, kernel, population, batteries, host, medium_, network_, contacts_) {
  for (Gateway& gateway : gateways) {
    receivers_.emplace_back(gateway, kernel, medium_, population, collector, counters, network_);
  }
}

void EventEngine::Begin(Random replication, Observer* observer) {
  medium_.Begin(replication, observer);
  slot_batches_.Begin();
  network_.Begin();
  for (GatewayReceiver& receiver : receivers_) receiver.Begin(replication);
  contacts_.Begin();
  wakes_.Begin(observer);
}

void EventEngine::OnOpen(Visit& visit) {
  if (visit.batching == Batching::kNone) receivers_[visit.gateway->index()].OnOpen(visit);
  wakes_.OnOpen(visit);
}

void EventEngine::OnClose(const Visit& visit) {
  if (visit.batching == Batching::kNone) receivers_[visit.gateway->index()].OnClose();
}

void EventEngine::Finish() {
  contacts_.Finish();
  wakes_.Finish();
  for (GatewayReceiver& receiver : receivers_) receiver.Finish();
  medium_.Finish();
}

}  // namespace skyglean
