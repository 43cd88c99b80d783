#include "sim/radio/static_receivers.h"

#include "core/prefetch.h"
#include "sim/gateway/gateway_receiver.h"

namespace skyglean {

StaticReceivers::StaticReceivers(const Experiment& experiment, Coverage& coverage)
    : experiment_(experiment),
      coverage_(coverage),
      first_(static_cast<int>(experiment.uavs.size())),
      steady_gains_(coverage.steady()),
      receivers_(experiment.static_gateways.size()),
      listeners_(experiment.static_gateways.size()) {}

void StaticReceivers::Join(GatewayReceiver& receiver) {
  Listener& listener = listeners_[receiver.index() - first_];
  receivers_[receiver.index() - first_] = &receiver;
  listener.due.clear();
  listener.gains.clear();
  listener.reached.reserve(8);  // side by side with those of the others
  listener.reached_with_mw = 0;
}

[[gnu::noinline]] void StaticReceivers::Hear(std::span<Transmission* const> starting) {
  told_.clear();
  for (Transmission* transmission : starting) {
    if (transmission->frame.band >= experiment_.radio.bands) continue;  // it carries no uplinks
    for (const auto& [gateway, gain] : Affected(*transmission)) {
      if (starting.size() == 1) {
        Tell(gateway - first_, starting, &gain);
        continue;
      }
      Listener& listener = listeners_[gateway - first_];
      if (listener.due.empty()) told_.push_back(gateway - first_);
      listener.due.push_back(transmission);
      listener.gains.push_back(gain);
    }
  }
  for (const int number : told_) {
    Listener& listener = listeners_[number];
    Tell(number, listener.due, listener.gains.data());
    listener.due.clear();
    listener.gains.clear();
  }
}

void StaticReceivers::Tell(int number, std::span<Transmission* const> starting,
                           const double* gains) {
  receivers_[number]->Hear(starting, true, steady_gains_ ? gains : nullptr);
}

void StaticReceivers::Prefetch(const Device& device, int depth) const {
  constexpr std::size_t kGatewaysInCache = 32;
  constexpr std::size_t kMostAtOnce = 4;
  if (depth < 2 || receivers_.size() <= kGatewaysInCache) return;
  const std::span<const Coverage::Neighbour> neighbours = coverage_.Known(device.index);
  for (const Coverage::Neighbour& neighbour :
       neighbours.first(std::min(neighbours.size(), kMostAtOnce))) {
    const GatewayReceiver& receiver = *receivers_[neighbour.gateway - first_];
    if (depth == 2) {
      PrefetchAll(receiver);
    } else {
      receiver.Prefetch(depth - 2);
    }
  }
}

std::span<const Coverage::Neighbour> StaticReceivers::Affected(const Transmission& transmission) {
  const Frame& frame = transmission.frame;
  if (frame.device != nullptr) return coverage_.Of(*frame.device, frame.start);
  if (transmission.gateway == nullptr || !transmission.gateway->is_static()) {
    FindReached(transmission, reached_);
    return reached_;
  }
  Listener& sender = listeners_[transmission.gateway->index() - first_];
  if (frame.power_mw > sender.reached_with_mw) {
    FindReached(transmission, sender.reached);
    sender.reached_with_mw = frame.power_mw;
  }
  return sender.reached;
}

void StaticReceivers::FindReached(const Transmission& transmission,
                                  std::vector<Coverage::Neighbour>& reached) {
  const double power_mw = transmission.frame.power_mw;
  const double reach_m = coverage_.reach().AtGatewaysM(power_mw);
  reached.clear();
  for (int i = 0; i < std::ssize(listeners_); ++i) {
    const Position& place = experiment_.static_gateways[i].position;
    if (GroundDistance(transmission.sender.position, place) > reach_m) continue;
    const double gain = receivers_[i]->Gain(transmission);
    if (coverage_.reach().Matters(power_mw * gain)) reached.push_back({first_ + i, gain});
  }
}

}  // namespace skyglean
