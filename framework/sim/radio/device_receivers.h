#ifndef SKYGLEAN_SIM_RADIO_DEVICE_RECEIVERS_H_
#define SKYGLEAN_SIM_RADIO_DEVICE_RECEIVERS_H_

#include <span>
#include <vector>

#include "sim/radio/receiver.h"

namespace skyglean {

// The receivers of the devices that await a downlink. Each is told only of what can affect it, in
// its own band.
class DeviceReceivers {
 public:
  bool empty() const { return listeners_.empty(); }

  void Begin() { listeners_.clear(); }
  // Replaces `missed` with those of `on_air` that it must be told of.
  void Join(Receiver& receiver, std::span<Transmission* const> on_air,
            std::vector<Transmission*>& missed);
  void Leave(const Receiver& receiver);
  void Hear(std::span<Transmission* const> starting);

 private:
  // With a copy of its spot, so that a receiver that is out of reach need not be in the cache.
  struct Listener {
    Receiver* receiver;
    Receiver::Spot spot;
  };

  std::vector<Listener> listeners_;
  std::vector<Transmission*> due_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_RADIO_DEVICE_RECEIVERS_H_
