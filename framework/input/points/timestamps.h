// Dates and times of day, as loggers and spreadsheets write them.
#ifndef SKYGLEAN_INPUT_POINTS_TIMESTAMPS_H_
#define SKYGLEAN_INPUT_POINTS_TIMESTAMPS_H_

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "input/points/file_options.h"
#include "input/points/point_rows.h"

namespace skyglean::geo {

struct Timestamp {
  enum class Clock {
    kDated,
    kTimeOfDay,
    kMinutes,   // "59:58.5", which is what a spreadsheet leaves of a time with a fraction
    kTwoParts,  // "10:30", which may be hours and minutes too; `seconds` takes it as minutes
  };

  Clock clock = Clock::kTimeOfDay;
  std::array<int, 3> date = {};    // in the order written
  std::optional<DateOrder> order;  // if the spelling shows it
  bool year_is_last = false;
  double seconds = 0;  // from midnight, less any offset from UTC
};

// Unset for a plain number, and for a date without a time.
std::optional<Timestamp> ParseTimestamp(std::string_view text);

// Sets the time of each row, in seconds, from its timestamp. Throws InputError.
void SetTimes(std::span<const Timestamp> stamps, const FileOptions& options, PointRows& points);

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_POINTS_TIMESTAMPS_H_
