#include "sim/radio/device_receivers.h"

namespace skyglean {
namespace {

// A downlink can always affect a device in its addressee's place.
bool Affects(const Transmission& transmission, const Receiver::Spot& spot) {
  if (transmission.frame.band != spot.band) return false;
  return GroundDistance(transmission.sender.position, spot.position) <= transmission.reach_m ||
         (transmission.addressee != nullptr && transmission.addressee->position == spot.position);
}

void Select(std::span<Transmission* const> all, const Receiver::Spot& spot,
            std::vector<Transmission*>& chosen) {
  chosen.clear();
  for (Transmission* transmission : all) {
    if (Affects(*transmission, spot)) chosen.push_back(transmission);
  }
}

}  // namespace

void DeviceReceivers::Join(Receiver& receiver, std::span<Transmission* const> on_air,
                           std::vector<Transmission*>& missed) {
  listeners_.push_back({&receiver, receiver.spot()});
  Select(on_air, receiver.spot(), missed);
}

void DeviceReceivers::Leave(const Receiver& receiver) {
  std::erase_if(listeners_,
                [&](const Listener& listener) { return listener.receiver == &receiver; });
}

[[gnu::noinline]] void DeviceReceivers::Hear(std::span<Transmission* const> starting) {
  for (const auto& [receiver, spot] : listeners_) {
    Select(starting, spot, due_);
    if (!due_.empty()) receiver->Hear(due_, true);
  }
}

}  // namespace skyglean
