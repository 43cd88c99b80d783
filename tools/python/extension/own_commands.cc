#include "python/extension/own_commands.h"

#include <algorithm>
#include <functional>
#include <ostream>
#include <stdexcept>
#include <utility>

#include "cli/caller.h"
#include "cli/common_flags.h"
#include "output/tables/cautions.h"
#include "output/tables/escape.h"
#include "output/tables/write_results.h"
#include "study/api/replications.h"
#include "study/campaign/campaign.h"
#include "study/campaign/metric_names.h"

namespace skyglean::python {
namespace {

class LoadCommand : public cli::Command {
 public:
  void Declare(cli::Options& options) override {
    options.Add("DIR", &folder_, "");
    cli::DeclareFormat(options, &format_);
    cli::DeclareMetrics(options, &view_.metrics);
  }

  int Run() override {
    const StoredCampaign stored = LoadCampaign(folder_);
    WriteResults(stored.results, format_, cli::Out(), view_);
    for (const std::string& caution : Cautions(stored.results)) cli::Warn(OneLine(caution));
    cli::DescribeToCaller(stored.results);
    std::ostream& details = cli::CurrentCaller()->details();
    details << "{\"scenario\": " << JsonString(stored.resolved_yaml) << ", \"provenance\": {";
    for (const char* separator = ""; const auto& [name, value] : stored.provenance) {
      details << std::exchange(separator, ", ") << JsonString(name) << ": " << JsonString(value);
    }
    details << "}}";
    return cli::kExitDone;
  }

 private:
  std::string folder_;
  Format format_ = Format::kCsv;
  ResultsView view_;
};

class ReplicationsCommand : public cli::Command {
 public:
  explicit ReplicationsCommand(Samples& samples) : samples_(samples) {}

  void Declare(cli::Options& options) override {
    scenario_.Declare(options);
    cli::DeclareThreads(options, &run_.threads);
    options.Add("--engine", &engine_, "").Choices({"auto", "event"});
    cli::DeclareFormat(options, &format_);
    cli::DeclareMetrics(options, &metrics_);
  }

  int Run() override {
    const Scenario scenario = scenario_.Load();
    if (std::ranges::count(metrics_, "all") > 0) metrics_.clear();
    for (const std::string& name : metrics_) campaign::CheckMetricName(scenario, "--metrics", name);
    if (std::ranges::count(metrics_, "delivery_worst_cluster") > 0) {
      throw InputError(
          "delivery_worst_cluster compares the clusters' means, so one replication does not have "
          "it; ask for delivery, which has a row for each cluster");
    }
    run_.engine = engine_ == "event" ? Engine::kEvent : Engine::kAuto;
    run_.progress = std::bind_front(&cli::Caller::Show, cli::CurrentCaller());
    run_.interrupt = cli::CurrentCaller()->CatchInterruption();
    ReplicationValues values = RunReplications(scenario, run_, metrics_);
    WriteResults(values.results, format_, cli::Out());
    cli::DescribeToCaller(values.results);
    cli::WarnOfUnvisited(scenario);
    for (const std::string& caution : values.cautions) cli::Warn(OneLine(caution));
    samples_ = std::move(values.samples);
    return cli::kExitDone;
  }

 private:
  Samples& samples_;
  cli::ScenarioFlags scenario_;
  RunOptions run_;
  std::string engine_;
  Format format_ = Format::kCsv;
  std::vector<std::string> metrics_;
};

}  // namespace

std::unique_ptr<cli::Command> MakeCommand(const std::string& name, Samples& samples) {
  if (name == "load") return std::make_unique<LoadCommand>();
  if (name == "replications") return std::make_unique<ReplicationsCommand>(samples);
  for (const cli::RegisteredCommand& entry : cli::Commands()) {
    if (entry.info.name == name) return entry.make();
  }
  throw std::logic_error("no command is called " + name);
}

}  // namespace skyglean::python
