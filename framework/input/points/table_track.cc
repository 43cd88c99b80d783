// A flight log from a table.
#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "input/points/compact_clock.h"
#include "input/points/formats.h"
#include "input/points/log_columns.h"
#include "input/text/cells.h"

namespace skyglean::geo {
namespace {

constexpr double kThreeDimensionalFix = 3;  // in the numbering of MAVLink, PX4 and ArduPilot

// The largest size among a column's numbers, if they are all whole.
std::optional<double> LargestWhole(PointTable table, int column) {
  double largest = 0;
  while (table.SkimRow()) {
    if (IsMissing(table.Cell(column))) continue;
    const std::optional<double> value = ParseUngrouped(table.Cell(column));
    if (!value || *value != std::floor(*value)) return std::nullopt;
    largest = std::max(largest, std::abs(*value));
  }
  return largest;
}

// Autopilots keep degrees as whole multiples of 1e-7, and some other devices of 1e-6.
bool InferScaledAngles(PointTable& table, const LogColumns& log, PointRows& points) {
  if (!points.geographic) return false;
  const std::optional<double> unit = table.columns().Meaning(table.y(), Column::kLatitude).unit;
  if (unit) return *unit < 1;
  const std::optional<double> north = LargestWhole(table, table.y());
  const std::optional<double> east = north ? LargestWhole(table, table.x()) : std::nullopt;
  const double least = log.logger == Logger::kUnknown ? 1e5 : 360;
  if (!east || std::max(*north, *east) <= least || *north > 90e7 || *east > 180e7) return false;
  table.SetAngleUnit(1e-7);
  if (*north > 90e6 || *east > 180e6 || log.logger != Logger::kUnknown) {
    points.Infer("latitudes and longitudes are degrees times 10 million (units.angle)");
  } else {
    points.Doubt(0,
                 "the latitudes and longitudes could be degrees times 1 million or times 10 "
                 "million; set units.angle to degE6 or degE7");
  }
  return true;
}

// Beside scaled angles, MAVLink and PX4 have whole millimetres, and ArduPilot whole centimetres.
double AltitudeUnit(const PointTable& table, const LogColumns& log, bool scaled_angles,
                    PointRows& points) {
  constexpr double kHighestPlainMetres = 1000;
  if (log.altitude_unit_m || log.altitude == kNoColumn || !scaled_angles) {
    return log.altitude_unit_m.value_or(1);
  }
  const std::optional<double> largest = LargestWhole(table, log.altitude);
  if (!largest || (log.logger == Logger::kUnknown && *largest <= kHighestPlainMetres)) return 1;
  const std::string longitude = LettersOf(table.columns().heading(table.x()));
  if (log.logger == Logger::kUnknown && longitude != "lon" && longitude != "lng") {
    points.Doubt(0,
                 "the altitudes could be metres, centimetres or millimetres; set units.altitude");
    return 1;
  }
  const bool centimetres = longitude.ends_with("lng");
  points.Infer(absl::StrCat("altitudes are ", centimetres ? "centimetres" : "millimetres",
                            " (units.altitude)"));
  return centimetres ? 1e-2 : 1e-3;
}

class LogReader {
 public:
  LogReader(PointTable& table, const LogColumns& log, PointRows& points)
      : table_(table),
        log_(log),
        points_(points),
        altitude_unit_m_(AltitudeUnit(table, log, InferScaledAngles(table, log, points), points)) {}

  void ReadRows(const FileOptions& options) {
    while (table_.NextRow()) {
      if (IsOfOtherReceiver()) continue;
      if (!HasFix()) {
        points_.LeaveOut(table_.line());
        continue;
      }
      PointRow row = table_.Located();
      if (log_.north_first) std::swap(row.position.x, row.position.y);
      if (log_.altitude != kNoColumn) {
        const double altitude_m = table_.Length(log_.altitude, altitude_unit_m_);
        row.position.z = log_.downwards ? 0 - altitude_m : altitude_m;
      }
      if (log_.time != kNoColumn) ReadTime(row);
      points_.Add(std::move(row));
    }
    points_.time_unit_s = cell_unit_s_ ? cell_unit_s_ : log_.time_unit_s;
    if (!stamps_.empty()) SetTimes(stamps_, options, points_);
    if (!points_.time_unit_s && log_.time != kNoColumn) ReadCompactClock(points_);
  }

 private:
  bool IsOfOtherReceiver() {
    if (log_.receiver == kNoColumn) return false;
    if (receiver_.empty()) receiver_ = table_.Cell(log_.receiver);
    return table_.Cell(log_.receiver) != receiver_;
  }

  bool HasFix() const {
    for (const int column : {table_.x(), table_.y(), log_.time, log_.altitude}) {
      if (column != kNoColumn && IsMissing(table_.Cell(column))) return false;
    }
    return ParseUngrouped(table_.Cell(log_.fix_type)).value_or(kThreeDimensionalFix) >=
           kThreeDimensionalFix;
  }

  // The first row decides between numbers and timestamps.
  void ReadTime(PointRow& row) {
    const bool first = points_.rows.empty();
    const std::optional<Timestamp> stamp = TimestampIn(table_, log_.time, log_.date);
    if (stamp && (first || !stamps_.empty())) return stamps_.push_back(*stamp);
    if (!stamps_.empty()) table_.FailCell(log_.time, "a timestamp like that of the first row");
    if (table_.Cell(log_.time).find_first_of(":/") != std::string_view::npos) {
      table_.FailCell(log_.time, first ? "a number, or a time such as 2025-03-31T14:05:00"
                                       : "a number like that of the first row");
    }
    const PointTable::Amount amount = table_.Number(log_.time, Column::kTime);
    if (first) cell_unit_s_ = amount.unit;
    const double unit_s = cell_unit_s_.value_or(log_.time_unit_s.value_or(1));
    row.time = amount.unit ? amount.value * (*amount.unit / unit_s) : amount.value;
  }

  PointTable& table_;
  const LogColumns& log_;
  PointRows& points_;
  double altitude_unit_m_;
  std::optional<double> cell_unit_s_;
  std::vector<Timestamp> stamps_;  // one for each row, or none
  std::string receiver_;
};

}  // namespace

void ReadTableTrack(std::string_view text, const FileOptions& options, PointRows& points) {
  PointTable table(text, options, points);
  const LogColumns log = FindLogColumns(table, options, points);
  if (!table.has_coordinates()) points.RefuseDoubts();
  points.has_time = log.time != kNoColumn;
  points.has_altitude = log.altitude != kNoColumn;
  points.datum = log.datum;
  table.FindDecimalMark({log.altitude, log.time});
  LogReader(table, log, points).ReadRows(options);
  if (log.logger == Logger::kUnknown) table.DoubtDegreesAsMetres();
}

}  // namespace skyglean::geo
