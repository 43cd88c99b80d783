#include "input/packets/link_places.h"

#include <algorithm>
#include <numbers>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "core/encoding.h"
#include "core/wording.h"
#include "input/packets/end_track.h"
#include "input/points/formats.h"
#include "input/text/cells.h"
#include "input/tracks/track_repair.h"
#include "skyglean/error.h"
#include "skyglean/geo.h"
#include "skyglean/text_file.h"

namespace skyglean::packets {
namespace {

constexpr std::array<const char*, 2> kEndWords = {"device", "gateway"};
constexpr double kDegreesARadian = 180 / std::numbers::pi;
constexpr double kStandingScatterM = 30;  // of the fixes of a receiver that does not move

const EndOptions& OptionsOf(End end, const LogOptions& options) {
  return end == kDevice ? options.device : options.gateway;
}

bool AnyPlace(const Records& records, End end, double Position::*axis = &Position::x) {
  return std::ranges::any_of(records.rows,
                             [&](const Record& row) { return IsKnown(row.places[end].*axis); });
}

void JoinFrame(const geo::PointRows& points, Records& records) {
  if (records.geographic.value_or(points.geographic) != points.geographic) {
    points.Fail(0, absl::StrCat("its positions are in ", points.geographic ? "degrees" : "metres",
                                ", but the others are not; give all in the same way"));
  }
  records.geographic = points.geographic;
}

void SetPlaces(End end, const std::map<int, Position>& places, Records& records) {
  for (Record& row : records.rows) {
    const auto place = places.find(row.ends[end]);
    if (place != places.end()) row.places[end] = place->second;
  }
}

geo::PointRows ReadNamedSites(const std::string& path) {
  geo::PointRows sites{.file = path};
  geo::ReadPoints(ReadFileBytes(path, kMaxTextFileBytes), geo::Content::kSites, {}, sites);
  geo::TransformToWgs84({}, true, sites);
  sites.RefuseDoubts();
  return sites;
}

std::map<int, Position> SitesOf(const geo::PointRows& sites, const Names& names) {
  std::map<int, Position> places;
  for (const geo::PointRow& site : sites.rows) {
    for (const std::string& name : {site.name, site.label}) {
      const std::optional<int> index = name.empty() ? std::nullopt : names.Find(name);
      if (index) places[*index] = {site.position.x, site.position.y, kUnknown};
    }
  }
  return places;
}

void PlaceAtSites(const geo::PointRows& sites, Records& records) {
  JoinFrame(sites, records);
  bool used = false;
  for (const End end : {kDevice, kGateway}) {
    const std::map<int, Position> places = SitesOf(sites, records.names[end]);
    // Both ends may be numbered from 1, and then the list is that of the devices.
    if (used && std::ranges::any_of(records.names[end].ids(), [&](const std::string& id) {
          return records.names[kDevice].Find(id).has_value();
        })) {
      continue;
    }
    SetPlaces(end, places, records);
    used = used || !places.empty();
  }
  if (used) return;
  sites.Fail(0, "no site has the id of a device or a gateway of the log, such as " +
                    InQuotes(records.names[kDevice].ids().front()) +
                    "; give it a column headed id");
}

void PlaceByFlags(End end, const std::vector<std::string>& texts, Records& records) {
  const std::string flag = absl::StrCat("--", kEndWords[end], "-at");
  std::map<int, Position> places;
  for (const std::string& text : texts) {
    const std::size_t equals = text.rfind('=');
    std::vector<double> numbers;
    for (const std::string& part :
         std::vector<std::string>(absl::StrSplit(text.substr(equals + 1), ','))) {
      numbers.push_back(geo::ParseDecimal(geo::Trimmed(part)).value_or(kUnknown));
    }
    const bool degrees = *(records.geographic = records.geographic.value_or(true));
    if (numbers.size() < 2 || numbers.size() > 3 ||
        !std::ranges::all_of(numbers, [](double number) { return std::abs(number) < 1e8; }) ||
        (degrees && (std::abs(numbers[0]) > 90 || std::abs(numbers[1]) > 360))) {
      throw InputError(absl::StrCat(flag, ": ", InQuotes(text), " is not ",
                                    degrees
                                        ? "LAT,LON or LAT,LON,ALT, such as 52.05,5.6,12"
                                        : "X,Y or X,Y,Z in metres, as the other positions are"));
    }
    numbers.resize(3, kUnknown);
    const Position place = {numbers[degrees ? 1 : 0], numbers[degrees ? 0 : 1], numbers[2]};
    if (equals != std::string::npos) {
      places[records.Named(end, text.substr(0, equals), flag)] = place;
      continue;
    }
    for (const Record& row : records.rows) places.emplace(row.ends[end], place);
  }
  SetPlaces(end, places, records);
  if (!places.empty()) records.datums[end] = geo::Datum::kUnknown;
}

// Into metres about the median position, which a bad fix cannot move.
void ProjectPlaces(std::span<geo::PointRows> tracks, Records& records) {
  std::vector<Position*> places;
  for (Record& row : records.rows) {
    for (const End end : {kDevice, kGateway}) {
      Position& place = row.places[end];
      if (place.x == 0 && place.y == 0) place = kNowhere;  // a receiver without a fix
      if (IsKnown(place.x + place.y)) places.push_back(&place);
    }
  }
  for (geo::PointRows& track : tracks) {
    for (geo::PointRow& fix : track.rows) places.push_back(&fix.position);
  }
  if (places.empty()) return;
  const auto middle = places.begin() + std::ssize(places) / 2;
  std::ranges::nth_element(places, middle, {}, &Position::y);
  const GeoPoint origin = {(*middle)->y, (*middle)->x};
  int far = 0;
  for (Position* place : places) {
    const Position local = ToLocal(origin, {place->y, place->x});
    const bool near = GroundDistance(local, {}) <= kMaxExtentM;
    *place = near ? Position{local.x, local.y, place->z} : kNowhere;
    far += near ? 0 : 1;
  }
  if (far == 0) return;
  records.Warn(0, absl::StrCat("positions more than 500 km from the others are not used; are "
                               "latitude and longitude swapped? (",
                               far, " in all)"));
}

// Interpolates between the rows of a link that have the value. Beyond them, it is held if it never
// changes by more than `scatter`. Returns how many rows were far from any that had it.
template <typename Value>
int FillIn(std::span<Record> link, double scatter, const Value& value) {
  constexpr std::size_t kLongGap = 20;
  std::vector<std::size_t> known;
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  for (std::size_t i = 0; i < link.size(); ++i) {
    if (!IsKnown(value(link[i]))) continue;
    known.push_back(i);
    low = std::min(low, value(link[i]));
    high = std::max(high, value(link[i]));
  }
  if (known.empty()) return 0;
  const bool still = high - low <= scatter;
  int guessed = 0;
  for (std::size_t k = 1; k < known.size(); ++k) {
    const double from = value(link[known[k - 1]]);
    const std::size_t gap = known[k] - known[k - 1];
    const double slope = (value(link[known[k]]) - from) / static_cast<double>(gap);
    for (std::size_t step = 1; step < gap; ++step) {
      value(link[known[k - 1] + step]) = from + slope * static_cast<double>(step);
    }
    if (!still && gap > kLongGap) guessed += static_cast<int>(gap) - 1;
  }
  for (std::size_t i = 0; i < link.size() && still; ++i) {
    value(link[i]) = value(link[std::clamp(i, known.front(), known.back())]);
  }
  return guessed;
}

int FillInLink(std::span<Record> link, const LogOptions& options) {
  int guessed = 0;
  FillIn(link, -1, [](Record& row) -> double& { return row.time; });
  FillIn(link, 2, [](Record& row) -> double& { return row.elevation_deg; });
  for (double Record::*length : {&Record::distance_m, &Record::ground_distance_m}) {
    const auto value = [&](Record& row) -> double& { return row.*length; };
    guessed = std::max(guessed, FillIn(link, kStandingScatterM, value));
  }
  for (const End end : {kDevice, kGateway}) {
    if (!OptionsOf(end, options).track.empty()) continue;
    for (double Position::*axis : {&Position::x, &Position::y, &Position::z}) {
      const auto value = [&](Record& row) -> double& { return row.places[end].*axis; };
      const bool height = axis == &Position::z;
      const int count = FillIn(link, height ? 1e9 : kStandingScatterM, value);
      if (!height) guessed = std::max(guessed, count);
    }
  }
  return guessed;
}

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
    if (has_heights || !AnyPlace(records, end, &Position::z)) continue;
    if (std::ranges::none_of(records.rows, IsKnown, &Record::ground_distance_m)) continue;
    const char* other = kEndWords[end == kDevice ? kGateway : kDevice];
    records.Warn(0, absl::StrCat("the ", kEndWords[end], "'s altitude is not used, since the ",
                                 other, " has none; give it as in --", other, "-at LAT,LON,ALT"));
  }
}

