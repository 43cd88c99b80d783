#ifndef SKYGLEAN_PLUGINS_POLICY_SLOT_PARTS_H_
#define SKYGLEAN_PLUGINS_POLICY_SLOT_PARTS_H_

#include <algorithm>

#include "skyglean/policy.h"

namespace skyglean {

// A slot is made for the slowest spreading factor, so a faster frame fits into it several times.
class SlotParts {
 public:
  SlotParts() = default;
  // Each part holds a coded frame, and the usual error of a clock on both sides.
  SlotParts(const Contact& contact, int spreading_factor) {
    const Radio& radio = *contact.radio;
    const Time airtime =
        Airtime(radio, spreading_factor, contact.payload_bytes + PolicyTraits().coded_header_bytes);
    count_ = static_cast<int>(std::max<Time>(radio.slot / (airtime + 2 * radio.clock_error), 1));
    length_ = radio.slot / count_;
    margin_ = std::max<Time>(length_ - airtime, 0) / 2;
  }

  bool operator==(const SlotParts&) const = default;

  int count() const { return count_; }

  // Puts a frame in the middle of its part.
  Time Offset(int part) const { return part * length_ + margin_; }

 private:
  int count_ = 1;
  Time length_ = 0;
  Time margin_ = 0;
};

}  // namespace skyglean

#endif  // SKYGLEAN_PLUGINS_POLICY_SLOT_PARTS_H_
