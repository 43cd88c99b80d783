#include "study/campaign/campaign.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include <algorithm>
#include <chrono>
#include <memory>
#include <utility>

#include "core/bytes.h"
#include "output/report/report.h"
#include "skyglean/error.h"
#include "study/analyze/analyze.h"
#include "study/analyze/report_capture.h"
#include "study/campaign/dispatcher.h"
#include "study/campaign/folder.h"
#include "study/campaign/plan.h"
#include "study/campaign/provenance.h"
#include "study/campaign/ranks.h"
#include "study/campaign/results_memory.h"
#include "study/campaign/scheduler.h"
#include "study/campaign/stopping.h"
#include "study/campaign/transport.h"
#include "study/campaign/workers.h"

namespace skyglean {
namespace campaign {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kProgressInterval(100);
constexpr std::chrono::milliseconds kShortestSaveInterval(500);
constexpr std::chrono::seconds kLongestSaveInterval(10);
constexpr std::chrono::seconds kPatience(1);
// On a slow disk, saving waits this many times as long as the last save took.
constexpr int kSaveRest = 50;

// The part of a campaign that the calling thread does: it keeps the store, the other ranks and the
// user served while the workers simulate.
class Leader {
 public:
  Leader(const Scenario& scenario, const RunOptions& options, const std::vector<Job>& jobs,
         Store* store)
      : scenario_(scenario), options_(options), jobs_(jobs), store_(store) {}

  RowsByKey Run(int threads, HelperRanks* helpers, int helper_threads) {
    Scheduler scheduler(jobs_, options_.precision, threads + helper_threads,
                        store_ == nullptr ? Recall() : std::bind_front(&Store::Recall, store_));
    {
      const double useful_threads = std::clamp<double>(scheduler.progress().total, 1, threads);
      Dispatcher dispatcher(scheduler);
      Workers workers(scenario_, options_.engine, jobs_, dispatcher,
                      static_cast<int>(useful_threads));
      while (!dispatcher.WaitForEnd(helpers == nullptr ? kProgressInterval : kMessagePoll)) {
        if (helpers != nullptr) helpers->Serve(dispatcher);
        Attend(dispatcher, workers);
      }
      Save(dispatcher);
    }
    Conclude(scheduler);
    return scheduler.TakeRows();
  }

 private:
  bool IsInterrupted() const { return options_.interrupt != nullptr && *options_.interrupt; }

  void Attend(Dispatcher& dispatcher, Workers& workers) {
    if (!stopping_ && IsInterrupted()) {
      stopping_ = true;
      explain_wait_at_ = Clock::now() + kPatience;
      dispatcher.Stop();
      Save(dispatcher);  // now, in case a long replication outlasts the user's patience
    }
    if (Clock::now() >= explain_wait_at_) {
      explain_wait_at_ = Clock::time_point::max();
      if (!workers.Abandon() && options_.status) {
        options_.status("finishing the replications under way; interrupt again to drop them");
      }
    }
    if (Clock::now() >= next_save_) Save(dispatcher);
    if (options_.progress && Clock::now() >= next_progress_) {
      next_progress_ = Clock::now() + kProgressInterval / 2;
      options_.progress(dispatcher.progress());
    }
  }

  void Save(Dispatcher& dispatcher) {
    if (store_ == nullptr) return;
    const Clock::time_point start = Clock::now();
    store_->Save(dispatcher.TakeCheckpoints());
    next_save_ =
        Clock::now() + std::clamp<Clock::duration>((Clock::now() - start) * kSaveRest,
                                                   kShortestSaveInterval, kLongestSaveInterval);
  }

  std::string DescribeInterruption(const Scheduler& scheduler) const {
    if (store_ == nullptr) return "interrupted; with --out DIR, finished work would be kept";
    const double kept = scheduler.CountKept();
    return absl::StrFormat(
        "interrupted; %.0f of %s%.0f replications are kept in %s. Run the same command again to "
        "go on",
        kept, options_.precision ? "about " : "", std::max(kept, scheduler.progress().total),
        options_.folder.path);
  }

