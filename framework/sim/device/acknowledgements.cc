#include "sim/device/acknowledgements.h"

#include <array>
#include <bit>
#include <cstring>
#include <utility>

namespace skyglean {
namespace {

constexpr auto kBytesOfBits = [] {
  std::array<std::array<std::uint8_t, 8>, 256> bytes{};
  for (std::size_t bits = 0; bits < bytes.size(); ++bits) {
    for (std::size_t i = 0; i < 8; ++i) bytes[bits][i] = bits >> i & 1;
  }
  return bytes;
}();

}  // namespace

void Acknowledgements::Open(ContactState& state) {
  Contact& contact = state.contact;
  state.acknowledged.assign(contact.messages + 7, 0);  // it is written 8 at a time
  contact.acknowledged = std::span(state.acknowledged).first(contact.messages);
  state.told = 0;
  state.calls = StreamFor(state.random, Purpose::kAcknowledgement);
}

void Acknowledgements::Take(ContactState& state) const {
  MessageBlock& block = *state.block;
  const int gateway = state.round.visit->gateway->index();
  std::uint8_t* const acknowledged = state.acknowledged.data();
  if (!policy_confirms_ && collector_.InBits(block)) {
    // Without a branch on what is new, which would often be mispredicted.
    const std::uint64_t bits = state.told = Collector::RecoveredBits(gateway, block);
    for (int first = 0; first < state.contact.messages; first += 8) {
      std::memcpy(acknowledged + first, &kBytesOfBits[bits >> first & 0xff], 8);
    }
    return;
  }
  for (int i = 0; i < state.contact.messages; ++i) {
    Message& message = block.messages[i];
    if (!message.sent || message.confirmed || !collector_.Has(gateway, block, i)) continue;
    message.confirmed = true;
    // The bits above may have told of it, before the block's first coded frame.
    block.device->counts->confirmed += 1 - std::exchange(acknowledged[i], 1);
  }
}

void Acknowledgements::Close(ContactState& state) {
  if (state.told == 0) return;
  state.block->device->counts->confirmed += std::popcount(std::exchange(state.told, 0));
}

}  // namespace skyglean
