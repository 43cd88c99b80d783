#include "sim/world.h"

#include <algorithm>
#include <deque>
#include <new>
#include <stdexcept>
#include <type_traits>

#include "absl/strings/str_format.h"
#include "core/script.h"
#include "sim/device/policy_fault.h"
#include "sim/engine/observer_list.h"
#include "sim/engine/process_host.h"
#include "sim/engine/static_gateways.h"
#include "sim/engine/visit_scheduler.h"
#include "sim/metrics/distance_profile.h"
#include "sim/metrics/metric_table.h"
#include "sim/mobility/flight.h"
#include "sim/model/thread_models.h"

namespace skyglean {
namespace {

std::deque<Gateway> MakeGateways(const Experiment& experiment) {
  std::deque<Gateway> gateways;
  for (std::size_t i = 0; i < experiment.GatewayCount(); ++i) {
    gateways.emplace_back(experiment, static_cast<int>(i));
  }
  return gateways;
}

}  // namespace

// Owns the parts, and takes them through a replication. Its one event is the end of the duration.
class World::Simulation final : EventHandler {
 public:
  Simulation(const Experiment& shared, Engine engine)
      : models_(shared),
        experiment_(models_.experiment()),
        population_(experiment_),
        batteries_(experiment_.sensor, population_),
        gateways_(MakeGateways(experiment_)),
        coverage_(experiment_, gateways_, population_.devices().size()),
        forwarder_(experiment_, kernel_),
        breakdown_(experiment_, population_),
        counters_(population_, forwarder_, breakdown_),
        collector_(experiment_, population_, counters_),
        transmitter_(experiment_, population_, batteries_, buffer_),
        host_(experiment_, population_, collector_, transmitter_, coverage_),
        event_engine_(experiment_, kernel_, population_, batteries_, gateways_, host_, collector_,
                      counters_, coverage_),
        batch_engine_(experiment_, population_, batteries_, host_, buffer_, collector_, counters_),
        slice_engine_(experiment_, gateways_.front(), population_, batteries_, host_, buffer_,
                      collector_, counters_),
        visits_(experiment_, engine, kernel_, population_, event_engine_, batch_engine_,
                slice_engine_),
        uav_counts_(experiment_.uavs.size()),
        table_(experiment_, breakdown_) {
    for (Gateway& gateway : gateways_) {
      if (gateway.is_static()) break;
      flights_.emplace_back(experiment_, gateway, kernel_, visits_, forwarder_,
                            uav_counts_[gateway.index()], [this] { OnFlightDone(); });
    }
    for (int i = 0; i < std::ssize(experiment_.processes); ++i) {
      processes_.emplace_back(i, kernel_, event_engine_.medium(), population_, gateways_);
    }
  }

  const std::vector<Series>& series() const { return table_.series(); }

  std::span<const Sample> Run(std::int64_t replication, Observer* of_radios, Observer* of_flights) {
    replication_ = replication;
    return NamingFaults([&] {
      Begin(of_radios, of_flights);
      Launch();
      kernel_.Run(experiment_.duration.value_or(kNever));
      return Measure();
    });
  }

  void Start(std::int64_t replication, int paused_uav) {
    replication_ = replication;
    NamingFaults([&] { Begin(nullptr, nullptr); });
    pausing_ = &flights_.at(paused_uav);
    pausing_->set_pauses(true);
  }

  bool Advance() {
    return NamingFaults([&] {
      pausing_->paused() ? pausing_->StartStage() : Launch();
      kernel_.Run(experiment_.duration.value_or(kNever));
      return pausing_->paused();
    });
  }

  std::span<const Sample> Finish() {
    return NamingFaults([&] { return Measure(); });
  }

  Time now() const { return std::min(kernel_.now(), end_); }
  const UavState& StateOf(int uav) const { return flights_[uav].state(); }
  const UavCounts& CountsOf(int uav) const { return uav_counts_[uav]; }
  std::span<const ClusterCounts> cluster_counts() const { return population_.counts(); }

 private:
  template <typename Function>
  std::invoke_result_t<Function> NamingFaults(const Function& function) {
    try {
      return function();
    } catch (const PolicyFault& fault) {
      const auto* scripted = dynamic_cast<const ScriptedPolicy*>(experiment_.policy.get());
      const std::string text = scripted != nullptr ? scripted->Reword(fault.what()) : fault.what();
      throw std::runtime_error(absl::StrFormat("policy \"%s\" %s (seed %d, replication %d)",
                                               experiment_.policy_label, text, experiment_.seed,
                                               replication_));
    } catch (const InputError&) {
      throw;
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& error) {
      throw std::runtime_error(absl::StrFormat("%s (policy \"%s\", seed %d, replication %d)",
                                               error.what(), experiment_.policy_label,
                                               experiment_.seed, replication_));
    }
  }

