// The values of single replications, where a campaign keeps only their moments.
#ifndef SKYGLEAN_STUDY_API_REPLICATIONS_H_
#define SKYGLEAN_STUDY_API_REPLICATIONS_H_

#include <cstdint>
#include <string>
#include <vector>

#include "input/scenario/scenario.h"
#include "output/results.h"
#include "sim/model/metrics.h"
#include "study/campaign/campaign.h"

namespace skyglean {

inline constexpr std::int64_t kMaxReplicationValues = 20'000'000;

struct ReplicationValues {
  Results results;  // its rows have no estimates
  // For each outcome: for each of its rows, one sample for each replication.
  std::vector<std::vector<Sample>> samples;
  std::vector<std::string> cautions;  // those of a campaign, whichever metrics are kept
};

// The same replications as those of RunCampaign. Of the options, only the threads, the engine, the
// progress and the interruption count. With no `metrics`, all are kept.
ReplicationValues RunReplications(const Scenario& scenario, const RunOptions& options,
                                  const std::vector<std::string>& metrics);

}  // namespace skyglean

#endif  // SKYGLEAN_STUDY_API_REPLICATIONS_H_
