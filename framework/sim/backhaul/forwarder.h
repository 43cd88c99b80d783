#ifndef SKYGLEAN_SIM_BACKHAUL_FORWARDER_H_
#define SKYGLEAN_SIM_BACKHAUL_FORWARDER_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "core/kernel.h"
#include "sim/backhaul/sink.h"
#include "sim/model/experiment.h"
#include "skyglean/observer.h"
#include "skyglean/trajectory.h"

namespace skyglean {

class StoreAndForward;

// Takes what the UAVs recover to the sink. Without a backhaul model the link is ideal: data is at
// the sink as soon as it is recovered.
class Forwarder {
 public:
  Forwarder(const Experiment& experiment, Kernel& kernel);
  ~Forwarder();

  // Starts a replication, after Kernel::Reset. `observer` may be null.
  void Begin(Observer* observer);

  // For each leg of a stage, in order, when the stage begins.
  void OnLeg(int uav, Time start, Time end, const Position& from, const Position& to);

  // With a backhaul model, `recovered` is now.
  void OnRecovered(int uav, int cluster, Time generated, Time recovered, int messages) {
    if (backhaul_ != nullptr) [[unlikely]] {
      Store(uav, cluster, generated, messages);
    } else {
      sink_.Receive(cluster, recovered - generated, messages);
    }
  }

  // The same for many recoveries from one cluster, without a backhaul model: room for `count` of
  // them, and a call once that is filled in, with the total of their messages.
  Sink::Arrived* Reserve(std::size_t count) { return sink_.Reserve(count); }
  void OnRecovered(int cluster, std::size_t count, std::int64_t messages) {
    sink_.Keep(cluster, count, messages);
  }

  // Follows the stage's OnRecovered calls. If it returns true, the UAV is held until `resume` gets
  // an event, which it does once and within `max_hold`.
  bool OnStageEnd(int uav, Stage::End end, Time max_hold, EventHandler& resume);

  // The UAV forwards whatever it still holds.
  void OnFlightEnd(int uav);

  // Ends the replication, after Kernel::Run.
  void Finish();

  const ForwarderTotals& totals() const { return sink_.totals(); }

 private:
  void Store(int uav, int cluster, Time generated, int messages);

  Sink sink_;
  std::unique_ptr<StoreAndForward> backhaul_;  // null for an ideal link
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_BACKHAUL_FORWARDER_H_
