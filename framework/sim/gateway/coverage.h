#ifndef SKYGLEAN_SIM_GATEWAY_COVERAGE_H_
#define SKYGLEAN_SIM_GATEWAY_COVERAGE_H_

#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "sim/gateway/gateway.h"
#include "sim/radio/reach.h"

namespace skyglean {

// Knows which static gateways each device can affect, so that the others need not hear it.
class Coverage {
 public:
  struct Neighbour {
    int gateway;
    double gain;  // as ChannelGain, when the device was first asked about
  };

  Coverage(const Experiment& experiment, std::deque<Gateway>& gateways, std::size_t devices);

  void Begin();

  // The one with the best link comes first, and is there even if it is out of reach. Valid until
  // the next call.
  std::span<const Neighbour> Of(Device& device, Time now);

  // Over the gateways that listen to the device's cluster; 0 if none does.
  double BestGain(Device& device, Time now);

  // Whether the gains between static radios stay the same throughout a replication.
  bool steady() const { return steady_; }

  const Reach& reach() const { return reach_; }

  void Prefetch(int device, int depth) const;
  // As Of, but empty until that has been asked.
  std::span<const Neighbour> Known(int device) const {
    const List& list = lists_[device];
    return {list.count == 1 ? &list.best : neighbours_.data() + list.first, list.count};
  }

 private:
  struct List {
    std::uint32_t first = 0;
    std::uint32_t count = 0;  // 0 until it is made
    Neighbour best{};         // a copy, which spares most devices a look at the list
  };

  void AddNeighbours(Device& device, Time now);

  const Experiment& experiment_;
  std::deque<Gateway>& gateways_;
  bool steady_ = false;
  Reach reach_;
  BoxIndex places_;  // of the static gateways
  std::vector<int> near_;
  std::vector<List> lists_;  // for each device
  std::vector<Neighbour> neighbours_;
  std::size_t kept_ = 0;  // of those
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_GATEWAY_COVERAGE_H_
