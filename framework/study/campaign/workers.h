#ifndef SKYGLEAN_STUDY_CAMPAIGN_WORKERS_H_
#define SKYGLEAN_STUDY_CAMPAIGN_WORKERS_H_

#include <cstddef>
#include <memory>
#include <thread>
#include <vector>

#include "input/scenario/scenario.h"
#include "sim/engine/engine.h"
#include "study/campaign/plan.h"
#include "study/campaign/task.h"

namespace skyglean::campaign {

class ExperimentCache;
class ProcessRelay;

// The processors that this process may use.
int AvailableThreads();

// How many series a worker measures for this experiment.
std::size_t CountSeries(const Experiment& experiment);

// Threads that simulate whatever a source hands them. These are plain threads rather than a task
// library's, because they wait on a scheduler that other machines share and each keeps its worlds.
// If the scenario has models written in Python, each thread passes its tasks on to a process.
class Workers {
 public:
  // The arguments must outlive them.
  Workers(const Scenario& scenario, Engine engine, const std::vector<Job>& jobs, TaskSource& source,
          int count);
  // Stops the source and waits for the tasks under way.
  ~Workers();

  // Drops the tasks under way, or returns false if that cannot be done, as with threads.
  bool Abandon();

 private:
  void Join();

  TaskSource& source_;
  std::unique_ptr<ExperimentCache> experiments_;
  std::unique_ptr<ProcessRelay> relay_;  // null without models written in Python
  std::vector<std::thread> threads_;
};

}  // namespace skyglean::campaign

#endif  // SKYGLEAN_STUDY_CAMPAIGN_WORKERS_H_
