#include "input/points/columns.h"

#include <algorithm>
#include <array>
#include <numbers>

#include "absl/strings/ascii.h"
#include "input/text/cells.h"

namespace skyglean::geo {
namespace {

// Whether `word` is one of `words`, which spaces separate.
bool IsAmong(std::string_view word, std::string_view words) {
  if (word.empty()) return false;
  for (std::size_t at = words.find(word); at != std::string_view::npos;
       at = words.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' '))
      return true;
  }
  return false;
}

enum class Measure { kNothing, kLength, kAngle, kDuration };

Measure MeasureOf(Column column) {
  if (column == Column::kLatitude || column == Column::kLongitude) return Measure::kAngle;
  if (column == Column::kTime) return Measure::kDuration;
  const bool length = column == Column::kX || column == Column::kY || column == Column::kAltitude ||
                      column == Column::kDown;
  return length ? Measure::kLength : Measure::kNothing;
}

struct UnitWords {
  Measure measure;
  double size;
  std::string_view words;
};

constexpr auto kUnitWords = std::to_array<UnitWords>({
    {Measure::kLength, 1, "m metre metres meter meters"},
    {Measure::kLength, 1e3, "km"},
    {Measure::kLength, 1e-2, "cm"},
    {Measure::kLength, 1e-3, "mm"},
    {Measure::kLength, 0.3048, "ft feet foot"},
    {Measure::kAngle, 1, "deg degree degrees dd decimaldegrees"},
    {Measure::kAngle, 1e-7, "e7 dege7 1e7"},
    {Measure::kAngle, 1e-6, "e6 dege6 1e6"},
    {Measure::kAngle, 180 / std::numbers::pi, "rad radians"},
    {Measure::kDuration, 1, "s sec secs second seconds"},
    {Measure::kDuration, 1e-3, "ms msec millis millisecond milliseconds"},
    {Measure::kDuration, 1e-6, "us usec micros microsecond microseconds"},
    {Measure::kDuration, 1e-9, "ns nsec nanosecond nanoseconds"},
    {Measure::kDuration, 60, "min minutes"},
    {Measure::kDuration, 3600, "h hours"},
    {Measure::kDuration, 86400, "d days"},
});

struct Spelling {
  Column column;
  int rank;
  std::string_view stems;
  std::string_view endings = {};  // that leave the rank as it is
  Datum datum = Datum::kUnknown;
};

constexpr std::string_view kMetreEndings = "m metres meters coord coordinate";

// Beyond rank 0, these are the names in PX4's topics, in ArduPilot's and MAVLink's messages, and in
// the exports of Airdata, Litchi and DJI's flight records.
constexpr auto kSpellings = std::to_array<Spelling>({
    {Column::kLatitude, 0, "lat latitude", "deg degrees dd wgs84 n"},
    {Column::kLongitude, 0, "lon lng long longitude", "deg degrees dd wgs84 e"},
    {Column::kX, 0, "x east easting", kMetreEndings},
    {Column::kY, 0, "y north northing", kMetreEndings},
    {Column::kAltitude, 0, "z alt altitude height ele elevation", kMetreEndings},
    {Column::kTime, 0, "t time timestamp datetime seconds", "s sec seconds utc"},
    {Column::kDevices, 0, "devices"},
    {Column::kId, 0, "id"},
    {Column::kLabel, 0, "siteid clusterid sensorid nodeid deviceid stationid"},
    {Column::kName, 0, "name"},
    {Column::kName, 2, "label title sitename clustername sensorname nodename devicename"},
    {Column::kName, 3, "stationname site station"},
    {Column::kDate, 0, "date", "utc local"},
    {Column::kTime, 2, "timeboot flytime flighttime elapsed elapsedtime"},
    {Column::kTime, 3, "updatetime datetime time timeutc utctime unixtime timeunix", "local utc"},
    {Column::kAltitude, 2,
     "heightabovetakeoff relhomealt relalt relativealt relativealtitude altrel altituderelative",
     "", Datum::kGround},
    {Column::kAltitude, 4, "ascent agl altagl altitudeagl heightagl heightaboveground", "",
     Datum::kGround},
    {Column::kAltitude, 6,
     "altitudeabovesealevel altitudemsl altitudeamsl altmsl altamsl heightmsl amsl msl absalt "
     "absolutealtitude",
     "", Datum::kSea},
});

// The messages and groups that describe the vehicle itself, unlike HOME or RC.
constexpr std::string_view kVehicleGroups =
    "gps gps0 pos ahr2 osd custom field globalpositionint gpsrawint localpositionned";

std::optional<Heading> Spelt(std::string_view word, const Spelling& spelling) {
  for (std::size_t size = 1; size <= word.size(); ++size) {
    if (!IsAmong(word.substr(0, size), spelling.stems)) continue;
    const std::string_view ending = word.substr(size);
    const std::optional<double> unit = UnitOf(spelling.column, ending);
    const bool usual = ending.empty() || IsAmong(ending, spelling.endings);
    // One letter is too little to tell a unit from the rest of a word such as "th" or "td".
    if (usual || (unit && (size > 1 || ending.size() > 1))) {
      return Heading{spelling.column, spelling.rank + (usual ? 0 : 1), unit, spelling.datum};
    }
  }
  return std::nullopt;
}

Heading ReadLetters(std::string_view word) {
  for (const std::string_view prefix : {"gps", "decimal"}) {
    if (word.starts_with(prefix)) word.remove_prefix(prefix.size());
  }
  if (word.size() > 40) return {};
  for (const Spelling& spelling : kSpellings) {
    if (const std::optional<Heading> heading = Spelt(word, spelling)) return *heading;
  }
  return {};
}

}  // namespace

std::optional<double> UnitOf(Column column, std::string_view word) {
  const std::string letters = LettersOf(word);
  for (const UnitWords& unit : kUnitWords) {
    if (unit.measure == MeasureOf(column) && IsAmong(letters, unit.words)) return unit.size;
  }
  return std::nullopt;
}

Heading ReadHeading(std::string_view text) {
  Heading heading = ReadLetters(LettersOf(text));
  const std::size_t dot = text.rfind('.');
  if (heading.column != Column::kOther || dot == std::string_view::npos) return heading;
  const std::string group = LettersOf(text.substr(0, dot));
  if (!IsAmong(group, kVehicleGroups)) return {};
  const std::string field = LettersOf(text.substr(dot + 1));
  heading = ReadLetters(field);
  heading.rank += kGroupRank;
  if (group == "osd" && heading.column == Column::kAltitude) {
    heading.datum = field.starts_with("height") ? Datum::kGround : Datum::kSea;
  }
  return heading;
}

Heading ReadHeadingAs(std::string_view text, Column column) {
  const Heading heading = ReadHeading(text);
  if (heading.column == column) return heading;
  while (text.ends_with(')') || text.ends_with(']')) text.remove_suffix(1);
  const std::size_t mark = text.find_last_of(" _([");
  if (mark == std::string_view::npos) return {column};
  return {.column = column, .unit = UnitOf(column, text.substr(mark + 1))};
}

const char* KeyOf(Column column) {
  constexpr auto kKeys =
      std::to_array<const char*>({"", "latitude", "longitude", "x", "y", "altitude", "down", "time",
                                  "date", "devices", "id", "id", "name"});
  return kKeys.at(static_cast<std::size_t>(column));
}

}  // namespace skyglean::geo
