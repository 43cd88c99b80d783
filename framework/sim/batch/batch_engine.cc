#include "sim/batch/batch_engine.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace skyglean {

BatchEngine::BatchEngine(const Experiment& experiment, Population& population,
                         const Batteries& batteries, PolicyHost& host, TransmissionBuffer& buffer,
                         Collector& collector, DeliveryCounters& counters)
    : population_(population),
      batteries_(batteries),
      host_(host),
      buffer_(buffer),
      counters_(counters),
      traits_(experiment.policy->traits()),
      slot_(experiment.radio.slot),
      receiver_(experiment),
      collector_(experiment, buffer, collector, counters) {}

void BatchEngine::Simulate(Visit& visit) {
  buffer_.Clear();
  WakeDevices(visit);
  const double least_gain = FindGains(visit);
  if (traits_.coordinated) {
    CoordinateAndPlan(visit);
  } else {
    Plan(visit, woken_);
  }
  if (buffer_.frames().empty()) return;
  const std::span<const Fate> fates = receiver_.Judge(
      {visit.gateway, visit.cluster, visit.start, visit.slots}, buffer_.frames(), least_gain);
  counters_.CountFates(*visit.gateway, visit.cluster, fates);
  collector_.Collect(*visit.gateway, fates);
}

// A device that has nothing to send waits for a call after its next message. The draws have a loop
// of their own, in which the processor can overlap them.
[[gnu::flatten]] void BatchEngine::WakeDevices(Visit& visit) {
  const WakeupLink& link = host_.wakeup_link();
  const std::span<Device> devices = population_.devices(visit.cluster);
  woken_.resize(devices.size());
  for (Device& device : devices) {
    woken_[device.number].slot = link.FirstHeard(visit, device, visit.start).first;
  }
  std::size_t count = 0;
  for (Device& device : devices) {
    for (int slot = woken_[device.number].slot; slot < visit.slots;
         slot = link.FirstHeard(visit, device, device.next_batch.time).first) {
      const Time time = visit.start + slot * slot_;
      if (!batteries_.Alive(device, time)) break;
      population_.Generate(device, time);
      if (device.buffer.empty()) continue;
      host_.Wake(device, visit, visit.end);
      if (device.frames_left > 0) woken_[count++] = {&device, slot};
      break;
    }
  }
  woken_.resize(count);
}

// So have the path gains to a UAV that hovers, which each device then remembers. Returns the least.
[[gnu::flatten]] double BatchEngine::FindGains(const Visit& visit) {
  LinkGeometry& geometry = visit.gateway->geometry();
  if (!geometry.LegAt(visit.start).steady) return 0;
  for (const Woken& one : woken_) geometry.Gain(*one.device, visit.start);
  double least = std::numeric_limits<double>::infinity();
  for (const Woken& one : woken_) least = std::min(least, one.device->gain);
  return least;
}

// The gateway side sees together the devices that one call wakes.
void BatchEngine::CoordinateAndPlan(Visit& visit) {
  std::ranges::sort(woken_, {}, [](const Woken& one) { return std::pair(one.slot, one.device); });
  for (auto first = woken_.begin(); first != woken_.end();) {
    const int slot = first->slot;
    const auto end = std::ranges::upper_bound(first, woken_.end(), slot, {}, &Woken::slot);
    joined_.clear();
    for (auto one = first; one != end; ++one) joined_.push_back(one->device);
    host_.coordinator().Coordinate(
        {.visit = &visit, .start = visit.start, .slot = slot, .slots = visit.slots}, joined_);
    Plan(visit, {std::exchange(first, end), end});
  }
}

// Flattened, since calls between the many short steps would cost as much as the steps.
[[gnu::flatten]] void BatchEngine::Plan(Visit& visit, std::span<const Woken> woken) {
  contact_.round = {.visit = &visit, .start = visit.start, .slots = visit.slots, .called = true};
  for (const auto& [device, slot] : woken) {
    contact_.round.slot = slot;
    host_.Open(contact_, *device, visit.start + slot * slot_);
    host_.Plan(contact_);
    const std::size_t frames = host_.Submit(contact_).size();
    if (frames > 0) buffer_.Keep(frames);
    host_.Close(contact_);
  }
}

}  // namespace skyglean
