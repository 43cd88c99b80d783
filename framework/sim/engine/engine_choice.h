#ifndef SKYGLEAN_SIM_ENGINE_ENGINE_CHOICE_H_
#define SKYGLEAN_SIM_ENGINE_ENGINE_CHOICE_H_

#include <span>
#include <vector>

#include "sim/engine/engine.h"
#include "sim/gateway/visit.h"
#include "sim/model/experiment.h"

namespace skyglean {

// Decides what may be simulated in batches. That is right where nothing can tell the difference: no
// frame's fate changes what anyone does before its batch ends, and nothing else is on the air.
class EngineChoice {
 public:
  EngineChoice(const Experiment& experiment, Engine engine);

  // For a whole replication. `watched` says that an observer wants frames in order of time.
  bool Slices(bool watched) const { return by_slices_ && !watched; }
  // For all the windows of a stage.
  Batching BatchingOf(const Stage& stage, bool watched);

 private:
  const Experiment& experiment_;
  bool by_slices_ = false;
  Batching most_ = Batching::kNone;
  std::vector<Window> in_order_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_ENGINE_ENGINE_CHOICE_H_
