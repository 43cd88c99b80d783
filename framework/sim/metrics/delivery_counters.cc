#include "sim/metrics/delivery_counters.h"

#include <algorithm>
#include <utility>

#include "core/pool.h"

namespace skyglean {

void DeliveryCounters::CountVerdicts(Gateway& gateway, int cluster, Fate fate,
                                     std::int64_t frames) {
  if (SiteRecord* record = gateway.RecordForPilot(cluster)) {
    record->frames_heard += fate > Fate::kTooWeak ? frames : 0;
    record->frames_received += fate == Fate::kReceived ? frames : 0;
  }
  if (breakdown_ != nullptr) breakdown_->CountVerdicts(gateway.index(), fate, frames);
}

void DeliveryCounters::CountFrame(const Frame& frame, Fate fate) {
  ++frame.device->counts->fates[static_cast<int>(fate)];
  if (breakdown_ != nullptr) breakdown_->CountFrame(frame, fate);
}

void DeliveryCounters::CountFates(Gateway& gateway, int cluster, std::span<const Fate> fates) {
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(fates.data());
  // In stretches whose counts fit a byte, so that the compiler takes 16 frames at a time.
  constexpr std::size_t kStretch = 240;
  for (std::size_t first = 0; first < fates.size(); first += kStretch) {
    const std::size_t end = std::min(first + kStretch, fates.size());
    std::size_t left = end - first;
    for (std::uint8_t fate = kFateCount - 1; left > 0; --fate) {
      std::uint8_t count = 0;
      for (std::size_t i = first; i < end; ++i) {
        count = static_cast<std::uint8_t>(count + static_cast<int>(bytes[i] == fate));
      }
      CountVerdicts(gateway, cluster, static_cast<Fate>(fate), count);
      CountFrames(cluster, static_cast<Fate>(fate), count);
      left -= count;
    }
  }
}

struct DeliveryCounters::Sums {
  void Count(Recovery recovery, Time collectable_until) {
    messages += recovery.messages;
    if (recovery.generated > collectable_until) [[unlikely]]
      later += recovery.messages;
    latency += static_cast<double>(recovery.time - recovery.generated) * recovery.messages;
    recovery.device->delivered += recovery.messages;
  }

  // A device's freshest message, which was generated at `previous`, gives way to a newer one.
  void Refresh(Time previous, Time generated, Time time) {
    previous = std::max<Time>(previous, 0);
    const auto step = static_cast<double>(generated - previous);
    newest = std::max(newest, generated);
    ++refreshes;
    peak_age += static_cast<double>(time - previous);
    freshness += step;
    freshness_moment += step * static_cast<double>(time);
  }

  std::int64_t messages = 0;
  std::int64_t later = 0;
  double latency = 0;
  Time newest = -1;
  std::int64_t refreshes = 0;
  double peak_age = 0;
  double freshness = 0;
  double freshness_moment = 0;
};

void DeliveryCounters::Credit(Device& device, std::span<const Message> messages, Gateway& gateway,
                              Time time) {
  const Time newest = messages.back().generated;
  Sums sums{.newest = newest};
  // Those that were generated together travel together.
  for (auto first = messages.begin(); first != messages.end();) {
    const Time generated = first->generated;
    const auto end = generated == newest
                         ? messages.end()
                         : std::ranges::upper_bound(messages, generated, {}, &Message::generated);
    const auto run = static_cast<int>(end - std::exchange(first, end));
    sums.Count({&device, generated, time, run}, device.counts->collectable_until);
    forwarder_.OnRecovered(gateway.index(), device.cluster, generated, time, run);
  }
  if (newest > device.freshest) sums.Refresh(std::exchange(device.freshest, newest), newest, time);
  Add(sums, device, gateway);
  if (breakdown_ != nullptr || observer_ != nullptr) [[unlikely]] {
    Report(device, messages, gateway.index(), time);
  }
}

void DeliveryCounters::Credit(std::span<const Recovery> recoveries, Gateway& gateway) {
  const Device& any = *recoveries.front().device;
  const Time collectable_until = any.counts->collectable_until;
  Sink::Arrived* arrived = forwarder_.Reserve(recoveries.size());
  // Those that refresh their devices are sifted out, since a branch would often be mispredicted.
  Refreshment* const first = Scratch(refreshments_, recoveries.size());
  Refreshment* end = first;
  Sums sums;
  for (const Recovery& recovery : recoveries) {
    sums.Count(recovery, collectable_until);
    *arrived++ = {recovery.time - recovery.generated, recovery.messages};
    const Time previous = recovery.device->freshest;
    recovery.device->freshest = std::max(previous, recovery.generated);
    *end = {previous, &recovery};
    end += static_cast<std::size_t>(recovery.generated > previous);
  }
  for (const auto& [previous, by] : std::span(first, end))
    sums.Refresh(previous, by->generated, by->time);
  Add(sums, any, gateway);
  forwarder_.OnRecovered(any.cluster, recoveries.size(), sums.messages);
}

void DeliveryCounters::Add(const Sums& sums, const Device& any, Gateway& gateway) {
  ClusterCounts& counts = *any.counts;
  counts.delivered_later += sums.later;
  counts.latency_s += sums.latency * 1e-9;
  if (sums.refreshes > 0) {
    counts.peak_age_s.amount += sums.peak_age * 1e-9;
    counts.peak_age_s.weight += static_cast<double>(sums.refreshes);
    counts.freshness_s += sums.freshness * 1e-9;
    counts.freshness_moment_s2 += sums.freshness_moment * 1e-18;
  }
  // Last, since a call that the sums outlive would keep them out of the registers.
  if (SiteRecord* record = gateway.RecordForPilot(any.cluster)) {
    record->messages += sums.messages;
    record->newest_message = std::max(record->newest_message, sums.newest);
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

}  // namespace skyglean
