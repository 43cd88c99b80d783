#include <gmock/gmock.h>
#include <unistd.h>

#include <atomic>
#include <filesystem>
#include <string>
#include <vector>

#include "campaign/deployments.h"
#include "campaign/examples.h"
#include "core/installation.h"
#include "skyglean/random.h"
#include "support/files.h"
#include "support/program.h"

namespace skyglean::test {
namespace {

using ::testing::HasSubstr;
using Words = std::vector<std::string>;

Words operator+(Words left, const Words& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

class RunCommand : public ::testing::Test {
 protected:
  TemporaryFolder root_;
  const std::string out_ = root_.File("out");
  const Words run_ = {SkygleanProgram(), "run", root_.Write("small.yaml", kSmallSweep), "--format",
                      "csv"};
  const Words into_out_ = {"--out", out_, "--no-report"};
};

TEST_F(RunCommand, PrintsOnlyResultsWhenNotOnATerminal) {
  const Finished run = RunProgram(run_ + Words{"--reference", "baseline", "--seed", "5"});
  EXPECT_EQ(run.status, 0);
  EXPECT_EQ(run.err, "");
  EXPECT_EQ(run.out, CsvOf(RunCampaign(SmallSweep({"seed=5"}), {.reference = "baseline"})));
}

TEST_F(RunCommand, RefusesBadFlagsBeforeWritingAnything) {
  for (const Words& flags :
       std::vector<Words>{{"--shard", "1"},
                          {"--shard", "-1/2"},
                          {"--shard", "0/0"},
                          {"--precision", "-1"},
                          {"--precision-metric", "delivery"},
                          {"--precision-metric", "delivry", "--precision", "0.1"},
                          {"--metrics", "delivry"},
                          {"--reference", "nobody"}}) {
    const Finished run = RunProgram(run_ + into_out_ + flags);
    EXPECT_EQ(run.status, 2) << flags.back();
    EXPECT_THAT(run.err, HasSubstr(flags[0]));
    EXPECT_FALSE(std::filesystem::exists(out_));
  }
}

TEST_F(RunCommand, MergedShardsGiveTheSameSummaryAndReport) {
  const Words one_point = {"--set", "sweep=null"};
  const Finished whole = RunProgram(run_ + one_point + Words{"--out", root_.File("whole")});
  EXPECT_THAT(whole.err, HasSubstr(root_.File("whole/report.html")));
  for (const std::string index : {"0", "1"}) {
    EXPECT_EQ(
        RunProgram(run_ + one_point + Words{"--shard", index + "/2", "--out", out_ + index}).out,
        "");
  }
  EXPECT_EQ(RunSkyglean({"merge", out_ + "1", "--out", out_}).status, 2);
  const Finished merge =
      RunSkyglean({"merge", out_ + "1", out_ + "0", "--out", out_, "--format", "csv"});
  EXPECT_EQ(merge.status, 0) << merge.err;
  EXPECT_EQ(merge.out, whole.out);
  EXPECT_EQ(ReadBytes(out_ + "/summary.csv"), whole.out);
  EXPECT_TRUE(ReadBytes(out_ + "/report.html") == ReadBytes(root_.File("whole/report.html")));
}

TEST_F(RunCommand, GivesTheSameBytesAfterKillsAtRandomMoments) {
  const Words long_run = run_ + Words{"--replications", "50000"};
  const Words stored_run = long_run + into_out_ + Words{"--threads", "1"};
  Random random(3);
  for (int kill = 0; kill < 7; ++kill) {
    // The early ones fall on the making of the store, and the later ones around a save.
    const double seconds = kill < 5 ? 0.05 * random.Uniform() : 0.5 + 0.1 * random.Uniform();
    const Finished killed = RunProgram(
        Words{"timeout", "--foreground", "-s", "KILL", std::to_string(seconds)} + stored_run);
    EXPECT_THAT(killed.status, ::testing::AnyOf(0, 137)) << killed.err;
  }
  const Finished resumed = RunProgram(long_run + into_out_);
  EXPECT_EQ(resumed.status, 0) << resumed.err;
  EXPECT_EQ(resumed.out, RunProgram(long_run).out);
  EXPECT_EQ(ReadBytes(out_ + "/summary.csv"), resumed.out);
}

TEST_F(RunCommand, CtrlCExits130AndSaysHowToGoOn) {
  const std::string script =
      R"("$@" & while kill -0 $! && [ ! -s "$0" ]; do sleep 0.02; done; kill -INT $!; wait $!)";
  const Finished run = RunProgram(Words{"sh", "-c", script, out_ + "/results.sqlite"} + run_ +
                                  into_out_ + Words{"--replications", "1e9"});
  EXPECT_EQ(run.status, 130);
  EXPECT_EQ(run.out, "");
  EXPECT_THAT(run.err, HasSubstr("Run the same command again"));
}

TEST_F(RunCommand, AFullDiskHarmsNothingThatIsStored) {
  const std::string before = RunProgram(run_ + into_out_).out;
  const auto blocks = std::filesystem::file_size(out_ + "/results.sqlite") / 512;
  const Words more = {"--set", "sweep={wakeup.probability: {from: 0.02, to: 1, step: 0.02}}"};
  const Finished full =
      RunProgram(Words{"sh", "-c", R"(ulimit -f "$0"; exec "$@")", std::to_string(blocks)} + run_ +
                 into_out_ + more);
  EXPECT_EQ(full.status, 1);
  EXPECT_THAT(full.err, HasSubstr("check the free space"));
  EXPECT_EQ(CsvOf(LoadCampaign(out_).results), before);
  EXPECT_EQ(ReadBytes(out_ + "/summary.csv"), before);
  EXPECT_EQ(RunProgram(run_ + into_out_ + more).out, RunProgram(run_ + more).out);
}

// A model that carried anything from one replication into the next would fail these.
TEST_F(RunCommand, DeploymentsGiveTheSameBytesOnThreadsAndInShards) {
  for (const std::string& file : WriteDeployments(root_)) {
    const Scenario scenario = Scenario::Load(file);
    const std::string whole = CsvOf(RunCampaign(scenario, {.threads = 1}));
    EXPECT_EQ(CsvOf(RunCampaign(scenario, {.threads = 3})), whole) << file;
    Words shards;
    for (int index = 0; index < 5; ++index) {
      RunOptions options = Into(shards.emplace_back(file + std::to_string(index)));
      options.shard = {index, 5};
      RunCampaign(scenario, options);
    }
    EXPECT_EQ(CsvOf(MergeShards(shards, Into(file + ".merged").folder)), whole) << file;
  }
}

TEST_F(RunCommand, DeploymentsGiveTheSameBytesWhenResumed) {
  for (const std::string& file : WriteDeployments(root_)) {
    // So that every case has a part in the store, wherever the interrupt falls.
    RunOptions options = Into(file + ".out");
    RunCampaign(Scenario::Load(file, {.overrides = {"replications=3"}}), options);

    const Scenario scenario = Scenario::Load(file);
    std::atomic<bool> interrupt = false;
    Progress last;
    options.interrupt = &interrupt;
    options.progress = [&](const Progress& progress) {
      last = progress;
      if (progress.simulated > 0) interrupt = true;
    };
    try {
      RunCampaign(scenario, options);
    } catch (const Interrupted&) {  // NOLINT(bugprone-empty-catch): a fast machine finishes first
    }
    options.interrupt = nullptr;
    EXPECT_EQ(CsvOf(RunCampaign(scenario, options)), CsvOf(RunCampaign(scenario, {.threads = 1})))
        << file;
    EXPECT_GT(last.reused, 0);
  }
}

class RunUnderMpi : public RunCommand {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(PluginFolder() + "/../mpi/transport.so") ||
        RunProgram({"mpirun", "--version"}).status != 0) {
      GTEST_SKIP() << "built without MPI, or mpirun is missing";
    }
  }

