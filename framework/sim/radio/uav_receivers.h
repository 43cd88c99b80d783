#ifndef SKYGLEAN_SIM_RADIO_UAV_RECEIVERS_H_
#define SKYGLEAN_SIM_RADIO_UAV_RECEIVERS_H_

#include <span>
#include <vector>

#include "sim/device/population.h"
#include "sim/gateway/visit.h"
#include "sim/mobility/boxes.h"
#include "sim/radio/reach.h"
#include "sim/radio/transmission.h"

namespace skyglean {

// The receivers of a fleet of UAVs. Each is told only of the clusters that can affect the windows
// that it has opened, so a frame costs as much as the UAVs near it, however many there are.
class UavReceivers {
 public:
  UavReceivers(const Experiment& experiment, Population& population, const Reach& reach);

  // If not, there is no fleet or no bound on the reach, and UAVs are to be told of everything.
  bool used() const { return !listeners_.empty(); }

  void Begin();

  // The receiver has opened a window, and may just have been turned on. Appends those of `on_air`
  // that it must now be told of.
  void Attend(Receiver& receiver, const Visit& visit, std::span<Transmission* const> on_air,
              std::vector<Transmission*>& missed);
  void Leave(const Receiver& receiver);

  void Hear(std::span<Transmission* const> starting);
  void OnEnd(const Transmission& transmission) { --SourceOf(transmission).on_air; }

 private:
  struct Listener {
    Receiver* receiver = nullptr;  // while it is on
    Box path;                      // of its windows since then
    std::vector<int> clusters;     // that it is told of, ascending
    std::vector<Transmission*> due;
  };
  // A cluster, or all the senders that are not devices.
  struct Source {
    std::vector<Listener*> listeners;
    int on_air = 0;
  };

  Source& SourceOf(const Transmission& transmission) {
    const Device* device = transmission.frame.device;
    return device != nullptr ? sources_[device->cluster] : sources_.back();
  }

  const Experiment& experiment_;
  Population& population_;
  const Reach& reach_;
  std::vector<Listener> listeners_;
  std::vector<Source> sources_;
  std::vector<Box> boxes_;  // of the clusters
  BoxIndex index_;
  std::vector<int> near_;
  std::vector<Listener*> told_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_RADIO_UAV_RECEIVERS_H_
