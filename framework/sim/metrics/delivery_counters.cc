#include "sim/metrics/delivery_counters.h"

#include <algorithm>
#include <utility>

namespace skyglean {

void DeliveryCounters::CountVerdicts(Gateway& gateway, int cluster, Fate fate,
                                     std::int64_t frames) {
  SiteRecord& record = gateway.With(cluster).record;
  record.frames_heard += fate > Fate::kTooWeak ? frames : 0;
  record.frames_received += fate == Fate::kReceived ? frames : 0;
  if (breakdown_ != nullptr) breakdown_->CountVerdicts(gateway.index(), fate, frames);
}

void DeliveryCounters::CountFrame(const Frame& frame, Fate fate) {
  CountFrames(frame.device->cluster, fate, 1);
  if (breakdown_ != nullptr) breakdown_->CountFrame(frame, fate);
}

void DeliveryCounters::Credit(Device& device, std::span<const Message> messages, Gateway& gateway,
                              Time time) {
  const Time newest = messages.back().generated;
  // Those that were generated together travel together.
  for (auto first = messages.begin(); first != messages.end();) {
    const Time generated = first->generated;
    const auto end = generated == newest
                         ? messages.end()
                         : std::ranges::upper_bound(messages, generated, {}, &Message::generated);
    const auto run = static_cast<int>(end - std::exchange(first, end));
    const Recovery recovery{&device, generated, newest, time, run};
    Credit({&recovery, 1}, gateway);
  }
  if (breakdown_ != nullptr || observer_ != nullptr) [[unlikely]] {
    Report(device, messages, gateway.index(), time);
  }
}

[[gnu::noinline]] void DeliveryCounters::Report(const Device& device,
                                                std::span<const Message> messages, int gateway,
                                                Time time) {
  for (const Message& message : messages) {
    if (breakdown_ != nullptr) breakdown_->CountDelivery(device, message, gateway, time);
    if (observer_ == nullptr) continue;
    observer_->OnDecode(
        {time, device.cluster, device.number, gateway, message.number, message.generated});
  }
}

void DeliveryCounters::Credit(std::span<const Recovery> recoveries, Gateway& gateway) {
  const int cluster = recoveries.front().device->cluster;
  ClusterCounts& counts = population_.counts(cluster);
  const Time collectable_until = counts.collectable_until;
  std::int64_t total = 0;
  std::int64_t later = 0;
  std::int64_t updates = 0;  // of a device's freshest message
  Time latest = -1;
  double latency = 0;
  double peak_age = 0;
  double freshness = 0;
  double freshness_moment = 0;
  for (const auto& [device, generated, newest, time, messages] : recoveries) {
    total += messages;
    later += generated > collectable_until ? messages : 0;
    latency += static_cast<double>(time - generated) * messages;
    latest = std::max(latest, newest);
    device->delivered += messages;
    const Time fresher = -static_cast<Time>(newest > device->freshest);  // a mask
    const Time previous = std::max<Time>(device->freshest, 0);
    device->freshest = std::max(device->freshest, newest);
    updates -= fresher;
    peak_age += static_cast<double>((time - previous) & fresher);
    const auto step = static_cast<double>((newest - previous) & fresher);
    freshness += step;
    freshness_moment += step * static_cast<double>(time);
  }
  counts.delivered_later += later;
  counts.latency_s += latency * 1e-9;
  counts.peak_age_s.amount += peak_age * 1e-9;
  counts.peak_age_s.weight += static_cast<double>(updates);
  counts.freshness_s += freshness * 1e-9;
  counts.freshness_moment_s2 += freshness_moment * 1e-18;
  SiteRecord& record = gateway.With(cluster).record;
  record.messages += total;
  record.newest_message = std::max(record.newest_message, latest);
  for (const Recovery& one : recoveries) {
    forwarder_.OnRecovered(gateway.index(), cluster, one.generated, one.time, one.messages);
  }
}

}  // namespace skyglean
