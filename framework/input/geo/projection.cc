#include <GeographicLib/AzimuthalEquidistant.hpp>

#include "skyglean/geo.h"

namespace skyglean {
namespace {

const GeographicLib::AzimuthalEquidistant& Projection() {
  static const GeographicLib::AzimuthalEquidistant projection;
  return projection;
}

}  // namespace

Position ToLocal(const GeoPoint& origin, const GeoPoint& place) {
  Position position;
  Projection().Forward(origin.latitude_deg, origin.longitude_deg, place.latitude_deg,
                       place.longitude_deg, position.x, position.y);
  // Adding zero turns -0 into 0, which prints better.
  return {position.x + 0.0, position.y + 0.0, 0};
}

GeoPoint ToGeographic(const GeoPoint& origin, const Position& position) {
  GeoPoint place;
  Projection().Reverse(origin.latitude_deg, origin.longitude_deg, position.x, position.y,
                       place.latitude_deg, place.longitude_deg);
  return place;
}

}  // namespace skyglean
