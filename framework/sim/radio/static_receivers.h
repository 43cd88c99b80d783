#ifndef SKYGLEAN_SIM_RADIO_STATIC_RECEIVERS_H_
#define SKYGLEAN_SIM_RADIO_STATIC_RECEIVERS_H_

#include <span>
#include <vector>

#include "sim/gateway/coverage.h"
#include "sim/radio/transmission.h"

namespace skyglean {

class GatewayReceiver;

// The receivers of the static gateways. Each is told only of the transmissions that can affect it,
// so a frame costs as much as the gateways near it, however many there are.
class StaticReceivers {
 public:
  StaticReceivers(const Experiment& experiment, Coverage& coverage);

  bool empty() const { return listeners_.empty(); }

  // At the start of each replication.
  void Join(GatewayReceiver& receiver);

  void Hear(std::span<Transmission* const> starting);

  void Prefetch(const Device& device, int depth) const;

 private:
  struct Listener {
    // What starts at this instant, and its gains.
    std::vector<Transmission*> due;
    std::vector<double> gains;
    // The others that this gateway's downlinks reach, when they have at most this power.
    std::vector<Coverage::Neighbour> reached;
    double reached_with_mw = 0;
  };

  void Tell(int number, std::span<Transmission* const> starting, const double* gains);
  std::span<const Coverage::Neighbour> Affected(const Transmission& transmission);
  void FindReached(const Transmission& transmission, std::vector<Coverage::Neighbour>& reached);

  const Experiment& experiment_;
  Coverage& coverage_;
  int first_;  // the index of the first static gateway
  bool steady_gains_;
  std::vector<GatewayReceiver*> receivers_;
  std::vector<Listener> listeners_;
  std::vector<int> told_;
  std::vector<Coverage::Neighbour> reached_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_RADIO_STATIC_RECEIVERS_H_
