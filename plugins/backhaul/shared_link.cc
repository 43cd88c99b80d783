#include "backhaul/shared_link.h"

#include <string>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"

namespace skyglean {
namespace {

std::string HostXml(const std::string& name, const SharedLink& link, bool processes) {
  std::string xml = absl::StrFormat("<host id='%s' speed='%.17gf'>", name, link.flop_per_s);
  const PowerRange& power = link.host_power;
  if (processes && (power.idle_w != 0 || power.busy_w != 0)) {
    absl::StrAppendFormat(&xml, "<prop id='wattage_per_state' value='%.17g:%.17g:%.17g'/>",
                          power.idle_w, power.busy_w, power.busy_w);
  }
  return xml + "</host>\n";
}

}  // namespace

void DescribePlatform(const SharedLink& link, int uavs, protocol::Setup& setup) {
  using Place = protocol::Processing::Place;
  setup.platform_name = "the built-in platform";
  setup.edge_host = setup.sink_host = "sink";
  std::string resources = HostXml("sink", link, setup.processing.place == Place::kEdge);
  absl::StrAppendFormat(&resources,
                        "<link id='shared' bandwidth='%.17gbps' latency='%.17gs'>"
                        "<prop id='wattage_range' value='%.17g:%.17g'/></link>\n",
                        link.bit_per_s, link.latency_s, link.link_power.idle_w,
                        link.link_power.busy_w);
  std::string routes;
  for (int uav = 0; uav < uavs; ++uav) {
    const std::string& host = setup.uav_hosts.emplace_back(absl::StrCat("uav", uav));
    resources += HostXml(host, link, setup.processing.place == Place::kUav);
    absl::StrAppend(&routes, "<route src='", host, "' dst='sink'>");
    if (setup.own_links) {
      // Its true bandwidth is set before each use.
      absl::StrAppend(&resources, "<link id='", host, "-radio' bandwidth='1bps' latency='0s'/>\n");
      absl::StrAppend(&routes, "<link_ctn id='", host, "-radio'/>");
    }
    routes += "<link_ctn id='shared'/></route>\n";
  }
  setup.platform_xml = absl::StrCat(
      "<?xml version='1.0'?>\n<!DOCTYPE platform SYSTEM 'https://simgrid.org/simgrid.dtd'>\n"
      "<platform version='4.1'><zone id='backhaul' routing='Full'>\n",
      resources, routes, "</zone></platform>\n");
}

}  // namespace skyglean
