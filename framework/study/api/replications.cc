#include "study/api/replications.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <cstdlib>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <utility>

#include "absl/strings/str_format.h"
#include "output/tables/cautions.h"
#include "study/campaign/plan.h"
#include "study/campaign/results_memory.h"
#include "study/campaign/workers.h"

namespace skyglean {
namespace campaign {
namespace {

// Hands out one replication at a time, so that the sums of each result are that one's samples.
class SampleCollector : public TaskSource {
 public:
  // There is a job for each outcome of `values`.
  SampleCollector(ReplicationValues& values, const std::vector<std::string>& metrics,
                  std::int64_t replications, int workers)
      : values_(values),
        metrics_(metrics),
        replications_(replications),
        kept_(values.samples.size()),
        watched_(values.samples.size()),
        stretches_(workers),
        working_(workers),
        end_(replications * std::ssize(values.samples)),
        stretch_(std::clamp<std::int64_t>(end_ / workers / 8, 1, kLongestStretch)) {}

  std::optional<Task> Exchange(int worker, std::optional<TaskResult> result) override {
    const std::lock_guard lock(mutex_);
    if (result && !result->failure) result->failure = Keep(*result);
    if (result && result->failure) NoteFailure(*result);
    Replications& own = stretches_[worker];
    if (own.size() == 0) {
      own = {next_, next_ + stretch_};
      next_ = own.end;
    }
    if (own.begin >= end_) {
      if (--working_ == 0) ended_.notify_all();
      return std::nullopt;
    }
    const auto [job, replication] = std::div(own.begin++, replications_);
    return Task{static_cast<int>(job), {replication, replication + 1}, {0}};
  }

  void Stop() override {
    const std::lock_guard lock(mutex_);
    end_ = 0;
  }

  // Returns how many replications are done after a short wait, or nothing at the end.
  std::optional<double> Wait() {
    std::unique_lock lock(mutex_);
    if (!ended_.wait_for(lock, kLookEvery, [&] { return working_ == 0; })) return done_;
    if (failure_ && failure_->bad_input) throw InputError(failure_->message);
    if (failure_) throw std::runtime_error(failure_->message);
    return std::nullopt;
  }

  // The means that cautions depend on, once all replications are done.
  Results WatchedMeans() const {
    Results means;
    for (std::size_t job = 0; job < watched_.size(); ++job) {
      const Outcome& own = values_.results.outcomes[job];
      Outcome& outcome = means.outcomes.emplace_back(Outcome{own.point, own.policy});
      for (const Watched& one : watched_[job]) {
        outcome.rows.push_back(
            {.metric = one.metric, .estimate = {.mean = one.amount / one.weight}});
      }
    }
    return means;
  }

 private:
  // The sums of a series for which IsCautionMetric holds.
  struct Watched {
    std::size_t series = 0;
    std::string metric;
    double amount = 0;
    double weight = 0;
  };

  // The batch engine simulates neighbouring replications together.
  static constexpr std::int64_t kLongestStretch = 256;
  static constexpr std::chrono::milliseconds kLookEvery{100};

  std::optional<Failure> Keep(const TaskResult& result) {
    const int job = result.task.job;
    const Measurement& measurement = result.measurements.front();
    if (!kept_[job]) {
      if (std::optional<Failure> refusal = MakeRoom(job, *measurement.layout)) return refusal;
    }
    const std::vector<Moments>& moments = measurement.tally.blocks().front().moments;
    std::size_t place = result.task.replications.begin;
    for (const std::size_t series : *kept_[job]) {
      values_.samples[job][place] = {moments[series].amount, moments[series].weight};
      place += replications_;
    }
    for (Watched& one : watched_[job]) {
      one.amount += moments[one.series].amount;
      one.weight += moments[one.series].weight;
    }
    ++done_;
    return std::nullopt;
  }

  std::optional<Failure> MakeRoom(int job, const Layout& layout) {
    std::vector<std::size_t> kept;
    for (std::size_t i = 0; i < layout.series.size(); ++i) {
      const Series& series = layout.series[i];
      const bool wanted = metrics_.empty() || std::ranges::count(metrics_, series.metric) > 0;
      if (wanted && !series.plot_only) kept.push_back(i);
      if (IsCautionMetric(series.metric)) watched_[job].push_back({i, series.metric});
    }
    // The cases so far stand for the rest, so that the refusal comes at once.
    rows_ += static_cast<double>(kept.size());
    const double expected =
        rows_ / ++cases_ * static_cast<double>(kept_.size()) * static_cast<double>(replications_);
    if (expected > kMaxReplicationValues) {
      return Failure{true, absl::StrFormat("the replications have about %.0f values, and the limit "
                                           "is %d; choose fewer metrics, replications or points",
                                           expected, kMaxReplicationValues)};
    }
    for (const std::size_t i : kept) {
      values_.results.outcomes[job].rows.push_back(
          {layout.series[i].scope, layout.series[i].metric});
    }
    values_.samples[job].resize(kept.size() * replications_);
    kept_[job] = std::move(kept);
    return std::nullopt;
  }

  // Earlier work goes on, so that the failure to be reported does not depend on the threads.
  void NoteFailure(const TaskResult& result) {
    const std::int64_t place = result.task.job * replications_ + result.task.replications.begin;
    if (place >= end_) return;
    end_ = place;
    failure_ = result.failure;
  }

  ReplicationValues& values_;
  const std::vector<std::string>& metrics_;
  std::int64_t replications_;
  std::mutex mutex_;
  std::condition_variable ended_;
  std::vector<std::optional<std::vector<std::size_t>>> kept_;  // by job: places in its layout
  std::vector<std::vector<Watched>> watched_;                  // by job
  // The replications of all jobs are numbered in one run, of which each worker has a stretch.
  std::vector<Replications> stretches_;
  int working_;
  std::int64_t end_;
  std::int64_t stretch_;
  std::int64_t next_ = 0;
  double done_ = 0;
  double rows_ = 0;
  int cases_ = 0;
  std::optional<Failure> failure_;
};

}  // namespace
}  // namespace campaign

ReplicationValues RunReplications(const Scenario& scenario, const RunOptions& options,
                                  const std::vector<std::string>& metrics) {
  using namespace campaign;
  const Plan plan = MakePlan(scenario, options);
  ReplicationValues values{EmptyResults(plan)};
  std::vector<Job> jobs;
  for (int point = 0; point < std::ssize(plan.points); ++point) {
    int policy = 0;
    for (const Case& which : plan.points[point].cases) {
      jobs.push_back({point, {{which.key, policy++}}, {0, plan.replications}});
      values.results.outcomes.push_back({point, which.policy});
    }
  }
  values.samples.resize(jobs.size());

  const double total = static_cast<double>(jobs.size()) * static_cast<double>(plan.replications);
  const int fitting =
      ThreadsThatFit(scenario, options, options.threads > 0 ? options.threads : AvailableThreads());
  const auto threads = static_cast<int>(std::min<double>(fitting, total));
  SampleCollector collector(values, metrics, plan.replications, threads);
  const Workers workers(scenario, options.engine, jobs, collector, threads);
  while (const std::optional<double> done = collector.Wait()) {
    if (options.interrupt != nullptr && *options.interrupt) throw Interrupted("interrupted");
    if (options.progress) options.progress({.simulated = *done, .total = total});
  }
  values.cautions = Cautions(collector.WatchedMeans());
  return values;
}

}  // namespace skyglean
