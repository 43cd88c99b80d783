#ifndef SKYGLEAN_STUDY_CAMPAIGN_PROCESS_RELAY_H_
#define SKYGLEAN_STUDY_CAMPAIGN_PROCESS_RELAY_H_

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "input/scenario/scenario.h"
#include "study/campaign/plan.h"
#include "study/campaign/task.h"
#include "study/campaign/worker_process.h"

namespace skyglean::campaign {

// Each process has its own copy of a Python model's global variables, so a model that learns or
// draws from them would give results that depend on the number of workers. This tells its author.
std::string DescribeUnrepeatable(const std::string& policy, std::uint64_t seed,
                                 std::int64_t replication);

// Passes each worker's tasks on to a process of its own.
class ProcessRelay {
 public:
  // The scenario and the jobs must outlive it.
  ProcessRelay(const Scenario& scenario, const std::vector<Job>& jobs, WorkerProcess::Work work);

  // Each worker's thread calls this, which returns when the source has no more tasks.
  void Serve(int worker, TaskSource& source);

  // Drops the tasks under way. Any thread may call it.
  void Abandon();

 private:
  void AwaitTurn(int worker);
  void End();
  TaskResult Simulate(std::optional<WorkerProcess>& process, const Task& task);
  bool IsDueForCheck(const TaskResult& result);
  void CompareWithNewProcess(std::optional<WorkerProcess>& used, TaskResult& result);
  int PolicyOf(const Task& task) const;

  const Scenario& scenario_;
  const std::vector<Job>& jobs_;
  WorkerProcess::Work work_;
  std::atomic<bool> abandoned_ = false;
  std::mutex forking_;  // so that no process inherits both ends of another's socket
  std::mutex mutex_;    // for the rest
  std::condition_variable ending_;
  bool ended_ = false;
  std::set<int> checked_policies_;
};

}  // namespace skyglean::campaign

#endif  // SKYGLEAN_STUDY_CAMPAIGN_PROCESS_RELAY_H_
