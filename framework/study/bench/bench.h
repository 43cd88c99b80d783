// Ranks one policy against the built-in ones on a fixed suite of scenarios.
#ifndef SKYGLEAN_STUDY_BENCH_BENCH_H_
#define SKYGLEAN_STUDY_BENCH_BENCH_H_

#include <atomic>
#include <cstdint>
#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "input/scenario/scenario.h"
#include "output/results.h"
#include "study/campaign/campaign.h"

namespace skyglean {

// A folder under scenarios/benchmark. A released suite never changes; a new one gets a new name.
inline constexpr const char* kDefaultSuite = "v1";

struct BenchOptions {
  std::string policy;                   // the candidate's type and label; empty for an overview
  std::vector<std::string> parameters;  // its "KEY=VALUE"
  std::vector<std::string> rivals;      // types to add to the suite's own
  std::string suite = kDefaultSuite;
  LoadOptions load;
  int threads = 0;
  std::function<void(const std::string& name, int index, int count)> before_case;  // may be empty
  std::function<void(const std::string&)> warn;                                    // may be empty
  // As in RunOptions, but the progress counts cases.
  std::function<void(const Progress&)> progress;
  const std::atomic<bool>* interrupt = nullptr;
};

// Of the candidate against a rival. A tie, unless the interval of their difference excludes 0.
enum class Verdict { kWorse, kTie, kBetter };
Verdict Judge(const Estimate& lead);

bool NeedsNoMore(const Needs& needs, const Needs& than);

struct Standing {
  std::string policy;
  Estimate delivery;
  double frames_per_device = 0;
  Estimate lead;  // the candidate's delivery minus this policy's, paired; NaN for the candidate
  Needs needs = {};
  bool unslotted = false;
  double energy_per_message_j = 0;
  bool peer =
      true;  // it counts for the rank; if that is by needs, it needs no more than the candidate
};

struct BenchCase {
  double BestFor(const Standing& standing) const {
    return standing.unslotted ? best_unslotted : best_slotted;
  }

  std::string name;
  int frame_budget = 0;
  std::vector<Standing> standings;  // by falling delivery, the candidate included
  int rank = 0;                     // 1 plus the peers to which the candidate is worse
  int rank_of_all = 0;
  // 1 minus the floors. NaN unless the ranks are by needs, and there is a policy of that kind.
  double best_slotted = std::numeric_limits<double>::quiet_NaN();
  double best_unslotted = std::numeric_limits<double>::quiet_NaN();
};

struct BenchResult {
  std::string suite;
  std::string candidate;
  std::uint64_t seed = 0;
  std::int64_t replications = 0;
  std::vector<std::string> changes;  // the "PATH=VALUE" by which the run departs from the suite
  std::vector<BenchCase> cases;
  bool by_needs = false;                   // the suite withholds what a policy has not declared
  std::vector<std::string> policies = {};  // in the suite's order
};

// Throws InputError, before anything is simulated, if a policy or a parameter does not fit a case.
BenchResult RunBench(const BenchOptions& options);

}  // namespace skyglean

#endif  // SKYGLEAN_STUDY_BENCH_BENCH_H_
