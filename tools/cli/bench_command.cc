#include <unistd.h>

#include <iostream>
#include <string>

#include "cli/caller.h"
#include "cli/command.h"
#include "cli/common_flags.h"
#include "cli/saved_output.h"
#include "study/bench/bench.h"
#include "study/bench/bench_tables.h"

namespace skyglean::cli {
namespace {

class BenchCommand : public Command {
 public:
  void Declare(Options& options) override {
    options
        .Add("--policy", &bench_.policy,
             "The policy to rank; without one, suite v2 compares them all")
        .Value("TYPE");
    options.Add("--parameter", &bench_.parameters, "Set one of its parameters; may be repeated")
        .Value("KEY=VALUE");
    options.Add("--against", &bench_.rivals, "Add a rival to the suite's own; may be repeated")
        .Value("TYPE");
    options
        .Add("--suite", &bench_.suite,
             std::string("The version of the suite, v1 or v2 (default: ") + kDefaultSuite + ")")
        .Value("NAME");
    scenario_.DeclareOverrides(options);
    DeclareThreads(options, &bench_.threads);
    DeclareFormat(options, &format_);
    output_.Declare(options);
  }

  int Run() override {
    output_.Reserve(FileNameFor("bench", format_));
    bench_.load = scenario_.ToLoadOptions();
    bench_.warn = Warn;
    if (Caller* caller = CurrentCaller()) {
      bench_.progress = [caller](const Progress& progress) { caller->Show(progress); };
      bench_.interrupt = caller->CatchInterruption();
    } else if (isatty(STDERR_FILENO) != 0) {
      bench_.before_case = [](const std::string& name, int index, int count) {
        std::cerr << "Case " << index + 1 << " of " << count << ": " << name << '\n';
      };
    }
    output_.Print([&](std::ostream& out) { WriteBench(RunBench(bench_), format_, out); });
    return kExitDone;
  }

 private:
  BenchOptions bench_;
  ScenarioFlags scenario_;
  SavedOutput output_;
  Format format_ = Format::kTable;
};

const Registration<BenchCommand> kBench(
    {"bench",
     "Rank a policy against the built-in ones on the standard suite",
     {"bench --policy adaptive", "bench --policy fountain --parameter field=2",
      "bench --plugin build/libmy_policy.so --policy my_policy", "bench --suite v2",
      "bench --suite v2 --policy staggered"}});

}  // namespace
}  // namespace skyglean::cli
