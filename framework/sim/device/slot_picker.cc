#include "sim/device/slot_picker.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "core/pool.h"
#include "sim/device/policy_fault.h"
#include "sim/model/streams.h"

namespace skyglean {
namespace {

constexpr std::size_t kFewFrames = 16;

constexpr auto kSlotsInOrder = [] {
  std::array<std::uint8_t, 64> slots{};
  std::iota(slots.begin(), slots.end(), std::uint8_t{0});
  return slots;
}();

// Cheaper to look up than to shift, on x86-64.
constexpr auto kSlotBits = [] {
  std::array<std::uint64_t, 64> bits{};
  for (std::size_t slot = 0; slot < bits.size(); ++slot) bits[slot] = std::uint64_t{1} << slot;
  return bits;
}();

void CheckRoom(std::size_t frames, std::size_t free_slots) {
  if (frames <= free_slots) return;
  Foul(
      "sent %d frames when its window had %d free slots left, so some would lie outside its "
      "window or go twice in a slot",
      frames, free_slots);
}

void CheckSlot(int slot, const Contact& contact) {
  const int end = contact.slot + contact.slots_left;
  if (slot >= contact.slot && slot < end) return;
  Foul("sent outside its window: in slot %d, when slots %d to %d were left", slot, contact.slot,
       end - 1);
}

[[noreturn]] void RejectSecondFrame(int slot) { Foul("sent twice in slot %d", slot); }

// For each slot, how many are earlier. Comparing all at once has no branch to mispredict.
template <std::size_t kVectors>
void CountEarlier(const int* slots, std::size_t count, int* ranks) {
  using Four __attribute__((vector_size(16), aligned(4), may_alias)) = int;
  Four earlier[kVectors] = {};
  for (std::size_t other = 0; other < count; ++other) {
    for (std::size_t i = 0; i < kVectors; ++i) {
      earlier[i] -= reinterpret_cast<const Four*>(slots)[i] > slots[other];
    }
  }
  for (std::size_t i = 0; i < kVectors; ++i) reinterpret_cast<Four*>(ranks)[i] = earlier[i];
}

// Sorts up to kFewFrames turns, and returns whether their slots all differ. It reads kFewFrames
// slots in any case.
bool SortFewTurns(const std::uint64_t* keys, const int* slots, std::span<Turn> turns) {
  const std::size_t count = turns.size();
  std::array<int, kFewFrames> ranks;
  if (count <= 8) {
    CountEarlier<2>(slots, count, ranks.data());
  } else if (count <= 12) {
    CountEarlier<3>(slots, count, ranks.data());
  } else {
    CountEarlier<4>(slots, count, ranks.data());
  }
  std::size_t ordered_pairs = 0;
  for (std::size_t i = 0; i < count; ++i) {
    ordered_pairs += ranks[i];
    turns[ranks[i]] = {keys[i], slots[i], static_cast<int>(i)};
  }
  return ordered_pairs == count * (count - 1) / 2;
}

}  // namespace

Turn SlotPicker::TurnAt(int slot, ContactState& state) {
  CheckSlot(slot, state.contact);
  if (std::ranges::count(state.slots_taken, slot) > 0) RejectSecondFrame(slot);
  return {state.frame_keys.Bits(), slot, 0};
}

// The first steps of a Fisher-Yates shuffle, from the high half of each key.
[[gnu::noinline]] std::uint64_t SlotPicker::Shuffle(std::size_t count, ContactState& state) {
  CheckRoom(count, state.contact.slots_left);
  std::array<std::uint8_t, kShortWindow> free = kSlotsInOrder;
  Random random = state.frame_keys;
  std::uint64_t left = state.contact.slots_left;
  std::uint64_t taken = 0;
  for (int proposal = 0; proposal < static_cast<int>(count); ++proposal) {
    const std::uint64_t key = random.Bits();
    const std::uint64_t pick = (key >> 32) * left >> 32;
    const std::size_t slot = free[pick];
    free[pick] = free[--left];
    taken |= kSlotBits[slot];
    keys_by_slot_[slot] = key;
    proposals_by_slot_[slot] = proposal;
  }
  state.frame_keys = random;
  return taken;
}

[[gnu::noinline]] std::span<const Turn> SlotPicker::Draw(const Schedule& schedule,
                                                         ContactState& state) {
  const Contact& contact = state.contact;
  const std::size_t count = schedule.proposals().size();
  std::uint64_t* keys = Scratch(keys_, count);
  int* slots = Scratch(slots_, std::max(count, kFewFrames));
  const std::span turns(Scratch(turns_, count), count);
  const int first = contact.slot;
  const std::uint64_t left = contact.slots_left;
  Random random = state.frame_keys;
  for (std::size_t i = 0; i < count; ++i) {
    keys[i] = random.Bits();
    slots[i] = first + static_cast<int>(__uint128_t{keys[i]} * left >> 64);
  }
  state.frame_keys = random;
  const bool all_free = !schedule.timed() && state.slots_taken.empty();
  if (all_free && count <= kFewFrames && SortFewTurns(keys, slots, turns)) return turns;

  DrawUntilFree(schedule, contact, state.slots_taken);
  if (count <= kFewFrames) {
    SortFewTurns(keys, slots, turns);
  } else {
    for (std::size_t i = 0; i < count; ++i) turns[i] = {keys[i], slots[i], static_cast<int>(i)};
    std::ranges::sort(turns, {}, &Turn::slot);
  }
  return turns;
}

// Gives timed proposals their slots, and the others new ones until each has its own.
void SlotPicker::DrawUntilFree(const Schedule& schedule, const Contact& contact,
                               std::span<const int> taken) {
  using Timing = Schedule::Proposal::Timing;
  const std::span<const Schedule::Proposal> proposals = schedule.proposals();
  const int end = contact.slot + contact.slots_left;
  Scratch(claimed_, end / 64 + 1);
  if (dirty_) std::fill(claimed_.begin(), claimed_.end(), 0);
  dirty_ = true;
  for (const int slot : taken) Claim(slot);
  for (std::size_t i = 0; schedule.timed() && i < proposals.size(); ++i) {
    if (proposals[i].timing == Timing::kNow) Foul("used SendNow, but is not declared unslotted");
    if (proposals[i].timing != Timing::kAt) continue;
    const int slot = slots_[i] = proposals[i].slot;
    CheckSlot(slot, contact);
    if (!Claim(slot)) RejectSecondFrame(slot);
  }
  CheckRoom(proposals.size(), contact.slots_left - taken.size());
  for (std::size_t i = 0; i < proposals.size(); ++i) {
    if (proposals[i].timing == Timing::kAt) continue;
    for (Random retries = FrameStream(keys_[i], Purpose::kFrames); !Claim(slots_[i]);) {
      slots_[i] = contact.slot + retries.Below(contact.slots_left);
    }
  }
  for (const int slot : taken) claimed_[slot / 64U] = 0;
  for (std::size_t i = 0; i < proposals.size(); ++i) claimed_[slots_[i] / 64U] = 0;
  dirty_ = false;
}

bool SlotPicker::Claim(int slot) {
  std::uint64_t& word = claimed_[slot / 64U];
  const std::uint64_t before = word;
  word |= std::uint64_t{1} << (slot % 64U);
  return word != before;
}

}  // namespace skyglean
