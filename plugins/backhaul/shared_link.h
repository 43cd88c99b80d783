#ifndef SKYGLEAN_PLUGINS_BACKHAUL_SHARED_LINK_H_
#define SKYGLEAN_PLUGINS_BACKHAUL_SHARED_LINK_H_

#include "backhaul/protocol.h"

namespace skyglean {

struct PowerRange {
  double idle_w = 0;
  double busy_w = 0;
};

// The platform of a scenario that brings none: one link to the sink, which all UAVs share.
struct SharedLink {
  double bit_per_s = 0;
  double latency_s = 0;
  PowerRange link_power;
  double flop_per_s = 1;  // of the hosts that process
  PowerRange host_power;
};

// Fills in the platform and the hosts of `setup`, whose other members are already set.
void DescribePlatform(const SharedLink& link, int uavs, protocol::Setup& setup);

}  // namespace skyglean

#endif  // SKYGLEAN_PLUGINS_BACKHAUL_SHARED_LINK_H_
