#include "backhaul/server/platform.h"

#include <simgrid/plugins/energy.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xbt/log.h>
#include <xbt/mallocator.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <filesystem>
#include <map>
#include <set>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Host.hpp>
#include <simgrid/s4u/Link.hpp>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

// Takes the place of the function with which SimGrid turns on its pools of objects. A pool is
// filled at its first use, so every replication would fill it again, and rewind 600 kB.
// NOLINTNEXTLINE(readability-identifier-naming)
void xbt_mallocator_initialization_is_done(int /*protect*/) {}

namespace skyglean::server {
namespace {

constexpr int kMaxHosts = 10'000;

std::string Quoted(const std::string& name) { return '"' + name + '"'; }

void AdmitHost(s4u::Host& host) {
  static std::set<const s4u::Host*> hosts;  // SimGrid announces some twice
  hosts.insert(&host);
  if (std::ssize(hosts) > kMaxHosts) {
    throw std::runtime_error("it has more than " + std::to_string(kMaxHosts) + " hosts");
  }
  // The energy plugin aborts on a host that states no power.
  if (host.get_property("wattage_per_state") != nullptr) return;
  std::string no_power = "0:0:0";
  for (std::size_t state = 1; state < host.get_pstate_count(); ++state) no_power += ",0:0:0";
  host.set_property("wattage_per_state", no_power);
}

// The energy plugin visits every host at every step, so it is on only if one may draw power.
bool HasPoweredHosts(const std::string& xml) {
  return xml.find("wattage_per_state") != std::string::npos ||
         xml.find("wattage_off") != std::string::npos;
}

s4u::Engine* StartEngine() {
  xbt_log_control_set("root.thresh:error root.fmt:%m%n");
  static s4u::Engine* const engine = new s4u::Engine("skyglean-simgrid");
  // With these, a lone transfer takes size / bandwidth + latency. They win over a <config> tag.
  // Without weight-S, shares would also depend on 1 / bandwidth, which is no number in an outage.
  for (const char* setting :
       {"network/model:CM02", "network/crosstraffic:0", "network/TCP-gamma:0",
        "network/latency-factor:1", "network/bandwidth-factor:1", "network/weight-S:0",
        "network/optim:Lazy", "host/model:default", "cpu/model:Cas01", "cpu/optim:Lazy",
        "contexts/nthreads:1", "tracing:no"}) {
    s4u::Engine::set_config(setting);
  }
  s4u::Host::on_creation_cb(&AdmitHost);
  return engine;
}

// SimGrid reads only files, and the text has already been decoded from however it was saved.
void Parse(const s4u::Engine& engine, const protocol::Setup& setup) {
  const std::string& xml = setup.platform_xml;
  const int file = memfd_create("platform", 0);
  if (file < 0 || write(file, xml.data(), xml.size()) != std::ssize(xml)) {
    throw std::runtime_error("there is no memory for it");
  }
  const std::filesystem::path folder = std::filesystem::path(setup.platform_name).parent_path();
  if (!folder.empty()) std::filesystem::current_path(folder);
  engine.load_platform("/dev/fd/" + std::to_string(file));
  close(file);
}

// A bandwidth of 0 is an outage. One that no profile can end is taken for a mistake.
void CheckLink(const s4u::Link& link, bool has_profiles) {
  const double bandwidth = link.get_bandwidth();
  if (bandwidth < 0 || (bandwidth == 0 && !has_profiles) || !std::isfinite(bandwidth)) {
    throw std::runtime_error("the bandwidth of link " + Quoted(link.get_name()) +
                             " must be above zero");
  }
  if (!(link.get_latency() >= 0) || !std::isfinite(link.get_latency())) {
    throw std::runtime_error("the latency of link " + Quoted(link.get_name()) +
                             " must be zero or more");
  }
}

void CheckHost(const s4u::Host& host) {
  const auto state = static_cast<int>(host.get_pstate());
  if (sg_host_get_idle_consumption(&host) >= 0 && sg_host_get_wattmin_at(&host, state) >= 0 &&
      sg_host_get_wattmax_at(&host, state) >= 0)
    return;
  throw std::runtime_error("the wattage_per_state of host " + Quoted(host.get_name()) +
                           " must be zero or more");
}

// SimGrid lists only the halves of a split-duplex link, NAME_UP and NAME_DOWN. Its properties are
// on the whole.
const s4u::SplitDuplexLink* WholeOfUpperHalf(const s4u::Engine& engine, const s4u::Link& link) {
  constexpr std::string_view kUp = "_UP";
  const std::string& name = link.get_name();
  if (!name.ends_with(kUp)) return nullptr;
  try {
    return engine.split_duplex_link_by_name(name.substr(0, name.size() - kUp.size()));
  } catch (const std::invalid_argument&) {
    return nullptr;  // an ordinary link with such a name
  }
}

void AddPower(const s4u::Link& link, std::vector<const s4u::Link*> directions, Platform& platform) {
  const char* range = link.get_property("wattage_range");
  if (range == nullptr) return;
  PoweredLink power{std::move(directions), 0, 0};
  char extra = 0;
  if (std::sscanf(range, "%lf :%lf %c", &power.idle_w, &power.busy_w, &extra) != 2 ||
      power.idle_w < 0 || power.busy_w < 0 || !std::isfinite(power.idle_w + power.busy_w)) {
    throw std::runtime_error("the wattage_range of link " + Quoted(link.get_name()) +
                             " must be IDLE:BUSY in watts, such as 0.5:2");
  }
  platform.powered_links.push_back(std::move(power));
}

s4u::Host* FindHost(const s4u::Engine& engine, const std::string& name, const std::string& remedy) {
  if (s4u::Host* host = engine.host_by_name_or_null(name)) return host;
  constexpr std::size_t kListed = 12;
  const std::vector<s4u::Host*> hosts = engine.get_all_hosts();
  std::string known = hosts.empty() ? "none" : "";
  for (std::size_t i = 0; i < std::min(hosts.size(), kListed); ++i) {
    known += (i > 0 ? ", " : "") + hosts[i]->get_name();
  }
  if (hosts.size() > kListed) known += ", ...";
  throw std::runtime_error("unknown host " + Quoted(name) + " (it has " + known + "); " + remedy);
}

void ClearMessages() {
  if (ftruncate(STDERR_FILENO, 0) == 0) lseek(STDERR_FILENO, 0, SEEK_SET);
}

Hop Transmission(s4u::Host* from, s4u::Host* to, bool upload) {
  // Some kinds of zone abort on a missing route, so the message must be there beforehand.
  std::fprintf(stderr, "no route from host \"%s\" to host \"%s\":\n", from->get_cname(),
               to->get_cname());
  Hop hop{.from = from, .to = to, .upload = upload};
  double latency_s = 0;
  from->route_to(to, hop.links, &latency_s);
  if (hop.links.empty() && latency_s <= 0) throw std::runtime_error("add a <route> between them");
  ClearMessages();
  for (const s4u::Link* link : hop.links) {
    if (link->get_sharing_policy() != s4u::Link::SharingPolicy::WIFI) continue;
    throw std::runtime_error("link " + Quoted(link->get_name()) +
                             " is a Wi-Fi link, which is not supported; use a SHARED link");
  }
  return hop;
}

Hop Computation(s4u::Host* host) {
  if (host->get_speed() > 0 && std::isfinite(host->get_speed())) return {host};
  throw std::runtime_error("host " + Quoted(host->get_name()) +
                           " processes data, so its speed must be above zero");
}

std::vector<Hop> PathToSink(protocol::Processing::Place place, s4u::Host* uav, s4u::Host* edge,
                            s4u::Host* sink) {
  using Place = protocol::Processing::Place;
  std::vector<Hop> path;
  if (place == Place::kUav) path.push_back(Computation(uav));
  path.push_back(Transmission(uav, edge, true));
  if (place == Place::kEdge) path.push_back(Computation(edge));
  if (edge != sink) path.push_back(Transmission(edge, sink, false));
  return path;
}

void CheckOwnLinks(const std::vector<std::vector<Hop>>& paths) {
  std::map<const s4u::Link*, int> uses;
  for (const std::vector<Hop>& path : paths) {
    for (const Hop& hop : path) {
      for (const s4u::Link* link : hop.links) ++uses[link];
    }
  }
  for (const std::vector<Hop>& path : paths) {
    const Hop& upload = *std::ranges::find(path, true, &Hop::upload);
    if (!upload.links.empty() && uses[upload.links.front()] == 1) continue;
    throw std::runtime_error("coverage sets the rate of each UAV's first link, so the route from " +
                             Quoted(upload.from->get_name()) +
                             " must start with a link that no other UAV uses");
  }
}

}  // namespace

Platform LoadPlatform(const protocol::Setup& setup) {
  Platform platform{StartEngine(), setup.processing, setup.own_links,
                    HasPoweredHosts(setup.platform_xml)};
  if (platform.powered_hosts) sg_host_energy_plugin_init();
  const s4u::Engine& engine = *platform.engine;
  Parse(engine, setup);
  if (platform.powered_hosts) {
    for (const s4u::Host* host : engine.get_all_hosts()) CheckHost(*host);
  }
  for (const s4u::Link* link : engine.get_all_links()) {
    CheckLink(*link, setup.bandwidth_profiles);
    AddPower(*link, {link}, platform);
    if (const s4u::SplitDuplexLink* whole = WholeOfUpperHalf(engine, *link)) {
      AddPower(*whole, {link, whole->get_link_down()}, platform);
    }
  }
  engine.run_until(0);  // seals the platform, and applies the profiles' first values

  s4u::Host* sink = FindHost(engine, setup.sink_host, "name the sink's host with `sink`");
  s4u::Host* edge = FindHost(engine, setup.edge_host, "check `processing.host`");
  for (const std::string& name : setup.uav_hosts) {
    s4u::Host* uav =
        FindHost(engine, name, "give the UAV a host with `uavs: {NAME: {host: HOST}}`");
    platform.paths.push_back(PathToSink(setup.processing.place, uav, edge, sink));
  }
  if (setup.own_links) CheckOwnLinks(platform.paths);
  platform.profiles.NextChangeS();  // once, rather than in each replication
  return platform;
}

}  // namespace skyglean::server
