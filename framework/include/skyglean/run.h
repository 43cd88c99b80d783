// Runs scenarios from a program of your own. Link skyglean::skyglean.
//
//   const auto result = skyglean::RunScenarioText("policies: {baseline: {}}");
//   if (!result.ok()) std::cerr << result.status();
//   else std::cout << result->Find("baseline", "delivery")->mean;
//
// Nothing here throws. A mistake in the input gives kInvalidArgument, and a plugin that throws or
// breaks a rule gives kAborted, each with the message that the command line would print.
#ifndef SKYGLEAN_RUN_H_
#define SKYGLEAN_RUN_H_

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "skyglean/policy.h"
#include "skyglean/registry.h"

namespace skyglean {

struct RunSettings {
  std::vector<std::string> overrides = {};  // "PATH=VALUE", as for --set
  std::vector<std::string> plugins = {};    // shared libraries, as for --plugin
  // The models to choose from: Registry::Standard(), and whatever you Add to it. Null for the
  // standard ones alone.
  const Registry* registry = nullptr;
  // A policy's label. Every other policy then also has paired differences from it, such as the
  // metric "delivery_difference".
  std::string reference = {};
  int threads = 0;  // 0 for all available; the results do not depend on it
};

// One row of `skyglean run --format csv`. What is not defined is NaN.
struct ResultRow {
  int point = 0;  // index into RunResult::points
  std::string policy;
  std::string scope;  // "all", or the name of a cluster or UAV
  std::string metric;
  double mean = 0;
  double ci_low = 0;  // the 95% interval
  double ci_high = 0;
  std::int64_t replications = 0;
};

struct RunResult {
  // Null if there is no such row.
  const ResultRow* Find(std::string_view policy, std::string_view metric, int point = 0,
                        std::string_view scope = "all") const;

  std::vector<std::string> swept_paths;
  std::vector<std::vector<std::string>> points;  // for each point, a value for each swept path
  std::vector<ResultRow> rows;
};

absl::StatusOr<RunResult> RunScenarioFile(const std::string& path,
                                          const RunSettings& settings = {});

// Relative file names in `yaml` start from the working directory.
absl::StatusOr<RunResult> RunScenarioText(const std::string& yaml,
                                          const RunSettings& settings = {});

// For a policy's unit test: builds it from a block such as "{type: fountain, redundancy: 3}". Call
// Schedule::Reset, then Plan with a Contact of your own, and look at Schedule::proposals.
absl::StatusOr<std::shared_ptr<const Policy>> MakePolicy(const std::string& block,
                                                         const RunSettings& settings = {});

}  // namespace skyglean

#endif  // SKYGLEAN_RUN_H_
