#include "input/packets/link_places.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "core/encoding.h"
#include "core/wording.h"
#include "input/packets/end_track.h"
#include "input/packets/link_geometry.h"
#include "input/points/formats.h"
#include "input/text/cells.h"
#include "skyglean/error.h"
#include "skyglean/geo.h"
#include "skyglean/text_file.h"

namespace skyglean::packets {
namespace {

constexpr double kStandingScatterM = 30;  // of the fixes of a receiver that does not move

const EndOptions& OptionsOf(End end, const LogOptions& options) {
  return end == kDevice ? options.device : options.gateway;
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

}  // namespace

void AssignPlaces(const LogOptions& options, Records& records) {
  const bool device_is_placed =
      records.AnyPlace(kDevice) || !options.device.places.empty() ||
      (!options.sites.empty() &&
       !SitesOf(ReadNamedSites(options.sites), records.names[kDevice]).empty());
  const bool has_place = records.AnyPlace(kEitherEnd);
  const End end = device_is_placed && has_place ? kGateway : kDevice;
  if (records.AnyPlace(end) || (!has_place && records.AnyPlace(end, &Position::z))) return;
  if (!has_place && !records.AnyPlace(kEitherEnd, &Position::z)) return;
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
  return guessed;
}

}  // namespace skyglean::packets
