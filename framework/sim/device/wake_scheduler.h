#ifndef SKYGLEAN_SIM_DEVICE_WAKE_SCHEDULER_H_
#define SKYGLEAN_SIM_DEVICE_WAKE_SCHEDULER_H_

#include <span>
#include <vector>

#include "core/agenda.h"
#include "sim/device/contact_scheduler.h"
#include "sim/device/sleepers.h"

namespace skyglean {

// Starts each device's contacts in order of time: when it hears a call, in each further round, and
// under an unslotted policy whenever it has messages and its radio is free.
class WakeScheduler {
 public:
  WakeScheduler(const Experiment& experiment, Kernel& kernel, Population& population,
                const Batteries& batteries, PolicyHost& host, const Medium& medium,
                const GatewayNetwork& network, ContactScheduler& contacts);

  void Begin(Observer* observer);

  // Draws the call that wakes each device.
  void OnOpen(Visit& visit);

  // An unslotted contact is over. The device had `backlog` messages when it began.
  void OnUnslottedEnd(Device& device, std::size_t backlog);

  void Finish() {
    alarms_.Clear();
    sleepers_.Finish();
  }

 private:
  struct Alarm {
    Device* device;
    Visit* visit;  // null for a device that is always on
    Time until;    // how long the call keeps it awake; 0 if it is awake already
  };

  void AwaitCall(Visit& visit, Device& device, Time from);
  void SetAlarm(Visit& visit, Device& device, WakeupLink::Slots awake);
  void Resume(Visit& visit, Device& device);
  void PlanAgain(Device& device, Time from);
  void Ring(std::span<Alarm> alarms);
  bool Ready(const Alarm& alarm);
  Round RoundOf(const Alarm& alarm) const;
  void Act(std::span<const Alarm> alarms);

  const Experiment& experiment_;
  Kernel& kernel_;
  Population& population_;
  const Batteries& batteries_;
  PolicyHost& host_;
  ContactScheduler& contacts_;
  PolicyTraits traits_;
  bool always_sending_;
  Time horizon_;
  Observer* observer_ = nullptr;
  Agenda<Alarm> alarms_;
  Sleepers sleepers_;  // if devices are always sending
  std::vector<WakeupLink::Slots> first_calls_;
  std::vector<Device*> joined_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_DEVICE_WAKE_SCHEDULER_H_
