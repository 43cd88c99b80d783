#include <ostream>
#include <string>
#include <vector>

#include "absl/strings/str_split.h"
#include "cli/caller.h"
#include "cli/command.h"
#include "cli/common_flags.h"
#include "cli/saved_output.h"
#include "output/tables/escape.h"
#include "output/trace/trace.h"
#include "study/plan/warnings.h"

namespace skyglean::cli {
namespace {

class TraceCommand : public Command {
 public:
  void Declare(Options& options) override {
    scenario_.Declare(options);
    options.Add("--policy", &policy_, "The policy to follow (default: the first)").Value("LABEL");
    options.Add("--point", &point_, "The point of the sweep, from 0 (default: 0)")
        .Value("N")
        .Range(0);
    options.Add("--replication", &trace_.replication, "The replication, from 0 (default: 0)")
        .Value("N")
        .Range(0);
    options.Add("--events", &events_, "Only these of wake, frame, downlink, decode, leg and buffer")
        .Value("A,B");
    options.Add("--format", &format_, "CSV, or JSON Lines by either name (default: csv)")
        .Choices({"csv", "jsonl", "json"});
    DeclareUnusedThreads(options);
    output_.Declare(options);
  }

  int Run() override {
    output_.Reserve(format_ == "csv" ? "trace.csv" : "trace.jsonl");
    const Scenario scenario = scenario_.Load();
    const Experiment experiment = scenario.Choose(point_, policy_);
    trace_.format = format_ == "csv" ? TraceFormat::kCsv : TraceFormat::kJsonLines;
    trace_.events = absl::StrSplit(events_, absl::ByAnyChar(", "), absl::SkipEmpty());
    std::string subject = "Tracing " + experiment.policy_label;
    if (!scenario.swept_paths().empty()) subject += ", " + scenario.DescribePoint(point_);
    Remarks() << OneLine(subject) << ", seed " << experiment.seed << ", replication "
              << trace_.replication << '\n';
    output_.Print([&](std::ostream& out) { WriteTrace(experiment, trace_, out); });
    // The check flies once more, which would mislead someone who is debugging a pilot in Python.
    if (scenario.scripts().empty()) {
      if (const auto warning = UnvisitedWarning(scenario, experiment)) Warn(OneLine(*warning));
    }
    return kExitDone;
  }

 private:
  ScenarioFlags scenario_;
  SavedOutput output_;
  std::string policy_;
  int point_ = 0;
  std::string events_;
  std::string format_ = "csv";
  TraceOptions trace_;
};

const Registration<TraceCommand> kTrace(
    {"trace",
     "Print one replication, frame by frame",
     {"trace paper/wakeup.yaml --policy fountain --point 2",
      "trace paper/wakeup.yaml --replication 17 --events frame --format jsonl"}});

}  // namespace
}  // namespace skyglean::cli
