#ifndef SKYGLEAN_SIM_DEVICE_CONTACT_STATE_H_
#define SKYGLEAN_SIM_DEVICE_CONTACT_STATE_H_

#include <algorithm>
#include <any>
#include <cstdint>
#include <vector>

#include "sim/device/duty_cycle.h"
#include "sim/device/message_block.h"
#include "sim/gateway/visit.h"
#include "sim/model/streams.h"
#include "skyglean/policy.h"

namespace skyglean {

// The part of a window within which a device plans. Its slots count from `start`.
struct Round {
  Visit* visit = nullptr;  // null for a device that is always on
  int number = 0;          // within the window
  int first_slot = 0;      // of the window
  Time start = 0;
  int slot = 0;         // the current one
  int slots = 0;        // until the round ends, or the UAV leaves the device's range
  bool called = false;  // the device has just heard a call
};

// From which a device's draws in a round of a visit derive.
inline Random RoundStream(const Round& round, const Device& device) {
  const Random first = round.visit->random.Derive(device.number);
  return round.number == 0 ? first : StreamFor(first, Purpose::kRound).Derive(round.number);
}

inline int MostMessages(const PolicyTraits& traits) {
  return std::clamp(traits.most_messages, 1, kMaxMessages);
}

// The device's side of a contact, kept only for as long as its policy may be called.
struct ContactState {
  MessageBlock* block = nullptr;
  Round round;
  Contact contact;
  int cluster = -1;  // for which the contact was last filled in
  Random random;
  Random policy_random;
  Random frame_keys;
  Random calls;  // decides which acknowledgements it hears
  // What it decides for the next slots, from the lowest bit up to a closing 1.
  std::uint64_t calls_ahead = 0;
  std::uint64_t told = 0;  // Collector::RecoveredBits, as last heard; counted when it closes
  std::any policy_state;
  std::any* memory = nullptr;  // the device's
  DutyCycle::View account;
  std::vector<int> slots_taken;  // kept only if the policy may be called again
  std::vector<std::uint8_t> acknowledged;
  std::vector<Grant> grants;
  std::vector<HeldMessage> held;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_DEVICE_CONTACT_STATE_H_
