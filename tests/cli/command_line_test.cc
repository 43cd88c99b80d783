#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "skyglean/version.h"
#include "support/program.h"

namespace skyglean::test {
namespace {

using ::testing::ContainsRegex;
using ::testing::HasSubstr;

TEST(CommandLineTest, HelpAndVersionGoToStandardOutput) {
  const Finished help = RunSkyglean({"--help"});
  EXPECT_EQ(help.status, 0);
  EXPECT_THAT(help.out,
              ContainsRegex("\n  run .*\n  validate .*\n  list .*\n  report .*Examples:"));
  EXPECT_THAT(RunSkyglean({"run", "--help"}).out, HasSubstr("--set PATH=VALUE"));
  EXPECT_EQ(RunSkyglean({"--version"}).out, std::string("skyglean ") + kVersion + "\n");
}

TEST(CommandLineTest, AUsageMistakeExitsWith2AndNamesItself) {
  const std::string file = "paper/wakeup.yaml";
  const std::vector<std::pair<std::vector<std::string>, std::string>> mistakes = {
      {{}, "Usage:"},
      {{"fly"}, "'fly' is not a command"},
      {{"run"}, "FILE is required"},
      {{"run", "missing.yaml"}, "missing.yaml"},
      {{"run", file, "extra"}, "'extra'"},
      {{"run", file, "--thread", "2"}, "'--thread'"},
      {{"run", file, "--set"}, "--set"},
      {{"run", file, "--format", "xml"}, "one of table, csv, json, markdown, latex"},
      {{"run", file, "--replications", "0"}, "--replications must be at least 1"},
      {{"run", file, "--replications", "1.5"}, "a whole number"},
      {{"run", file, "--replications", "1e30"}, "at most"},
      {{"run", file, "--seed", "-1"}, "--seed must be at least 0"},
      {{"run", file, "--threads", "nan"}, "a whole number"},
      {{"run", file, "--out", ""}, "--out is empty"},
      {{"run", file, "--replications", "1", "--metrics", "delivry"}, "\"delivry\""}};
  for (const auto& [arguments, complaint] : mistakes) {
    const Finished finished = RunSkyglean(arguments);
    EXPECT_EQ(finished.status, 2) << complaint;
    EXPECT_THAT(finished.err, HasSubstr(complaint));
    EXPECT_EQ(finished.out, "");
  }
}

TEST(CommandLineTest, FlagsTakeListsAndMayComeBeforeTheFile) {
  const Finished run =
      RunSkyglean({"run", "--set", "radio.spreading_factors=[7,8]", "--set", "sweep=null",
                   "paper/wakeup.yaml", "--replications=1e1", "--seed", "5", "--seed", "9"});
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_THAT(run.out, HasSubstr("10 replications, seed 9"));
}

TEST(CommandLineTest, AFailedWriteIsAnError) {
  const Finished full = RunProgram({"sh", "-c", "\"$0\" list > /dev/full", SkygleanProgram()});
  EXPECT_EQ(full.status, 1);
  EXPECT_THAT(full.err, HasSubstr("cannot write to standard output"));
}

}  // namespace
}  // namespace skyglean::test
