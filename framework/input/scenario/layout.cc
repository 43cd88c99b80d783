#include "input/scenario/layout.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/wording.h"
#include "input/scenario/gateway_blocks.h"
#include "input/scenario/models.h"
#include "input/scenario/schema.h"
#include "input/scenario/traffic_sample.h"

namespace skyglean {
namespace {

// Collects clusters, and makes one model for all those whose blocks are equal.
class ClusterCollector {
 public:
  explicit ClusterCollector(ClusterLayout& layout) : layout_(layout) {}

  // Returns the block with its true number of devices.
  ValuePtr Add(const ValuePtr& block, const ClusterSite& site, const Value& origin_of_name) {
    if (site.name == "all") {
      origin_of_name.Fail("a cluster cannot be named \"all\", which is the scope of the totals");
    }
    if (!names_.insert(site.name).second) {
      origin_of_name.Fail("two clusters are named " + InQuotes(site.name) + "; rename one of them");
    }
    const Parameters keys(block);
    ClusterGroup& group = JoinGroup(block->Member("traffic"), block->Member("radio"));
    ClusterSpec& cluster = layout_.clusters.emplace_back();
    cluster.traffic = group.traffic;
    cluster.placement = site.placement ? site.placement : PlacementOf(block->Member("placement"));
    cluster.buffer_messages = keys.Is("buffer", "unlimited") ? kUnlimited : keys.Integer("buffer");
    cluster.overflow =
        keys.Is("overflow", "drop_oldest") ? Overflow::kDropOldest : Overflow::kDropNewest;
    const int devices = CountDevices(keys, site, *cluster.placement);
    cluster.site = {.name = site.name,
                    .center = site.center,
                    .devices = devices,
                    .messages = group.traffic->single_batch().value_or(1),
                    .label = site.label};
    CallPlugin(*block->Member("placement"),
               [&] { cluster.site.radius_m = cluster.placement->RadiusM(devices); });
    layout_.devices += devices;
    group.devices += devices;
    group.most_devices = std::max(group.most_devices, devices);
    group.largest_buffer = std::max(group.largest_buffer, cluster.buffer_messages);
    if (&origin_of_name != block.get() && !site.devices && !keys.Given("devices") &&
        !cluster.placement->devices()) {
      ++layout_.sites_of_default_size;
    }
    const bool as_written = site.devices || site.placement || devices == keys.Integer("devices");
    return as_written ? block : WithNumber(block, "devices", devices);
  }

 private:
  static int CountDevices(const Parameters& keys, const ClusterSite& site,
                          const Placement& placement) {
    const std::optional<int> fixed = placement.devices();
    const int wanted = site.devices.value_or(keys.Integer("devices"));
    const bool insists = site.devices || (keys.Given("devices") && site.placement == nullptr);
    if (fixed && insists && *fixed != wanted) {
      keys.Fail("devices", absl::StrCat("cluster ", InQuotes(site.name), " is given ", wanted,
                                        " devices, but its placement has ", *fixed,
                                        " positions; leave the number out"));
    }
    const int devices = fixed.value_or(wanted);
    if (devices < 1 || devices > kMaxClusterDevices) {
      keys.Fail("", absl::StrCat("cluster ", InQuotes(site.name), " has ", devices,
                                 " devices; it needs from 1 to ", kMaxClusterDevices));
    }
    return devices;
  }

  std::shared_ptr<const Placement> PlacementOf(const ValuePtr& block) {
    std::shared_ptr<const Placement>& placement = placements_[block->digest];
    if (placement == nullptr) {
      placement = MakeModel<Placement>(block);
      AddIndirectFiles(placement.get(), layout_.indirect_files);
    }
    return placement;
  }

