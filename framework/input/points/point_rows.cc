#include "input/points/point_rows.h"

#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/wording.h"
#include "input/text/cells.h"
#include "skyglean/error.h"
#include "skyglean/geo.h"
#include "skyglean/notice.h"

namespace skyglean::geo {
namespace {

constexpr std::size_t kMaxRows = 1'000'000;
constexpr int kMaxDevicesAtSite = 1'000'000;
constexpr double kMaxCoordinateM = 1e8;  // room for the northings of any map grid

GeoPoint PlaceOf(const PointRow& row) { return {row.position.y, row.position.x}; }

bool WithinExtent(const GeoPoint& origin, const GeoPoint& place) {
  return GroundDistance(ToLocal(origin, place), {}) <= kMaxExtentM;
}

void CheckRange(const PointRows& points, const PointRow& row) {
  const Position& at = row.position;
  const bool on_earth = std::abs(at.y) <= 90 && at.x >= -180 && at.x <= 360;
  if (points.geographic && !on_earth) {
    points.Fail(row.number,
                absl::StrFormat("there is no place at latitude %.10g, longitude %.10g; are the two "
                                "swapped, in metres (set columns.x and columns.y), or scaled (set "
                                "units.angle)?",
                                at.y, at.x));
  }
  for (const double coordinate : {at.x, at.y, at.z}) {
    if (std::abs(coordinate) <= kMaxCoordinateM) continue;
    points.Fail(row.number, absl::StrFormat("the coordinate %g m is beyond the limit of %g m",
                                            coordinate, kMaxCoordinateM));
  }
}

[[noreturn]] void FailFarAway(const PointRows& points, const PointRow& row, const GeoPoint& origin,
                              const std::string& origin_name) {
  const GeoPoint place = PlaceOf(row);
  std::string hint;
  if (place.latitude_deg == 0 && place.longitude_deg == 0) {
    hint = "; 0, 0 usually means that a receiver had no fix";
  } else if (std::abs(place.longitude_deg) <= 90 &&
             WithinExtent(origin, {place.longitude_deg, place.latitude_deg})) {
    hint = "; are latitude and longitude swapped?";
  }
  points.Fail(row.number,
              absl::StrFormat("latitude %.10g, longitude %.10g is %.0f km from %s, and a scenario "
                              "reaches at most %.0f km%s",
                              place.latitude_deg, place.longitude_deg,
                              GroundDistance(ToLocal(origin, place), {}) / 1e3, origin_name,
                              kMaxExtentM / 1e3, hint));
}

// If the first row is the odd one out, it is the one to name.
void CheckFirstAsOrigin(const PointRows& points) {
  if (points.rows.size() < 3) return;
  const GeoPoint second = PlaceOf(points.rows[1]);
  if (!WithinExtent(second, PlaceOf(points.rows[0])) &&
      WithinExtent(second, PlaceOf(points.rows[2]))) {
    FailFarAway(points, points.rows[0], second, points.Describe(points.rows[1].number));
  }
}

}  // namespace

void PointRows::Add(PointRow row) {
  if (rows.size() == kMaxRows) {
    Fail(row.number, absl::StrCat("the file has more than the limit of ", kMaxRows, " positions"));
  }
  CheckRange(*this, row);
  rows.push_back(std::move(row));
}

std::string PointRows::Describe(int number) const { return absl::StrCat(counts, " ", number); }

void PointRows::Fail(int number, const std::string& cause) const {
  if (counts == "line" || number == 0) throw InputError({file, number}, cause);
  throw InputError({.file = file}, Describe(number) + ": " + cause);
}

void PointRows::Warn(int number, const std::string& text) const {
  if (counts == "line" || number == 0) return GiveNotice({file, number}, text);
  GiveNotice({.file = file}, Describe(number) + ": " + text);
}

void PointRows::Doubt(int number, const std::string& cause) { doubts.emplace_back(number, cause); }

void PointRows::LeaveOut(int number) {
  if (left_out++ == 0) first_left_out = number;
}

void PointRows::RefuseDoubts() const {
  if (doubts.empty()) return;
  if (doubts.size() == 1) Fail(doubts.front().first, doubts.front().second);
  std::string causes = absl::StrCat(doubts.size(), " things must be settled:");
  for (const auto& [number, cause] : doubts) {
    absl::StrAppend(&causes, "\n  - ", number == 0 ? "" : Describe(number) + ": ", cause);
  }
  Fail(0, causes);
}

int PointRows::Devices(int number, std::optional<double> value, std::string_view written) const {
  const std::optional<int> devices = AsInteger(value);
  if (!devices || *devices < 1 || *devices > kMaxDevicesAtSite) {
    Fail(number, absl::StrCat("devices is ", InQuotes(written),
                              ", but must be a whole number from 1 to ", kMaxDevicesAtSite));
  }
  return *devices;
}

std::optional<GeoPoint> PointRows::Project(const std::optional<GeoPoint>& origin) {
  if (rows.empty()) throw InputError({.file = file}, "the file lists no positions");
  if (!geographic) return std::nullopt;
  if (!origin) CheckFirstAsOrigin(*this);
  const GeoPoint anchor = origin.value_or(PlaceOf(rows.front()));
  for (PointRow& row : rows) {
    const Position local = ToLocal(anchor, PlaceOf(row));
    if (GroundDistance(local, {}) > kMaxExtentM) {
      FailFarAway(*this, row, anchor,
                  origin ? absl::StrFormat("the scenario's origin at %.10g, %.10g",
                                           anchor.latitude_deg, anchor.longitude_deg)
                         : Describe(rows.front().number));
    }
    row.position = {local.x, local.y, row.position.z};
  }
  return anchor;
}

}  // namespace skyglean::geo
