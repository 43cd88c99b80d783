#include "backhaul/sink.h"

#include <algorithm>
#include <ranges>

namespace skyglean {

Sink::Sink(std::size_t clusters, std::size_t uavs) {
  totals_.sink_messages.resize(clusters);
  totals_.peak_buffer_bytes.resize(uavs);
}

void Sink::Clear() {
  arrivals_.clear();
  std::ranges::fill(totals_.sink_messages, 0);
  std::ranges::fill(totals_.peak_buffer_bytes, 0);
  totals_.backhaul_delay_s = totals_.sink_latency_s = totals_.sink_latency_p95_s = {};
  totals_.host_energy_j = totals_.link_energy_j = {};
}

void Sink::Summarise() {
  // An integer sum does not depend on the order of arrival.
  __uint128_t latency = 0;
  std::int64_t messages = 0;
  for (const Arrived& arrived : arrivals_) {
    latency += static_cast<__uint128_t>(static_cast<std::uint64_t>(arrived.latency)) *
               static_cast<std::uint64_t>(arrived.messages);
    messages += arrived.messages;
  }
  if (messages == 0) return;
  totals_.sink_latency_s = {static_cast<double>(latency) / kOneSecond,
                            static_cast<double>(messages)};
  // The nearest rank, ceil(0.95 n), counted from the other end.
  totals_.sink_latency_p95_s = {ToSeconds(Slowest(messages / 20 + 1)), 1};
}

// The latency of the `rank`-th slowest message, from 1. It keeps just enough of the slowest
// arrivals in a heap, so that most others cost one comparison. Late arrivals tend to be slow, and
// go first.
Time Sink::Slowest(std::int64_t rank) {
  const auto slower = [](const Arrived& a, const Arrived& b) { return a.latency > b.latency; };
  slowest_.clear();
  std::int64_t kept = 0;
  Time threshold = -1;
  for (const Arrived& arrived : std::views::reverse(arrivals_)) {
    if (arrived.latency <= threshold) continue;
    slowest_.push_back(arrived);
    std::push_heap(slowest_.begin(), slowest_.end(), slower);
    kept += arrived.messages;
    while (kept - slowest_.front().messages >= rank) {
      kept -= slowest_.front().messages;
      std::pop_heap(slowest_.begin(), slowest_.end(), slower);
      slowest_.pop_back();
    }
    if (kept >= rank) threshold = slowest_.front().latency;
  }
  return threshold;
}

}  // namespace skyglean