  ClusterGroup& JoinGroup(const ValuePtr& block, const ValuePtr& radio) {
    const auto [entry, is_new] =
        groups_.emplace(ValueDigest(block->digest).Add(radio->digest), layout_.groups.size());
    layout_.group_of.push_back(static_cast<int>(entry->second));
    if (is_new) {
      const auto traffic = MakeModel<Traffic>(block);
      if (traffic->payload_bytes() < 0 || traffic->payload_bytes() > kMaxFrameBytes) {
        block->Fail(absl::StrCat("a payload of ", traffic->payload_bytes(),
                                 " B does not fit a LoRa frame, which holds ", kMaxFrameBytes,
                                 " B; split it into more messages"));
      }
      AddIndirectFiles(traffic.get(), layout_.indirect_files);
      ClusterGroup& group = layout_.groups.emplace_back(ClusterGroup{block, radio, traffic});
      CallPlugin(*block, [&] {
        const TrafficSample sample(*traffic);
        group.period = sample.period();
        group.batch = sample.batch();
      });
    }
    return layout_.groups[entry->second];
  }

  ClusterLayout& layout_;
  std::set<std::string> names_;
  std::map<ValueDigest, std::shared_ptr<const Placement>> placements_;
  std::map<ValueDigest, std::size_t> groups_;
};

// For sites that are groups of sensors, whose number and positions are those in the file.
ValuePtr WithoutDevices(ValuePtr each) {
  for (const char* key : {"devices", "placement"}) {
    const ValuePtr member = each->Member(key);
    if (member->given) {
      member->Fail("has no effect with group_within, since the file gives each device; remove it");
    }
    each = WithMember(each,
                      Sealed({.key = member->key, .path = member->path, .place = member->place}));
  }
  return each;
}

std::optional<GeoPoint> GivenOrigin(const Parameters& scenario) {
  if (!scenario.Has("origin")) return std::nullopt;
  const Parameters origin = scenario.Block("origin");
  return GeoPoint{origin.Number("latitude"), origin.Number("longitude")};
}

}  // namespace

std::shared_ptr<const ClusterLayout> LayoutMaker::Make(const ValuePtr& scenario) {
  ValueDigest key;
  for (const char* part : {"origin", "clusters", "cluster_sites", "gateways", "gateway_sites"})
    key.Add(scenario->Member(part)->cache_key);
  if (auto known = layouts_.Find(key)) return known;

  auto layout = std::make_shared<ClusterLayout>();
  layout->key = key;
  layout->origin = GivenOrigin(Parameters(scenario));
  ClusterCollector collector(*layout);
  Value listed = *scenario->Member("clusters");
  for (ValuePtr& block : listed.children) {
    block = collector.Add(block, {block->key, Parameters(block).Point("center")}, *block);
  }
  layout->listed_block = Sealed(std::move(listed));
  const ValuePtr& sites_block = layout->sites_block = scenario->Member("cluster_sites");
  if (sites_block->kind != Value::Kind::kAbsent) {
    const std::shared_ptr<const ClusterSites> file = ReadSites(*scenario, layout->origin);
    ValuePtr each = sites_block->Member("each");
    layout->clusters.reserve(layout->clusters.size() + file->sites.size());
    for (const ClusterSite& site : file->sites) each = collector.Add(each, site, *sites_block);
    if (!file->sites.empty() && file->sites.front().placement) each = WithoutDevices(each);
    layout->origin = file->origin;
    for (const std::string& side : file->side_files) layout->indirect_files.push_back(side);
    layout->sites_block = WithMember(sites_block, each);
  }
  if (layout->clusters.empty()) layout->listed_block->Fail("give at least one cluster");
  AddStaticGateways(*scenario, *layout);
  return layouts_.Keep(key, layout, layout->clusters.size());
}

std::shared_ptr<const ClusterSites> LayoutMaker::ReadSites(const Value& scenario,
                                                           const std::optional<GeoPoint>& origin) {
  const ValuePtr& block = scenario.Member("cluster_sites");
  ValueDigest key = scenario.Member("origin")->digest;
  for (const ValuePtr& member : block->children) {
    if (member->key != "each") key.Add(member->cache_key);
  }
  if (auto known = site_files_.Find(key)) return known;
  auto file = std::make_shared<ClusterSites>(LoadClusterSites(Parameters(block), origin));
  if (file->sites.size() > kMaxClusters) {
    block->Fail(
        absl::StrCat(file->sites.size(), " clusters are more than the limit of ", kMaxClusters));
  }
  return site_files_.Keep(key, file, file->sites.size());
}

}  // namespace skyglean
