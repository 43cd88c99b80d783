#include "sim/metrics/metric_table.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "sim/model/region.h"
#include "skyglean/process.h"

namespace skyglean {
namespace {

// Ids from a site file are unique only within their file.
std::string DeviceName(const ClusterSpec& cluster, int number) {
  std::string id = cluster.DeviceId(number);
  if (cluster.site.devices == 1 && id == cluster.site.name) return id;
  return absl::StrCat(cluster.site.name, "/", id);
}

// Walks the metrics in the order of the output. `Sink` takes Scope(name),
// Scope(prefix, function that gives the rest), and Put(metric, sample).
template <typename Sink>
class MetricWalk {
 public:
  MetricWalk(const Experiment& experiment, const Accounts& accounts, MetricFeatures features,
             Sink& sink)
      : experiment_(experiment),
        accounts_(accounts),
        backhaul_(*accounts.backhaul),
        features_(features),
        sink_(sink) {}

  void Overall() {
    ClusterCounts all;
    for (const ClusterCounts& cluster : accounts_.clusters) all += cluster;
    Headlines(all);
    Messages(all);
    Setbacks(all);
    Put("frames_out_of_range", Fated(all, Fate::kOutOfRange), all.frames);
    if (experiment_.policy->gateway_side() != nullptr) {
      Put("frames_half_duplex", all.half_duplex, all.frames);
    }
    if (LowestDutyCycle(experiment_.radio) < 1)
      Put("frames_withheld", all.withheld, all.withheld + all.frames);
    if (features_.budgeted) Put("visits_budget_bound", all.budget_bound, all.wakes);
    Throughput(all, accounts_.end);
    Energy(all);
    EnergyByUse(all);
    Age(all);
    if (!accounts_.uavs.empty()) Fleet(0, accounts_.uavs.size());
    const auto at_sink =
        std::reduce(backhaul_.sink_messages.begin(), backhaul_.sink_messages.end());
    Put("sink_delivery", static_cast<double>(at_sink), all.generated);
    sink_.Put("backhaul_delay_s", backhaul_.backhaul_delay_s);
    sink_.Put("sink_latency_s", backhaul_.sink_latency_s);
    sink_.Put("sink_latency_p95_s", backhaul_.sink_latency_p95_s);
    Put("peak_buffer_bytes", static_cast<double>(std::ranges::max(backhaul_.peak_buffer_bytes)));
    if (!experiment_.backhaul) return;
    sink_.Put("backhaul_host_energy_j", backhaul_.host_energy_j);
    sink_.Put("backhaul_link_energy_j", backhaul_.link_energy_j);
  }

  void Parts() {
    ClustersAndUavs();
    Devices();
    SpreadingFactors();
    Gateways();
    Intervals();
  }

 private:
  // With one cluster and one UAV, these would only repeat the overall rows.
  void ClustersAndUavs() {
    if (accounts_.clusters.size() == 1 &&
        (accounts_.uavs.empty() || experiment_.GatewayCount() == 1))
      return;
    for (std::size_t i = 0; i < accounts_.clusters.size(); ++i) {
      const ClusterCounts& cluster = accounts_.clusters[i];
      sink_.Scope(experiment_.clusters[i].site.name);
      Headlines(cluster);
      Messages(cluster);
      Throughput(cluster, accounts_.end);
      Energy(cluster);
      Age(cluster);
      Put("sink_delivery", static_cast<double>(backhaul_.sink_messages[i]), cluster.generated);
    }
    for (std::size_t i = 0; i < accounts_.uavs.size(); ++i) {
      sink_.Scope(experiment_.uavs[i].name);
      Put("delivery", accounts_.uavs[i].delivered, accounts_.uavs[i].generated);
      Fleet(i, i + 1);
      Put("peak_buffer_bytes", static_cast<double>(backhaul_.peak_buffer_bytes[i]));
    }
  }

  void Devices() {
    std::span<const ClusterCounts> devices = accounts_.breakdown->devices();
    for (std::size_t i = 0; !devices.empty(); ++i) {
      const ClusterSpec& cluster = experiment_.clusters[i];
      for (int number = 0; number < cluster.site.devices; ++number) {
        sink_.Scope(kDeviceScope, [&] { return DeviceName(cluster, number); });
        Basics(devices[number]);
        Energy(devices[number]);
      }
      devices = devices.subspan(cluster.site.devices);
    }
  }

  void SpreadingFactors() {
    int factor = kLowestSpreadingFactor - 1;
    for (const ClusterCounts& counts : accounts_.breakdown->factors()) {
      if (!InUse(++factor)) continue;
      sink_.Scope(kSpreadingFactorScope, [&] { return absl::StrCat(factor); });
      Frames(counts);
      Setbacks(counts);
      Put("frames_out_of_range", Fated(counts, Fate::kOutOfRange), counts.frames);
    }
  }

