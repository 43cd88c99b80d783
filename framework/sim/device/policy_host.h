#ifndef SKYGLEAN_SIM_DEVICE_POLICY_HOST_H_
#define SKYGLEAN_SIM_DEVICE_POLICY_HOST_H_

#include <span>
#include <vector>

#include "sim/device/acknowledgements.h"
#include "sim/device/coordinator.h"
#include "sim/device/factor_choice.h"
#include "sim/device/transmitter.h"
#include "sim/device/wakeup_link.h"
#include "sim/gateway/collector.h"

namespace skyglean {

// Calls the policy for either engine: shows it what a device can know, and passes its proposals to
// the transmitter.
class PolicyHost {
 public:
  PolicyHost(const Experiment& experiment, Population& population, Collector& collector,
             Transmitter& transmitter, Coverage& coverage);

  void Begin(Random replication);

  const WakeupLink& wakeup_link() const { return wakeup_link_; }
  const Acknowledgements& acknowledgements() const { return acknowledgements_; }
  Coordinator& coordinator() { return coordinator_; }

  // The device has heard a call, and stays awake until `until`. A new visit renews its budget.
  void Wake(Device& device, Visit& visit, Time until);

  // A contact is Open, Plan, any number of React, and Close. Plan and React leave what the policy
  // asked for in schedule(), and Submit must follow unless that is nothing. It returns the frames
  // of Transmitter::Submit.
  void Open(ContactState& state, Device& device, Time now);  // in state.round
  void Plan(ContactState& state) { Invoke(&Policy::Plan, state); }
  void React(ContactState& state) { Invoke(&Policy::React, state); }
  bool asked_nothing() const { return schedule_.proposals().empty() && !schedule_.extras(); }
  std::span<const Frame> Submit(ContactState& state);
  void Close(ContactState& state);

  // Of what a contact will need; see core/prefetch.h.
  void Prefetch(Device& device, int depth) const;

  const Schedule& schedule() const { return schedule_; }

  // For each of PolicyTraits::metrics.
  const std::vector<Sample>& metrics() const { return metrics_; }

 private:
  int WithSentMessages(Device& device, int fresh) const;
  void DescribeCall(ContactState& state);
  void DescribeMessages(ContactState& state);
  void Invoke(void (Policy::*function)(const Contact&, Schedule&) const, ContactState& state);
  void TakeRecords();
  void TakeRequests(ContactState& state);
  void Confirm(ContactState& state, int index);

  const Experiment& experiment_;
  const Policy& policy_;
  PolicyTraits traits_;
  int most_messages_;
  Population& population_;
  Collector& collector_;
  Transmitter& transmitter_;
  const Coverage& coverage_;
  WakeupLink wakeup_link_;
  Acknowledgements acknowledgements_;
  Coordinator coordinator_;
  FactorChoice factor_choice_;
  std::vector<Contact> blank_contacts_;  // for each cluster
  std::vector<std::uint8_t> nothing_acknowledged_;
  Schedule schedule_;
  std::vector<Sample> metrics_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_DEVICE_POLICY_HOST_H_
