// The unit of a log's times, and rows that repeat or scatter.
#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "input/tracks/track_repair.h"

namespace skyglean::geo {
namespace {

// These two are a factor of 1000 apart, so at most one unit gives a speed between them.
constexpr double kSlowestFlightMps = 0.1;
constexpr double kFastestFlightMps = 100;
constexpr double kShortestLogStepS = 2e-3;
constexpr double kSamePlaceM = 1e-3;

struct TimeUnit {
  double seconds;
  const char* name;
};
constexpr auto kFineUnits = std::to_array<TimeUnit>(
    {{1e-3, "milliseconds"}, {1e-6, "microseconds"}, {1e-9, "nanoseconds"}});
constexpr TimeUnit kSpreadsheetDays = {86400, "a spreadsheet's days"};

double MedianStep(std::span<const PointRow> rows) {
  std::vector<double> steps;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (rows[i].time > rows[i - 1].time) steps.push_back(rows[i].time - rows[i - 1].time);
  }
  return MedianOf(std::move(steps));
}

// Metres in a unit of time: half the way is covered faster than this. Stretches of a few metres are
// beyond a receiver's noise. It is 0 if there is none.
double TypicalSpeed(std::span<const PointRow> rows) {
  constexpr double kStretchM = 3;
  std::vector<std::pair<double, double>> stretches;  // speeds and lengths
  double remaining_m = 0;
  const PointRow* from = &rows.front();
  for (const PointRow& row : rows) {
    const double length_m = GroundDistance(from->position, row.position);
    if (length_m < kStretchM || row.time <= from->time) continue;
    stretches.emplace_back(length_m / (row.time - from->time), length_m);
    remaining_m += length_m / 2;
    from = &row;
  }
  std::ranges::sort(stretches, std::greater());
  for (const auto& [speed, length_m] : stretches) {
    remaining_m -= length_m;
    if (remaining_m <= 0) return speed;
  }
  return 0;
}

double Inferred(const TimeUnit& unit, const std::string& reason, PointRows& points) {
  points.Infer(absl::StrCat("times are ", unit.name, ", going by ", reason, " (units.time)"));
  return unit.seconds;
}

// Seconds, unless they make no sense.
double InferTimeUnit(PointRows& points) {
  constexpr double kLongSortieS = 7200;
  const double first = points.rows.front().time;
  const double span = points.rows.back().time - first;
  const double step = MedianStep(points.rows);
  const double speed = TypicalSpeed(points.rows);
  for (const TimeUnit& unit : kFineUnits) {
    // Unix times from 1998 to 2103.
    if (first * unit.seconds > 0.9e9 && first * unit.seconds < 4.2e9) {
      return Inferred(unit, "their size", points);
    }
  }
  const auto flies = [&](const TimeUnit& unit) {
    return speed / unit.seconds >= kSlowestFlightMps && speed / unit.seconds < kFastestFlightMps;
  };
  const bool serial_date = first > 3e4 && first < 8e4;  // from 1982 to 2119
  if (span < 1 &&
      ((serial_date && speed == 0) || (speed > kSpeedOfSoundMps && flies(kSpreadsheetDays)))) {
    return Inferred(kSpreadsheetDays, "their size", points);
  }
  if (speed >= kSlowestFlightMps) return 1;
  for (const TimeUnit& unit : kFineUnits) {
    if (!flies(unit) || step * unit.seconds < kShortestLogStepS) continue;
    if (span > kLongSortieS || (points.rows.size() >= 10 && step >= 20)) {
      return Inferred(unit, absl::StrFormat("the speed of %.3g m/s", speed / unit.seconds), points);
    }
    points.Warn(0, absl::StrFormat("the times are read as seconds, which makes the speed %.2g m/s; "
                                   "set units.time to confirm that, or if they are %s",
                                   speed, unit.name));
    return 1;
  }
  const std::string cause = absl::StrFormat(
      "as seconds, the times span %.3g days, and the vehicle moves too little to show their unit; "
      "set units.time",
      span / 86400);
  if (span > 86400 && points.rows.size() >= 10 && step >= 20) {
    points.Doubt(0, cause);
  } else if (span > 86400) {
    points.Warn(0, cause);
  }
  return 1;
}

// Calls `visit` with each longest stretch of two or more rows that are `alike` the first of them.
template <typename Alike, typename Visit>
void ForEachRepeat(std::span<PointRow> rows, const Alike& alike, const Visit& visit) {
  for (std::size_t begin = 0, end = 0; begin < rows.size(); begin = end) {
    for (end = begin + 1; end < rows.size() && alike(rows[begin], rows[end]);) ++end;
    if (end - begin > 1) visit(begin, end);
  }
}

bool SameTime(const PointRow& a, const PointRow& b) { return a.time == b.time; }

bool SamePlace(const PointRow& a, const PointRow& b) {
  return GroundDistance(a.position, b.position) <= kSamePlaceM;
}

// A clock that ticks more slowly than the rows come gives most of them the time of the one before.
bool SpreadCoarseTimes(PointRows& points) {
  std::vector<PointRow>& rows = points.rows;
  std::vector<double> sizes;
  std::size_t repeats = 0;
  ForEachRepeat(rows, SameTime, [&](std::size_t begin, std::size_t end) {
    if (rows[begin].position == rows[end - 1].position) return;
    sizes.push_back(static_cast<double>(end - begin));
    repeats += end - begin;
  });
  std::size_t moves = 0;
  for (std::size_t i = 1; i < rows.size(); ++i) moves += rows[i].position != rows[i - 1].position;
  const double tick_s = MedianStep(rows);
  const bool on_the_way = std::ranges::adjacent_find(rows, [](const auto& a, const auto& b) {
                            return SameTime(a, b) && !SamePlace(a, b);
                          }) != rows.end();
  if (sizes.size() < 2 || 2 * repeats <= moves || tick_s == 0 || !on_the_way) return false;
  const double usual = MedianOf(std::move(sizes));
  const auto spread = [&](std::size_t begin, std::size_t end) {
    const auto count = static_cast<double>(end - begin);
    const double room_s =
        end < rows.size() ? std::min(tick_s, rows[end].time - rows[begin].time) : tick_s;
    // The log starts and ends within a tick.
    const double places = begin == 0 || end == rows.size() ? std::max(count, usual) : count;
    const double skipped = begin == 0 ? places - count : 0;
    for (std::size_t i = begin; i < end; ++i) {
      rows[i].time += room_s * (skipped + static_cast<double>(i - begin)) / places;
    }
  };
  if (!SameTime(rows[0], rows[1])) spread(0, 1);
  ForEachRepeat(rows, SameTime, spread);
  points.Infer(absl::StrFormat("rows that share a time are spread evenly over %.3g s", tick_s));
  return true;
}

// Two fixes that are logged at nearly one instant would make a leap at any speed.
void DropRepeatedTimes(PointRows& points) {
  const double step_s = MedianStep(points.rows);
  const double instant_s = std::min(step_s / 4, 0.02);
  const double reach_m = 1 + kFastestFlightMps / 2 * std::min(step_s, 1.0);
  std::size_t kept = 1;
  int dropped = 0;
  for (std::size_t i = 1; i < points.rows.size(); ++i) {
    const PointRow& before = points.rows[kept - 1];
    const PointRow& row = points.rows[i];
    const bool repeats = row.time >= before.time && row.time - before.time <= instant_s;
    if (repeats && !SamePlace(before, row) &&
        GroundDistance(before.position, row.position) <= reach_m) {
      ++dropped;
    } else {
      points.rows[kept++] = row;
    }
  }
  points.rows.resize(kept);
  if (dropped > 0) points.Infer(absl::StrCat("rows that repeat a time are left out: ", dropped));
}

// A logger that is faster than the receiver repeats each fix, which would be flown in jerks.
void FillStaleFixes(PointRows& points) {
  constexpr double kLongestStaleS = 1.5;
  constexpr int kFewestStaleFixes = 10;
  std::vector<PointRow>& rows = points.rows;
  std::vector<std::pair<std::size_t, std::size_t>> stale;
  const auto same = [](const PointRow& a, const PointRow& b) {
    return a.position.x == b.position.x && a.position.y == b.position.y;
  };
  ForEachRepeat(rows, same, [&](std::size_t begin, std::size_t end) {
    const double wait_s = end < rows.size() ? rows[end].time - rows[begin].time : 0;
    if (wait_s > 0 && wait_s <= kLongestStaleS) stale.emplace_back(begin, end);
  });
  if (stale.size() < kFewestStaleFixes) return;
  for (const auto& [begin, end] : stale) {
    for (std::size_t i = begin + 1; i < end; ++i) {
      const double part = (rows[i].time - rows[begin].time) / (rows[end].time - rows[begin].time);
      const Position at =
          Between(rows[begin].position, rows[end].position, std::clamp(part, 0.0, 1.0));
      rows[i].position = {at.x, at.y, rows[i].position.z};
    }
  }
  points.Infer("the vehicle flies on while a fix is repeated for a moment");
}

double PathLength(std::span<const PointRow> rows) {
  double length_m = 0;
  for (std::size_t i = 1; i < rows.size(); ++i)
    length_m += Distance(rows[i - 1].position, rows[i].position);
  return length_m;
}

PointRow MedianRow(std::span<const PointRow> rows) {
  const auto median = [&](double Position::*axis) {
    std::vector<double> values;
    for (const PointRow& row : rows) values.push_back(row.position.*axis);
    return MedianOf(std::move(values));
  };
  const PointRow& middle = rows[rows.size() / 2];
  return {middle.number,
          {median(&Position::x), median(&Position::y), median(&Position::z)},
          middle.time};
}

// Scatter between close fixes would be flown at speeds, and powers, that the vehicle never had.
void SmoothScatter(PointRows& points) {
  constexpr double kWindowS = 1;
  constexpr double kMostExtraMps = 2;
  const std::span<const PointRow> rows = points.rows;
  if (rows.size() < 100 || MedianStep(rows) > kWindowS / 3 ||
      !std::ranges::is_sorted(rows, {}, &PointRow::time))
    return;
  std::vector<PointRow> medians;
  for (std::size_t begin = 0, end = 0; begin < rows.size(); begin = end) {
    while (end < rows.size() && rows[end].time - rows[begin].time < kWindowS) ++end;
    medians.push_back(MedianRow(rows.subspan(begin, end - begin)));
  }
  const double span_s = rows.back().time - rows.front().time;
  const double smooth_m = PathLength(medians);
  if (span_s < 10 * kWindowS ||
      PathLength(rows) - smooth_m < std::max(smooth_m / 2, kMostExtraMps * span_s))
    return;
  medians.front().time = rows.front().time;
  medians.back().time = rows.back().time;
  points.rows = std::move(medians);
  points.Infer("the fixes scatter, so the median of each second is flown");
}

}  // namespace

double MedianOf(std::vector<double> values) {
  if (values.empty()) return 0;
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

void SettleTimeUnit(PointRows& points) {
  std::vector<PointRow>& rows = points.rows;
  if (rows.size() > 2 && rows.front().time > rows.back().time &&
      std::ranges::is_sorted(rows, std::greater(), &PointRow::time)) {
    std::ranges::reverse(rows);
    points.Infer("the newest row comes first");
  }
  const double unit_s = points.time_unit_s ? *points.time_unit_s : InferTimeUnit(points);
  const double first = rows.front().time;
  for (PointRow& row : rows) {
    // Dividing by a power of ten gives the very number that the seconds would have been read as.
    row.time =
        unit_s < 1 ? (row.time - first) / std::round(1 / unit_s) : (row.time - first) * unit_s;
    // Spreadsheets keep times to the millisecond.
    if (unit_s == kSpreadsheetDays.seconds) row.time = std::round(row.time * 1e3) / 1e3;
  }
}

void SmoothFixes(PointRows& points) {
  if (!SpreadCoarseTimes(points)) DropRepeatedTimes(points);
  FillStaleFixes(points);
  SmoothScatter(points);
}

}  // namespace skyglean::geo
