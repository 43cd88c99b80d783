// The whole program with SimGrid behind it.
#include "support/program.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <functional>
#include <string>
#include <thread>
#include <vector>

#include "backhaul/rig.h"
#include "input/scenario/scenario.h"
#include "support/files.h"

namespace skyglean::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

// The mean of a metric over all clusters and UAVs, in the first CSV row that has it.
double MeanOf(const Finished& run, const std::string& metric) {
  const std::string cells = ",all," + metric + ",";
  const std::size_t found = run.out.find(cells);
  EXPECT_NE(found, std::string::npos) << metric << run.err;
  return found == std::string::npos ? -1 : std::stod(run.out.substr(found + cells.size()));
}

class Program : public testing::Test {
 protected:
  // Each of two stops yields exactly 250 B, which take 2 s at 1 kbit/s.
  Finished RunTour(const std::string& keys) {
    const std::string file = folder_.Write("tour.yaml", R"(
replications: 3
clusters:
  near: {center: [1500, 0], devices: 1}
  far: {center: [3000, 0], devices: 1}
uavs:
  scout: {trajectory: {type: tour, depot: [0, 0], order: listed, speed: 15 m/s, slots: 30}}
wakeup: {type: bernoulli, probability: 1}
channel: {fading: {type: none}}
policies: {baseline: {}}
)" + SimGrid(keys));
    return RunSkyglean({"run", file, "--format", "csv"});
  }

  Finished RunOnLink(const std::string& attributes) {
    folder_.Write("net.xml",
                  PlatformXml("<host id='scout' speed='1f'/><host id='sink' speed='1f'/>"
                              "<link id='l' latency='0s' " +
                              attributes +
                              "/>"
                              "<route src='scout' dst='sink'><link_ctn id='l'/></route>"));
    return RunTour("platform: net.xml");
  }

  TemporaryFolder folder_;
};

TEST_F(Program, ReportsTheDelayOfEachStopsTransfer) {
  const Finished run = RunTour("bandwidth: 1 kbit/s, latency: 10 ms, forward: after_visit");
  EXPECT_NEAR(MeanOf(run, "backhaul_delay_s"), 2.01, kToleranceS);
  EXPECT_EQ(MeanOf(run, "sink_delivery"), 1);
  EXPECT_EQ(MeanOf(run, "peak_buffer_bytes"), 250);
}

TEST_F(Program, ASlowUploadLengthensTheTour) {
  const Finished free = RunTour("bandwidth: 1 kbit/s, latency: 10 ms");
  const Finished held = RunTour("bandwidth: 1 kbit/s, latency: 10 ms, hold: until_uploaded");
  EXPECT_NEAR(MeanOf(held, "hold_time_s"), 4.02, kToleranceS);
  EXPECT_NEAR(MeanOf(held, "tour_time_s") - MeanOf(free, "tour_time_s"), 4.02, kToleranceS);
  EXPECT_GT(MeanOf(held, "uav_energy_j"), MeanOf(free, "uav_energy_j"));
}

TEST_F(Program, WaitingOutAnOutageSavesWhatAFullBufferWouldLose) {
  const std::string link = "buffer: 300 B, outages: [{start: 0, duration: 300 s}]";
  EXPECT_DOUBLE_EQ(MeanOf(RunTour(link), "sink_delivery"), 0.6);
  EXPECT_EQ(MeanOf(RunTour(link + ", hold: when_full"), "sink_delivery"), 1);
}

TEST_F(Program, AFaultyPlatformIsBadInput) {
  const Finished run = RunOnLink("bandwidth='-1kbps'");
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, AllOf(HasSubstr("tour.yaml:11:"), HasSubstr("bandwidth of link \"l\"")));
  EXPECT_EQ(run.out, "");
}

TEST_F(Program, AnAbortInsideSimGridIsAFailure) {
  folder_.Write("negative.txt", "STOCHASTIC LOOP\nDET 1 UNIF -9 -5\n");
  const Finished run = RunOnLink("bandwidth='1kbps' bandwidth_file='negative.txt'");
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.err, AllOf(HasSubstr("SimGrid failed"), HasSubstr("replication")));
}

TEST_F(Program, ATraceWithAFolderStillShowsWhatLedToAFailure) {
  folder_.Write("negative.txt", "STOCHASTIC LOOP\nDET 150 UNIF -9 -5\n");
  RunOnLink("bandwidth='1kbps' bandwidth_file='negative.txt'");
  const Finished trace =
      RunSkyglean({"trace", folder_.File("tour.yaml"), "--out", folder_.File("out")});
  EXPECT_EQ(trace.status, 1);
  EXPECT_THAT(trace.out, HasSubstr(",wake,near,"));
  EXPECT_FALSE(std::filesystem::exists(folder_.File("out/trace.csv")));
}