  // A gateway's frames are those that it listened to.
  void Gateways() {
    std::size_t gateway = 0;
    for (const ClusterCounts& counts : accounts_.breakdown->gateways()) {
      sink_.Scope(kGatewayScope, [&] { return experiment_.GatewayName(gateway); });
      ++gateway;
      Frames(counts);
      Setbacks(counts);
      Throughput(counts, accounts_.end);
    }
  }

  void Intervals() {
    const Time interval = experiment_.breakdown.interval;
    Time start = 0;
    for (const ClusterCounts& counts : accounts_.breakdown->intervals()) {
      sink_.Scope(kTimeScope, [&] { return absl::StrFormat("%.12g", ToSeconds(start)); });
      Put("delivery", counts.delivered, counts.generated);
      Frames(counts);
      Throughput(counts, std::min(interval, accounts_.end - start));
      if (experiment_.sensor.battery) Put("devices_depleted", counts.depleted, counts.devices);
      start += interval;
    }
  }

  bool InUse(int factor) const {
    for (int cluster = 0; cluster < std::ssize(experiment_.clusters); ++cluster) {
      if (std::ranges::count(experiment_.RadioOf(cluster).spreading_factors, factor) > 0)
        return true;
    }
    return false;
  }

  void Put(const char* metric, double amount, double weight = 1) {
    sink_.Put(metric, {amount, weight});
  }

  static double Fated(const ClusterCounts& counts, Fate fate) {
    return static_cast<double>(counts.fates[static_cast<int>(fate)]);
  }

  void Frames(const ClusterCounts& counts) {
    Put("frames_per_device", counts.frames, counts.devices);
    Put("frame_success", Fated(counts, Fate::kReceived), counts.frames);
  }

  void Basics(const ClusterCounts& counts) {
    Put("delivery", counts.delivered, counts.generated);
    Frames(counts);
    Put("latency_s", counts.latency_s, counts.delivered);
  }

  void Headlines(const ClusterCounts& counts) {
    Basics(counts);
    sink_.Put("delivery_farthest", counts.farthest);
  }

  void Setbacks(const ClusterCounts& counts) {
    Put("frames_too_weak", Fated(counts, Fate::kTooWeak), counts.frames);
    Put("frames_collided", Fated(counts, Fate::kCollided), counts.frames);
    Put("frames_no_demodulator", Fated(counts, Fate::kNoDemodulator), counts.frames);
  }

  void Throughput(const ClusterCounts& counts, Time span) {
    Put("throughput_bps", counts.delivered_bits, ToSeconds(span));
  }

  void Messages(const ClusterCounts& counts) {
    Put("delivery_collectable", counts.delivered - static_cast<double>(counts.delivered_later),
        counts.generated - static_cast<double>(counts.generated_later));
    if (features_.confirms) {
      Put("messages_acknowledged", static_cast<double>(counts.confirmed), counts.generated);
    }
    Put("messages_lost", counts.lost, counts.generated);
    Put("messages_dropped", counts.dropped, counts.generated);
    Put("messages_waiting", counts.waiting, counts.generated);
  }

  void Energy(const ClusterCounts& counts) {
    const Sensor& sensor = experiment_.sensor;
    const double radio_c = counts.sending_c + counts.listening_c;
    Put("sensor_energy_per_message_j", radio_c * sensor.voltage_v, counts.delivered);
    const std::optional<SensorBattery>& battery = sensor.battery;
    if (!battery) return;
    // The capacity over the charge of a day, both multiplied by the device-days that it was drawn
    // in.
    const double steady_c_per_day = sensor.SteadyCurrentA() * kSecondsPerDay;
    if (battery->visits_per_day > 0) {
      Put("battery_life_days", battery->capacity_c * counts.visited_devices,
          steady_c_per_day * counts.visited_devices + battery->visits_per_day * radio_c);
    } else {
      const double days = counts.alive_s / kSecondsPerDay;
      Put("battery_life_days", battery->capacity_c * days, steady_c_per_day * days + radio_c);
    }
    Put("devices_depleted", counts.depleted, counts.devices);
  }

  void EnergyByUse(const ClusterCounts& counts) {
    const Sensor& sensor = experiment_.sensor;
    if (!sensor.battery && sensor.receive_current_a == 0 && sensor.SteadyCurrentA() == 0) return;
    const auto put = [&](const char* metric, double charge_c) {
      Put(metric, charge_c * sensor.voltage_v, counts.devices);
    };
    put("sensor_sending_j", counts.sending_c);
    put("sensor_listening_j", counts.listening_c);
    put("sensor_wakeup_j", sensor.wakeup_current_a * counts.alive_s);
    put("sensor_sensing_j", sensor.SensingCurrentA() * counts.alive_s);
    put("sensor_sleep_j", sensor.sleep_current_a * counts.alive_s);
  }

  void Age(const ClusterCounts& counts) {
    const double end_s = ToSeconds(accounts_.end);
    const double saved_s2 = counts.freshness_s * end_s - counts.freshness_moment_s2;
    Put("age_mean_s", counts.devices * end_s * end_s / 2 - saved_s2, counts.devices * end_s);
    sink_.Put("age_peak_s", counts.peak_age_s);
  }

