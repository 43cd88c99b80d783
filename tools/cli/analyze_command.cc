#include <iostream>
#include <string>

#include "cli/caller.h"
#include "cli/command.h"
#include "cli/common_flags.h"
#include "cli/saved_output.h"
#include "output/tables/write_results.h"
#include "study/analyze/analyze.h"

namespace skyglean::cli {
namespace {

class AnalyzeCommand : public Command {
 public:
  void Declare(Options& options) override {
    scenario_.Declare(options);
    options.Add("--model", &model_, "The paper's analysis, or the refined one (default: refined)")
        .Choices({"paper", "refined"});
    DeclareFormat(options, &format_);
    DeclareMetrics(options, &view_.metrics);
    DeclareUnusedThreads(options);
    output_.Declare(options);
  }

  int Run() override {
    output_.Reserve(FileNameFor("analysis", format_));
    const Scenario scenario = scenario_.Load();
    const Analysis analysis =
        Analyze(scenario, model_ == "paper" ? AnalysisModel::kPaper : AnalysisModel::kRefined);
    output_.Print([&](std::ostream& out) { WriteResults(analysis.results, format_, out, view_); });
    DescribeToCaller(analysis.results);
    WarnOfUnvisited(scenario);
    for (const std::string& notice : analysis.notices) Warn(notice);
    return kExitDone;
  }

 private:
  ScenarioFlags scenario_;
  SavedOutput output_;
  std::string model_;
  Format format_ = Format::kTable;
  ResultsView view_;
};

const Registration<AnalyzeCommand> kAnalyze({"analyze",
                                             "Predict delivery without simulating",
                                             {"analyze paper/wakeup.yaml",
                                              "analyze paper/density.yaml --model paper"}});

}  // namespace
}  // namespace skyglean::cli
