#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "skyglean/version.h"
#include "support/files.h"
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

TEST(CommandLineTest, EveryCommandTakesTheCommonFlags) {
  const TemporaryFolder folder;
  const std::string file = folder.Write("one.yaml", "policies: {fountain: {}}");
  const std::vector<std::pair<std::vector<std::string>, std::string>> commands = {
      {{"analyze", file}, "analysis.csv"},
      {{"validate", file}, "points.csv"},
      {{"trace", file}, "trace.csv"},
      {{"optimize", file, "--target=0.9"}, "optimum.csv"},
      {{"bench", "--policy=tdma"}, "bench.csv"}};
  for (auto [command, saved] : commands) {
    command.insert(command.end(),
                   {"--threads=1", "--seed=2", "--replications=20", "--set=radio.bands=7",
                    "--format=csv", "--out", folder.File("out")});
    const Finished finished = RunSkyglean(command);
    ASSERT_EQ(finished.status, 0) << finished.err;
    EXPECT_EQ(ReadBytes(folder.File("out/" + saved)), finished.out);
  }
}

TEST(CommandLineTest, ADashReadsTheScenarioFromStandardInput) {
  const TemporaryFolder folder;
  folder.Write("sites.csv", "x,y\n300,400\n");
  const auto piped = [&](const std::string& source, std::vector<std::string> words) {
    words.insert(words.begin(), {"sh", "-c", R"(cd "$0" && )" + source + R"( | "$@")",
                                 folder.path(), SkygleanProgram()});
    return RunProgram(words);
  };
  const std::string file = folder.Write("study.yaml",
                                        "\xEF\xBB\xBFreplications: 9\r\ncluster_sites: {file: "
                                        "sites.csv}\r\npolicies: {fountain: {}}\r\n"
                                        "uavs: {u: {trajectory: {type: tour, depot: [0, 0]}}}\r\n");
  for (const char* command : {"run", "analyze", "trace", "plan"}) {
    const Finished finished = piped("cat study.yaml", {command, "-", "--format=csv"});
    EXPECT_EQ(finished.status, 0) << finished.err;
    EXPECT_EQ(finished.out, RunSkyglean({command, file, "--format=csv"}).out) << command;
  }
  EXPECT_THAT(piped("echo 'radoi: {}'", {"run", "-"}).err, HasSubstr("stdin:1:1: "));
  EXPECT_THAT(piped("true", {"run", "-"}).err, HasSubstr("the scenario is empty"));
  EXPECT_THAT(piped("yes", {"run", "-"}).err, HasSubstr("larger than the limit of 4 MiB"));
}

Finished RunWithMegabytes(int megabytes, std::vector<std::string> words) {
  words.insert(words.begin(), {"sh", "-c", R"(ulimit -v "$0"; exec "$@")",
                               std::to_string(megabytes * 1000), SkygleanProgram()});
  return RunProgram(words);
}

TEST(CommandLineTest, ResultsThatCannotFitAreRefusedBeforeTheWork) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  GTEST_SKIP() << "sanitizers need more address space";
#endif
  const TemporaryFolder folder;
  std::string sites = "x,y\n";
  for (int i = 0; i < 500; ++i) sites += std::to_string(i) + ",0\n";
  folder.Write("sites.csv", sites);
  const std::string study =
      folder.Write("study.yaml", "{replications: 1, policies: {baseline: {}, tdma: {}}}");
  const auto run = [&](std::vector<std::string> words) {
    words.insert(words.begin(), {"run", study, "--threads=1", "--format=csv"});
    return RunWithMegabytes(300, words);
  };
  const Finished points =
      run({"--set=sweep.radio.power={from: 1, to: 4, step: 0.0001}", "--out", folder.File("out")});
  EXPECT_EQ(points.status, 2);
  EXPECT_THAT(points.err, ContainsRegex("60002 cases.* 30001 points.*the limit here is 230 MB"));
  EXPECT_FALSE(std::filesystem::exists(folder.File("out")));

  const std::string fewer = "--set=sweep.radio.power={from: 1, to: 4, step: 0.01}";
  EXPECT_EQ(run({fewer}).status, 0);
  EXPECT_THAT(run({fewer, "--set=cluster_sites.file=sites.csv"}).err, HasSubstr("602 cases"));
}

TEST(CommandLineTest, RunningOutOfMemoryNamesTheRemedy) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  GTEST_SKIP() << "sanitizers need more address space";
#endif
  const TemporaryFolder folder;
  std::string sites = "x,y\n";
  for (int i = 0; i < 20'000; ++i) sites += std::to_string(i) + ",0\n";
  folder.Write("sites.csv", sites);
  // Sharing them out takes 320 MB.
  std::string yaml =
      "cluster_sites: {file: sites.csv, each: {devices: 1}}\npolicies: {baseline: {}}\nuavs:\n";
  for (int i = 0; i < 1000; ++i)
    yaml += "  u" + std::to_string(i) +
            ": {trajectory: {type: tour}, propulsion: {type: constant, power: 1 W}}\n";
  const Finished plan = RunWithMegabytes(150, {"plan", folder.Write("fleet.yaml", yaml)});
  EXPECT_EQ(plan.status, 1);
  EXPECT_THAT(plan.err, ContainsRegex("^skyglean: error: out of memory; .*ulimit"));
}

TEST(CommandLineTest, SitesThatWouldBeSilentlyIgnoredAreNamed) {
  const TemporaryFolder folder;
  folder.Write("sites.csv", "name,x,y\nnear,0,0\nfar,900,0\n");
  const std::string file =
      folder.Write("sites.yaml", "cluster_sites: {file: sites.csv}\npolicies: {baseline: {}}");
  for (const char* command : {"run", "validate", "analyze", "trace"}) {
    EXPECT_THAT(RunSkyglean({command, file, "--replications=2"}).err,
                HasSubstr("no UAV calls \"2\""));
  }
  EXPECT_THAT(RunSkyglean({"optimize", file, "--replications=2", "--target=0.3"}).err,
              HasSubstr("no UAV calls \"2\""));
  const std::string group = "--set=cluster_sites.group_within=60m";
  EXPECT_THAT(RunSkyglean({"run", file, group, "--set=cluster_sites.each.devices=30"}).err,
              HasSubstr("no effect with group_within"));
  const std::string resolved =
      folder.Write("resolved.yaml", RunSkyglean({"validate", file, group}).out);
  EXPECT_EQ(RunSkyglean({"validate", resolved}).status, 0);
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
