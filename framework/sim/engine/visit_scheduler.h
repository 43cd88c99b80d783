#ifndef SKYGLEAN_SIM_ENGINE_VISIT_SCHEDULER_H_
#define SKYGLEAN_SIM_ENGINE_VISIT_SCHEDULER_H_

#include <cstdint>
#include <vector>

#include "sim/batch/batch_engine.h"
#include "sim/batch/slice_engine.h"
#include "sim/engine/engine_choice.h"
#include "sim/engine/event_engine.h"

namespace skyglean {

// Opens and closes the windows in which gateways call clusters, and hands each to its engine.
class VisitScheduler final : EventHandler {
 public:
  VisitScheduler(const Experiment& experiment, Engine engine, Kernel& kernel,
                 Population& population, EventEngine& event_engine, BatchEngine& batch_engine,
                 SliceEngine& slice_engine);

  void Begin(Random replication, bool watched);
  // Whether the slice engine has this replication, in place of the other two.
  bool sliced() const { return choice_.Slices(watched_); }

  // Schedules the windows of a stage that starts now, cut off at the scenario's duration.
  void Announce(Gateway& gateway, const Stage& stage);

 private:
  // An event's tag is the address of a visit, plus 1 for its end.
  void OnEvent(std::int64_t tag) override;
  void Open(Visit& visit);
  void Close(Visit& visit);

  const Experiment& experiment_;
  Kernel& kernel_;
  Population& population_;
  EventEngine& event_engine_;
  BatchEngine& batch_engine_;
  SliceEngine& slice_engine_;
  EngineChoice choice_;
  bool unslotted_;
  bool watched_ = false;
  Random streams_;
  std::int64_t next_id_ = 0;
  std::vector<std::int64_t> visit_counts_;  // for each cluster
  Pool<Visit> visits_;
  std::vector<Visit*> announced_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_ENGINE_VISIT_SCHEDULER_H_
