#include <algorithm>
#include <map>
#include <optional>
#include <ostream>
#include <set>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "cli/caller.h"
#include "cli/command.h"
#include "cli/common_flags.h"
#include "cli/interruption.h"
#include "cli/progress_line.h"
#include "cli/saved_output.h"
#include "input/scenario/quantity.h"
#include "output/tables/numbers.h"
#include "study/optimize/optimize.h"
#include "study/optimize/write_optimization.h"

namespace skyglean::cli {
namespace {

double ParseTarget(const std::string& text) {
  const bool percent = text.ends_with('%');
  // As an exponent, so that 99.9% is the same number as 0.999.
  const std::optional<double> target =
      ParseNumber(percent ? text.substr(0, text.size() - 1) + "e-2" : text);
  if (!target || *target <= 0 || *target > 1) {
    throw InputError(absl::StrCat(
        "--target must be above 0 and at most 1, such as 0.99 or 99%, but is \"", text, "\""));
  }
  return *target;
}

std::vector<double> ParseAltitudes(const std::string& text) {
  constexpr double kHighestM = 1e5;
  std::set<double> altitudes_m;
  for (const std::string& item : std::vector<std::string>(absl::StrSplit(text, ','))) {
    try {
      altitudes_m.insert(ParseQuantity(item, Unit::kMetre));
    } catch (const InputError& error) {
      throw InputError(absl::StrCat("--altitudes takes a list such as 20,40,60: ", error.what()));
    }
  }
  if (*altitudes_m.begin() <= 0 || *altitudes_m.rbegin() > kHighestM) {
    throw InputError("--altitudes must be above 0 m, up to 100 km");
  }
  return {altitudes_m.begin(), altitudes_m.end()};
}

std::string ScenarioName(std::size_t answer, std::size_t answers) {
  return answers == 1 ? "optimum.yaml" : absl::StrCat("optimum-", answer + 1, ".yaml");
}

class OptimizeCommand : public Command {
 public:
  void Declare(Options& options) override {
    scenario_.Declare(options);
    options.Add("--target", &target_, "The delivery to reach, such as 0.99 or 99%")
        .Value("P")
        .Required();
    options
        .Add("--prefer", &preference_,
             "Recommend the least hover time, sensor energy, or their product (default: balance)")
        .Choices({"balance", "hover", "energy"});
    options.Add("--max-slots", &options_.limits.slots, "The longest hover to try (default: 1000)")
        .Value("N")
        .Range(1, 1e6);
    options
        .Add("--max-redundancy", &options_.limits.redundancy,
             "The most to try (default: the energy budget, or else 3 x messages + 5)")
        .Value("N")
        .Range(0, 1e4);
    options
        .Add("--altitudes", &altitudes_,
             "The altitudes to try (default: 20 to 120 m, or the scenario's sweep of them, if the "
             "wake-up depends on distance)")
        .Value("A,B");
    options.Add("--metric", &options_.metric, "What the target is for (default: delivery)")
        .Choices({"delivery", "delivery_collectable", "delivery_farthest", "sink_delivery"});
    DeclareFormat(options, &format_);
    DeclareThreads(options, &options_.threads);
    output_.Declare(options,
                    "Save what is printed, and the winner as optimum.yaml, in this folder");
  }

  int Run() override {
    output_.Reserve(FileNameFor("optimum", format_));
    options_.target = ParseTarget(target_);
    if (altitudes_) options_.limits.altitudes_m = ParseAltitudes(*altitudes_);
    if (const std::optional<OutputFolder> folder = output_.Folder()) {
      folder->Check({ScenarioName(0, 1)});
      options_.folder = folder->path();
    }
    if (preference_ == "hover") options_.preference = Preference::kHover;
    if (preference_ == "energy") options_.preference = Preference::kEnergy;
    try {
      Print(Search());
      return kExitDone;
    } catch (const Interrupted&) {
      return kExitInterrupted;
    }
  }

 private:
  Optimization Search() const {
    const Scenario scenario = scenario_.Load();
    WarnOfUnvisited(scenario);
    ProgressLine line;
    OptimizeOptions options = options_;
    options.progress = [&](const Progress& progress) { line.Show(progress); };
    options.interrupt = CatchInterruption();
    return Optimize(scenario, scenario_.Path(), options);
  }

  void Print(const Optimization& optimization) const {
    output_.Print([&](std::ostream& out) { WriteOptimization(optimization, format_, out); });
    SaveScenarios(optimization);
    const auto missed = std::ranges::count(optimization.optima, false, &Optimum::reachable);
    // The other formats say so themselves.
    if (missed > 0 && (format_ == Format::kCsv || format_ == Format::kJson)) {
      Warn(absl::StrCat("the target is unreachable at ", missed, " of ", optimization.optima.size(),
                        " points; the verdict unreachable_best marks the best there"));
    }
  }

  void SaveScenarios(const Optimization& optimization) const {
    std::optional<OutputFolder> folder = output_.Folder();
    if (!folder) return;
    std::map<std::string, std::string> files;
    for (const Optimum& optimum : optimization.optima) {
      files.emplace(
          ScenarioName(files.size(), optimization.optima.size()),
          absl::StrCat("# ", optimum.reachable ? "The cheapest design for" : "The nearest to",
                       " a ", options_.metric, " of ", ExactNumber(options_.target),
                       optimum.reachable ? "" : ", which it does not reach", ".\n", optimum.yaml));
    }
    folder->Write(files);
    for (const std::string& name : folder->List()) {
      const bool earlier = name.starts_with("optimum") && name.ends_with(".yaml");
      if (earlier && !files.contains(name)) folder->RemoveIfOwn(name);
    }
    Remarks() << "Wrote " << (folder->path() / files.begin()->first).string()
              << (files.size() > 1 ? absl::StrCat(" and ", files.size() - 1, " more") : "") << '\n';
  }

  ScenarioFlags scenario_;
  SavedOutput output_;
  std::string target_;
  std::string preference_;
  std::optional<std::string> altitudes_;
  OptimizeOptions options_;
  Format format_ = Format::kTable;
};

const Registration<OptimizeCommand> kOptimize(
    {"optimize",
     "Find the cheapest policy, redundancy, hover and altitude for a delivery target",
     {"optimize paper/hover-time.yaml --target 0.99",
      "optimize my.yaml --target 99.9% --prefer energy --max-slots 200",
      "optimize farm.yaml --target 95% --altitudes 30,45,60 --out best"}});

}  // namespace
}  // namespace skyglean::cli
