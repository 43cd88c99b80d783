#include "sim/device/policy_host.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/prefetch.h"
#include "sim/device/policy_fault.h"
#include "sim/gateway/gateway.h"
#include "sim/model/streams.h"

namespace skyglean {

PolicyHost::PolicyHost(const Experiment& experiment, Population& population, Collector& collector,
                       Transmitter& transmitter, Coverage& coverage)
    : experiment_(experiment),
      policy_(*experiment.policy),
      traits_(policy_.traits()),
      most_messages_(MostMessages(traits_)),
      population_(population),
      collector_(collector),
      transmitter_(transmitter),
      coverage_(coverage),
      wakeup_link_(experiment),
      acknowledgements_(collector, traits_),
      coordinator_(experiment),
      factor_choice_(experiment, coverage),
      nothing_acknowledged_(kMaxMessages),
      metrics_(traits_.metrics.size()) {
  for (int cluster = 0; cluster < std::ssize(experiment.clusters); ++cluster) {
    blank_contacts_.push_back(
        {.payload_bytes = experiment.clusters[cluster].traffic->payload_bytes(),
         .radio = &experiment.RadioOf(cluster)});
  }
}

void PolicyHost::Begin(Random replication) {
  if (experiment_.AlwaysSending()) {
    const Random all = StreamFor(replication, Purpose::kAlwaysOn);
    for (Device& device : population_.devices()) {
      device.always_on =
          StreamFor(all.Derive(device.cluster).Derive(device.number), Purpose::kAlwaysOn);
    }
  }
  coordinator_.Begin();
  std::fill(metrics_.begin(), metrics_.end(), Sample{});
}

void PolicyHost::Prefetch(Device& device, int depth) const {
  if (depth <= 1) {
    const auto index = static_cast<int>(&device - population_.devices().data());
    transmitter_.duty_cycle().Prefetch(index, depth);
    coverage_.Prefetch(index, depth);
  }
  if (depth == 0) return PrefetchAll(device);
  if (depth == 1) {
    PrefetchAt(device.buffer.messages().data());
    PrefetchContents(device.memory);
  }
  constexpr std::size_t kClustersInCache = 32;
  if (blank_contacts_.size() <= kClustersInCache) return;
  if (depth != 1) return;
  PrefetchAll(blank_contacts_[device.cluster]);
  PrefetchAll(*device.counts);
  PrefetchAt(device.traffic_model);
  transmitter_.builder().Prefetch(device.cluster);
}

void PolicyHost::Wake(Device& device, Visit& visit, Time until) {
  device.visit = &visit;
  device.engaged_until = until;
  if (std::exchange(device.visit_id, visit.id) == visit.id) return;
  device.frames_left = experiment_.clusters[device.cluster].frame_budget;
  ++device.counts->wakes;
}

void PolicyHost::Open(ContactState& state, Device& device, Time now) {
  const Round& round = state.round;
  const int fresh = std::min(device.frames_left, most_messages_);
  state.block =
      &collector_.Open(device, traits_.keeps_messages ? WithSentMessages(device, fresh) : fresh);
  const std::size_t messages = state.block->messages.size();
  state.memory = &device.memory;
  state.policy_state.reset();
  state.slots_taken.clear();
  if (round.visit != nullptr) {
    state.random = RoundStream(round, device);
    if (traits_.unslotted) state.random = StreamFor(state.random, Purpose::kAlwaysOn).Derive(now);
  } else {
    state.random = device.always_on.Derive(now);
  }
  state.policy_random = StreamFor(state.random, Purpose::kPolicy);
  state.frame_keys = StreamFor(state.random, Purpose::kFrames);

  Contact& contact = state.contact;
  // Without timers, all that a contact changes is set again below.
  if (traits_.timers || std::exchange(state.cluster, device.cluster) != device.cluster) {
    contact = blank_contacts_[device.cluster];
  }
  contact.frames_proposed = 0;
  contact.heard_acknowledgements = false;
  contact.sending_until = 0;
  contact.device = experiment_.call.device_numbers ? device.number : 0;
  contact.messages = static_cast<int>(messages);
  contact.frames_left = device.frames_left;
  contact.acknowledged = {nothing_acknowledged_.data(), messages};
  contact.now = now;
  if (round.visit != nullptr) DescribeCall(state);
  if (factor_choice_.wanted()) contact.spreading_factor = factor_choice_.For(state);
  if (traits_.keeps_messages || traits_.timers) DescribeMessages(state);
}

// A message that was sent before may need no further frame, so it takes no other's place.
[[gnu::noinline]] int PolicyHost::WithSentMessages(Device& device, int fresh) const {
  int limit = fresh;
  const std::span<const Message> held = device.buffer.messages();
  for (int i = 0; i < limit && i < std::ssize(held) && limit < most_messages_; ++i) {
    if (held[i].sent) ++limit;
  }
  // Those that are only remembered do not count against the policy's own most.
  return std::clamp(fresh + population_.Remembered(device), limit, kMaxMessages);
}

void PolicyHost::DescribeCall(ContactState& state) {
  Device& device = *state.block->device;
  const Round& round = state.round;
  const Site& site = experiment_.clusters[device.cluster].site;
  const CallSpec& call = experiment_.call;
  LinkGeometry& geometry = round.visit->gateway->geometry();
  Contact& contact = state.contact;
  contact.slot = round.slot;
  contact.slots_left = round.slots - round.slot;
  contact.round = round.visit->first_round + round.number;
  if (call.cluster_size) contact.cluster_size = site.devices;
  contact.path_gain = geometry.Gain(device, contact.now);
  if (call.signal_error_db > 0) {
    contact.path_gain *= FromDecibels(call.signal_error_db *
                                      StreamFor(state.random, Purpose::kSignalError).Normal());
  }
  contact.edge_gain = geometry.EdgeGain(site, contact.now);
  if (!call.signal_strength) contact.path_gain = contact.edge_gain = 0;
  contact.acknowledgements = call.acknowledgements;
  if (call.acknowledgements) Acknowledgements::Open(state);
  if (traits_.coordinated) {
    const std::span<const Grant> own = coordinator_.GrantsOf(device);
    state.grants.assign(own.begin(), own.end());
    for (Grant& grant : state.grants) grant.device = contact.device;
    contact.grants = state.grants;
  }
}

[[gnu::noinline]] void PolicyHost::DescribeMessages(ContactState& state) {
  state.held.clear();
  for (const Message& message : state.block->messages) {
    if (message.confirmed && state.contact.acknowledgements) {
      state.acknowledged[state.held.size()] = 1;
    }
    state.held.push_back({message.number, message.generated, message.sent});
  }
  state.contact.held = state.held;
  if (traits_.timers && transmitter_.duty_cycle().binds()) {
    state.account = {transmitter_.duty_cycle(), state.block->device->index};
    state.contact.airtime_account = &state.account;
  }
  state.contact.sending_until = state.block->device->radio_free;
  if (!traits_.keeps_messages || !state.contact.acknowledgements) return;
  state.contact.heard_acknowledgements =
      (state.round.called && !experiment_.call.acknowledgement_loss) ||
      wakeup_link_.HearsAcknowledgements(state);
  if (state.contact.heard_acknowledgements) acknowledgements_.Take(state);
}

void PolicyHost::Invoke(void (Policy::*function)(const Contact&, Schedule&) const,
                        ContactState& state) {
  schedule_.Reset(state.policy_random, state.policy_state, *state.memory);
  CallPolicy([&] { (policy_.*function)(state.contact, schedule_); });
  state.policy_random = schedule_.random();
}

std::span<const Frame> PolicyHost::Submit(ContactState& state) {
  if (schedule_.extras()) {
    TakeRecords();
    if (!schedule_.requests().empty()) TakeRequests(state);
  }
  return transmitter_.Submit(schedule_, state);
}

void PolicyHost::TakeRecords() {
  for (const Schedule::Recorded& record : schedule_.records()) {
    if (record.metric < 0 || record.metric >= std::ssize(metrics_) ||
        !std::isfinite(record.value)) {
      Foul("recorded %g for metric %d, but values must be finite, and it declares %d metrics",
           record.value, record.metric, metrics_.size());
    }
    metrics_[record.metric].amount += record.value;
    metrics_[record.metric].weight += 1;
  }
}

[[gnu::noinline]] void PolicyHost::TakeRequests(ContactState& state) {
  for (const Schedule::Request& request : schedule_.requests()) {
    if (request.kind == Schedule::Request::Kind::kHeader) {
      if (!traits_.unslotted) Foul("used SetHeader, but does not have the trait unslotted");
      continue;
    }
    if (request.kind == Schedule::Request::Kind::kConfirm) {
      Confirm(state, request.index);
      continue;
    }
    if (request.kind != Schedule::Request::Kind::kRelease) {
      if (!traits_.timers)
        Foul("used ReactAt, Listen or Sense, but does not have the trait timers");
      continue;
    }
    if (!traits_.keeps_messages) Foul("used Release, but does not have the trait keeps_messages");
    if (request.index < 0 || request.index >= state.contact.messages) {
      Foul("released message %d, but the device has only messages 0 to %d", request.index,
           state.contact.messages - 1);
    }
    state.block->messages[request.index].released = true;
  }
}

void PolicyHost::Confirm(ContactState& state, int index) {
  if (!traits_.confirms) Foul("used Confirm, but does not have the trait confirms");
  MessageBlock& block = *state.block;
  if (index < 0 || index >= state.contact.messages || !collector_.Delivered(block, index)) {
    Foul("confirmed message %d, which no gateway has received", index);
  }
  if (std::exchange(block.messages[index].confirmed, true)) return;
  ++block.device->counts->confirmed;
}

void PolicyHost::Close(ContactState& state) {
  Device& device = *state.block->device;
  device.frames_left = state.contact.frames_left;
  Acknowledgements::Close(state);
  collector_.Seal(*state.block);
  if (device.frames_left > 0) return;
  ClusterCounts& counts = *device.counts;
  if (device.next_batch.time <= counts.collectable_until ||
      !std::ranges::all_of(device.buffer.messages(), &Message::sent)) {
    ++counts.budget_bound;
  }
}

}  // namespace skyglean
