#include "input/scenario/cluster_sites.h"

#include <cstdint>
#include <utility>

#include "absl/strings/str_cat.h"
#include "input/sites/grouping.h"
#include "skyglean/sites.h"

namespace skyglean {
namespace {

constexpr std::int64_t kMaxGroupedSensors = 1'000'000;

std::vector<ClusterSite> HoverPoints(const SiteList& sensors, const Parameters& block) {
  std::vector<Position> positions;
  std::int64_t devices = 0;
  for (const SiteList::Entry& sensor : sensors.entries) {
    positions.push_back(sensor.position);
    devices += sensor.devices.value_or(1);
  }
  if (devices > kMaxGroupedSensors) {
    block.Fail("file", absl::StrCat("the file lists ", devices, " devices, and at most ",
                                    kMaxGroupedSensors, " can be grouped"));
  }
  std::vector<ClusterSite> sites;
  for (const geo::Group& group : geo::GroupWithin(positions, block.Number("group_within"))) {
    const SiteList::Entry& first = sensors.entries[group.members.front()];
    const auto placement = std::make_shared<FixedPlacement>(sensors, group.members, group.center);
    sites.push_back({.name = first.name,
                     .center = group.center,
                     .devices = placement->devices(),
                     .placement = placement,
                     .label = first.label});
  }
  return sites;
}

}  // namespace

std::vector<Parameter> ClusterSitesParameters() {
  std::vector<Parameter> keys = SiteFileParameters("each a cluster's centre");
  keys.insert(
      keys.begin() + 1,
      Parameter::Number("group_within", Unit::kMetre,
                        "Takes the positions as single sensors instead, and groups them into "
                        "clusters of at most this radius")
          .Optional()
          .Range(0, 1e6));
  return keys;
}

ClusterSites LoadClusterSites(const Parameters& block, const std::optional<GeoPoint>& origin) {
  SiteList list = ReadSites(block, origin);
  ClusterSites clusters{.origin = origin ? origin : list.origin, .side_files = list.side_files};
  if (block.Has("group_within")) {
    clusters.sites = HoverPoints(list, block);
    return clusters;
  }
  for (SiteList::Entry& entry : list.entries) {
    clusters.sites.push_back({.name = std::move(entry.name),
                              .center = entry.position,
                              .devices = entry.devices,
                              .label = std::move(entry.label)});
  }
  return clusters;
}

}  // namespace skyglean
