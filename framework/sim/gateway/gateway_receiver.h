#ifndef SKYGLEAN_SIM_GATEWAY_GATEWAY_RECEIVER_H_
#define SKYGLEAN_SIM_GATEWAY_GATEWAY_RECEIVER_H_

#include <cstdint>
#include <vector>

#include "core/kernel.h"
#include "sim/gateway/gateway_host.h"
#include "sim/radio/receiver.h"

namespace skyglean {

// A gateway's radio in the event engine. It is on while any window is open, and decodes the frames
// of the clusters that it calls.
class GatewayReceiver final : public Receiver, EventHandler {
 public:
  GatewayReceiver(Gateway& gateway, Kernel& kernel, Medium& medium, Population& population,
                  Collector& collector, DeliveryCounters& counters, GatewayNetwork& network);

  void Begin(Random replication);
  void OnOpen(const Visit& visit);
  void OnClose();
  void Finish();

  double Gain(const Transmission& transmission) override;
  Owner owner() const override {
    return gateway_.is_static() ? Owner::kStaticGateway : Owner::kUav;
  }
  void Prefetch(int depth) const override;
  bool Awaits(const Transmission& transmission) const override;
  bool WasDeafTo(const Transmission& transmission) const override;

 private:
  struct KnownGain {
    int device = -1;
    std::int64_t leg = -1;
    double gain = 0;
  };

  double FindGain(const Transmission& transmission);
  void TurnOnFor(const Visit& visit);
  void OnEvent(std::int64_t tag) override;
  Link LinkOf(const Transmission& transmission) override;
  void Acquire(std::span<Transmission* const> transmissions) override;
  void OnVerdict(Transmission& transmission, double power_mw, Fate fate,
                 std::int64_t culprit) override;
  bool Knows(const Transmission& transmission) const override;

  Gateway& gateway_;
  Kernel& kernel_;
  Collector& collector_;
  DeliveryCounters& counters_;
  GatewayHost host_;
  int open_windows_ = 0;
  EventId off_;
  // A device remembers its gain to one gateway only, so with several each keeps some for itself.
  std::size_t gains_to_keep_;
  std::vector<KnownGain> gains_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_GATEWAY_GATEWAY_RECEIVER_H_