  // Shared memory between ranks, and loopback to mpirun.
  static Words Mpirun(int ranks) {
    Words words = {
        "mpirun", "--oversubscribe",    "--mca", "pml",   "ob1", "--mca",   "btl", "self,vader",
        "--mca",  "oob_tcp_if_include", "lo",    "--mca", "plm", "isolated"};
    if (geteuid() == 0) words.emplace_back("--allow-run-as-root");
    // Open MPI itself leaks, from modules that it has unloaded by the time of the check.
    return words + Words{"-x", "LSAN_OPTIONS=detect_leaks=0", "-n", std::to_string(ranks)};
  }
};

TEST_F(RunUnderMpi, GivesTheSameBytesAndPrintsThemOnce) {
  const Words run =
      run_ + Words{"--replications", "20000", "--reference", "baseline", "--precision", "0.003"};
  const Finished shared = RunProgram(Mpirun(3) + run + into_out_ + Words{"--threads", "2"});
  EXPECT_EQ(shared.status, 0) << shared.err;
  EXPECT_EQ(shared.out, RunProgram(run).out);
  EXPECT_EQ(ReadBytes(out_ + "/summary.csv"), shared.out);
}

TEST_F(RunUnderMpi, GivesTheSameBytesForDeployments) {
  for (const std::string& file : WriteDeployments(root_)) {
    const Words run = {SkygleanProgram(), "run", file, "--format", "csv", "--threads", "1"};
    const Finished shared = RunProgram(Mpirun(3) + run);
    EXPECT_EQ(shared.status, 0) << shared.err;
    EXPECT_EQ(shared.out, RunProgram(run).out) << file;
  }
}

TEST_F(RunUnderMpi, RefusesARankWithAnotherCampaign) {
  const Finished mixed =
      RunProgram(Mpirun(1) + run_ + Words{":", "-n", "1"} + run_ + Words{"--seed", "2"});
  EXPECT_EQ(mixed.status, 2);
  EXPECT_THAT(mixed.err, HasSubstr("MPI rank 1 differs from rank 0"));
}

}  // namespace
}  // namespace skyglean::test
