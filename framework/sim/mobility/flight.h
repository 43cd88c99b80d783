#ifndef SKYGLEAN_SIM_MOBILITY_FLIGHT_H_
#define SKYGLEAN_SIM_MOBILITY_FLIGHT_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "core/kernel.h"
#include "sim/backhaul/forwarder.h"
#include "sim/engine/visit_scheduler.h"

namespace skyglean {

// One UAV on the kernel. It flies its pilot's stages one after another, and carries a gateway.
class Flight final : public EventHandler {
 public:
  Flight(const Experiment& experiment, Gateway& gateway, Kernel& kernel, VisitScheduler& visits,
         Forwarder& forwarder, UavCounts& counts, std::function<void()> on_done);

  // Puts the UAV in its first place. StartStage then sets it going.
  void Begin(Random replication, Observer* observer);
  void StartStage();
  void OnEvent(std::int64_t tag) override;

  // While this is set, it stops the kernel between stages, and waits for a call of StartStage.
  void set_pauses(bool pauses) { pauses_ = pauses; }
  bool paused() const { return paused_; }
  const UavState& state() const { return state_; }

  // Completes the counts of a replication that ends at `end`, given those of the clusters.
  void Finish(Time end, std::span<const ClusterCounts> clusters);

 private:
  void Fly(const Leg& leg);
  void EndHold(Time time);

  const Experiment& experiment_;
  const UavSpec& spec_;
  Kernel& kernel_;
  Gateway& gateway_;
  VisitScheduler& visits_;
  Forwarder& forwarder_;
  UavCounts& counts_;
  std::function<void()> on_done_;
  std::unique_ptr<Pilot> pilot_;
  Time horizon_;
  Observer* observer_ = nullptr;

  Stage stage_;
  UavState state_;  // at the end of what has been flown
  int stages_without_time_ = 0;
  std::int64_t tours_ = 0;
  Time touring_ = 0;        // summed over the finished tours
  Time take_off_ = kNever;  // of the current tour
  bool done_ = false;
  bool pauses_ = false;
  bool paused_ = false;
  std::vector<int> clusters_;  // those that it has called, each once
  std::vector<bool> called_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_MOBILITY_FLIGHT_H_