[[noreturn]] void FailWithoutDistances(const Records& records) {
  const bool device = AnyPlace(records, kDevice);
  const bool gateway = AnyPlace(records, kGateway);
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

void AssignPlaces(const LogOptions& options, Records& records) {
  const bool device_is_placed =
      AnyPlace(records, kDevice) || !options.device.places.empty() ||
      (!options.sites.empty() &&
       !SitesOf(ReadNamedSites(options.sites), records.names[kDevice]).empty());
  const bool has_place = AnyPlace(records, kEitherEnd);
  const End end = device_is_placed && has_place ? kGateway : kDevice;
  if (AnyPlace(records, end) || (!has_place && AnyPlace(records, end, &Position::z))) return;
  if (!has_place && !AnyPlace(records, kEitherEnd, &Position::z)) return;
  records.datums[end] = records.datums[kEitherEnd];
  for (Record& row : records.rows) row.places[end] = row.places[kEitherEnd];
}

int MeasureLinks(const LogOptions& options, Records& records) {
  std::array<geo::PointRows, 2> tracks;
  bool told = !options.sites.empty();
  for (const End end : {kDevice, kGateway}) {
    const EndOptions& own = OptionsOf(end, options);
    told = told || !own.track.empty() || !own.places.empty();
    if (own.track.empty()) continue;
    if (!own.places.empty()) {
      throw InputError(
          absl::StrCat("give either --", kEndWords[end], "-at or --", kEndWords[end], "-track"));
    }
    if (std::ranges::any_of(records.rows, [&](const Record& row) {
          return row.ends[end] != records.rows.front().ends[end];
        })) {
      records.Fail(0, absl::StrCat("a track is that of one ", kEndWords[end], "; choose it with --",
                                   kEndWords[end], " ", Alternatives(records.names[end].ids())));
    }
    tracks[end] = ReadEndTrack(own.track, options);
    JoinFrame(tracks[end], records);
  }
  if (!options.sites.empty()) PlaceAtSites(ReadNamedSites(options.sites), records);
  for (const End end : {kDevice, kGateway}) {
    PlaceByFlags(end, OptionsOf(end, options).places, records);
  }
  if (records.geographic.value_or(false)) ProjectPlaces(tracks, records);

  int guessed = 0;
  ForEachRun(
      std::span(records.rows), [](const Record& row) { return row.ends; },
      [&](std::span<Record> link) { guessed += FillInLink(link, options); });
  for (const End end : {kDevice, kGateway}) {
    if (tracks[end].rows.empty()) continue;
    FollowTrack(tracks[end], end, options, records);
    records.datums[end] = tracks[end].datum;
  }
  SetGeometry(told, records);
  if (std::ranges::none_of(records.rows, IsKnown, &Record::distance_m)) {
    FailWithoutDistances(records);
  }
  return guessed;
}

}  // namespace skyglean::packets
