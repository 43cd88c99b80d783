#include "output/report/snapshot.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "output/report/map_survey.h"
#include "sim/terrain/raster_terrain.h"
#include "sim/world.h"
#include "skyglean/observer.h"

namespace skyglean::report {
namespace {

constexpr std::size_t kMostRouteVertices = 20'000;
constexpr std::size_t kTimelineVertices = 2'000;
constexpr std::size_t kMostVerticesWhileRecording = 50 * kTimelineVertices;

// Records one UAV. Its own legs, and its own buffer's changes, do come in order of time.
class FlightRecorder {
 public:
  explicit FlightRecorder(const UavSpec& uav)
      : flight_{.uav = uav.name, .capacity_j = uav.battery.capacity_j},
        recharge_(std::isfinite(uav.battery.capacity_j) ? uav.battery.recharge : 0) {}

  void Add(const LegEvent& leg) {
    if (leg.used_before_j < last_leg_.used_after_j) DrawRecharge();
    last_leg_ = leg;
    Extend(flight_.energy, {ToSeconds(leg.start), leg.used_before_j});
    Extend(flight_.energy, {ToSeconds(leg.end), leg.used_after_j});
    std::vector<Vertex>& route = flight_.route;
    if (route.empty()) route.push_back(OnMap(leg.from));
    const Vertex from = OnMap(leg.from);
    const Vertex to = OnMap(leg.to);
    if (from == to || route.size() >= kMostRouteVertices) return;
    // Drawing a leg twice would fill the gaps between its dashes.
    if (!flown_.insert(std::minmax(from, to)).second) return;
    if (route.back() != from) route.insert(route.end(), {{std::nan(""), std::nan("")}, from});
    route.push_back(to);
  }

  void Add(const BufferEvent& change) {
    const double time_s = ToSeconds(change.time);
    std::vector<Vertex>& buffer = flight_.buffer;
    if (buffer.empty()) buffer.push_back({0, 0});
    Extend(buffer, {time_s, buffer.back().y});
    Extend(buffer, {time_s, static_cast<double>(change.bytes)});
  }

  FlightRecord Finish() {
    flight_.energy = ThinTimeline(flight_.energy, kTimelineVertices);
    flight_.buffer = ThinTimeline(flight_.buffer, kTimelineVertices);
    return std::move(flight_);
  }

 private:
  // The simulation refills a battery when the wait on the ground ends, as nothing needs it sooner.
  // It is in fact full one recharge time into that wait.
  void DrawRecharge() {
    const LegEvent& wait = last_leg_;
    if (wait.used_after_j != wait.used_before_j || wait.end == wait.start) return;
    flight_.energy.back() = {ToSeconds(std::min(wait.start + recharge_, wait.end)), 0};
  }

  // To the centimetre, so that a repeated leg is known again.
  static Vertex OnMap(const Position& position) {
    return {std::round(position.x * 100) / 100, std::round(position.y * 100) / 100};
  }

  static void Extend(std::vector<Vertex>& timeline, const Vertex& vertex) {
    if (!timeline.empty() && timeline.back() == vertex) return;
    if (timeline.size() >= kMostVerticesWhileRecording) {
      timeline = ThinTimeline(timeline, kTimelineVertices);
    }
    timeline.push_back(vertex);
  }

  FlightRecord flight_;
  Time recharge_;
  LegEvent last_leg_{};
  std::set<std::pair<Vertex, Vertex>> flown_;
};

struct FleetRecorder : Observer {
  void OnLeg(const LegEvent& event) override { uavs.at(event.uav).Add(event); }
  void OnBuffer(const BufferEvent& event) override {
    if (event.uav < std::ssize(uavs)) uavs[event.uav].Add(event);
  }

  std::vector<FlightRecorder> uavs;
};

Relief ReliefAround(const Snapshot& snapshot, const RasterTerrain& terrain) {
  const MapGround ground = SurveyGround({&snapshot, 1});
  const Extent& east = ground.east;
  const Extent& north = ground.north;
  // Wide enough for the map's margins.
  const double half_m =
      0.7 * std::max({east.high() - east.low(), north.high() - north.low(), 50.0});
  Relief relief = {
      {(east.low() + east.high()) / 2 - half_m, (north.low() + north.high()) / 2 - half_m},
      2 * half_m / (Relief::kSide - 1)};
  for (int i = 0; i < Relief::kSide * Relief::kSide; ++i) {
    const Position place = {relief.PlaceOf(i).x, relief.PlaceOf(i).y};
    relief.altitudes_m.push_back(terrain.Covers(place)
                                     ? terrain.origin_altitude_m() + terrain.GroundM(place)
                                     : std::nan(""));
  }
  return relief;
}

}  // namespace

Snapshot TakeSnapshot(const Experiment& experiment, int point) {
  Snapshot snapshot{.point = point, .policy = experiment.policy_label, .origin = experiment.origin};
  for (const ClusterSpec& cluster : experiment.clusters) {
    const Site& site = cluster.site;
    snapshot.clusters.push_back({site.name, {site.center.x, site.center.y}, site.radius_m});
  }
  for (const StaticGatewaySpec& gateway : experiment.static_gateways) {
    snapshot.gateways.push_back({gateway.name, {gateway.position.x, gateway.position.y}});
  }
  if (!experiment.uavs.empty()) {
    FleetRecorder recorder;
    for (const UavSpec& uav : experiment.uavs) recorder.uavs.emplace_back(uav);
    World(experiment).RunWatchingFlights(0, recorder);
    for (FlightRecorder& uav : recorder.uavs) snapshot.flights.push_back(uav.Finish());
  }
  if (const auto& terrain = experiment.channel.terrain; terrain && !terrain->flat()) {
    snapshot.relief = ReliefAround(snapshot, *terrain);
  }
  return snapshot;
}

std::vector<Vertex> ThinTimeline(const std::vector<Vertex>& timeline, std::size_t most) {
  if (timeline.size() <= most) return timeline;
  const double step = 4 * (timeline.back().x - timeline.front().x) / static_cast<double>(most);
  std::vector<Vertex> thinned;
  for (auto begin = timeline.begin(); begin != timeline.end();) {
    const auto end = std::find_if(begin + 1, timeline.end(),
                                  [&](const Vertex& vertex) { return vertex.x > begin->x + step; });
    const auto [lowest, highest] = std::ranges::minmax_element(begin, end, {}, &Vertex::y);
    // Without a stretch's ends, a level line to the next one would become a slope.
    for (const auto kept : {begin, std::min(lowest, highest), std::max(lowest, highest), end - 1}) {
      if (thinned.empty() || thinned.back() != *kept) thinned.push_back(*kept);
    }
    begin = end;
  }
  return thinned;
}

}  // namespace skyglean::report
