#ifndef SKYGLEAN_SIM_DEVICE_SLOT_PICKER_H_
#define SKYGLEAN_SIM_DEVICE_SLOT_PICKER_H_

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/device/contact_state.h"

namespace skyglean {

// A proposal that has been given its random bits and its slot.
struct Turn {
  std::uint64_t key;
  int slot;
  int proposal;
};

// Gives each of a device's proposals a slot of its own.
class SlotPicker {
 public:
  // Calls `take` with each proposal's Turn, in order of time. Throws PolicyFault.
  template <typename Take>
  void Pick(const Schedule& schedule, ContactState& state, Take take) {
    if (schedule.timed() || !state.slots_taken.empty() || state.contact.slots_left > kShortWindow) {
      for (const Turn& turn : Draw(schedule, state)) take(turn);
      return;
    }
    const int first = state.contact.slot;
    for (std::uint64_t taken = Shuffle(schedule.proposals().size(), state); taken != 0;
         taken &= taken - 1) {
      const std::size_t slot = static_cast<unsigned>(std::countr_zero(taken));
      take(Turn{keys_by_slot_[slot], first + static_cast<int>(slot), proposals_by_slot_[slot]});
    }
  }

  // For one frame in a given slot, as a policy sends when it reacts.
  static Turn TurnAt(int slot, ContactState& state);

 private:
  static constexpr int kShortWindow = 64;

  // For a short window that is all free. Returns a bit for each slot that it takes.
  std::uint64_t Shuffle(std::size_t count, ContactState& state);
  // For any other.
  std::span<const Turn> Draw(const Schedule& schedule, ContactState& state);
  void DrawUntilFree(const Schedule& schedule, const Contact& contact, std::span<const int> taken);
  bool Claim(int slot);

  std::array<std::uint64_t, kShortWindow> keys_by_slot_{};
  std::array<int, kShortWindow> proposals_by_slot_{};
  std::vector<std::uint64_t> keys_;  // by proposal
  std::vector<int> slots_;           // by proposal
  std::vector<Turn> turns_;
  std::vector<std::uint64_t> claimed_;  // a bit for each slot of the window
  bool dirty_ = false;                  // a fault left bits set
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_DEVICE_SLOT_PICKER_H_
