#ifndef SKYGLEAN_PLUGINS_BACKHAUL_SERVER_PLATFORM_H_
#define SKYGLEAN_PLUGINS_BACKHAUL_SERVER_PLATFORM_H_

#include <simgrid/forward.h>

#include <vector>

#include "backhaul/protocol.h"
#include "backhaul/server/profile_calendar.h"

namespace skyglean::server {

// One step on the way to the sink: a computation on `from` if `to` is null, or else a transmission.
struct Hop {
  s4u::Host* from = nullptr;
  s4u::Host* to = nullptr;
  std::vector<s4u::Link*> links = {};
  bool upload = false;  // the data leaves the UAV
};

// A link's power rises in a line from idle, with no load, to busy. A split-duplex link is one
// device, whose load is that of its busier direction.
struct PoweredLink {
  std::vector<const s4u::Link*> directions;
  double idle_w;
  double busy_w;
};

// A loaded and checked platform, at time 0.
struct Platform {
  s4u::Engine* engine = nullptr;
  protocol::Processing processing;
  bool own_links = false;
  bool powered_hosts = false;           // SimGrid's energy plugin is on
  std::vector<std::vector<Hop>> paths;  // by UAV
  std::vector<PoweredLink> powered_links;
  ProfileCalendar profiles;
};

// Once for each process. Throws, or aborts after writing the cause to standard error.
Platform LoadPlatform(const protocol::Setup& setup);

}  // namespace skyglean::server

#endif  // SKYGLEAN_PLUGINS_BACKHAUL_SERVER_PLATFORM_H_
