#include "output/missions/route_export.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "absl/strings/str_format.h"
#include "input/text/json_input.h"
#include "skyglean/error.h"
#include "skyglean/geo.h"

namespace skyglean {
namespace {

double ToEightDecimals(double degrees) { return std::round(degrees * 1e8) / 1e8; }

geo::Json LongitudeFirst(const GeoPoint& place) {
  return {place.longitude_deg, place.latitude_deg};
}

std::string FeatureText(const char* type, const geo::Json& coordinates,
                        const geo::Json& properties) {
  const geo::Json feature = {{"type", "Feature"},
                             {"properties", properties},
                             {"geometry", {{"type", type}, {"coordinates", coordinates}}}};
  return feature.dump(-1, ' ', false, geo::Json::error_handler_t::replace);
}

// Heights go into a property, because a third coordinate would count from the ellipsoid.
class MapLine {
 public:
  MapLine(const FlownRoute& route, const GeoPoint& origin)
      : terrain_(route.terrain.get()), origin_(origin) {}

  // A map would draw a step across the antimeridian the long way round (RFC 7946, 3.1.9).
  void Extend(const Position& position, double time_s) {
    const GeoPoint place = ExportedPlace(origin_, position);
    if (!times_s_.empty() && std::abs(place.longitude_deg - last_.longitude_deg) > 180) {
      const double edge_deg = std::copysign(180, last_.longitude_deg);
      const double span_deg = place.longitude_deg + 2 * edge_deg - last_.longitude_deg;
      const double share = span_deg == 0 ? 0 : (edge_deg - last_.longitude_deg) / span_deg;
      const double latitude_deg =
          ToEightDecimals(std::lerp(last_.latitude_deg, place.latitude_deg, share));
      const double edge_time_s = std::lerp(times_s_.back(), time_s, share);
      const Position edge = Between(last_position_, position, share);
      Add({latitude_deg, edge_deg}, edge_time_s, edge);
      parts_.push_back(geo::Json::array());
      Add({latitude_deg, -edge_deg}, edge_time_s, edge);
    }
    Add(place, time_s, position);
  }

  std::string Feature(const std::string& name) const {
    geo::Json properties = {{"name", name}, {"times_s", times_s_}, {"heights_m", heights_m_}};
    if (terrain_ != nullptr) properties["altitudes_m"] = altitudes_m_;
    return parts_.size() == 1 ? FeatureText("LineString", parts_.front(), properties)
                              : FeatureText("MultiLineString", parts_, properties);
  }

 private:
  void Add(const GeoPoint& place, double time_s, const Position& position) {
    parts_.back().push_back(LongitudeFirst(place));
    times_s_.push_back(time_s);
    heights_m_.push_back(HeightAboveGround(terrain_, position));
    if (terrain_ != nullptr) altitudes_m_.push_back(terrain_->origin_altitude_m() + position.z);
    last_position_ = position;
    last_ = place;
  }

  const TerrainSurface* terrain_;
  GeoPoint origin_;
  geo::Json parts_ = geo::Json::array({geo::Json::array()});
  std::vector<double> times_s_;      // here and below, through all the parts
  std::vector<double> heights_m_;    // above the ground
  std::vector<double> altitudes_m_;  // above the sea
  GeoPoint last_;
  Position last_position_;
};

void AppendFeatures(const FlownRoute& route, const GeoPoint& origin, std::string& text) {
  MapLine line(route, origin);
  line.Extend(route.start, 0);
  std::vector<double> times_s = {0};
  Time now = 0;
  for (const Leg& leg : route.legs) {
    now += leg.duration;
    times_s.push_back(ToSeconds(now));
    line.Extend(leg.to, ToSeconds(now));
  }
  text += ",\n" + line.Feature(route.name);
  int order = 0;
  for (const FlownRoute::Stop& stop : route.stops) {
    const Leg& leg = route.legs.at(stop.leg);
    const bool holds = leg.to == (stop.leg == 0 ? route.start : route.legs[stop.leg - 1].to);
    text += ",\n" + FeatureText("Point", LongitudeFirst(ExportedPlace(origin, leg.to)),
                                {{"site_id", stop.name},
                                 {"name", stop.label.empty() ? stop.name : stop.label},
                                 {"route", route.name},
                                 {"order", ++order},
                                 {"arrival_s", times_s[stop.leg + (holds ? 0 : 1)]},
                                 {"hold_s", holds ? ToSeconds(leg.duration) : 0},
                                 {"height_m", HeightAboveGround(route.terrain.get(), leg.to)}});
  }
}

}  // namespace

GeoPoint ExportedPlace(const GeoPoint& origin, const Position& position) {
  if (GroundDistance(position, {}) > kMaxExtentM) {
    throw InputError(absl::StrFormat(
        "the route passes [%.0f, %.0f], and only places within %.0f km of the origin have a "
        "latitude and longitude; give positions in metres from the origin",
        position.x, position.y, kMaxExtentM / 1e3));
  }
  const GeoPoint place = ToGeographic(origin, position);
  return {ToEightDecimals(place.latitude_deg), ToEightDecimals(place.longitude_deg)};
}

std::string ExportGeoJson(std::span<const FlownRoute> routes, const GeoPoint& origin) {
  std::string features;
  for (const FlownRoute& route : routes) {
    if (!route.legs.empty()) AppendFeatures(route, origin, features);
  }
  features.erase(0, 1);  // the first comma
  return R"({"type":"FeatureCollection","features":[)" + features + "\n]}\n";
}

}  // namespace skyglean
