#ifndef SKYGLEAN_INPUT_POINTS_LOG_COLUMNS_H_
#define SKYGLEAN_INPUT_POINTS_LOG_COLUMNS_H_

#include <optional>

#include "input/points/point_table.h"
#include "input/points/timestamps.h"

namespace skyglean::geo {

// The program whose conventions a table follows, going by its other columns.
enum class Logger { kUnknown, kPx4, kMavlink, kArduPilot };

// The columns of a flight log, apart from the two coordinates on the ground.
struct LogColumns {
  Logger logger = Logger::kUnknown;
  int time = kNoColumn;
  int date = kNoColumn;  // if it stands apart
  std::optional<double> time_unit_s;
  int altitude = kNoColumn;
  std::optional<double> altitude_unit_m;
  Datum datum = Datum::kUnknown;
  bool downwards = false;    // the altitude's sign
  bool north_first = false;  // x is north, and y east
  int fix_type = kNoColumn;  // of the satellite receiver
  int receiver = kNoColumn;  // which one, where a vehicle has several
};

// Notes its doubts, and what it infers, in `points`.
LogColumns FindLogColumns(const PointTable& table, const FileOptions& options, PointRows& points);

// That of the table's present row; unset if the column holds something else, such as a number.
std::optional<Timestamp> TimestampIn(const PointTable& table, int time, int date);

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_POINTS_LOG_COLUMNS_H_
