#include "study/campaign/workers.h"

#include <absl/strings/str_cat.h>
#include <sched.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstring>
#include <map>
#include <mutex>
#include <new>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <system_error>
#include <utility>

#include "core/memory_limit.h"
#include "sim/world.h"
#include "skyglean/error.h"
#include "study/campaign/process_relay.h"
#include "study/statistics/statistics.h"

namespace skyglean::campaign {

// Builds an experiment, which may mean planning tours, once for all the threads that hold it.
class ExperimentCache {
 public:
  ExperimentCache(const Scenario& scenario, Engine engine) : scenario_(scenario), engine_(engine) {}

  Engine engine() const { return engine_; }

  std::shared_ptr<const Experiment> Get(int point, int policy) {
    const std::shared_ptr<Slot> slot = FindSlot(point, policy);
    const std::lock_guard lock(slot->mutex);
    if (!slot->experiment) slot->experiment = scenario_.Build(point, policy);
    return {slot, &*slot->experiment};
  }

 private:
  struct Slot {
    std::mutex mutex;
    std::optional<Experiment> experiment;
  };

  std::shared_ptr<Slot> FindSlot(int point, int policy) {
    const std::lock_guard lock(mutex_);
    std::erase_if(slots_, [](const auto& entry) { return entry.second.expired(); });
    std::weak_ptr<Slot>& held = slots_[{point, policy}];
    std::shared_ptr<Slot> slot = held.lock();
    if (!slot) held = slot = std::make_shared<Slot>();
    return slot;
  }

  const Scenario& scenario_;
  Engine engine_;
  std::mutex mutex_;
  std::map<std::pair<int, int>, std::weak_ptr<Slot>> slots_;
};

namespace {

constexpr std::chrono::milliseconds kTimeSlice(50);

// One policy's world, and its samples of the latest replication.
struct Simulator {
  Simulator(std::shared_ptr<const Experiment> built, Engine engine)
      : experiment(std::move(built)), world(*experiment, engine) {}

  std::shared_ptr<const Experiment> experiment;
  World world;
  std::span<const Sample> samples;
};

// Takes one target's samples from its simulators.
class Probe {
 public:
  explicit Probe(const Simulator& own)
      : own_(own), layout_(MakeLayout(own.world.series(), *own.experiment)) {}

  Probe(const Simulator& own, const Simulator& reference) : own_(own), reference_(&reference) {
    Layout layout{.paired = true};
    const std::vector<Series>& theirs = reference.world.series();
    for (std::size_t i = 0; i < own.world.series().size(); ++i) {
      const Series& series = own.world.series()[i];
      if (series.scope != "all" || !IsPairedMetric(series.metric)) continue;
      const auto match = std::ranges::find(theirs, series);
      if (match == theirs.end()) continue;
      pairs_.emplace_back(i, match - theirs.begin());
      layout.series.push_back({series.scope, DifferenceName(series.metric), series.proportion});
    }
    layout_ = std::make_shared<const Layout>(std::move(layout));
  }

  const std::shared_ptr<const Layout>& layout() const { return layout_; }

  std::span<const Sample> Samples() {
    if (reference_ == nullptr) return own_.samples;
    paired_.clear();
    for (const auto& [own, theirs] : pairs_) {
      const auto samples = PairSamples(own_.samples[own], reference_->samples[theirs]);
      paired_.insert(paired_.end(), samples.begin(), samples.end());
    }
    return paired_;
  }

 private:
  const Simulator& own_;
  const Simulator* reference_ = nullptr;
  std::shared_ptr<const Layout> layout_;
  std::vector<std::pair<std::size_t, std::size_t>> pairs_;
  std::vector<Sample> paired_;
};

// Refuses at once most of what ProcessRelay's later check would.
void RequireRepeatable(Simulator& simulator) {
  const std::vector<Sample> first(simulator.samples.begin(), simulator.samples.end());
  simulator.samples = simulator.world.Run(0);
  if (std::memcmp(first.data(), simulator.samples.data(), simulator.samples.size_bytes()) == 0) {
    return;
  }
  const Experiment& experiment = *simulator.experiment;
  throw std::runtime_error(DescribeUnrepeatable(experiment.policy_label, experiment.seed, 0));
}

// One thread's worlds for one job, built as its tasks need them.
class Workbench {
 public:
  // `under_way` is null except in a WorkerProcess.
  Workbench(const Job& job, ExperimentCache& experiments, std::atomic<std::int64_t>* under_way)
      : job_(job), experiments_(experiments), under_way_(under_way) {}

