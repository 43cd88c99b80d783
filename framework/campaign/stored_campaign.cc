// Campaigns that are read from stores instead of being simulated.

#include <algorithm>
#include <cstddef>
#include <functional>
#include <stdexcept>
#include <utility>

#include "campaign/campaign.h"
#include "campaign/folder.h"
#include "campaign/plan.h"
#include "campaign/scheduler.h"
#include "campaign/shard_check.h"
#include "campaign/stopping.h"
#include "campaign/store.h"
#include "skyglean/error.h"

namespace skyglean {
namespace campaign {
namespace {

// Follows the jobs through a store as a run would, and hands over the checkpoints on the way.
RowsByKey Replay(const std::string& folder, Store& store, const Plan& plan,
                 const std::vector<Job>& jobs,
                 const std::function<void(std::vector<Checkpoint>)>& take_checkpoints) {
  constexpr std::ptrdiff_t kJobsAtOnce = 1024;
  RowsByKey rows;
  for (auto next = jobs.begin(); next != jobs.end();) {
    const auto first = std::exchange(next, next + std::min(kJobsAtOnce, jobs.end() - next));
    const std::vector<Job> batch(first, next);
    Scheduler scheduler(batch, plan.precision, 1, std::bind_front(&Store::Recall, &store));
    if (scheduler.Next(std::nullopt)) {
      throw std::runtime_error(Store::PathIn(folder) +
                               ": the store is damaged (results are missing from it); repeat the "
                               "`run` that made it, which fills the gaps");
    }
    if (take_checkpoints) take_checkpoints(scheduler.TakeCheckpoints());
    rows.merge(scheduler.TakeRows());
  }
  return rows;
}

Results StoredResults(const std::string& folder, Store& store, const Plan& plan) {
  return AssembleResults(plan, Replay(folder, store, plan, PlanJobs(plan, std::nullopt), {}));
}

void AbsorbShard(const std::string& folder, const Plan& plan, Shard shard, Store& merged) {
  Store store(folder, Store::Access::kRead);
  Replay(folder, store, plan, PlanJobs(plan, shard), [&](std::vector<Checkpoint> checkpoints) {
    for (Checkpoint& checkpoint : checkpoints) {
      if (!plan.precision) checkpoint.goal = {0, plan.replications};
      checkpoint.measurement.Absorb(merged.Recall(checkpoint.key, checkpoint.goal),
                                    checkpoint.goal);
    }
    merged.Save(checkpoints);
  });
}

}  // namespace
}  // namespace campaign

StoredCampaign LoadCampaign(const std::string& folder) {
  campaign::Store store(folder, campaign::Store::Access::kRead);
  std::optional<campaign::Manifest> manifest = store.Finished();
  if (!manifest) {
    throw InputError(folder + ": the campaign is not finished; repeat the `run` that began it");
  }
  if (manifest->shard) {
    throw InputError(folder + ": holds only " + campaign::ShardName(*manifest->shard) +
                     "; join the shards with `skyglean merge` first");
  }
  campaign::Provenance provenance = store.ReadProvenance();
  return {campaign::StoredResults(folder, store, manifest->plan), std::move(manifest->report_data),
          std::move(provenance.resolved_points.front()), std::move(provenance.facts)};
}

Results MergeShards(const std::vector<std::string>& folders, const FolderOptions& out,
                    const Notice& notice, const Notice& status) {
  campaign::ShardSet shards = campaign::CheckShards(folders, out.path);
  const campaign::Plan& plan = shards.whole.plan;
  campaign::Folder merged(out, shards.whole, shards.provenance, notice, status);
  const auto count = static_cast<int>(shards.folders.size());
  for (int index = 0; index < count; ++index) {
    campaign::AbsorbShard(shards.folders[index], plan, {index, count}, merged.store());
  }
  Results results = campaign::StoredResults(out.path, merged.store(), plan);
  campaign::NoteUnreachedPrecision(plan.precision, results, notice);
  merged.Finish(std::move(shards.whole.report_data));
  merged.WriteSummary(results);
  merged.WriteReport(results);
  return results;
}

}  // namespace skyglean
