#include "study/campaign/scheduler.h"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <set>
#include <span>

#include "study/campaign/stopping.h"

namespace skyglean::campaign {

Scheduler::Scheduler(const std::vector<Job>& jobs, std::optional<Precision> precision, int workers,
                     Recall recall)
    : jobs_(jobs), precision_(std::move(precision)), workers_(workers), recall_(std::move(recall)) {
  for (const Job& job : jobs) {
    targets_ += static_cast<double>(job.targets.size());
    most_replications_ +=
        static_cast<double>(job.replications.size()) * static_cast<double>(job.targets.size());
  }
}

std::optional<Task> Scheduler::Next(std::optional<int> last_job) {
  if (const auto own = open_.find(last_job.value_or(-1));
      own != open_.end() && HasWork(own->second)) {
    return Cut(own->second);
  }
  while (UnopenedJobs() > 0) {
    const int job = next_job_++;
    Open(job);
    if (open_.contains(job)) return Cut(open_.at(job));
  }
  for (auto& [job, open] : open_) {
    if (HasWork(open)) return Cut(open);
  }
  return std::nullopt;
}

void Scheduler::Complete(const TaskResult& result) {
  const Task& task = result.task;
  OpenJob& open = open_.at(task.job);
  --open.tasks_out;
  --tasks_out_;
  for (std::size_t i = 0; i < result.measurements.size(); ++i) {
    OpenTarget& target = open.targets[task.targets[i]];
    target.state.measurement.Absorb(result.measurements[i], task.replications);
    target.changed = true;
    progress_.simulated += static_cast<double>(result.reached - task.replications.begin);
  }
  if (result.reached < task.replications.end) {
    Queue(open, {task.job, {result.reached, task.replications.end}, task.targets});
  }
  if (const Position at = {task.job, result.reached};
      result.failure && (!failure_ || at < failed_at_)) {
    failure_ = result.failure;
    failed_at_ = at;
  }
  if (open.tasks_out == 0 && open.pending.empty()) Advance(task.job);
}

bool Scheduler::finished() const {
  return tasks_out_ == 0 && UnopenedJobs() == 0 &&
         std::ranges::none_of(open_, [&](const auto& entry) { return HasWork(entry.second); });
}

Progress Scheduler::progress() const {
  Progress progress = progress_;
  // With a precision, the targets to come are taken to need as much as those so far.
  progress.total = precision_ && opened_targets_ > 0
                       ? progress_.total * (targets_ / opened_targets_)
                       : most_replications_;
  return progress;
}

double Scheduler::CountKept() const {
  double kept = progress_.simulated + progress_.reused;
  if (!recall_) return kept;
  for (const Job& job : std::span(jobs_).subspan(next_job_)) {
    for (const Target& target : job.targets) {
      const Recalled stored = recall_(target.key, job.replications);
      kept += static_cast<double>(stored.measurement.tally.replications());
    }
  }
  return kept;
}

std::vector<Checkpoint> Scheduler::TakeCheckpoints() {
  std::vector<Checkpoint> checkpoints = std::exchange(reached_goals_, {});
  for (auto& [job, open] : open_) {
    for (OpenTarget& target : open.targets) {
      if (std::exchange(target.changed, false)) checkpoints.push_back(target.state);
    }
  }
  return checkpoints;
}

void Scheduler::Open(int job) {
  OpenJob& open = open_[job];
  for (const Target& target : jobs_[job].targets) {
    open.targets.push_back({{target.key}});
    SetGoal(open.targets.back(), FirstGoal(precision_, jobs_[job].replications));
    ++opened_targets_;
  }
  Advance(job);
}

void Scheduler::Advance(int job) {
  OpenJob& open = open_.at(job);
  for (OpenTarget& target : open.targets) AdvanceTarget(target, jobs_[job].replications);
  QueueMissing(job, open);
  if (open.pending.empty()) open_.erase(job);
}

void Scheduler::AdvanceTarget(OpenTarget& target, Replications most) {
  Checkpoint& state = target.state;
  while (!target.done && state.measurement.tally.replications() == state.goal.size()) {
    if (recall_ && !target.kept) reached_goals_.push_back(state);
    target.changed = false;
    if (const auto next = NextGoal(precision_, most, state.measurement)) {
      SetGoal(target, *next);
    } else {
      target.done = true;
      rows_[state.key] = state.measurement.Rows();
    }
  }
}

void Scheduler::SetGoal(OpenTarget& target, Replications goal) {
  Checkpoint& state = target.state;
  progress_.total += static_cast<double>(goal.size() - state.goal.size());
  state.goal = goal;
  if (!recall_) return;
  const std::int64_t before = state.measurement.tally.replications();
  const Recalled recalled = recall_(state.key, goal);
  state.measurement.Absorb(recalled.measurement, goal);
  target.kept = recalled.kept;
  progress_.reused += static_cast<double>(state.measurement.tally.replications() - before);
}

// Cuts the replications wherever the set of targets that lack them changes.
void Scheduler::QueueMissing(int job, OpenJob& open) {
  std::map<std::int64_t, std::vector<int>> switches;
  for (int t = 0; t < std::ssize(open.targets); ++t) {
    const Checkpoint& state = open.targets[t].state;
    for (const Replications gap : state.measurement.tally.Missing(state.goal)) {
      switches[gap.begin].push_back(t);
      switches[gap.end].push_back(t);
    }
  }
  std::set<int> lacking;
  std::int64_t since = 0;
  for (const auto& [replication, targets] : switches) {
    if (!lacking.empty())
      Queue(open, {job, {since, replication}, {lacking.begin(), lacking.end()}});
    for (const int target : targets) {
      if (lacking.erase(target) == 0) lacking.insert(target);
    }
    since = replication;
  }
}

void Scheduler::Queue(OpenJob& open, Task task) {
  const auto next = open.pending.find(task.replications.end);
  if (next != open.pending.end() && next->second.targets == task.targets) {
    task.replications.end = next->second.replications.end;
    open.pending.erase(next);
  }
  const std::int64_t begin = task.replications.begin;
  open.pending.emplace(begin, std::move(task));
}

// After a failure, only what comes before it is still of interest: it may hold an earlier one.
bool Scheduler::HasWork(const OpenJob& open) const {
  if (open.pending.empty()) return false;
  const Task& first = open.pending.begin()->second;
  return !failure_ || Position(first.job, first.replications.begin) < failed_at_;
}

// While there are jobs enough, each worker has one to itself. Towards the end they share.
Task Scheduler::Cut(OpenJob& open) {
  std::int64_t share = 0;
  for (const auto& [begin, waiting] : open.pending) share += waiting.replications.size();
  if (UnopenedJobs() < workers_) share = (share - 1) / workers_ + 1;

  Task task = std::move(open.pending.extract(open.pending.begin()).mapped());
  if (task.replications.size() > share) {
    const Replications rest = {task.replications.begin + share, task.replications.end};
    Queue(open, {task.job, rest, task.targets});
    task.replications.end = rest.begin;
  }
  ++open.tasks_out;
  ++tasks_out_;
  return task;
}

int Scheduler::UnopenedJobs() const {
  return failure_ ? 0 : static_cast<int>(jobs_.size()) - next_job_;
}

}  // namespace skyglean::campaign
