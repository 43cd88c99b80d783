#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>

#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>
#include <vector>

#include "cli/caller.h"
#include "cli/command.h"
#include "cli/common_flags.h"
#include "cli/folder_flags.h"
#include "cli/interruption.h"
#include "cli/progress_line.h"
#include "cli/suggestions.h"
#include "output/tables/cautions.h"
#include "output/tables/escape.h"
#include "output/tables/metric_choice.h"
#include "output/tables/write_results.h"
#include "skyglean/error.h"
#include "study/campaign/campaign.h"
#include "study/campaign/metric_names.h"

namespace skyglean::cli {
namespace {

Shard ParseShard(const std::string& text) {
  const std::vector<std::string> parts = absl::StrSplit(text, '/');
  Shard shard;
  if (parts.size() != 2 || !absl::SimpleAtoi(parts[0], &shard.index) ||
      !absl::SimpleAtoi(parts[1], &shard.count)) {
    throw InputError("--shard: \"" + text + "\" is not of the form I/N, such as 0/8");
  }
  return shard;
}

class RunCommand : public Command {
 public:
  void Declare(Options& options) override {
    scenario_.Declare(options);
    DeclareThreads(options, &run_.threads);
    options
        .Add("--engine", &engine_,
             "auto is faster where it can use batches. Counts are the same, but sums of times can "
             "differ in their last digits (default: auto)")
        .Choices({"auto", "event"});
    DeclareFormat(options, &format_);
    DeclareMetrics(options, &view_.metrics);
    options.Add("--reference", &run_.reference, "Add paired differences from this policy")
        .Value("LABEL");
    options.Add("--with-analysis", &run_.with_analysis, "Set the analysis beside the simulation");
    options
        .Add("--precision", &half_width_,
             "Stop each case once its interval is within ±X; --replications is the cap")
        .Value("X");
    options.Add("--precision-metric", &metric_, "The metric of --precision (default: delivery)")
        .Value("NAME")
        .Suggest(SuggestMetrics);
    folder_.Declare(options, "Keep results here, and compute only what is missing");
    options.Add("--shard", &shard_, "Do part I of N, counting from 0, for `merge`").Value("I/N");
  }

  int Run() override {
    CompleteOptions();
    const Scenario scenario = scenario_.Load();
    for (const std::string& name : view_.metrics) {
      if (name != "all") campaign::CheckMetricName(scenario, "--metrics", BaseMetric(name));
    }
    try {
      const Results results = Simulate(scenario);
      if (!results.outcomes.empty()) {
        WriteResults(results, format_, Out(), view_);
        DescribeToCaller(results);
        WarnOfUnvisited(scenario);
        for (const std::string& caution : Cautions(results)) Warn(OneLine(caution));
      }
      return *run_.interrupt ? kExitInterrupted : kExitDone;
    } catch (const Interrupted& interruption) {
      PrintStatus(interruption.what());
      return kExitInterrupted;
    } catch (const std::runtime_error&) {
      if (!*run_.interrupt) throw;
      // Ctrl-C also ends gnuplot, which the report may have been waiting for.
      PrintStatus("interrupted; run the same command again to go on");
      return kExitInterrupted;
    }
  }

 private:
  void CompleteOptions() {
    if (metric_ && !half_width_) throw InputError("--precision-metric needs --precision X");
    if (half_width_) run_.precision = Precision{*half_width_};
    if (metric_) run_.precision->metric = *metric_;
    if (shard_) run_.shard = ParseShard(*shard_);
    run_.folder = folder_.ToFolderOptions();
    run_.engine = engine_ == "event" ? Engine::kEvent : Engine::kAuto;
    run_.use_mpi = CurrentCaller() == nullptr;  // a caller may run many, and MPI starts once
    run_.notice = Warn;
  }

  Results Simulate(const Scenario& scenario) {
    ProgressLine line;
    run_.progress = [&](const Progress& progress) { line.Show(progress); };
    run_.status = [&](const std::string& message) {
      line.Clear();
      PrintStatus(message);
    };
    run_.interrupt = CatchInterruption();
    return RunCampaign(scenario, run_);
  }

  ScenarioFlags scenario_;
  FolderFlags folder_;
  RunOptions run_;
  std::string engine_ = "auto";
  Format format_ = Format::kTable;
  ResultsView view_;
  std::optional<double> half_width_;
  std::optional<std::string> metric_;
  std::optional<std::string> shard_;
};

const Registration<RunCommand> kRunCommand(
    {"run",
     "Simulate a scenario, and print the comparison table",
     {"run paper/wakeup.yaml", "run paper/wakeup.yaml --set radio.bands=4 --format csv",
      "run paper/wakeup.yaml --reference baseline --out results",
      "run paper/wakeup.yaml --precision 0.001 --replications 1e6"}});

}  // namespace
}  // namespace skyglean::cli
