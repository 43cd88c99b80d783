#include "study/optimize/trial.h"

#include <algorithm>
#include <cmath>
#include <future>
#include <memory>
#include <span>
#include <utility>

#include "core/script.h"
#include "sim/world.h"
#include "study/campaign/campaign.h"
#include "study/optimize/calls.h"
#include "study/statistics/statistics.h"

namespace skyglean {

Trial::Trial(Design design, Experiment experiment, TrialOptions options)
    : design_(std::move(design)), experiment_(std::move(experiment)), options_(std::move(options)) {
  experiment_.breakdown = {};
  const CallTotals calls = CountCalls(experiment_);
  design_.hover_s = calls.hover_s;
  device_visits_ = calls.device_visits;
}

void Trial::FindSeries(const std::vector<Series>& series) {
  for (const std::string& metric : std::vector<std::string>{
           options_.metric, "frames_per_device", "sensor_energy_per_message_j",
           "delivery_collectable", "messages_lost", "messages_dropped", "messages_waiting"}) {
    series_.push_back(std::ranges::find(series, metric, &Series::metric) - series.begin());
  }
  for (std::size_t i = 0; i < series.size(); ++i) {
    if (series[i].metric == "battery_life_days") series_.push_back(i);
  }
}

void Trial::Extend(std::int64_t replications) {
  constexpr std::int64_t kMostSamplesAtOnce = 1 << 20;
  while (tally_.replications() < replications) {
    const std::int64_t first = tally_.replications();
    World own_world(experiment_);
    if (series_.empty()) FindSeries(own_world.series());
    const std::int64_t width = std::ssize(series_);
    const std::int64_t count = std::min(replications - first, kMostSamplesAtOnce / width + 1);
    std::vector<Sample> samples(count * width);
    // Threads would only queue for the interpreter's lock.
    const bool scripted = dynamic_cast<const ScriptedPolicy*>(experiment_.policy.get()) != nullptr;
    const std::int64_t workers = scripted ? 1 : std::min<std::int64_t>(options_.threads, count);
    const auto simulate = [&](World& world, std::int64_t worker) {
      for (std::int64_t i = count * worker / workers; i < count * (worker + 1) / workers; ++i) {
        if (options_.interrupt != nullptr && *options_.interrupt) throw Interrupted("interrupted");
        const std::span<const Sample> all = world.Run(first + i);
        std::ranges::transform(series_, samples.begin() + i * width,
                               [&](std::size_t series) { return all[series]; });
      }
    };
    std::vector<std::future<void>> others;
    for (std::int64_t worker = 1; worker < workers; ++worker) {
      others.push_back(std::async(std::launch::async, [&, worker] {
        World world(experiment_);
        simulate(world, worker);
      }));
    }
    simulate(own_world, 0);
    for (std::future<void>& other : others) other.get();
    for (std::int64_t i = 0; i < count; ++i) {
      tally_.Add(first + i, std::span(samples).subspan(i * width, width));
    }
    Summarise();
  }
}

void Trial::Summarise() {
  estimate_ = EstimateRatio(tally_.Total(kTarget), true);
  design_.delivery = std::isnan(estimate_.mean) ? 0 : estimate_.mean;
  design_.frames_per_device = PerReplication(&Moments::amount, kFrames) / device_visits_;
  design_.sensor_energy_j = PerReplication(&Moments::amount, kEnergy) / device_visits_;
  if (series_.size() == kBatteryLives) return;
  design_.battery_life_days = Ratio(kBatteryLives);
  design_.lasts = true;
  for (std::size_t place = kBatteryLives; place < series_.size(); ++place) {
    const Moments life = tally_.Total(place).moments;
    if (life.amount < experiment_.sensor.battery->lifetime_days * life.weight * (1 - 1e-9)) {
      design_.lasts = false;
    }
  }
}

double Trial::messages() const { return PerReplication(&Moments::weight, kLost); }

double Trial::PerReplication(double Moments::*sum, std::size_t place) const {
  return tally_.Total(place).moments.*sum / static_cast<double>(replications());
}

}  // namespace skyglean
