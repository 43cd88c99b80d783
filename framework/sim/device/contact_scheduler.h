#ifndef SKYGLEAN_SIM_DEVICE_CONTACT_SCHEDULER_H_
#define SKYGLEAN_SIM_DEVICE_CONTACT_SCHEDULER_H_

#include <any>
#include <array>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "core/agenda.h"
#include "sim/batch/slot_batches.h"
#include "sim/device/device_receiver.h"
#include "sim/device/policy_host.h"
#include "sim/radio/medium.h"

namespace skyglean {

// Runs contacts on the kernel: puts their frames on the air, and calls the policy again in each
// slot, at its timers and when it has listened, until it has nothing more to wait for.
class ContactScheduler final : EventHandler {
 public:
  // Takes a device whose unslotted contact is over, and the messages that it had before.
  using UnslottedEnd = std::function<void(Device&, std::size_t)>;

  ContactScheduler(const Experiment& experiment, Kernel& kernel, PolicyHost& host, Medium& medium,
                   SlotBatches& slot_batches, Batteries& batteries, UnslottedEnd on_unslotted_end);

  void Begin();
  void Start(Device& device, const Round& round);

  // Ends all contacts.
  void Finish();

 private:
  // What a contact waits for. An event's tag is the address of the contact plus one of these.
  enum Step { kTimer, kReceiverOn, kReceiverOff, kDeadline, kStepCount };

  struct OpenContact {
    bool Awaits(Step step) const { return events[step].sequence != 0; }
    bool Ticks() const { return ticket != 0; }
    bool Listens() const { return sensing || receiver != nullptr; }

    ContactState state;
    std::uint64_t ticket = 0;  // that its Ticks carry; 0 once it wants no more
    bool is_open = false;
    std::size_t backlog = 0;
    std::array<EventId, kStepCount> events;
    Schedule::Request listening;
    DeviceReceiver* receiver = nullptr;
    bool sensing = false;
    Time paid_until = 0;                         // for listening
    std::vector<std::pair<Time, Time>> sending;  // frames that end after that
    int calls_this_instant = 0;
  };
  // A call of React at the start of a slot.
  struct Tick {
    OpenContact* open;
    std::uint64_t ticket;
  };

  void OnEvent(std::int64_t tag) override;
  void OnSlot(std::span<Tick> ticks);
  void Set(OpenContact& open, Step step, Time time);
  bool MoveOn(OpenContact& open);
  void Answer(OpenContact& open);
  void TakeRequest(OpenContact& open, const Schedule::Request& request);
  void PayForListening(OpenContact& open);
  void SettleListening(OpenContact& open);
  void CheckHalfDuplex(const OpenContact& open) const;
  void StartListening(OpenContact& open);
  std::optional<std::any> StopListening(OpenContact& open);
  void End(OpenContact& open);

  const Experiment& experiment_;
  Kernel& kernel_;
  PolicyHost& host_;
  Medium& medium_;
  SlotBatches& slot_batches_;
  Batteries& batteries_;
  UnslottedEnd on_unslotted_end_;
  PolicyTraits traits_;
  bool tracks_radio_;  // whether it matters when a device sends and listens
  Pool<OpenContact> contacts_;
  std::uint64_t tickets_ = 0;
  Agenda<Tick> ticks_;
  std::vector<OpenContact*> turns_;  // in the current slot
  std::deque<DeviceReceiver> receivers_;
  std::vector<DeviceReceiver*> idle_receivers_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_DEVICE_CONTACT_SCHEDULER_H_
