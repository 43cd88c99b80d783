#include "study/campaign/scheduler.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "skyglean/random.h"

namespace skyglean::campaign {
namespace {

// A delivery with mean 0.9 and a long tail of losses.
Sample SkewedDelivery(int seed, std::int64_t replication) {
  const double u = Random(seed).Derive(replication).Uniform();
  return {1 - 0.4 * u * u * u, 1};
}

struct Rehearsal {
  int workers = 1;
  int seed = 0;
  std::function<bool(int job, std::int64_t replication)> fails;
};

TaskResult PretendToWork(const Task& task, const Rehearsal& rehearsal, Random& chaos) {
  static const auto kLayout = std::make_shared<const Layout>(Layout{{{"all", "delivery", true}}});
  TaskResult result{task, task.replications.begin};
  result.measurements.assign(task.targets.size(), {kLayout});
  const std::int64_t end = std::min(task.replications.end, result.reached + 1 + chaos.Below(200));
  for (; result.reached < end; ++result.reached) {
    if (rehearsal.fails && rehearsal.fails(task.job, result.reached)) {
      result.failure = {false, std::to_string(task.job) + ":" + std::to_string(result.reached)};
      break;
    }
    for (std::size_t i = 0; i < task.targets.size(); ++i) {
      const Sample sample =
          SkewedDelivery(rehearsal.seed + 10 * task.job + task.targets[i], result.reached);
      result.measurements[i].tally.Add(result.reached, {&sample, 1});
    }
  }
  return result;
}

// Workers that finish in random order, each after a random part of its task.
void Rehearse(Scheduler& scheduler, const Rehearsal& rehearsal) {
  Random chaos(rehearsal.workers);
  std::vector<Task> out;
  while (!scheduler.finished()) {
    while (std::ssize(out) < rehearsal.workers) {
      const std::optional<Task> task = scheduler.Next(chaos.Below(4));
      if (!task) break;
      out.push_back(*task);
    }
    ASSERT_FALSE(out.empty());
    std::swap(out[chaos.Below(static_cast<int>(out.size()))], out.back());
    scheduler.Complete(PretendToWork(out.back(), rehearsal, chaos));
    out.pop_back();
  }
}

const std::vector<Job> kThreeJobs = {
    {0, {{"a"}}, {0, 3000}}, {1, {{"b"}, {"c"}, {"d"}}, {0, 3000}}, {2, {{"e"}}, {0, 3000}}};

std::vector<double> NumbersOf(const std::optional<Precision>& precision, int workers) {
  Scheduler scheduler(kThreeJobs, precision, workers, {});
  Rehearse(scheduler, {workers});
  EXPECT_EQ(scheduler.progress().simulated, scheduler.progress().total);
  std::vector<double> numbers;
  for (const auto& [key, rows] : scheduler.TakeRows()) {
    const Estimate& estimate = rows.at(0).estimate;
    numbers.insert(numbers.end(), {estimate.mean, estimate.low, estimate.high,
                                   static_cast<double>(estimate.replications)});
  }
  return numbers;
}

TEST(Scheduler, GivesTheSameBitsOnAnyNumberOfWorkers) {
  for (const auto& precision : {std::optional<Precision>(), std::optional(Precision{0.008})}) {
    const std::vector<double> alone = NumbersOf(precision, 1);
    ASSERT_EQ(alone.size(), 5 * 4);
    for (const int workers : {2, 3, 16, 200}) EXPECT_EQ(NumbersOf(precision, workers), alone);
  }
}

TEST(Scheduler, SharesOneJobAmongAllWorkers) {
  const std::vector<Job> jobs = {{0, {{"a"}}, {0, 1000}}};
  Scheduler scheduler(jobs, std::nullopt, 64, {});
  for (int worker = 0; worker < 64; ++worker) EXPECT_TRUE(scheduler.Next(std::nullopt)) << worker;
}

TEST(Scheduler, CountsWhatIsKeptOfJobsThatItHasNotBegun) {
  Random chaos;
  const Measurement one = PretendToWork({0, {0, 1}, {0}}, {}, chaos).measurements.at(0);
  Scheduler scheduler(kThreeJobs, std::nullopt, 1,
                      [&](const std::string&, Replications) { return Recalled{one}; });
  const Task task = scheduler.Next(std::nullopt).value();
  EXPECT_EQ(scheduler.CountKept(), 5);
  const TaskResult result = PretendToWork(task, {}, chaos);
  scheduler.Complete(result);
  EXPECT_EQ(scheduler.CountKept(), 5 + result.reached - task.replications.begin);
}

TEST(Scheduler, ReportsTheFirstOfSeveralFailures) {
  const auto fails = [](int job, std::int64_t replication) {
    return job == 2 || (job == 1 && replication > 700 && replication % 97 == 0);
  };
  for (const int workers : {1, 2, 5, 64}) {
    Scheduler scheduler(kThreeJobs, std::nullopt, workers, {});
    Rehearse(scheduler, {.workers = workers, .fails = fails});
    ASSERT_TRUE(scheduler.failure());
    EXPECT_EQ(scheduler.failure()->message, "1:776");
  }
}

TEST(Scheduler, IntervalsStillCoverWhenStoppingOnPrecision) {
  constexpr int kSeeds = 2000;
  const std::vector<Job> jobs = {{0, {{"a"}}, {0, 100'000}}};
  // The first mostly stops at once, and the second after two or three goals.
  for (const double half_width : {0.03, 0.012}) {
    int covered = 0;
    for (int seed = 0; seed < kSeeds; ++seed) {
      Scheduler scheduler(jobs, Precision{half_width}, 1, {});
      Rehearse(scheduler, {.seed = seed});
      const Estimate estimate = scheduler.TakeRows().at("a").at(0).estimate;
      ASSERT_LE(estimate.mean - estimate.low, half_width);
      covered += estimate.low <= 0.9 && 0.9 <= estimate.high ? 1 : 0;
    }
    const double coverage = static_cast<double>(covered) / kSeeds;
    RecordProperty("coverage_" + std::to_string(half_width), std::to_string(coverage));
    EXPECT_NEAR(coverage, 0.95, 3.5 * std::sqrt(0.95 * 0.05 / kSeeds)) << half_width;
  }
}

}  // namespace
}  // namespace skyglean::campaign