  void Conclude(const Scheduler& scheduler) const {
    const Progress progress = scheduler.progress();
    // Ctrl-C also reaches the processes of plugins, so it can be the cause of a failure.
    if (IsInterrupted()) throw Interrupted(DescribeInterruption(scheduler));
    if (const std::optional<Failure>& failure = scheduler.failure()) {
      if (failure->bad_input) throw InputError(failure->message);
      throw std::runtime_error(failure->message);
    }
    if (options_.progress) options_.progress(progress);
    if (options_.status && progress.reused > 0) {
      options_.status(absl::StrFormat("reused %.0f stored replications and simulated %.0f",
                                      progress.reused, progress.simulated));
    }
  }

  const Scenario& scenario_;
  const RunOptions& options_;
  const std::vector<Job>& jobs_;
  Store* store_;
  bool stopping_ = false;
  Clock::time_point explain_wait_at_ = Clock::time_point::max();
  Clock::time_point next_save_ = Clock::now() + kShortestSaveInterval;
  Clock::time_point next_progress_;
};

// Equal on two ranks if they mean the same by a task and would simulate it alike.
std::string CampaignDigest(const Plan& plan, const RunOptions& options, const Code& code) {
  return Digest(absl::StrCat(EncodePlan(plan), options.shard ? ShardName(*options.shard) : "",
                             absl::StrJoin(code, "", absl::PairFormatter(""))));
}

std::string ReportDataFor(const Scenario& scenario, const RunOptions& options) {
  const bool wanted = options.folder.report && (!options.shard || options.shard->index == 0);
  return wanted ? CaptureReportData(scenario) : "";
}

Results Publish(const Scenario& scenario, const RunOptions& options, Results results,
                std::optional<Folder>& folder) {
  NoteUnreachedPrecision(options.precision, results, options.notice);
  if (folder) folder->Finish(ReportDataFor(scenario, options));
  std::optional<Results> simulated;  // the report adds the stored analysis by itself
  if (options.with_analysis) {
    if (folder) simulated = results;
    for (const std::string& notice : AddAnalysis(scenario, results)) {
      if (options.notice) options.notice(notice);
    }
  }
  if (folder) folder->WriteFiles(results, simulated ? *simulated : results);
  return results;
}

}  // namespace
}  // namespace campaign

Results RunCampaign(const Scenario& scenario, const RunOptions& options) {
  using namespace campaign;
  const Plan plan = MakePlan(scenario, options);
  const std::vector<Job> jobs = PlanJobs(plan, options.shard);
  const bool stored = !options.folder.path.empty();
  std::unique_ptr<Transport> transport = options.use_mpi ? ConnectRanks() : nullptr;
  const Code code = stored || transport ? IdentifyCode(scenario) : Code();
  int threads = options.threads;
  if (threads == 0) threads = transport ? ThreadsForRank() : AvailableThreads();
  threads = ThreadsThatFit(scenario, options, threads);

  if (transport && transport->rank() != 0) {
    HelpLeader(*transport, {CampaignDigest(plan, options, code), threads}, scenario, options.engine,
               jobs);
    return EmptyResults(plan);
  }
  std::optional<HelperRanks> helpers;
  const int helper_threads =
      transport ? helpers.emplace(*transport).Greet(CampaignDigest(plan, options, code)) : 0;
  std::optional<Folder> folder;
  if (stored) {
    folder.emplace(options.folder, Manifest{plan, options.shard, code},
                   DescribeOrigin(scenario, code), options.notice, options.status);
  }
  RowsByKey rows = Leader(scenario, options, jobs, folder ? &folder->store() : nullptr)
                       .Run(threads, helpers ? &*helpers : nullptr, helper_threads);
  helpers.reset();
  transport.reset();

  if (!options.shard) {
    return Publish(scenario, options, AssembleResults(plan, std::move(rows)), folder);
  }
  folder->Finish(ReportDataFor(scenario, options));
  return EmptyResults(plan);
}

}  // namespace skyglean
