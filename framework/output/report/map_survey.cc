#include "output/report/map_survey.h"

#include <algorithm>
#include <cmath>

#include "output/report/snapshot_view.h"

namespace skyglean::report {
namespace {

// Colours that are closer than this cannot be told apart.
constexpr double kInvisibleDeliveryGap = 0.002;

}  // namespace

MapGround SurveyGround(std::span<const Snapshot> snapshots) {
  MapGround ground;
  const auto add = [&](const Vertex& place, double radius_m) {
    for (const double side : {-radius_m, radius_m}) {
      ground.east.Add(place.x + side);
      ground.north.Add(place.y + side);
    }
  };
  for (const Snapshot& snapshot : snapshots) {
    ground.degrees = ground.degrees || snapshot.origin.has_value();
    for (const double altitude_m : snapshot.relief.altitudes_m) ground.altitude.Add(altitude_m);
    for (const ClusterPlace& cluster : snapshot.clusters) add(cluster.center, cluster.radius_m);
    ground.gateways = ground.gateways || !snapshot.gateways.empty();
    for (const GatewayPlace& gateway : snapshot.gateways) add(gateway.place, 0);
    for (const FlightRecord& flight : snapshot.flights) {
      for (const Vertex& vertex : flight.route) add(vertex, 0);
    }
  }
  return ground;
}

std::vector<double> DeliveriesOf(const ResultsIndex& index, const Snapshot& snapshot) {
  const auto means = index.MeansByScope(snapshot.point,
                                        IndexOfName(index.policies(), snapshot.policy), "delivery");
  std::vector<double> deliveries;
  for (const ClusterPlace& cluster : snapshot.clusters) {
    const auto found =
        means.find(snapshot.clusters.size() == 1 ? kOverallScope : cluster.name.c_str());
    deliveries.push_back(found == means.end() ? std::nan("") : found->second);
  }
  return deliveries;
}

bool LookAlike(const ResultsIndex& index, const Snapshot& a, const Snapshot& b) {
  const auto same_place = [](const Vertex& one, const Vertex& other) {
    return one == other || (std::isnan(one.x) && std::isnan(other.x));
  };
  const auto same_route = [&](const FlightRecord& one, const FlightRecord& other) {
    return one.uav == other.uav && std::ranges::equal(one.route, other.route, same_place);
  };
  const auto same_colour = [](double one, double other) {
    return std::abs(one - other) < kInvisibleDeliveryGap;
  };
  const auto same_altitude = [](double one, double other) {
    return one == other || (std::isnan(one) && std::isnan(other));
  };
  return a.clusters == b.clusters && a.gateways == b.gateways &&
         std::ranges::equal(a.relief.altitudes_m, b.relief.altitudes_m, same_altitude) &&
         std::ranges::equal(a.flights, b.flights, same_route) &&
         std::ranges::equal(DeliveriesOf(index, a), DeliveriesOf(index, b), same_colour);
}

}  // namespace skyglean::report
