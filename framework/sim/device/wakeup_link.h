#ifndef SKYGLEAN_SIM_DEVICE_WAKEUP_LINK_H_
#define SKYGLEAN_SIM_DEVICE_WAKEUP_LINK_H_

#include <algorithm>
#include <array>
#include <limits>
#include <optional>
#include <utility>

#include "sim/device/contact_state.h"
#include "sim/mobility/slow_fades.h"
#include "sim/model/experiment.h"
#include "sim/model/streams.h"

namespace skyglean {

// Decides which of a visit's calls a device hears.
class WakeupLink {
 public:
  // Slots of a window, from `first` up to but not including `end`.
  struct Slots {
    int first;
    int end;
  };

  explicit WakeupLink(const Experiment& experiment);

  // The first call at or after `from` that the device hears, and the slot at which the UAV then
  // leaves its range or the window ends. If it hears none, `first` is the window's length.
  Slots FirstHeard(const Visit& visit, Device& device, Time from) const {
    if (from >= visit.end) return {visit.slots, visit.slots};
    const int slot = from == visit.start ? 0 : SlotFrom(visit, from);
    if (visit.range_m < kEverywhere) [[unlikely]] {
      return FirstHeardInRange(visit, device, slot);
    }
    return {FirstAmong(visit, device, {slot, visit.slots}), visit.slots};
  }

  // The next run of slots, from `slot` on, that begin with the UAV in the device's range.
  Slots InRange(const Visit& visit, const Device& device, int slot) const;

  // The first slot that begins at or after `time`.
  int SlotFrom(const Visit& visit, Time time) const {
    return static_cast<int>((time - visit.start + slot_ - 1) / slot_);
  }

  // Whether the device hears the acknowledgements in its contact's current slot.
  bool HearsAcknowledgements(const ContactState& state) const;
  // The same, for a contact that asks once in each slot.
  bool HearsNextAcknowledgements(ContactState& state) const {
    if (state.calls_ahead <= 1) [[unlikely]]
      DrawAhead(state);
    return (std::exchange(state.calls_ahead, state.calls_ahead >> 1) & 1) != 0;
  }

 private:
  static constexpr int kLeadingBits = 8;
  static constexpr double kEverywhere = std::numeric_limits<double>::infinity();

  int FirstAmong(const Visit& visit, Device& device, Slots slots) const {
    const Random random =
        StreamFor(visit.random.Derive(device.number), Purpose::kWakeup).Derive(slots.first);
    const int missed = missed_calls_[Random(random).Bits() >> (64 - kLeadingBits)];
    return missed < 0 ? AddHazards(visit, device, slots, random)
                      : std::min(slots.first + missed, slots.end);
  }
  Slots FirstHeardInRange(const Visit& visit, Device& device, int slot) const;
  int AddHazards(const Visit& visit, Device& device, Slots slots, Random random) const;
  void DrawAhead(ContactState& state) const;
  double Probability(const Visit& visit, Device& device, int slot) const;

  const Experiment& experiment_;
  Time slot_;
  SlowFades slow_fades_;
  std::optional<double> constant_probability_;
  double constant_hazard_ = 0;
  double acknowledgement_chance_ = -1;  // negative if it depends on the link
  // What AddHazards would find, where the leading bits of its draw settle that; otherwise -1.
  std::array<int, 1 << kLeadingBits> missed_calls_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_DEVICE_WAKEUP_LINK_H_
