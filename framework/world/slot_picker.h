#ifndef SKYGLEAN_WORLD_SLOT_PICKER_H_
#define SKYGLEAN_WORLD_SLOT_PICKER_H_

#include <cstdint>
#include <span>
#include <vector>

#include "skyglean/policy.h"

namespace skyglean {

// Gives each of a device's proposals a slot of its own, and puts them in order of time.
class SlotPicker {
 public:
  // `keys` holds random bits for each proposal, of which the high half is used. `taken` lists the
  // slots that the device has already committed to. Throws PolicyFault.
  void Pick(const Schedule& schedule, const std::uint64_t* keys, const Contact& contact,
            std::span<const int> taken);

  // For each proposal: its slot, and how many of the others come before it.
  const int* slots() const { return slots_.data(); }
  const int* ranks() const { return ranks_.data(); }

 private:
  void Shuffle(std::size_t count, const std::uint64_t* keys, const Contact& contact);
  void DrawUntilFree(const Schedule& schedule, const std::uint64_t* keys, const Contact& contact,
                     std::span<const int> taken);
  bool Claim(int slot);
  void Rank(std::size_t count);

  std::vector<int> slots_;
  std::vector<int> ranks_;
  std::vector<std::uint64_t> order_;
  std::vector<std::uint64_t> claimed_;  // a bit for each slot of the window
  bool dirty_ = false;                  // a fault left bits set
};

}  // namespace skyglean

#endif  // SKYGLEAN_WORLD_SLOT_PICKER_H_
