#ifndef SKYGLEAN_SIM_RADIO_FRAME_H_
#define SKYGLEAN_SIM_RADIO_FRAME_H_

#include <cstddef>
#include <cstdint>

#include "sim/device/message_block.h"
#include "skyglean/schedule.h"

namespace skyglean {

// One cache line.
struct alignas(64) Frame {
  Time start;
  Time end;
  std::uint64_t key;  // random bits, from which all draws for the frame derive
  double power_mw;
  MessageBlock* block;  // dangling once the frame has been judged
  Device* device;
  int index;  // the message; the field of a random combination; or a place in `coefficients`
  int slot;   // of its round; -1 if unslotted
  std::uint16_t band;
  std::uint8_t spreading_factor;
  std::uint8_t kind;     // a Content::Kind
  std::uint32_t header;  // only if unslotted: Schedule::SetHeader
};

// The index of its device, or -1 if no device sent it.
inline int SenderOf(const Frame& frame) {
  return frame.device != nullptr ? frame.device->index : -1;
}

// The number of the message, or -1 unless this is a plain uplink.
inline int PlainMessageOf(const Frame& frame) {
  return frame.device != nullptr && frame.kind == static_cast<int>(Content::Kind::kPlain)
             ? frame.block->messages[frame.index].number
             : -1;
}

// The frames of a large cluster outgrow the cache, so loops over them fetch this far ahead. A
// buffer keeps that much room after its last frame.
inline constexpr std::size_t kFramesAhead = 32;

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_RADIO_FRAME_H_