  // Keeps `result` true to what is done, should this throw.
  void Simulate(TaskResult& result) {
    std::map<int, Simulator*> needed;
    std::vector<Probe*> probes;
    for (const int index : result.task.targets) {
      const Target& target = job_.targets[index];
      needed[target.policy] = &SimulatorOf(target.policy);
      if (target.reference) needed[*target.reference] = &SimulatorOf(*target.reference);
      probes.push_back(&ProbeOf(index));
      result.measurements.push_back({probes.back()->layout()});
    }
    const auto deadline = std::chrono::steady_clock::now() + kTimeSlice;
    do {
      if (under_way_ != nullptr) *under_way_ = result.reached;
      for (const auto& [policy, simulator] : needed) {
        simulator->samples = simulator->world.Run(result.reached);
        if (under_way_ != nullptr && result.reached == 0) RequireRepeatable(*simulator);
      }
      for (std::size_t i = 0; i < probes.size(); ++i) {
        result.measurements[i].tally.Add(result.reached, probes[i]->Samples());
      }
    } while (++result.reached < result.task.replications.end &&
             std::chrono::steady_clock::now() < deadline);
  }

 private:
  Simulator& SimulatorOf(int policy) {
    if (!simulators_.contains(policy)) {
      simulators_.try_emplace(policy, experiments_.Get(job_.point, policy), experiments_.engine());
    }
    return simulators_.at(policy);
  }

  Probe& ProbeOf(int index) {
    const Target& target = job_.targets[index];
    const Simulator& own = simulators_.at(target.policy);
    if (!target.reference) return probes_.try_emplace(index, own).first->second;
    return probes_.try_emplace(index, own, simulators_.at(*target.reference)).first->second;
  }

  const Job& job_;
  ExperimentCache& experiments_;
  std::atomic<std::int64_t>* under_way_;
  std::map<int, Simulator> simulators_;  // by policy
  std::map<int, Probe> probes_;          // by target
};

std::optional<Failure> TrySimulating(Workbench& workbench, TaskResult& result) {
  try {
    workbench.Simulate(result);
    return std::nullopt;
  } catch (const InputError& error) {
    return Failure{true, error.what()};
  } catch (const std::bad_alloc&) {
    result.measurements.clear();  // they may be half updated
    return Failure{false, kOutOfMemory};
  } catch (const std::exception& error) {
    return Failure{false, error.what()};
  } catch (...) {
    return Failure{false, "a plugin threw something that is not a std::exception"};
  }
}

void Work(int worker, const std::vector<Job>& jobs, ExperimentCache& experiments,
          TaskSource& source, std::atomic<std::int64_t>* under_way = nullptr) {
  std::optional<Workbench> workbench;
  std::optional<int> job;
  std::optional<Task> task = source.Exchange(worker, std::nullopt);
  while (task) {
    if (job != task->job) workbench.emplace(jobs[task->job], experiments, under_way);
    job = task->job;
    TaskResult result{*task, task->replications.begin};
    result.failure = TrySimulating(*workbench, result);
    if (result.failure) job.reset();  // a world that threw is not to be trusted again
    task = source.Exchange(worker, std::move(result));
  }
}

}  // namespace

std::size_t CountSeries(const Experiment& experiment) { return World(experiment).series().size(); }

int AvailableThreads() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

Workers::Workers(const Scenario& scenario, Engine engine, const std::vector<Job>& jobs,
                 TaskSource& source, int count)
    : source_(source), experiments_(std::make_unique<ExperimentCache>(scenario, engine)) {
  if (!scenario.scripts().empty()) {
    relay_ = std::make_unique<ProcessRelay>(
        scenario, jobs, [this, &jobs](TaskSource& parent, std::atomic<std::int64_t>& under_way) {
          Work(0, jobs, *experiments_, parent, &under_way);
        });
  }
  try {
    for (int worker = 0; worker < count; ++worker) {
      threads_.emplace_back([this, worker, &jobs] {
        if (relay_ == nullptr) return Work(worker, jobs, *experiments_, source_);
        relay_->Serve(worker, source_);
      });
    }
  } catch (const std::system_error& error) {
    Join();
    throw std::runtime_error(
        absl::StrCat("cannot start ", count, " threads: ", error.what(), "; lower --threads"));
  }
}

Workers::~Workers() {
  Abandon();  // a task is still under way only if nobody waits for its result
  Join();
}

bool Workers::Abandon() {
  if (relay_ != nullptr) relay_->Abandon();
  return relay_ != nullptr;
}

void Workers::Join() {
  source_.Stop();
  for (std::thread& thread : threads_) thread.join();
}

}  // namespace skyglean::campaign
