#ifndef SKYGLEAN_SIM_BACKHAUL_SINK_H_
#define SKYGLEAN_SIM_BACKHAUL_SINK_H_

#include <cstdint>
#include <span>
#include <vector>

#include "sim/model/metrics.h"
#include "skyglean/units.h"

namespace skyglean {

// What one replication's backhaul achieved.
struct ForwarderTotals {
  std::vector<std::int64_t> sink_messages;      // by cluster
  std::vector<std::int64_t> peak_buffer_bytes;  // by UAV
  Sample backhaul_delay_s;
  Sample sink_latency_s;
  Sample sink_latency_p95_s;
  Sample host_energy_j;
  Sample link_energy_j;
};

// Counts the messages that arrive, and their end-to-end latencies. Their percentile is exact for up
// to a million arrivals. Beyond that they go into bins, so that memory stays flat, and it is within
// 0.007%.
class Sink {
 public:
  Sink(std::size_t clusters, std::size_t uavs);

  void Clear();

  struct Arrived {
    Time latency;
    std::int64_t messages;
  };

  void Receive(int cluster, Time latency, int messages) {
    *Reserve(1) = {latency, messages};
    Keep(cluster, 1, messages);
  }
  // The same for many: room for `count` arrivals, which Keep then takes with their total.
  Arrived* Reserve(std::size_t count) {
    if (arrivals_.size() < count_ + count) [[unlikely]]
      Grow(count_ + count);
    return arrivals_.data() + count_;
  }
  void Keep(int cluster, std::size_t count, std::int64_t messages) {
    totals_.sink_messages[cluster] += messages;
    count_ += count;
    if (count_ >= kMostArrivals) [[unlikely]]
      MoveToBins();
  }

  // Fills in the latencies of the totals, and uses up the arrivals.
  void Summarise();

  ForwarderTotals& totals() { return totals_; }
  const ForwarderTotals& totals() const { return totals_; }

 private:
  static constexpr std::size_t kMostArrivals = 1 << 20;

  std::span<Arrived> arrivals() { return {arrivals_.data(), count_}; }
  void Grow(std::size_t size);
  Time Total();
  void MoveToBins();
  Time Slowest(std::int64_t rank, Time longest);
  Time SlowestInBins(std::int64_t rank) const;

  ForwarderTotals totals_;
  std::vector<Arrived> arrivals_;  // only grows; the first count_ are in use
  std::size_t count_ = 0;
  // Of the arrivals that have been totalled. An integer sum does not depend on their order.
  __uint128_t latency_ = 0;
  std::int64_t messages_ = 0;
  std::vector<std::int64_t> bins_;  // messages by latency; empty until there are too many arrivals
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_BACKHAUL_SINK_H_
