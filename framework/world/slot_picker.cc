#include "world/slot_picker.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "world/policy_fault.h"
#include "world/pool.h"
#include "world/streams.h"

namespace skyglean {
namespace {

constexpr int kShortWindow = 64;
constexpr std::size_t kFewFrames = 16;

constexpr auto kSlotsInOrder = [] {
  std::array<std::uint8_t, kShortWindow> slots{};
  std::iota(slots.begin(), slots.end(), std::uint8_t{0});
  return slots;
}();

void CheckRoom(std::size_t frames, std::size_t free_slots) {
  if (frames <= free_slots) return;
  Foul(
      "sent %d frames when its window had %d free slots left, so some would lie outside its "
      "window or go twice in a slot",
      frames, free_slots);
}

// Compares each slot with all the others at once, which has no branch to mispredict.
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

}  // namespace

void SlotPicker::Pick(const Schedule& schedule, const std::uint64_t* keys, const Contact& contact,
                      std::span<const int> taken) {
  const std::size_t count = schedule.proposals().size();
  if (slots_.size() < count + kFewFrames) {
    slots_.resize(count + kFewFrames);
    ranks_.resize(count + kFewFrames);
  }
  if (!schedule.timed() && taken.empty() && contact.slots_left <= kShortWindow) {
    Shuffle(count, keys, contact);
  } else {
    DrawUntilFree(schedule, keys, contact, taken);
  }
  Rank(count);
}

// The first steps of a Fisher-Yates shuffle.
[[gnu::always_inline]] inline void SlotPicker::Shuffle(std::size_t count, const std::uint64_t* keys,
                                                       const Contact& contact) {
  CheckRoom(count, contact.slots_left);
  std::array<std::uint8_t, kShortWindow> free = kSlotsInOrder;
  const int first = contact.slot;
  std::uint64_t left = contact.slots_left;
  int* slots = slots_.data();
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint64_t pick = (keys[i] >> 32) * left >> 32;
    slots[i] = first + free[pick];
    free[pick] = free[--left];
  }
}

void SlotPicker::DrawUntilFree(const Schedule& schedule, const std::uint64_t* keys,
                               const Contact& contact, std::span<const int> taken) {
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
    if (slot < contact.slot || slot >= end) {
      Foul("sent outside its window: in slot %d, when slots %d to %d were left", slot, contact.slot,
           end - 1);
    }
    if (!Claim(slot)) Foul("sent twice in slot %d", slot);
  }
  CheckRoom(proposals.size(), contact.slots_left - taken.size());
  for (std::size_t i = 0; i < proposals.size(); ++i) {
    if (proposals[i].timing == Timing::kAt) continue;
    int slot = contact.slot + static_cast<int>(__uint128_t{keys[i]} * contact.slots_left >> 64);
    for (Random retries = FrameStream(keys[i], Purpose::kFrames); !Claim(slot);) {
      slot = contact.slot + retries.Below(contact.slots_left);
    }
    slots_[i] = slot;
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

[[gnu::always_inline]] inline void SlotPicker::Rank(std::size_t count) {
  if (count <= 8) return CountEarlier<2>(slots_.data(), count, ranks_.data());
  if (count <= 12) return CountEarlier<3>(slots_.data(), count, ranks_.data());
  if (count <= kFewFrames) return CountEarlier<4>(slots_.data(), count, ranks_.data());
  std::uint64_t* order = Scratch(order_, count);
  for (std::size_t i = 0; i < count; ++i)
    order[i] = static_cast<std::uint64_t>(slots_[i]) << 32 | i;
  std::sort(order, order + count);
  for (std::size_t i = 0; i < count; ++i) {
    ranks_[static_cast<std::uint32_t>(order[i])] = static_cast<int>(i);
  }
}

}  // namespace skyglean
