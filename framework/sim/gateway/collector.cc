#include "sim/gateway/collector.h"

#include <bit>
#include <utility>

#include "sim/model/streams.h"

namespace skyglean {
namespace {

MessageBlock::Decoding& DecodingOf(MessageBlock& block, int gateway) {
  for (MessageBlock::Decoding& decoding : block.decodings) {
    if (decoding.gateway == gateway) return decoding;
  }
  MessageBlock::Decoding& added = block.decodings.emplace_back();
  added.gateway = gateway;
  return added;
}

}  // namespace

Collector::Collector(const Experiment& experiment, Population& population,
                     DeliveryCounters& counters)
    : population_(population),
      counters_(counters),
      partial_recovery_(experiment.policy->traits().partial_recovery),
      keeps_messages_(experiment.policy->traits().keeps_messages),
      lasting_(keeps_messages_ ? population.devices().size() : 0) {}

void Collector::Begin() {
  blocks_.Reclaim();
  decoders_.Reclaim();
  for (LastingDecodings& decodings : lasting_) decodings.Clear();
}

MessageBlock& Collector::Open(Device& device, int limit) {
  if (keeps_messages_) lasting_[device.index].OnOpen(device.buffer.messages());
  MessageBlock& block = blocks_.Take();
  block.device = &device;
  population_.Take(device, limit, block.messages);
  block.unsent =
      static_cast<int>(keeps_messages_ ? std::ranges::count(block.messages, false, &Message::sent)
                                       : std::ssize(block.messages));
  block.frames_unjudged = 0;
  block.coded = block.sealed = false;
  block.coefficients.clear();
  block.decodings.clear();
  return block;
}

void Collector::Seal(MessageBlock& block) {
  block.sealed = true;
  if (block.unsent > 0 || keeps_messages_) population_.Return(*block.device, block.messages);
  if (block.frames_unjudged == 0) Close(block);
}

void Collector::Close(MessageBlock& block) {
  if (keeps_messages_) lasting_[block.device->index].OnClose();
  for (const MessageBlock::Decoding& decoding : block.decodings) {
    if (decoding.decoder != nullptr) decoders_.Give(*decoding.decoder);
  }
  blocks_.Give(block);
}

std::span<const Message> Collector::Receive(const Frame& frame, Gateway& gateway, Time time) {
  if (keeps_messages_ || frame.kind != static_cast<int>(Content::Kind::kPlain) ||
      frame.index >= kMessagesInBits) {
    return Solve(frame, gateway, time);
  }
  MessageBlock::Decoding& decoding = DecodingOf(*frame.block, gateway.index());
  if (decoding.decoder != nullptr) return Solve(frame, gateway, time);
  const std::uint64_t bit = std::uint64_t{1} << frame.index;
  if ((decoding.yielded & bit) != 0) return {};
  decoding.yielded |= bit;
  const std::span message(&frame.block->messages[frame.index], 1);
  if (!std::exchange(message.front().delivered, true)) {
    counters_.Credit(*frame.device, message, gateway, time);
  }
  return message;
}

[[gnu::noinline, gnu::flatten]] std::span<const Message> Collector::Solve(const Frame& frame,
                                                                          Gateway& gateway,
                                                                          Time time) {
  yielded_.clear();
  fresh_.clear();
  if (keeps_messages_) {
    lasting_[frame.device->index].Receive(frame, gateway.index(), yielded_, fresh_);
  } else {
    Decode(frame, DecodingOf(*frame.block, gateway.index()));
  }
  if (!fresh_.empty()) counters_.Credit(*frame.device, fresh_, gateway, time);
  return yielded_;
}

void Collector::Decode(const Frame& frame, MessageBlock::Decoding& decoding) {
  MessageBlock& block = *frame.block;
  if (decoding.decoder == nullptr) {
    decoding.decoder = &decoders_.Take();
    decoding.decoder->Reset(static_cast<int>(block.messages.size()), partial_recovery_);
    for (std::uint64_t bits = decoding.yielded; bits != 0; bits &= bits - 1) {
      decoding.decoder->AddPlain(std::countr_zero(bits));
    }
  }
  Decoder& decoder = *decoding.decoder;
  if (decoder.complete()) return;
  std::span<const int> yielded;
  if (frame.kind == static_cast<int>(Content::Kind::kPlain)) {
    yielded = decoder.AddPlain(frame.index);
  } else if (frame.kind == static_cast<int>(Content::Kind::kCombination)) {
    yielded =
        decoder.Add(std::span(block.coefficients).subspan(frame.index, block.messages.size()));
  } else {
    const Random stream = FrameStream(frame.key, Purpose::kCoefficients);
    yielded = decoder.AddRandom({&stream, 1}, frame.index);
  }
  for (const int index : yielded) {
    Message& message = block.messages[index];
    yielded_.push_back(message);
    if (!std::exchange(message.delivered, true)) fresh_.push_back(message);
  }
}

bool Collector::Has(int gateway, const MessageBlock& block, int message) const {
  if (keeps_messages_) {
    return lasting_[block.device->index].Has(gateway, block.messages[message].number);
  }
  for (const MessageBlock::Decoding& decoding : block.decodings) {
    if (decoding.gateway != gateway) continue;
    if (decoding.decoder != nullptr) return decoding.decoder->Yielded(message);
    return message < kMessagesInBits && (decoding.yielded >> message & 1) != 0;
  }
  return false;
}

bool Collector::Delivered(const MessageBlock& block, int message) const {
  return keeps_messages_ ? lasting_[block.device->index].Delivered(block.messages[message].number)
                         : block.messages[message].delivered;
}

bool Collector::CanRebuild(int gateway, const Frame& frame) const {
  const MessageBlock& block = *frame.block;
  const auto kind = static_cast<Content::Kind>(frame.kind);
  if (kind == Content::Kind::kPlain) return Has(gateway, block, frame.index);
  for (int message = 0; message < std::ssize(block.messages); ++message) {
    const bool carried =
        kind == Content::Kind::kRandom || block.coefficients[frame.index + message] != 0;
    if (carried && !Has(gateway, block, message)) return false;
  }
  return true;
}

void Collector::Finish() {
  if (!keeps_messages_) return;
  for (Device& device : population_.devices()) {
    for (Message& message : device.buffer.messages()) {
      message.delivered = lasting_[device.index].Delivered(message.number);
    }
  }
}

}  // namespace skyglean
