#include "input/packets/link_geometry.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "absl/strings/str_cat.h"

namespace skyglean::packets {
namespace {

constexpr double kDegreesARadian = 180 / std::numbers::pi;

// The height of one end of a link over the other. It takes two altitudes that count from the same
// level, or one that counts from the ground.
class HeightRule {
 public:
  explicit HeightRule(const Records& records) {
    // How high the lowest altitude may be, and still count from the ground. Without positions, a
    // log has no reason to give any other.
    const double near_ground_m = !records.geographic ? 200 : *records.geographic ? 10 : 1e9;
    for (const End end : {kDevice, kGateway}) {
      double lowest = kUnknown;
      for (const Record& row : records.rows) lowest = std::fmin(lowest, row.places[end].z);
      const geo::Datum datum = records.datums[end];
      from_sea_[end] = datum == geo::Datum::kSea;
      from_ground_[end] =
          datum == geo::Datum::kGround || (!from_sea_[end] && std::abs(lowest) <= near_ground_m);
    }
  }

  double Height(const Record& row) const {
    for (const End end : {kDevice, kGateway}) {
      const End other = end == kDevice ? kGateway : kDevice;
      if (from_ground_[end] && IsKnown(row.places[end].z) &&
          (from_sea_[other] || !IsKnown(row.places[other].z))) {
        return std::abs(row.places[end].z);
      }
    }
    return std::abs(row.places[kDevice].z - row.places[kGateway].z);
  }

 private:
  std::array<bool, 2> from_ground_ = {};
  std::array<bool, 2> from_sea_ = {};
};

// A plain distance is a straight line, unless it is shorter than the height.
void SettleKindOfDistance(const HeightRule& rule, Records& records) {
  const auto too_short = std::ranges::find_if(
      records.rows, [&](const Record& row) { return row.distance_m < 0.9 * rule.Height(row) - 1; });
  if (too_short == records.rows.end()) {
    const auto steep = [&](const Record& row) { return row.distance_m < 4 * rule.Height(row); };
    if (std::ranges::none_of(records.rows, steep)) return;
    return records.Warn(0,
                        "the distance is taken as a straight line; if it is along the ground, head "
                        "it ground_distance");
  }
  records.Warn(too_short->line,
               "the distance is less than the height, so all distances are taken along the ground");
  for (Record& row : records.rows) row.ground_distance_m = std::exchange(row.distance_m, kUnknown);
}

[[noreturn]] void FailWithoutDistances(const Records& records) {
  const bool device = records.AnyPlace(kDevice);
  const bool gateway = records.AnyPlace(kGateway);
  if (device && gateway) records.Fail(0, "no frame has a position for both of its ends");
  if (!device && !gateway) {
    records.Fail(0,
                 "the log has no distances or positions; add a column distance_m, or place the "
                 "device with --device-at LAT,LON or --device-track FILE, and the gateway with "
                 "--gateway-at or --gateway-track");
  }
  const char* missing = kEndWords[device ? kGateway : kDevice];
  records.Fail(
      0, absl::StrCat("only one end of the link has a position; give the ", missing, "'s with --",
                      missing, "-at LAT,LON, --", missing, "-track FILE or --sites FILE"));
}

}  // namespace

void SetGeometry(bool prefer_places, Records& records) {
  const HeightRule rule(records);
  if (!prefer_places) SettleKindOfDistance(rule, records);
  bool has_heights = false;
  for (Record& row : records.rows) {
    const double height_m = rule.Height(row);
    const double apart_m = GroundDistance(row.places[kDevice], row.places[kGateway]);
    if (prefer_places || !(IsKnown(row.distance_m) || IsKnown(row.ground_distance_m))) {
      row.ground_distance_m = apart_m;
      row.distance_m = kUnknown;
    }
    if (!IsKnown(row.distance_m)) {
      row.distance_m = IsKnown(height_m) ? std::hypot(row.ground_distance_m, height_m)
                       : row.elevation_deg < 89
                           ? row.ground_distance_m / std::cos(row.elevation_deg / kDegreesARadian)
                           : row.ground_distance_m;
    }
    if (!IsKnown(row.elevation_deg) && IsKnown(height_m) && row.distance_m > 0) {
      row.elevation_deg = kDegreesARadian * std::asin(std::min(1.0, height_m / row.distance_m));
    }
    has_heights = has_heights || IsKnown(row.elevation_deg);
  }
  for (const End end : {kDevice, kGateway}) {
    if (has_heights || !records.AnyPlace(end, &Position::z)) continue;
    if (std::ranges::none_of(records.rows, IsKnown, &Record::ground_distance_m)) continue;
    const char* other = kEndWords[end == kDevice ? kGateway : kDevice];
    records.Warn(0, absl::StrCat("the ", kEndWords[end], "'s altitude is not used, since the ",
                                 other, " has none; give it as in --", other, "-at LAT,LON,ALT"));
  }
  if (std::ranges::none_of(records.rows, IsKnown, &Record::distance_m)) {
    FailWithoutDistances(records);
  }
}

}  // namespace skyglean::packets