  void Fleet(std::size_t first, std::size_t end) {
    UavCounts sum;
    double lowest_charge = 1;
    bool batteries = false;
    for (std::size_t i = first; i < end; ++i) {
      const UavCounts& uav = accounts_.uavs[i];
      sum.time_s = std::max(sum.time_s, uav.time_s);
      for (double UavCounts::*count :
           {&UavCounts::delivered, &UavCounts::hold_s, &UavCounts::distance_m, &UavCounts::energy_j,
            &UavCounts::sorties}) {
        sum.*count += uav.*count;
      }
      const double capacity_j = experiment_.uavs[i].battery.capacity_j;
      batteries |= std::isfinite(capacity_j);
      lowest_charge = std::min(lowest_charge, 1 - uav.deepest_discharge_j / capacity_j);
    }
    Put("tour_time_s", sum.time_s);
    Put("distance_m", sum.distance_m);
    Put("uav_energy_j", sum.energy_j);
    Put("uav_energy_per_message_j", sum.energy_j, sum.delivered);
    Put("sorties", sum.sorties);
    if (batteries) Put("battery_lowest", lowest_charge);
    if (experiment_.backhaul) Put("hold_time_s", sum.hold_s);
  }

  const Experiment& experiment_;
  const Accounts& accounts_;
  const ForwarderTotals& backhaul_;
  MetricFeatures features_;
  Sink& sink_;
};

MetricFeatures FeaturesOf(const Experiment& experiment) {
  const auto has_budget = [](const ClusterSpec& cluster) {
    return cluster.frame_budget != kUnlimited;
  };
  return {.budgeted = std::ranges::any_of(experiment.clusters, has_budget),
          .confirms = experiment.call.acknowledgements || experiment.policy->traits().confirms};
}

struct NameSink {
  void Scope(const std::string& name) { scope = name; }
  template <typename Name>
  void Scope(const char* prefix, const Name& name) {
    scope = prefix + name();
  }
  void Put(const char* metric, const Sample& /*sample*/) {
    series.push_back({scope, metric, FindMetric(metric)->proportion});
  }

  std::vector<Series>& series;
  std::string scope = "all";
};

struct SampleSink {
  void Scope(const std::string& /*name*/) {}
  template <typename Name>
  void Scope(const char* /*prefix*/, const Name& /*name*/) {}
  void Put(const char* /*metric*/, const Sample& sample) { *next++ = sample; }

  Sample* next;
};

}  // namespace

MetricTable::MetricTable(const Experiment& experiment, const Breakdown& breakdown)
    : experiment_(experiment), features_(FeaturesOf(experiment)) {
  const std::vector<ClusterCounts> clusters(experiment.clusters.size());
  const std::vector<UavCounts> uavs(experiment.uavs.size());
  ForwarderTotals backhaul;
  backhaul.sink_messages.resize(clusters.size());
  backhaul.peak_buffer_bytes.resize(experiment.GatewayCount());
  const Accounts blank{
      .clusters = clusters, .uavs = uavs, .backhaul = &backhaul, .breakdown = &breakdown};

  NameSink names{series_};
  MetricWalk walk(experiment, blank, features_, names);
  walk.Overall();
  overall_count_ = series_.size();
  for (const PolicyMetric& metric : experiment.policy->traits().metrics) {
    AddPluginSeries("policy \"" + experiment.policy_label, {"all", metric.name});
  }
  for (const ProcessSpec& process : experiment.processes) {
    for (const ProcessMetric& metric : process.model->metrics()) {
      AddPluginSeries("process \"" + process.label,
                      {"all", process.MetricName(metric.name), metric.proportion});
    }
  }
  for (int ring = 0; ring < kDeliveryRings; ++ring) {
    series_.push_back({"all", absl::StrCat("delivery_ring_", ring), true, true});
  }
  walk.Parts();
  samples_.resize(series_.size());
}

void MetricTable::AddPluginSeries(const std::string& owner, const Series& series) {
  const MetricInfo* built_in = FindMetric(series.metric);
  if (built_in != nullptr && built_in->yields) {
    for (Series& own : std::span(series_).first(overall_count_)) {
      if (own.metric == series.metric) own = {own.scope, "built_in_" + own.metric, false, true};
    }
  }
  if ((built_in != nullptr && !built_in->yields) ||
      std::ranges::count(series_, series.metric, &Series::metric) > 0) {
    throw InputError(absl::StrCat(owner, "\" declares the metric \"", series.metric,
                                  "\", which already exists"));
  }
  series_.push_back(series);
}

std::span<const Sample> MetricTable::Measure(const Accounts& accounts) {
  SampleSink values{samples_.data()};
  MetricWalk walk(experiment_, accounts, features_, values);
  walk.Overall();
  values.next = std::ranges::copy(accounts.plugin_metrics, values.next).out;
  values.next = std::ranges::copy(accounts.rings, values.next).out;
  walk.Parts();
  return samples_;
}

}  // namespace skyglean