  void Begin(Observer* of_radios, Observer* of_flights) {
    const Random random = Random().Derive(experiment_.seed).Derive(replication_);
    of_radios = WithProcesses(of_radios, radio_observers_);
    of_flights = WithProcesses(of_flights, flight_observers_);
    kernel_.Reset();
    models_.Begin(random);
    population_.Begin(random);
    batteries_.Begin();
    for (Gateway& gateway : gateways_) gateway.Begin(random);
    coverage_.Begin();
    forwarder_.Begin(of_flights);
    breakdown_.Begin();
    counters_.Begin(of_radios);
    collector_.Begin();
    buffer_.Clear();
    transmitter_.Begin();
    host_.Begin(random);
    visits_.Begin(random, of_radios != nullptr || breakdown_.wanted());
    if (visits_.sliced()) {
      slice_engine_.Begin();
    } else {
      event_engine_.Begin(random, of_radios);
    }
    flying_ = flights_.size();
    end_ = kNever;
    if (experiment_.duration) kernel_.Schedule(*experiment_.duration, *this, 0, kLastRank);
    for (Flight& flight : flights_) flight.Begin(random, of_flights);
    for (ProcessHost& process : processes_) process.Begin(random);
  }

  void Launch() {
    for (Flight& flight : flights_) flight.StartStage();
    StartStaticGateways(experiment_, gateways_, population_, visits_, forwarder_);
  }

  Observer* WithProcesses(Observer* observer, ObserverList& list) {
    if (processes_.empty()) return observer;
    list.Clear();
    if (observer != nullptr) list.Add(*observer);
    for (ProcessHost& process : processes_) list.Add(process);
    return &list;
  }

  // Without a duration, the devices stop with the last UAV, while the backhaul may work on.
  void OnFlightDone() {
    if (--flying_ == 0 && !experiment_.duration) StopDevices();
  }

  void OnEvent(std::int64_t /*tag*/) override { StopDevices(); }

  void StopDevices() {
    end_ = kernel_.now();
    if (visits_.sliced()) {
      slice_engine_.Finish(end_);
    } else {
      event_engine_.Finish();
    }
    for (ProcessHost& process : processes_) process.Stop();
  }

  std::span<const Sample> Measure() {
    if (end_ == kNever) throw std::runtime_error("the backhaul holds a UAV for ever");
    forwarder_.Finish();
    collector_.Finish();
    population_.Finish(end_);
    batteries_.Finish(end_);
    breakdown_.Finish(end_);
    profile_.Measure(experiment_, population_);
    for (Flight& flight : flights_) flight.Finish(end_, population_.counts());
    plugin_metrics_ = host_.metrics();
    for (ProcessHost& process : processes_) {
      process.End(end_);
      plugin_metrics_.insert(plugin_metrics_.end(), process.metrics().begin(),
                             process.metrics().end());
    }
    return table_.Measure({end_, population_.counts(), uav_counts_, profile_.rings(),
                           plugin_metrics_, &forwarder_.totals(), &breakdown_});
  }

  ThreadModels models_;
  const Experiment& experiment_;
  Kernel kernel_;
  Population population_;
  Batteries batteries_;
  std::deque<Gateway> gateways_;
  Coverage coverage_;
  Forwarder forwarder_;
  Breakdown breakdown_;
  DeliveryCounters counters_;
  Collector collector_;
  TransmissionBuffer buffer_;
  Transmitter transmitter_;
  PolicyHost host_;
  EventEngine event_engine_;
  BatchEngine batch_engine_;
  SliceEngine slice_engine_;
  VisitScheduler visits_;
  std::vector<UavCounts> uav_counts_;
  std::deque<Flight> flights_;
  std::deque<ProcessHost> processes_;
  ObserverList radio_observers_;
  ObserverList flight_observers_;
  DistanceProfile profile_;
  MetricTable table_;
  std::vector<Sample> plugin_metrics_;
  std::int64_t replication_ = 0;
  Flight* pausing_ = nullptr;
  std::size_t flying_ = 0;
  Time end_ = 0;
};

World::World(const Experiment& experiment, Engine engine)
    : simulation_(std::make_unique<Simulation>(experiment, engine)) {}

World::~World() = default;

const std::vector<Series>& World::series() const { return simulation_->series(); }

std::span<const Sample> World::Run(std::int64_t replication, Observer* observer) {
  return simulation_->Run(replication, observer, observer);
}

void World::RunWatchingFlights(std::int64_t replication, Observer& observer) {
  simulation_->Run(replication, nullptr, &observer);
}

void World::Start(std::int64_t replication, int paused_uav) {
  simulation_->Start(replication, paused_uav);
}

bool World::Advance() { return simulation_->Advance(); }
std::span<const Sample> World::Finish() { return simulation_->Finish(); }
Time World::now() const { return simulation_->now(); }
const UavState& World::StateOf(int uav) const { return simulation_->StateOf(uav); }
const UavCounts& World::CountsOf(int uav) const { return simulation_->CountsOf(uav); }
std::span<const ClusterCounts> World::cluster_counts() const {
  return simulation_->cluster_counts();
}

}  // namespace skyglean
