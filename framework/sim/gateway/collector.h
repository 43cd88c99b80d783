#ifndef SKYGLEAN_SIM_GATEWAY_COLLECTOR_H_
#define SKYGLEAN_SIM_GATEWAY_COLLECTOR_H_

#include <cstdint>
#include <span>
#include <vector>

#include "core/pool.h"
#include "sim/gateway/lasting_decodings.h"
#include "sim/metrics/delivery_counters.h"
#include "sim/radio/frame.h"

namespace skyglean {

// Keeps the open blocks of messages, and finds out which of them the received frames yield. Each
// gateway decodes for itself, and a message counts for the first that recovers it.
class Collector {
 public:
  Collector(const Experiment& experiment, Population& population, DeliveryCounters& counters);

  void Begin();

  // Starts a block with the oldest of the device's messages, `limit` at most.
  MessageBlock& Open(Device& device, int limit);
  // After both of these, the block is gone once it is sealed and all its frames are judged.
  void Seal(MessageBlock& block);
  void OnJudged(MessageBlock& block, int frames) {
    block.frames_unjudged -= frames;
    if (block.frames_unjudged == 0 && block.sealed) Close(block);
  }

  // Returns the messages that are new to this gateway, valid until the next call.
  std::span<const Message> Receive(const Frame& frame, Gateway& gateway, Time time);

  // Whether the gateway has recovered one of a block's messages; and all that a frame carries.
  bool Has(int gateway, const MessageBlock& block, int message) const;
  bool CanRebuild(int gateway, const Frame& frame) const;
  // Has for all of a block's messages, a bit for each, provided that InBits.
  bool InBits(const MessageBlock& block) const {
    return !keeps_messages_ && !block.coded && block.messages.size() <= kMessagesInBits;
  }
  static std::uint64_t RecoveredBits(int gateway, const MessageBlock& block) {
    std::uint64_t bits = 0;
    for (const MessageBlock::Decoding& decoding : block.decodings) {
      bits |= decoding.gateway == gateway ? decoding.yielded : 0;
    }
    return bits;
  }
  // Whether any gateway has.
  bool Delivered(const MessageBlock& block, int message) const;

  // Marks which of the messages that devices still hold have been delivered.
  void Finish();

 private:
  static constexpr int kMessagesInBits = 64;

  std::span<const Message> Solve(const Frame& frame, Gateway& gateway, Time time);
  void Decode(const Frame& frame, MessageBlock::Decoding& decoding);
  void Close(MessageBlock& block);

  Population& population_;
  DeliveryCounters& counters_;
  bool partial_recovery_;
  bool keeps_messages_;
  Pool<MessageBlock> blocks_;
  Pool<Decoder> decoders_;
  std::vector<LastingDecodings> lasting_;  // for each device, if they keep their messages
  // By the last frame: what its gateway has learnt, and the part of it that nobody had.
  std::vector<Message> yielded_;
  std::vector<Message> fresh_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_GATEWAY_COLLECTOR_H_
