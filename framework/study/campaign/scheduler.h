#ifndef SKYGLEAN_STUDY_CAMPAIGN_SCHEDULER_H_
#define SKYGLEAN_STUDY_CAMPAIGN_SCHEDULER_H_

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "study/campaign/campaign.h"
#include "study/campaign/measurement.h"
#include "study/campaign/plan.h"
#include "study/campaign/task.h"

namespace skyglean::campaign {

// A target's measurement on the way to a goal, or at it.
struct Checkpoint {
  std::string key;
  Replications goal;
  Measurement measurement;
};

// What a store knows of a key within a goal.
struct Recalled {
  Measurement measurement;
  bool kept = false;  // it holds the finished checkpoint of this very goal
};
using Recall = std::function<Recalled(const std::string& key, Replications goal)>;

// Decides what to simulate next, and collects the results. It holds only the jobs under way. Not
// thread-safe.
class Scheduler {
 public:
  // `jobs` must outlive it. Without `recall`, it keeps no checkpoints either.
  Scheduler(const std::vector<Job>& jobs, std::optional<Precision> precision, int workers,
            Recall recall);

  // Prefers `last_job`, whose worlds the worker still has. Empty if there is nothing to do until
  // another task is completed.
  std::optional<Task> Next(std::optional<int> last_job);
  void Complete(const TaskResult& result);

  // All is done, or all that comes before a failure.
  bool finished() const;
  int tasks_out() const { return tasks_out_; }
  Progress progress() const;
  // The replications that are done, with those that the store holds of jobs not yet begun.
  double CountKept() const;
  // Once finished, the first in the order of jobs and replications.
  const std::optional<Failure>& failure() const { return failure_; }

  // What has changed since the last call.
  std::vector<Checkpoint> TakeCheckpoints();
  RowsByKey TakeRows() { return std::move(rows_); }

 private:
  struct OpenTarget {
    Checkpoint state;
    bool changed = false;
    bool kept = false;
    bool done = false;
  };
  struct OpenJob {
    std::vector<OpenTarget> targets;
    std::map<std::int64_t, Task> pending;  // by first replication
    int tasks_out = 0;
  };
  using Position = std::pair<int, std::int64_t>;  // a job and a replication

  void Open(int job);
  // Moves each target to its next unreached goal, and closes the job if none has one.
  void Advance(int job);
  void AdvanceTarget(OpenTarget& target, Replications most);
  void SetGoal(OpenTarget& target, Replications goal);
  static void QueueMissing(int job, OpenJob& open);
  static void Queue(OpenJob& open, Task task);
  bool HasWork(const OpenJob& open) const;
  Task Cut(OpenJob& open);
  int UnopenedJobs() const;

  const std::vector<Job>& jobs_;
  std::optional<Precision> precision_;
  int workers_;
  Recall recall_;
  int next_job_ = 0;
  std::map<int, OpenJob> open_;
  int tasks_out_ = 0;
  Progress progress_;  // its total is the sum of the goals so far
  double targets_ = 0;
  double opened_targets_ = 0;
  double most_replications_ = 0;
  std::optional<Failure> failure_;
  Position failed_at_;
  std::vector<Checkpoint> reached_goals_;
  RowsByKey rows_;
};

}  // namespace skyglean::campaign

#endif  // SKYGLEAN_STUDY_CAMPAIGN_SCHEDULER_H_
