#ifndef SKYGLEAN_SIM_WORLD_H_
#define SKYGLEAN_SIM_WORLD_H_

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "sim/engine/engine.h"
#include "sim/metrics/counts.h"
#include "sim/model/experiment.h"
#include "sim/model/metrics.h"
#include "skyglean/observer.h"

namespace skyglean {

// Simulates replications of one experiment, reusing its buffers between them. One for each thread.
class World {
 public:
  explicit World(const Experiment& experiment, Engine engine = Engine::kAuto);
  ~World();

  // What Run measures. It depends on the experiment alone.
  const std::vector<Series>& series() const;

  // One sample for each series, valid until the next call. They depend only on the experiment and
  // the replication's number. Throws std::runtime_error, which names the policy, the seed and the
  // replication, if a plugin throws or breaks a rule.
  std::span<const Sample> Run(std::int64_t replication, Observer* observer = nullptr);

  // The same for an observer that is told only of legs and buffers, which costs no speed.
  void RunWatchingFlights(std::int64_t replication, Observer& observer);

  // Run in parts, which throw as it does. After Start, and whenever Advance returns true, the UAV
  // `paused_uav` is about to ask its pilot for a stage. Once Advance returns false, call Finish.
  void Start(std::int64_t replication, int paused_uav);
  bool Advance();
  std::span<const Sample> Finish();

  // How far such a run has come. In the end, `now` is the time at which the devices stopped.
  Time now() const;
  const UavState& StateOf(int uav) const;
  const UavCounts& CountsOf(int uav) const;
  std::span<const ClusterCounts> cluster_counts() const;

 private:
  class Simulation;
  std::unique_ptr<Simulation> simulation_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_WORLD_H_
