#include "input/points/compact_clock.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "absl/time/civil_time.h"

namespace skyglean::geo {
namespace {

constexpr double kFirstCompactDate = 1990'01'01e6;
constexpr double kLastCompactDate = 2100'01'01e6;

std::optional<double> SecondsOfDigits(double digits, bool dated) {
  if (digits < 0 || digits >= (dated ? kLastCompactDate : 24e4)) return std::nullopt;
  const auto pair = [digits](double place) {
    return static_cast<int>(std::fmod(std::floor(digits / place), 100));
  };
  if (pair(1) > 59 || pair(1e2) > 59 || pair(1e4) > 23) return std::nullopt;
  const double seconds = pair(1e4) * 3600.0 + pair(1e2) * 60.0 + std::fmod(digits, 100);
  if (!dated) return seconds;
  const absl::CivilDay day(static_cast<int>(digits / 1e10), pair(1e8), pair(1e6));
  if (day.month() != pair(1e8) || day.day() != pair(1e6)) return std::nullopt;
  return seconds + 86400.0 * static_cast<double>(day - absl::CivilDay(2000));
}

}  // namespace

// Without a date, the sign is that each new minute leaps by 40, and is otherwise an ordinary step.
void ReadCompactClock(PointRows& points) {
  constexpr std::size_t kFewestRows = 10;
  std::vector<PointRow>& rows = points.rows;
  if (rows.empty()) return;
  const bool dated = rows.front().time > kFirstCompactDate;
  std::vector<double> seconds;
  int leaps = 0;
  double longest_leap_s = 0;
  double longest_step_s = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::optional<double> time = SecondsOfDigits(rows[i].time, dated);
    if (!time) return;
    seconds.push_back(*time);
    if (i == 0) continue;
    const bool leaps_here = std::floor(rows[i].time / 100) != std::floor(rows[i - 1].time / 100);
    leaps += static_cast<int>(leaps_here);
    double& longest = leaps_here ? longest_leap_s : longest_step_s;
    longest = std::max(longest, std::abs(seconds[i] - seconds[i - 1]));
  }
  const bool evident = rows.size() >= kFewestRows && leaps >= (rows.front().time < 1000 ? 2 : 1) &&
                       longest_step_s < 20 && longest_leap_s <= 2 * longest_step_s;
  if (!dated && !evident) return;
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i].time = seconds[i];
  points.time_unit_s = 1;
  points.Infer(dated ? "times are written as yyyymmddhhmmss (units.time)"
                     : "times are written as hhmmss (units.time)");
}

}  // namespace skyglean::geo
