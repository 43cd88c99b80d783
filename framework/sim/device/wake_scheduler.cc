#include "sim/device/wake_scheduler.h"

#include <algorithm>
#include <utility>

#include "sim/gateway/gateway.h"
#include "sim/model/ranks.h"

namespace skyglean {

WakeScheduler::WakeScheduler(const Experiment& experiment, Kernel& kernel, Population& population,
                             const Batteries& batteries, PolicyHost& host, const Medium& medium,
                             const GatewayNetwork& network, ContactScheduler& contacts)
    : experiment_(experiment),
      kernel_(kernel),
      population_(population),
      batteries_(batteries),
      host_(host),
      contacts_(contacts),
      traits_(experiment.policy->traits()),
      always_sending_(experiment.AlwaysSending()),
      horizon_(experiment.duration.value_or(kNever)),
      alarms_(kernel, kWakeRank, [this](std::span<Alarm> alarms) { Ring(alarms); }),
      sleepers_(kernel, host, medium, network, [this](Time time, Device& device) {
        alarms_.Add(time, {&device, nullptr, 0});
      }) {}

void WakeScheduler::Begin(Observer* observer) {
  observer_ = observer;
  alarms_.Clear();
  if (!always_sending_) return;
  sleepers_.Begin(population_.devices().size());
  for (Device& device : population_.devices()) {
    PlanAgain(device, std::max<Time>(device.next_batch.time, 0));
  }
  sleepers_.Start();
}

[[gnu::flatten]] void WakeScheduler::OnOpen(Visit& visit) {
  if (always_sending_) return;
  const std::span<Device> devices = population_.devices(visit.cluster);
  // The draws and the path gains have loops of their own, in which the processor can overlap them.
  WakeupLink::Slots* const calls = Scratch(first_calls_, devices.size());
  for (Device& device : devices) {
    calls[device.number] = host_.wakeup_link().FirstHeard(
        visit, device, device.visit_id == visit.id ? visit.end : visit.start);
  }
  if (LinkGeometry& geometry = visit.gateway->geometry(); geometry.LegAt(visit.start).steady) {
    for (Device& device : devices) {
      if (calls[device.number].first < visit.slots) geometry.Gain(device, visit.start);
    }
  }
  for (Device& device : devices) {
    if (device.visit_id == visit.id) {
      Resume(visit, device);
    } else {
      SetAlarm(visit, device, calls[device.number]);
    }
  }
}

void WakeScheduler::AwaitCall(Visit& visit, Device& device, Time from) {
  SetAlarm(visit, device, host_.wakeup_link().FirstHeard(visit, device, from));
}

void WakeScheduler::SetAlarm(Visit& visit, Device& device, WakeupLink::Slots awake) {
  if (awake.first >= visit.slots) return;
  const Time length = experiment_.radio.slot;
  alarms_.Add(visit.start + awake.first * length,
              {&device, &visit, visit.start + awake.end * length});
}

// The window prolongs a visit in which the device has woken.
[[gnu::noinline]] void WakeScheduler::Resume(Visit& visit, Device& device) {
  const auto [first, end] = host_.wakeup_link().InRange(visit, device, 0);
  device.visit = &visit;
  if (first == 0 && device.engaged_until == visit.start) {
    device.engaged_until += end * experiment_.radio.slot;
  }
  if (device.in_contact) return;
  PlanAgain(device, traits_.unslotted ? std::max(visit.start, device.radio_free) : visit.start);
}

// At `from`, or as soon after it as the device can in the window in which it last woke.
void WakeScheduler::PlanAgain(Device& device, Time from) {
  if (from >= horizon_ || device.frames_left == 0) return;
  if (always_sending_) {
    if (!sleepers_.Hold(from, device)) alarms_.Add(from, {&device, nullptr, 0});
    return;
  }
  Visit& visit = *device.visit;
  if (visit.id != device.visit_id || from >= visit.end) return;
  if (!traits_.unslotted) {
    from = visit.start + host_.wakeup_link().SlotFrom(visit, from) * experiment_.radio.slot;
  }
  if (from < device.engaged_until) return alarms_.Add(from, {&device, &visit, 0});
  AwaitCall(visit, device, from);
}

void WakeScheduler::OnUnslottedEnd(Device& device, std::size_t backlog) {
  PlanAgain(device, population_.NextUnslottedTry(device, backlog, kernel_.now()));
}

// Takes together the devices that the same call wakes, since the gateway side sees them together.
void WakeScheduler::Ring(std::span<Alarm> alarms) {
  const auto order = [](const Alarm& alarm) {
    return std::pair(alarm.visit == nullptr ? -1 : alarm.visit->gateway->index(), alarm.device);
  };
  if (!std::ranges::is_sorted(alarms, {}, order)) std::ranges::sort(alarms, {}, order);
  for (auto alarm = alarms.begin(); alarm != alarms.end();) {
    const auto first = alarm;
    auto ready = alarm;
    for (const Visit* visit = first->visit; alarm != alarms.end() && alarm->visit == visit;
         ++alarm) {
      if (Ready(*alarm)) *ready++ = *alarm;
    }
    if (ready != first) Act({first, ready});
  }
}

// A device that is busy with another UAV, or has nothing to send, waits for a later call.
bool WakeScheduler::Ready(const Alarm& alarm) {
  Device& device = *alarm.device;
  const Time now = kernel_.now();
  const bool called = alarm.until > 0;
  if (!batteries_.Alive(device, now)) return false;
  if (called && (device.engaged_until > now || device.in_contact)) {
    AwaitCall(*alarm.visit, device, std::max(device.engaged_until, now + 1));
    return false;
  }
  population_.Generate(device, now);
  if (!population_.HasNews(device)) {
    if (called) {
      AwaitCall(*alarm.visit, device, device.next_batch.time);
    } else {
      PlanAgain(device, device.next_batch.time);
    }
    return false;
  }
  if (called) host_.Wake(device, *alarm.visit, alarm.until);
  return device.frames_left > 0;
}

Round WakeScheduler::RoundOf(const Alarm& alarm) const {
  if (alarm.visit == nullptr) return {};
  const Time start = alarm.visit->start;
  const Time length = experiment_.radio.slot;
  const int round_slots = traits_.unslotted ? kUnlimited : experiment_.call.round_slots;
  const auto slot = static_cast<int>((kernel_.now() - start) / length);
  const auto end = static_cast<int>((alarm.device->engaged_until - start) / length);
  const int first = slot / round_slots * round_slots;
  return {.visit = alarm.visit,
          .number = slot / round_slots,
          .first_slot = first,
          .start = start + first * length,
          .slot = slot - first,
          .slots = std::min(end - first, round_slots),
          .called = alarm.until > 0};
}

void WakeScheduler::Act(std::span<const Alarm> alarms) {
  if (traits_.coordinated && alarms.front().visit != nullptr) {
    Round shortest = RoundOf(alarms.front());
    joined_.clear();
    for (const Alarm& alarm : alarms) {
      joined_.push_back(alarm.device);
      shortest.slots = std::min(shortest.slots, RoundOf(alarm).slots);
    }
    host_.coordinator().Coordinate(shortest, joined_);
  }
  for (const Alarm& alarm : alarms) {
    Device& device = *alarm.device;
    const Round round = RoundOf(alarm);
    if (round.called && observer_ != nullptr) {
      const std::int64_t messages = Population::LookAhead(device, kernel_.now()).messages;
      observer_->OnWake({kernel_.now(), device.cluster, device.number,
                         alarm.visit->gateway->index(), round.first_slot + round.slot,
                         static_cast<int>(std::min<std::int64_t>(messages, kUnlimited)),
                         device.position});
    }
    contacts_.Start(device, round);
    if (!traits_.unslotted) PlanAgain(device, round.start + round.slots * experiment_.radio.slot);
  }
}

}  // namespace skyglean
