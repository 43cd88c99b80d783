#ifndef SKYGLEAN_SIM_DEVICE_MESSAGE_BLOCK_H_
#define SKYGLEAN_SIM_DEVICE_MESSAGE_BLOCK_H_

#include <cstdint>
#include <vector>

#include "sim/coding/decoder.h"
#include "sim/device/device.h"

namespace skyglean {

// The messages that a device has taken out of its buffer for one contact, from the first plan until
// the last of their frames has been judged.
struct MessageBlock {
  // What one gateway has of them. Plain frames of the first 64 need no decoder.
  struct Decoding {
    int gateway = 0;
    std::uint64_t yielded = 0;  // a bit for each of those
    Decoder* decoder = nullptr;
  };

  Device* device = nullptr;
  std::vector<Message> messages;
  int unsent = 0;
  int frames_unjudged = 0;
  bool coded = false;                      // some frame is a combination
  bool sealed = false;                     // no more frames will be proposed
  std::vector<std::uint8_t> coefficients;  // of the explicit combinations, one after another
  std::vector<Decoding> decodings;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_DEVICE_MESSAGE_BLOCK_H_
