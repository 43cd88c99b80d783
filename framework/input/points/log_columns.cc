#include "input/points/log_columns.h"

#include <algorithm>
#include <initializer_list>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "input/text/cells.h"

namespace skyglean::geo {
namespace {

constexpr int kSampledRows = 5000;
constexpr std::size_t kMostRivalColumns = 8;

bool HasAnyField(const ColumnChoice& choice, std::initializer_list<std::string_view> fields) {
  return std::ranges::any_of(
      fields, [&](std::string_view field) { return choice.Field(field) != kNoColumn; });
}

// By the fields of PX4's position topics, and of MAVLink's and ArduPilot's position messages.
Logger LoggerOf(const ColumnChoice& choice) {
  if (HasAnyField(choice, {"timestampsample", "xyvalid", "zvalid", "latlonresetcounter",
                           "timeutcusec", "svariancems", "terrainaltvalid"}) ||
      (HasAnyField(choice, {"timestamp"}) && HasAnyField(choice, {"eph"}) &&
       !HasAnyField(choice, {"timeusec"}))) {
    return Logger::kPx4;
  }
  if (HasAnyField(choice, {"timebootms", "timeusec"})) return Logger::kMavlink;
  const bool dataflash =
      HasAnyField(choice, {"timeus", "timems"}) && HasAnyField(choice, {"lng"}) &&
      HasAnyField(choice, {"nsats", "gwk", "relhomealt", "relalt", "q1", "roll"});
  return dataflash ? Logger::kArduPilot : Logger::kUnknown;
}

// How finely a column tells the time: the rows at which it advances, less those at which it falls.
int TicksOf(PointTable table, int column) {
  int ticks = 0;
  std::optional<double> before;
  for (int row = 0; row < kSampledRows && table.SkimRow(); ++row) {
    const std::optional<Timestamp> stamp = ParseTimestamp(table.Cell(column));
    const std::optional<double> now = stamp ? stamp->seconds : ParseUngrouped(table.Cell(column));
    if (now && before && *now != *before) ticks += *now > *before ? 1 : -1;
    if (now) before = now;
  }
  return ticks;
}

bool HasValues(PointTable table, int column) {
  for (int row = 0; row < kSampledRows && table.SkimRow(); ++row) {
    if (!IsMissing(table.Cell(column))) return true;
  }
  return false;
}

bool HoldsTimestamps(PointTable table, int column) {
  for (int row = 0; row < kSampledRows && table.SkimRow(); ++row) {
    if (!IsMissing(table.Cell(column))) return ParseTimestamp(table.Cell(column)).has_value();
  }
  return false;
}

// Logs often have several clocks. The finest is wanted, and among those one with a known unit.
int FindTimeColumn(const PointTable& table, Logger logger, PointRows& points) {
  const ColumnChoice& choice = table.columns();
  if (logger == Logger::kPx4 && !choice.IsNamed(Column::kTime) &&
      choice.Field("timestamp") != kNoColumn) {
    return choice.Field("timestamp");
  }
  std::vector<int> clocks = choice.Candidates(Column::kTime);
  if (clocks.empty() && !choice.IsNamed(Column::kTime)) {
    clocks = choice.Candidates(Column::kDate);
    std::erase_if(clocks, [&](int column) { return !HoldsTimestamps(table, column); });
    if (clocks.empty()) {
      points.Doubt(table.header_line(),
                   "a track needs a column named time; if it has another name, set columns.time");
    }
  }
  if (clocks.size() <= 1) return clocks.empty() ? kNoColumn : clocks.front();
  clocks.resize(std::min(clocks.size(), kMostRivalColumns));
  std::vector<int> ticks;
  ticks.reserve(clocks.size());
  for (const int column : clocks) ticks.push_back(TicksOf(table, column));
  const int most = std::ranges::max(ticks);
  int best = kNoColumn;
  for (std::size_t i = 0; i < clocks.size(); ++i) {
    if (ticks[i] < most - std::abs(most) / 10) continue;
    const bool known =
        choice.Meaning(clocks[i], Column::kTime).unit || HoldsTimestamps(table, clocks[i]);
    if (best == kNoColumn || known) best = clocks[i];
    if (known) break;
  }
  points.Infer(absl::StrCat("the time is ", choice.Quoted(best), " (columns.time)"));
  return best;
}

// Such as "baro_alt": flying at the default altitude instead would be a silent mistake.
void DoubtOtherAltitudes(const PointTable& table, PointRows& points) {
  const ColumnChoice& choice = table.columns();
  for (int index = 0; index < choice.size(); ++index) {
    const std::string word = LettersOf(choice.heading(index));
    const auto has = [&](std::string_view part) { return word.find(part) != std::string::npos; };
    const bool likely = has("altitude") || has("height") || has("elevation") ||
                        word.starts_with("alt") || (word.ends_with("alt") && !has("salt"));
    const bool possible = word == "h" || word == "hoehe" || word == "hoogte" || word == "hauteur" ||
                          word == LettersOf("H\u00F6he") || word == "quota";
    if (possible && choice.IsFree(index)) {
      points.Warn(table.header_line(),
                  absl::StrCat("column ", choice.Quoted(index),
                               " is not read; if it is the altitude, set columns.altitude to it"));
    }
    if (!likely || !choice.IsFree(index) || !HasValues(table, index)) continue;
    points.Doubt(table.header_line(),
                 absl::StrCat("column ", choice.Quoted(index),
                              " seems to be an altitude; set columns.altitude to it, or list it in "
                              "columns.ignore"));
    return;
  }
}

// A height above the take-off is best, unless home_altitude shows that the user means another.
int FindAltitudeColumn(const PointTable& table, const FileOptions& options, PointRows& points) {
  constexpr int kLastRankAboveTakeOff = 3;
  const ColumnChoice& choice = table.columns();
  const std::vector<int> found = choice.Candidates(Column::kAltitude);
  if (found.empty() && !choice.IsNamed(Column::kAltitude)) DoubtOtherAltitudes(table, points);
  if (found.size() <= 1) return found.empty() ? kNoColumn : found.front();
  const bool from_sea = options.home_altitude_m.value_or(0) != 0;
  const auto preference = [&](int column) {
    const Heading heading = choice.Meaning(column, Column::kAltitude);
    const bool above_take_off =
        heading.datum == Datum::kGround && heading.rank % kGroupRank <= kLastRankAboveTakeOff;
    return std::pair(from_sea ? heading.datum == Datum::kGround : !above_take_off, heading.rank);
  };
  std::vector<int> filled(found.begin(), found.begin() + std::min(found.size(), kMostRivalColumns));
  std::erase_if(filled, [&](int column) { return !HasValues(table, column); });
  if (filled.empty()) return found.front();
  std::ranges::stable_sort(filled, {}, preference);
  if (filled.size() > 1 && preference(filled[0]) == preference(filled[1]) &&
      choice.Meaning(filled[0], Column::kAltitude).datum == Datum::kUnknown) {
    points.Doubt(
        table.header_line(),
        absl::StrCat("the columns ", choice.Quoted(filled[0]), " and ", choice.Quoted(filled[1]),
                     " mean the same; set columns.altitude to the one that is to be used"));
  }
  points.Infer(absl::StrCat("the altitude is ", choice.Quoted(filled[0]), " (columns.altitude)"));
  return filled.front();
}

void DescribeAltitude(const PointTable& table, const FileOptions& options, LogColumns& log,
                      PointRows& points) {
  const ColumnChoice& choice = table.columns();
  log.downwards = choice.IsNamed(Column::kDown);
  log.altitude = log.downwards ? choice.Find(Column::kDown, table.header_line(), points)
                               : FindAltitudeColumn(table, options, points);
  if (log.altitude == kNoColumn && choice.Field("down") != kNoColumn) {
    log.downwards = true;
    log.altitude = choice.Field("down");
    points.Infer("the height is minus " + choice.Quoted(log.altitude) + " (columns.down)");
  }
  if (log.altitude == kNoColumn) return;
  const Heading heading =
      choice.Meaning(log.altitude, log.downwards ? Column::kDown : Column::kAltitude);
  log.altitude_unit_m = heading.unit;
  log.datum = heading.datum;
  const bool autopilot = log.logger != Logger::kUnknown;
  if (autopilot && points.geographic && log.datum == Datum::kUnknown && !log.downwards &&
      log.altitude == choice.Field("alt")) {
    log.datum = Datum::kSea;
  }
  if (autopilot && !points.geographic && log.altitude == choice.Field("z")) {
    log.downwards = log.north_first = true;
    points.Infer("x, y and z are north, east and down (columns.x, columns.y and columns.altitude)");
  }
}

}  // namespace

LogColumns FindLogColumns(const PointTable& table, const FileOptions& options, PointRows& points) {
  const ColumnChoice& choice = table.columns();
  LogColumns log{.logger = LoggerOf(choice)};
  log.time = FindTimeColumn(table, log.logger, points);
  if (log.time != kNoColumn) {
    log.time_unit_s = choice.Meaning(log.time, Column::kTime).unit;
    if (!log.time_unit_s && log.logger == Logger::kPx4 && log.time == choice.Field("timestamp")) {
      log.time_unit_s = 1e-6;
      points.Infer("times are microseconds, as PX4 has them (units.time)");
    }
    const std::vector<int> dates = choice.Candidates(Column::kDate);
    if (!dates.empty() && dates.front() != log.time) log.date = dates.front();
  }
  DescribeAltitude(table, options, log, points);
  if (!points.geographic) return log;
  log.fix_type = choice.Field("fixtype");
  if (log.logger == Logger::kArduPilot && choice.Field("nsats") != kNoColumn) {
    log.fix_type = choice.Field("status");
    log.receiver = choice.Field("i");
  }
  return log;
}

std::optional<Timestamp> TimestampIn(const PointTable& table, int time, int date) {
  const std::optional<Timestamp> alone = ParseTimestamp(table.Cell(time));
  if (!alone || alone->clock == Timestamp::Clock::kDated || date == kNoColumn) return alone;
  // A spreadsheet's date is that day's midnight.
  std::string day(table.Cell(date));
  if (day.ends_with("00:00:00")) day.resize(day.size() - 8);
  const std::optional<Timestamp> dated = ParseTimestamp(day + " " + std::string(table.Cell(time)));
  return dated ? dated : alone;
}

}  // namespace skyglean::geo
