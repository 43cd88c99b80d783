#include "cli/common_flags.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "cli/caller.h"
#include "cli/command.h"
#include "cli/suggestions.h"
#include "core/installation.h"
#include "input/scenario/yaml_reader.h"
#include "output/tables/escape.h"
#include "skyglean/error.h"
#include "study/plan/warnings.h"

namespace skyglean::cli {
namespace {

constexpr const char* kStandardInputName = "stdin";

bool CallerHasScenario() { return CurrentCaller() != nullptr && CurrentCaller()->scenario_text(); }

std::string ReadStandardInput() {
  std::string text(kMaxScenarioBytes + 1, '\0');
  text.resize(std::fread(text.data(), 1, text.size(), stdin));
  if (std::ferror(stdin) != 0) {
    throw InputError({.file = kStandardInputName},
                     "cannot read the scenario: " + std::generic_category().message(errno));
  }
  if (text.size() > kMaxScenarioBytes) {
    throw InputError(
        {.file = kStandardInputName},
        absl::StrCat("the scenario is larger than the limit of ", kMaxScenarioBytes >> 20, " MiB"));
  }
  return text;
}

}  // namespace

void ScenarioFlags::Declare(Options& options) {
  options
      .Add("FILE", &file,
           "A scenario file, a shipped one such as paper/wakeup.yaml, or - for standard input")
      .Required()
      .Suggest(SuggestScenarios);
  DeclareOverrides(options);
}

void ScenarioFlags::DeclareOverrides(Options& options) {
  options.Add("--set", &overrides, "Change a value of the scenario; may be repeated")
      .Value("PATH=VALUE")
      .Suggest(SuggestAssignments);
  options.Add("--replications", &replications, "Replications at each point").Value("N").Range(1);
  options.Add("--seed", &seed, "Seed of the random numbers").Value("N");
  options.Add("--plugin", &plugins, "Load a plugin library or Python file; may be repeated")
      .Value("LIBRARY");
}

std::string ScenarioFlags::Path() const {
  if (CallerHasScenario()) return file;
  return file == "-" ? kStandardInputName : FindScenario(file);
}

LoadOptions ScenarioFlags::ToLoadOptions() const {
  LoadOptions options{.overrides = overrides, .plugins = plugins};
  if (seed) options.overrides.push_back(absl::StrCat("seed=", *seed));
  if (replications) options.overrides.push_back(absl::StrCat("replications=", *replications));
  return options;
}

Scenario ScenarioFlags::Load() const {
  std::optional<std::string> text;
  if (CallerHasScenario()) {
    text = CurrentCaller()->scenario_text();
  } else if (file == "-") {
    text = ReadStandardInput();
  }
  Scenario scenario = text ? Scenario::Parse(*text, Path(), ToLoadOptions())
                           : Scenario::Load(Path(), ToLoadOptions());
  for (const std::string& notice : scenario.notices()) Warn(OneLine(notice));
  return scenario;
}

void DeclareFormat(Options& options, Format* format) {
  const auto store = [format](const Option& option, const std::string& text) {
    std::string name;
    option.Parse(text, &name);
    *format = static_cast<Format>(std::ranges::find(kFormatNames, name) - kFormatNames.begin());
  };
  options.Add({.name = "--format", .help = "How to print (default: table)", .store = store})
      .Choices({kFormatNames.begin(), kFormatNames.end()});
}

void DeclareThreads(Options& options, int* threads) {
  options.Add("--threads", threads, "Threads to use (default: all available)")
      .Value("N")
      .Range(1, 4096);
}

void DeclareUnusedThreads(Options& options) {
  static int unused = 0;
  options.Add("--threads", &unused, "Accepted as for run; this command uses one")
      .Value("N")
      .Range(1);
}

void WarnOfUnvisited(const Scenario& scenario) {
  for (const std::string& warning : UnvisitedWarnings(scenario)) Warn(OneLine(warning));
}

void DeclareMetrics(Options& options, std::vector<std::string>* metrics) {
  const auto store = [metrics](const Option& option, const std::string& text) {
    for (const absl::string_view name : absl::StrSplit(text, ',')) {
      option.Parse(std::string(absl::StripAsciiWhitespace(name)), &metrics->emplace_back());
    }
  };
  options
      .Add({.name = "--metrics",
            .help = "Metrics to print (default: the main ones; all for csv and json)",
            .kind = Option::Kind::kRepeated,
            .store = store})
      .Value("A,B|all")
      .Suggest(SuggestMetrics);
}

}  // namespace skyglean::cli
