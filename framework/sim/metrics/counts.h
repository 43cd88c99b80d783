#ifndef SKYGLEAN_SIM_METRICS_COUNTS_H_
#define SKYGLEAN_SIM_METRICS_COUNTS_H_

#include <array>
#include <cstdint>

#include "sim/model/metrics.h"
#include "skyglean/observer.h"

namespace skyglean {

// What happened in one cluster, or in another scope, in one replication.
struct ClusterCounts {
  double devices = 0;
  double visited_devices = 0;
  double wakes = 0;         // once for each device and visit
  double budget_bound = 0;  // of those, how many left messages unsent for want of budget

  // Every message generated ends up in exactly one of the other four.
  double generated = 0;
  double delivered = 0;
  double lost = 0;
  double dropped = 0;
  double waiting = 0;

  std::int64_t sent = 0;  // each message once
  std::int64_t confirmed = 0;
  double delivered_bits = 0;
  // Messages that arose after this time had no full round left in which to be collected.
  Time collectable_until = -1;
  std::int64_t generated_later = 0;
  std::int64_t delivered_later = 0;

  double frames = 0;
  double withheld = 0;
  double half_duplex = 0;  // of the frames that are out of range
  std::array<std::int64_t, kFateCount> fates{};

  double sending_c = 0;
  double listening_c = 0;
  double alive_s = 0;  // summed over the devices
  double depleted = 0;

  double latency_s = 0;  // summed over delivered messages
  Sample farthest;
  Sample peak_age_s;
  // Over the updates of each device's freshest message: the steps in its time of generation, and
  // each step times the moment at which it came. Together they give the area under the age.
  double freshness_s = 0;
  double freshness_moment_s2 = 0;

  ClusterCounts& operator+=(const ClusterCounts& other) {
    using C = ClusterCounts;
    for (double C::*sum : {&C::devices,
                           &C::visited_devices,
                           &C::wakes,
                           &C::budget_bound,
                           &C::generated,
                           &C::delivered,
                           &C::lost,
                           &C::dropped,
                           &C::waiting,
                           &C::delivered_bits,
                           &C::frames,
                           &C::withheld,
                           &C::sending_c,
                           &C::listening_c,
                           &C::alive_s,
                           &C::depleted,
                           &C::latency_s,
                           &C::freshness_s,
                           &C::freshness_moment_s2,
                           &C::half_duplex}) {
      this->*sum += other.*sum;
    }
    for (Sample C::*sample : {&C::farthest, &C::peak_age_s}) {
      (this->*sample).amount += (other.*sample).amount;
      (this->*sample).weight += (other.*sample).weight;
    }
    sent += other.sent;
    confirmed += other.confirmed;
    generated_later += other.generated_later;
    delivered_later += other.delivered_later;
    for (int fate = 0; fate < kFateCount; ++fate) fates[fate] += other.fates[fate];
    return *this;
  }
};

// What one UAV did in one replication.
struct UavCounts {
  double generated = 0;  // in the clusters that it called
  double delivered = 0;
  double time_s = 0;
  double hold_s = 0;
  double distance_m = 0;
  double energy_j = 0;
  double deepest_discharge_j = 0;
  double sorties = 0;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_METRICS_COUNTS_H_
