#ifndef SKYGLEAN_PLUGINS_BACKHAUL_SERVER_PLATFORM_H_
#define SKYGLEAN_PLUGINS_BACKHAUL_SERVER_PLATFORM_H_

#include <simgrid/forward.h>

#include <vector>

#include "backhaul/protocol.h"

namespace skyglean::server {

// One step on the way to the sink: a computation on `from` if `to` is null, or else a transmission.
struct Hop {
  simgrid::s4u::Host* from = nullptr;
  simgrid::s4u::Host* to = nullptr;
  std::vector<simgrid::s4u::Link*> links = {};
  bool upload = false;  // the data leaves the UAV
};

// A link's power rises in a line from idle, with no load, to busy.
struct PoweredLink {
  const simgrid::s4u::Link* link;
  double idle_w;
  double busy_w;
};

// A loaded and checked platform, at time 0.
struct Platform {
  simgrid::s4u::Engine* engine = nullptr;
  protocol::Processing processing;
  bool own_links = false;
  std::vector<std::vector<Hop>> paths;  // by UAV
  std::vector<PoweredLink> powered_links;
};

// Once for each process. Throws, or aborts after writing the cause to standard error.
Platform LoadPlatform(const protocol::Setup& setup);

// When a profile of the platform next changes a host or link, in seconds; negative if none will.
double NextProfileEvent();

}  // namespace skyglean::server

#endif  // SKYGLEAN_PLUGINS_BACKHAUL_SERVER_PLATFORM_H_
