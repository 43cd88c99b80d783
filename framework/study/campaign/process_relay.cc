#include "study/campaign/process_relay.h"

#include <absl/strings/str_cat.h>

#include <chrono>
#include <cstddef>
#include <system_error>
#include <utility>

#include "study/campaign/messages.h"

namespace skyglean::campaign {
namespace {

// A process costs some tens of milliseconds, so further ones start only while the work lasts.
constexpr std::chrono::milliseconds kHeadStart(100);
constexpr std::chrono::milliseconds kBetweenStarts(10);
// With fewer replications, the check would be much of the work.
constexpr int kFewestToCheck = 10;

std::string BytesOf(const Measurement& measurement) {
  return Encode(Request{0, TaskResult{.measurements = {measurement}}});
}

}  // namespace

std::string DescribeUnrepeatable(const std::string& policy, std::uint64_t seed,
                                 std::int64_t replication) {
  return absl::StrCat(
      "replication ", replication, " gave other results when it was run again (policy \"", policy,
      "\", seed ", seed,
      "). A model written in Python must keep its state on self, not in its class, a global "
      "variable or a cache, and take its random numbers from schedule.random, or a pilot's "
      "self.random");
}

ProcessRelay::ProcessRelay(const Scenario& scenario, const std::vector<Job>& jobs,
                           WorkerProcess::Work work)
    : scenario_(scenario), jobs_(jobs), work_(std::move(work)) {}

void ProcessRelay::Serve(int worker, TaskSource& source) {
  AwaitTurn(worker);
  std::optional<WorkerProcess> process;
  std::optional<Task> task = source.Exchange(worker, std::nullopt);
  while (task) {
    TaskResult result = Simulate(process, *task);
    if (IsDueForCheck(result)) CompareWithNewProcess(process, result);
    task = source.Exchange(worker, std::move(result));
  }
  End();
}

void ProcessRelay::Abandon() {
  abandoned_ = true;
  End();
}

void ProcessRelay::AwaitTurn(int worker) {
  if (worker == 0) return;
  std::unique_lock lock(mutex_);
  ending_.wait_for(lock, kHeadStart + worker * kBetweenStarts, [&] { return ended_; });
}

void ProcessRelay::End() {
  const std::lock_guard lock(mutex_);
  ended_ = true;
  ending_.notify_all();
}

TaskResult ProcessRelay::Simulate(std::optional<WorkerProcess>& process, const Task& task) {
  try {
    if (!process) {
      const std::lock_guard lock(forking_);
      process.emplace(*FindScriptHost(), scenario_.seed(), abandoned_, work_);
    }
  } catch (const std::system_error& error) {
    return {.task = task,
            .reached = task.replications.begin,
            .failure = Failure{false, absl::StrCat("cannot start a process for Python models: ",
                                                   error.what(), "; lower --threads")}};
  }
  return process->Simulate(task);
}

// Once for each policy, at the end of a task, when the process has the most behind it.
bool ProcessRelay::IsDueForCheck(const TaskResult& result) {
  const Task& task = result.task;
  if (result.reached < task.replications.end || result.reached < kFewestToCheck) return false;
  const std::lock_guard lock(mutex_);
  return checked_policies_.insert(PolicyOf(task)).second;
}

// What a model keeps from earlier replications is missing in a process that has simulated none.
void ProcessRelay::CompareWithNewProcess(std::optional<WorkerProcess>& used, TaskResult& result) {
  Task last = result.task;
  last.replications.begin = last.replications.end - 1;
  std::optional<WorkerProcess> unused;
  const TaskResult again = Simulate(used, last);
  const TaskResult anew = again.failure ? again : Simulate(unused, last);
  std::optional<Failure> failure = anew.failure;
  for (std::size_t i = 0; !failure && i < last.targets.size(); ++i) {
    if (BytesOf(again.measurements[i]) == BytesOf(anew.measurements[i])) continue;
    const Job& job = jobs_[last.job];
    const std::string policy = scenario_.Policies(job.point)[job.targets[last.targets[i]].policy];
    failure =
        Failure{false, DescribeUnrepeatable(policy, scenario_.seed(), last.replications.begin)};
  }
  if (failure) result = {result.task, result.task.replications.begin, {}, failure};
}

int ProcessRelay::PolicyOf(const Task& task) const {
  return jobs_[task.job].targets[task.targets.front()].policy;
}

}  // namespace skyglean::campaign
