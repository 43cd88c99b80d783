#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "absl/strings/str_join.h"
#include "cli/caller.h"
#include "cli/command.h"
#include "cli/common_flags.h"
#include "cli/output_flags.h"
#include "output/missions/write_preflight.h"
#include "output/tables/escape.h"
#include "study/plan/export_plan.h"
#include "study/plan/flight_plan.h"
#include "study/plan/plan_missions.h"
#include "study/plan/warnings.h"
#include "study/plan/write_plan.h"

namespace skyglean::cli {
namespace {

class PlanCommand : public Command {
 public:
  void Declare(Options& options) override {
    scenario_.Declare(options);
    options.Add("--point", &point_, "The point of the sweep, from 0 (default: 0)")
        .Value("N")
        .Range(0);
    options
        .Add("--policy", &policy_, "The policy that hovers are optimized for (default: the first)")
        .Value("LABEL");
    DeclareFormat(options, &format_);
    output_.Declare(options, "Export each sortie as .plan and .waypoints, and all as GeoJSON");
    options
        .Add("--autopilot", &autopilot_,
             "The one to export for (default: a mission's own, or else generic, for both)")
        .Value("NAME")
        .Choices({kAutopilotNames.begin(), kAutopilotNames.end()});
    DeclareUnusedThreads(options);
  }

  int Run() override {
    std::optional<OutputFolder> folder = output_.Open();
    if (folder) CheckExportFolder(*folder);
    if (autopilot_ && !folder) {
      throw InputError(
          "--autopilot needs --out DIR; to fly a mission file by an autopilot's rules, set the "
          "trajectory's key autopilot");
    }
    const Scenario scenario = scenario_.Load();
    const Experiment experiment = scenario.Choose(point_, policy_);
    SayWhich(scenario, experiment);
    if (experiment.uavs.empty()) {
      throw InputError("there is no flight to plan, since all gateways are static; add `uavs`");
    }
    const FlightPlan plan = PlanFlights(experiment);
    PlanMissions missions;
    if (folder) {
      missions = MakePlanMissions(plan, experiment, AutopilotNamed(autopilot_.value_or("")));
      Export(plan, missions, scenario, *folder);
    }
    WritePlan(plan, missions.preflights, format_, Out());
    if (Caller* caller = CurrentCaller()) {
      WritePlan(plan, missions.preflights, Format::kJson, caller->details());
    }
    if (!missions.preflights.empty() && (format_ == Format::kCsv || format_ == Format::kJson)) {
      WriteTable(PreflightTable(missions.preflights), Format::kTable, Remarks());
    }
    for (const std::string& warning : PlanWarnings(plan)) Warn(OneLine(warning));
    for (const std::string& warning : PreflightWarnings(missions.preflights)) Warn(warning);
    return kExitDone;
  }

 private:
  void SayWhich(const Scenario& scenario, const Experiment& experiment) const {
    if (scenario.point_count() > 1) {
      Remarks() << "Planning point " << point_ << " (--point 0 to " << scenario.point_count() - 1
                << "): " << OneLine(scenario.DescribePoint(point_)) << '\n';
    }
    if (const std::vector<std::string> labels = scenario.Policies(point_); labels.size() > 1) {
      Remarks() << OneLine("Planning for " + experiment.policy_label + " (--policy " +
                           absl::StrJoin(labels, "|") + ")")
                << '\n';
    }
  }

  void Export(const FlightPlan& plan, const PlanMissions& missions, const Scenario& scenario,
              OutputFolder& folder) const {
    std::vector<std::string> inputs = scenario.InputFiles();
    inputs.push_back(scenario_.Path());
    const ExportedFiles files = ExportFlightPlan(plan, missions, folder, inputs);
    Remarks() << OneLine("Wrote to " + folder.path().string() + ": " +
                         absl::StrJoin(files.written, ", "))
              << '\n';
    for (const std::string& notice : folder.Notices()) Warn(notice);
    if (files.stale.empty()) return;
    Warn(OneLine("the folder also holds missions that are no part of this plan: " +
                 absl::StrJoin(files.stale, ", ")));
  }

  ScenarioFlags scenario_;
  int point_ = 0;
  std::string policy_;
  std::optional<std::string> autopilot_;
  Format format_ = Format::kTable;
  OutputFlags output_;
};

const Registration<PlanCommand> kPlanCommand(
    {"plan",
     "Show the tours without simulating the radio, and export missions",
     {"plan tours/hover-budget.yaml --point 3 --format json",
      "plan tours/fleet.yaml --point 2 --out missions --autopilot ardupilot"}});

}  // namespace
}  // namespace skyglean::cli