TEST_F(Program, AStoreNoticesAnEditedProfile) {
  const std::string profile = folder_.Write("rate.txt", "0 250\n");
  RunOnLink("bandwidth='1kbps' bandwidth_file='rate.txt'");
  std::vector<std::string> command = {"run",   folder_.File("tour.yaml"), "--format=csv",
                                      "--out", folder_.File("out"),       "--no-report"};
  EXPECT_NEAR(MeanOf(RunSkyglean(command), "backhaul_delay_s"), 1, kToleranceS);
  EXPECT_THAT(RunSkyglean(command).err, HasSubstr("simulated 0"));
  EXPECT_THAT(Scenario::Load(command[1]).InputFiles(), testing::Contains(profile));

  folder_.Write("rate.txt", "0 500\n");
  EXPECT_THAT(RunSkyglean(command).err, HasSubstr("other settings or input files"));
  command.emplace_back("--replace");
  EXPECT_NEAR(MeanOf(RunSkyglean(command), "backhaul_delay_s"), 0.5, kToleranceS);
}

TEST_F(Program, OutputIsTheSameOnAnyNumberOfThreads) {
  for (const char* study : {"backhaul/outage.yaml", "backhaul/edge.yaml"}) {
    const auto run = [&](const char* threads) {
      return RunSkyglean({"run", ShippedScenario(study), "--replications", "40", "--format", "csv",
                          "--threads", threads});
    };
    const Finished one = run("1");
    ASSERT_EQ(one.status, 0) << one.err;
    EXPECT_EQ(one.out, run("3").out);
  }
}

TEST_F(Program, OutputIsTheSameHoweverMemoryIsAllocated) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  GTEST_SKIP() << "the sanitizers bring their own allocator";
#endif
  const auto run = [](const std::string& setting) {
    return RunProgram({"env", setting, SkygleanProgram(), "run",
                       ShippedScenario("backhaul/outage.yaml"), "--replications", "5", "--format",
                       "csv", "--threads", "1"});
  };
  const Finished usual = run("GLIBC_TUNABLES=");
  ASSERT_EQ(usual.status, 0) << usual.err;
  for (const char* setting :
       {"GLIBC_TUNABLES=glibc.malloc.mmap_threshold=0:glibc.malloc.top_pad=0",
        "GLIBC_TUNABLES=glibc.malloc.perturb=165:glibc.malloc.tcache_count=0",
        "GLIBC_TUNABLES=glibc.malloc.hugetlb=2", "LD_PRELOAD=" SKYGLEAN_OTHER_ALLOCATOR}) {
    const Finished other = run(setting);
    EXPECT_EQ(other.out, usual.out) << setting << other.err;
  }
}

struct ProcessState {
  char state = 'Z';  // as good as gone
  pid_t parent = 0;
};

ProcessState StateOf(pid_t pid) {
  ProcessState process;
  std::string line;
  std::getline(std::ifstream("/proc/" + std::to_string(pid) + "/stat"), line);
  const std::size_t name_end = line.rfind(')');
  if (name_end == std::string::npos) return process;
  return {line[name_end + 2], std::stoi(line.substr(name_end + 4))};
}

// Its children and grandchildren.
std::vector<pid_t> Offspring(pid_t pid) {
  std::vector<pid_t> offspring;
  for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
    const pid_t other = std::atoi(entry.path().filename().c_str());
    const pid_t parent = StateOf(other).parent;
    if (parent == pid || StateOf(parent).parent == pid) offspring.push_back(other);
  }
  return offspring;
}

bool Eventually(const std::function<bool()>& condition) {
  for (int attempt = 0; attempt < 3000; ++attempt) {
    if (condition()) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  return false;
}

// Signals a run as a terminal would, once it has `processes` of SimGrid, and returns its status.
int StatusAfter(int signal, const std::string& scenario, std::size_t processes) {
  std::vector<std::string> words = {SkygleanProgram(), "run",    scenario, "--threads", "2",
                                    "--replications",  "1000000"};
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  const pid_t pid = fork();
  if (pid == 0) {
    setpgid(0, 0);
    std::signal(SIGINT, SIG_DFL);
    execv(arguments[0], arguments.data());
    _exit(127);
  }
  std::vector<pid_t> offspring;
  EXPECT_TRUE(Eventually([&] { return (offspring = Offspring(pid)).size() >= processes; }));
  kill(-pid, signal);
  int status = 0;
  waitpid(pid, &status, 0);
  for (const pid_t other : offspring) {
    EXPECT_TRUE(Eventually([&] { return StateOf(other).state == 'Z'; }));
  }
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

TEST_F(Program, CtrlCAndKillLeaveNoProcessBehind) {
  EXPECT_EQ(StatusAfter(SIGINT, ShippedScenario("backhaul/outage.yaml"), 2), 130);
  EXPECT_EQ(StatusAfter(SIGKILL, ShippedScenario("backhaul/outage.yaml"), 2), 128 + SIGKILL);
}

TEST_F(Program, EvenAStuckSimGridEndsWithTheProgram) {
  ASSERT_EQ(mkfifo(folder_.File("never.txt").c_str(), 0600), 0);
  folder_.Write("net.xml",
                PlatformXml("<link id='l' bandwidth='1bps' latency='0s' state_file='never.txt'/>"));
  const std::string file =
      folder_.Write("stuck.yaml", "policies: {baseline: {}}\n" + SimGrid("platform: net.xml"));
  EXPECT_EQ(StatusAfter(SIGINT, file, 1), 130);
}

}  // namespace
}  // namespace skyglean::test
