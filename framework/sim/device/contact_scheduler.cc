#include "sim/device/contact_scheduler.h"

#include <algorithm>

#include "sim/device/carrier_sense.h"
#include "sim/device/policy_fault.h"
#include "sim/model/ranks.h"

namespace skyglean {

ContactScheduler::ContactScheduler(const Experiment& experiment, Kernel& kernel, PolicyHost& host,
                                   Medium& medium, SlotBatches& slot_batches, Batteries& batteries,
                                   UnslottedEnd on_unslotted_end)
    : experiment_(experiment),
      kernel_(kernel),
      host_(host),
      medium_(medium),
      slot_batches_(slot_batches),
      batteries_(batteries),
      on_unslotted_end_(std::move(on_unslotted_end)),
      traits_(experiment.policy->traits()),
      tracks_radio_(traits_.timers || experiment.sensor.receive_current_a > 0),
      ticks_(kernel, kReactionRank, [this](std::span<Tick> ticks) { OnSlot(ticks); }) {}

void ContactScheduler::Begin() {
  ticks_.Clear();
  if (!contacts_.any_taken()) return;
  for (OpenContact& open : contacts_.all()) {
    open.is_open = false;
    open.events = {};
    if (open.receiver != nullptr) idle_receivers_.push_back(std::exchange(open.receiver, nullptr));
  }
  contacts_.Reclaim();
}

[[gnu::flatten]] void ContactScheduler::Start(Device& device, const Round& round) {
  const Time now = kernel_.now();
  OpenContact& open = contacts_.Take();
  open.is_open = true;
  open.backlog = device.buffer.size();
  open.ticket = traits_.reactive && !traits_.unslotted ? ++tickets_ : 0;
  open.paid_until = now;
  open.sending.clear();
  open.sensing = false;
  open.calls_this_instant = 0;
  device.in_contact = traits_.unslotted;
  if (traits_.timers && traits_.unslotted) open.sending.emplace_back(now, device.radio_free);
  if (traits_.timers && !traits_.unslotted) {
    Set(open, kDeadline, round.start + round.slots * experiment_.radio.slot);
  }
  open.state.round = round;
  open.state.calls_ahead = 0;
  host_.Open(open.state, device, now);
  host_.Plan(open.state);
  Answer(open);
  if (open.Ticks()) ticks_.Add(now + experiment_.radio.slot, {&open, open.ticket});
}

void ContactScheduler::Finish() {
  if (!contacts_.any_taken()) return;
  for (OpenContact& open : contacts_.all()) {
    if (open.is_open) End(open);
  }
  ticks_.Clear();
}

// Those that hear the call react first, in a loop of their own, so that chance decides few branches
// here and in the policy.
[[gnu::flatten]] void ContactScheduler::OnSlot(std::span<Tick> ticks) {
  const Time now = kernel_.now();
  const bool eventful = tracks_radio_ || batteries_.drain();
  const WakeupLink& link = host_.wakeup_link();
  // Those that hear fill it from the front, and the others from the back.
  OpenContact** const first = Scratch(turns_, ticks.size());
  OpenContact** const last = first + ticks.size();
  OpenContact** told = first;
  OpenContact** untold = last;
  for (const Tick tick : ticks) {
    if (tick.open->ticket != tick.ticket) continue;
    Contact& contact = tick.open->state.contact;
    if (eventful || contact.slots_left == 1) [[unlikely]] {
      if (!MoveOn(*tick.open)) continue;
    } else {
      contact.now = now;
      ++contact.slot;
      --contact.slots_left;
    }
    const bool heard = contact.heard_acknowledgements =
        link.HearsNextAcknowledgements(tick.open->state);
    *told = untold[-1] = tick.open;
    told += static_cast<int>(heard);
    untold -= static_cast<int>(!heard);
  }
  Tick* end = ticks.data();
  const auto react = [&](OpenContact& open) {
    host_.React(open.state);
    if (!host_.asked_nothing()) Answer(open);
    *end = {&open, open.ticket};
    end += static_cast<int>(open.Ticks());
  };
  for (OpenContact** next = first; next != told; ++next) {
    host_.acknowledgements().Take((*next)->state);
    react(**next);
  }
  for (OpenContact** next = last; next != untold;) react(**--next);
  ticks_.AddAll(now + experiment_.radio.slot, {ticks.data(), end});
}

void ContactScheduler::OnEvent(std::int64_t tag) {
  OpenContact& open = *FromTag<OpenContact>(tag - tag % kStepCount);
  const auto step = static_cast<Step>(tag % kStepCount);
  open.events[step] = {};
  if (step == kDeadline) return End(open);
  if (step == kReceiverOn) return StartListening(open);
  const bool sensed = step == kReceiverOff && open.sensing;
  const std::optional<std::any> downlink =
      step == kReceiverOff ? StopListening(open) : std::nullopt;
  if (!MoveOn(open)) return;
  Contact& contact = open.state.contact;
  if (sensed) contact.sensed = SenseCarrier(medium_, *open.state.block->device, open.listening);
  contact.heard_acknowledgements = false;
  contact.downlink = downlink ? &*downlink : nullptr;
  host_.React(open.state);
  contact.downlink = nullptr;
  contact.sensed.reset();
  Answer(open);
}

// Brings the contact to the present, or ends it if its round is over or its battery empty.
[[gnu::noinline, gnu::flatten]] bool ContactScheduler::MoveOn(OpenContact& open) {
  const Time now = kernel_.now();
  const Round& round = open.state.round;
  const Device& device = *open.state.block->device;
  const Time length = experiment_.radio.slot;
  PayForListening(open);
  if (!batteries_.Alive(device, now) ||
      (!traits_.unslotted && now >= round.start + round.slots * length)) {
    End(open);
    return false;
  }
  Contact& contact = open.state.contact;
  open.calls_this_instant =
      std::exchange(contact.now, now) == now ? open.calls_this_instant + 1 : 0;
  if (open.calls_this_instant > 1'000'000) Foul("reacts again and again without time passing");
  if (round.visit != nullptr) {
    // Between the starts of two slots, a slotted device can send in the next one at the earliest.
    const Time slot = (now - round.start + (traits_.unslotted ? 0 : length - 1)) / length;
    contact.slot = static_cast<int>(std::min<Time>(slot, round.slots));
    contact.slots_left = round.slots - contact.slot;
  }
  contact.sending_until = device.radio_free;
  return true;
}

// Carries out what the policy has just asked for.
[[gnu::noinline, gnu::flatten]] void ContactScheduler::Answer(OpenContact& open) {
  const std::span<const Frame> frames = host_.Submit(open.state);
  const Round& round = open.state.round;
  if (round.visit != nullptr && round.visit->batching == Batching::kBySlot) {
    slot_batches_.Send(frames, round);
  } else {
    medium_.SendUplinks(frames, round.first_slot);
  }
  const Schedule& schedule = host_.schedule();
  if (schedule.asleep() || (!open.Ticks() && !traits_.timers)) return End(open);
  if (tracks_radio_) {
    for (const Frame& frame : frames) open.sending.emplace_back(frame.start, frame.end);
  }
  open.state.contact.sending_until = open.state.block->device->radio_free;
  if (open.state.contact.frames_left == 0) open.ticket = 0;
  if (traits_.timers) {
    for (const Schedule::Request& request : schedule.requests()) TakeRequest(open, request);
    CheckHalfDuplex(open);
  }
  if (!open.Ticks() && !open.Awaits(kTimer) && !open.Awaits(kReceiverOff)) End(open);
}

[[gnu::noinline]] void ContactScheduler::TakeRequest(OpenContact& open,
                                                     const Schedule::Request& request) {
  if (request.kind != Schedule::Request::Kind::kTimer &&
      request.kind != Schedule::Request::Kind::kListen &&
      request.kind != Schedule::Request::Kind::kSense) {
    return;
  }
  if (request.from < kernel_.now()) Foul("asked to react or to listen at a time that has passed");
  if (request.kind == Schedule::Request::Kind::kTimer) return Set(open, kTimer, request.from);
  if (open.Awaits(kReceiverOff)) Foul("asked to listen again before its listening was over");
  if (request.until <= request.from) Foul("asked to listen for no time");
  if (!IsChannel(experiment_, request.index, request.spreading_factor)) {
    Foul("listened on band %d at SF%d, which the radio does not have", request.index,
         request.spreading_factor);
  }
  open.listening = request;
  Set(open, kReceiverOn, request.from);
  Set(open, kReceiverOff, request.until);
}

void ContactScheduler::CheckHalfDuplex(const OpenContact& open) const {
  if (!open.Awaits(kReceiverOff)) return;
  for (const auto& [start, end] : open.sending) {
    if (start < open.listening.until && end > open.listening.from) {
      Foul("would send and listen at the same time");
    }
  }
}

void ContactScheduler::Set(OpenContact& open, Step step, Time time) {
  static_assert(alignof(OpenContact) % kStepCount == 0);
  kernel_.Cancel(open.events[step]);
  open.events[step] = kernel_.Schedule(time, *this, ToTag(&open) + step, kReactionRank);
}

void ContactScheduler::StartListening(OpenContact& open) {
  Device& device = *open.state.block->device;
  PayForListening(open);
  if (!batteries_.Alive(device, kernel_.now())) return End(open);
  open.sensing = open.listening.kind == Schedule::Request::Kind::kSense;
  if (open.sensing) return;
  if (idle_receivers_.empty()) idle_receivers_.push_back(&receivers_.emplace_back(medium_));
  open.receiver = idle_receivers_.back();
  idle_receivers_.pop_back();
  open.receiver->Listen(device, open.listening.index, open.listening.spreading_factor,
                        [this, &open](Time end) {
                          open.listening.until = end;
                          Set(open, kReceiverOff, end);
                        });
}

std::optional<std::any> ContactScheduler::StopListening(OpenContact& open) {
  PayForListening(open);
  if (std::exchange(open.sensing, false)) return std::nullopt;
  idle_receivers_.push_back(open.receiver);
  return std::exchange(open.receiver, nullptr)->Close();
}

// A device that reacts in each slot has its receiver on whenever it is not sending.
void ContactScheduler::PayForListening(OpenContact& open) {
  if (tracks_radio_) SettleListening(open);
}

[[gnu::noinline]] void ContactScheduler::SettleListening(OpenContact& open) {
  const Time now = kernel_.now();
  Time from = std::exchange(open.paid_until, now);
  if (experiment_.sensor.receive_current_a > 0 && (open.Ticks() || open.Listens())) {
    Device& device = *open.state.block->device;
    std::ranges::sort(open.sending);
    for (const auto& [start, end] : open.sending) {
      batteries_.Listen(device, from, std::min(start, now));
      from = std::max(from, end);
    }
    batteries_.Listen(device, from, now);
  }
  std::erase_if(open.sending, [now](const auto& frame) { return frame.second <= now; });
}

[[gnu::noinline, gnu::flatten]] void ContactScheduler::End(OpenContact& open) {
  Device& device = *open.state.block->device;
  if (open.Ticks()) PayForListening(open);
  if (traits_.timers) {
    if (open.Listens()) StopListening(open);
    for (EventId& event : open.events) kernel_.Cancel(std::exchange(event, {}));
  }
  host_.Close(open.state);
  open.is_open = false;
  open.ticket = 0;
  contacts_.Give(open);
  device.in_contact = false;
  if (traits_.unslotted) on_unslotted_end_(device, open.backlog);
}

}  // namespace skyglean
