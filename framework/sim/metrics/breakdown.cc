#include "sim/metrics/breakdown.h"

#include <algorithm>

namespace skyglean {
namespace {

void AddFrames(ClusterCounts& counts, Fate fate, std::int64_t frames) {
  counts.frames += static_cast<double>(frames);
  counts.fates[static_cast<int>(fate)] += frames;
}

}  // namespace

Breakdown::Breakdown(const Experiment& experiment, Population& population)
    : experiment_(experiment), population_(population) {
  const BreakdownSpec& spec = experiment.breakdown;
  if (spec.devices) devices_.resize(population.devices().size());
  if (spec.spreading_factors) factors_.resize(kMaxSpreadingFactor - kLowestSpreadingFactor + 1);
  if (spec.gateways) gateways_.resize(experiment.GatewayCount());
  if (spec.interval > 0) {
    intervals_.resize((experiment.duration.value_or(0) + spec.interval - 1) / spec.interval);
  }
}

void Breakdown::Begin() {
  if (!wanted()) return;
  const auto all = static_cast<double>(population_.devices().size());
  std::ranges::fill(devices_, ClusterCounts{.devices = 1});
  for (auto* list : {&factors_, &gateways_, &intervals_}) {
    std::ranges::fill(*list, ClusterCounts{.devices = all});
  }
}

ClusterCounts& Breakdown::IntervalAt(Time time) {
  return intervals_[std::clamp<Time>(time / experiment_.breakdown.interval, 0,
                                     std::ssize(intervals_) - 1)];
}

[[gnu::noinline]] void Breakdown::CountVerdicts(int gateway, Fate fate, std::int64_t frames) {
  if (!gateways_.empty()) AddFrames(gateways_[gateway], fate, frames);
}

[[gnu::noinline]] void Breakdown::CountFrame(const Frame& frame, Fate fate) {
  if (!devices_.empty()) AddFrames(devices_[frame.device->index], fate, 1);
  if (!factors_.empty())
    AddFrames(factors_[frame.spreading_factor - kLowestSpreadingFactor], fate, 1);
  if (!intervals_.empty()) AddFrames(IntervalAt(frame.start), fate, 1);
}

[[gnu::noinline]] void Breakdown::CountDelivery(const Device& device, const Message& message,
                                                int gateway, Time time) {
  const double bits = 8.0 * experiment_.clusters[device.cluster].traffic->payload_bytes();
  if (!devices_.empty()) devices_[device.index].latency_s += ToSeconds(time - message.generated);
  if (!gateways_.empty()) gateways_[gateway].delivered_bits += bits;
  if (intervals_.empty()) return;
  IntervalAt(time).delivered_bits += bits;
  ++IntervalAt(message.generated).delivered;
}

void Breakdown::Finish(Time end) {
  if (devices_.empty() && intervals_.empty()) return;
  for (const Device& device : population_.devices()) {
    if (!intervals_.empty()) CountOverTime(device, end);
    if (devices_.empty()) continue;
    ClusterCounts& counts = devices_[device.index];
    counts.visited_devices = device.counts->visited_devices > 0 ? 1 : 0;
    counts.generated = static_cast<double>(device.generated);
    counts.delivered = static_cast<double>(device.delivered);
    counts.sending_c = device.sending_c;
    counts.listening_c = device.listening_c;
    counts.alive_s = ToSeconds(std::min(device.empty_at, end));
    counts.depleted = device.empty_at <= end ? 1 : 0;
  }
  for (std::size_t i = 1; i < intervals_.size(); ++i) {
    intervals_[i].depleted += intervals_[i - 1].depleted;
  }
}

// Draws the device's traffic once more, since most of it was never kept.
[[gnu::noinline]] void Breakdown::CountOverTime(const Device& device, Time end) {
  const Traffic& traffic = *experiment_.clusters[device.cluster].traffic;
  Random random = population_.TrafficStream(device);
  for (Batch batch = traffic.First(random); batch.time < end; batch = traffic.Next(batch, random)) {
    IntervalAt(batch.time).generated += batch.messages;
  }
  if (device.empty_at <= end) ++IntervalAt(device.empty_at).depleted;
}

}  // namespace skyglean
