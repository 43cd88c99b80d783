#include "input/points/timestamps.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/time/civil_time.h"
#include "input/text/cells.h"

namespace skyglean::geo {
namespace {

constexpr double kHourS = 3600;
constexpr double kDayS = 86400;

// Takes pieces off the front of a text in lower case.
class StampText {
 public:
  explicit StampText(std::string_view text) : rest_(text) {}

  bool empty() const { return rest_.empty(); }
  void Skip(std::string_view marks) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(marks), rest_.size()));
  }
  bool Take(std::string_view word) {
    const bool found = rest_.starts_with(word);
    if (found) rest_.remove_prefix(word.size());
    return found;
  }
  std::string_view TakeAll(std::string_view characters) {
    const std::string_view before = rest_;
    Skip(characters);
    return before.substr(0, before.size() - rest_.size());
  }
  std::string_view Digits() { return TakeAll("0123456789"); }
  std::string_view Letters() { return TakeAll("abcdefghijklmnopqrstuvwxyz"); }

 private:
  std::string_view rest_;
};

// Of at most nine digits.
int ValueOfDigits(std::string_view digits) {
  int value = 0;
  for (const char digit : digits.substr(0, 9)) value = 10 * value + (digit - '0');
  return value;
}

// From 1; 0 if the word is no month.
int MonthNamed(std::string_view word) {
  constexpr std::string_view kMonths = "janfebmaraprmayjunjulaugsepoctnovdec";
  const std::size_t at = word.size() < 3 ? std::string_view::npos : kMonths.find(word.substr(0, 3));
  return at != std::string_view::npos && at % 3 == 0 ? static_cast<int>(at / 3) + 1 : 0;
}

bool IsWeekday(std::string_view word) {
  constexpr std::string_view kDays = "montuewedthufrisatsun";
  const std::size_t at = word.size() < 3 ? std::string_view::npos : kDays.find(word.substr(0, 3));
  return at != std::string_view::npos && at % 3 == 0;
}

// The part is a month's name or digits. The name, or a year's four digits, show the order.
void SetDatePart(int index, std::string_view month, std::string_view digits, Timestamp& stamp) {
  if (digits.empty() && !stamp.order) {
    stamp.order = index == 0 ? DateOrder::kMonthFirst : DateOrder::kDayFirst;
  }
  if (digits.size() == 4 && index == 0) stamp.order = DateOrder::kYearFirst;
  if (digits.size() == 4 && index == 2) stamp.year_is_last = true;
  stamp.date.at(index) = digits.empty() ? MonthNamed(month) : ValueOfDigits(digits);
}

bool ReadDate(StampText text, Timestamp& stamp) {
  int parts = 0;
  for (text.Skip(" ,"); !text.empty(); text.Skip(" ,./-_")) {
    const std::string_view word = text.Letters();
    if ((parts == 0 && IsWeekday(word)) || (parts == 3 && (word == "t" || word == "at"))) continue;
    const std::string_view digits = word.empty() ? text.Digits() : "";
    if (parts == 0 && digits.size() == 8) {
      const int all = ValueOfDigits(digits);
      stamp.date = {all / 10000, all / 100 % 100, all % 100};
      stamp.order = DateOrder::kYearFirst;
      parts = 3;
      continue;
    }
    if (parts == 3 || digits.size() > 4 || (digits.empty() && MonthNamed(word) == 0)) return false;
    SetDatePart(parts++, word, digits, stamp);
  }
  if (parts == 3) stamp.clock = Timestamp::Clock::kDated;
  return parts == 0 || parts == 3;
}

// In seconds east of UTC. A zone's name counts as 0, since only differences of times matter.
std::optional<double> ReadZone(StampText text) {
  text.Skip(" ");
  const std::string_view name = text.Letters();
  const bool is_zone = name == "z" || name == "utc" || (name.size() <= 4 && name.ends_with('t'));
  if (!name.empty() && !is_zone) return std::nullopt;
  text.Skip(" ");
  if (text.empty()) return 0;
  const int sign = text.Take("+") ? 1 : text.Take("-") ? -1 : 0;
  const std::string_view digits = text.Digits();
  if (sign == 0 || digits.empty() || digits.size() > 4) return std::nullopt;
  int hours = ValueOfDigits(digits);
  int minutes = text.Take(":") ? ValueOfDigits(text.Digits()) : 0;
  if (digits.size() > 2) {
    minutes = hours % 100;
    hours /= 100;
  }
  text.Skip(" ");
  text.Letters();  // as in "+0000 UTC"
  if (!text.empty() || hours > 24 || minutes > 59) return std::nullopt;
  return sign * (hours * kHourS + minutes * 60);
}

bool ReadClock(StampText text, Timestamp& stamp) {
  std::array<int, 3> parts = {};
  int count = 0;
  do {
    const std::string_view digits = text.Digits();
    if (digits.empty() || digits.size() > (count == 0 ? 3 : 2)) return false;
    parts.at(count++) = ValueOfDigits(digits);
  } while (count < 3 && text.Take(":"));
  const bool fractional = text.Take(".") || text.Take(",");
  const std::string_view decimals = fractional ? text.Digits().substr(0, 9) : "";
  const double fraction = ValueOfDigits(decimals) / std::pow(10.0, decimals.size());
  text.Skip(" ");
  const bool morning = text.Take("am") || text.Take("a.m.") || text.Take("a. m.");
  const bool afternoon = !morning && (text.Take("pm") || text.Take("p.m.") || text.Take("p. m."));
  const std::optional<double> zone_s = ReadZone(text);
  const bool dated = stamp.clock == Timestamp::Clock::kDated;
  if (!zone_s || parts[1] > 59 || parts[2] > 60 || (dated && parts[0] > 24)) return false;
  if (count == 2 && !dated && !morning && !afternoon) {
    stamp.clock = fractional ? Timestamp::Clock::kMinutes : Timestamp::Clock::kTwoParts;
    stamp.seconds = parts[0] * 60.0 + parts[1] + fraction;
    return true;
  }
  if (count == 2 && fractional) return false;
  if (morning || afternoon) {
    if (parts[0] > 12) return false;
    parts[0] = parts[0] % 12 + (afternoon ? 12 : 0);
  }
  stamp.seconds = parts[0] * kHourS + parts[1] * 60 + parts[2] + fraction - *zone_s;
  return true;
}

std::optional<absl::CivilDay> DayOf(const Timestamp& stamp, DateOrder order) {
  order = stamp.order.value_or(order);
  if (stamp.year_is_last && order == DateOrder::kYearFirst) return std::nullopt;
  const auto [first, second, third] = stamp.date;
  const int year = order == DateOrder::kYearFirst ? first : third;
  const int month = order == DateOrder::kMonthFirst ? first : second;
  const int day = order == DateOrder::kYearFirst  ? third
                  : order == DateOrder::kDayFirst ? first
                                                  : second;
  const absl::CivilDay civil(year < 100 ? year + 2000 : year, month, day);
  if (civil.month() != month || civil.day() != day) return std::nullopt;
  return civil;
}

// The times as one order of day, month and year has them.
struct DatedTimes {
  DateOrder order = DateOrder::kDayFirst;
  std::vector<double> seconds;  // up to the first date that does not exist
  double longest_step_s = 0;
};

DatedTimes TimesIn(DateOrder order, std::span<const Timestamp> stamps) {
  DatedTimes times{.order = order};
  const std::optional<absl::CivilDay> first = DayOf(stamps.front(), order);
  for (const Timestamp& stamp : stamps) {
    const std::optional<absl::CivilDay> day = DayOf(stamp, order);
    if (!first || !day) break;
    const double time = static_cast<double>(*day - *first) * kDayS + stamp.seconds;
    if (!times.seconds.empty()) {
      times.longest_step_s = std::max(times.longest_step_s, std::abs(time - times.seconds.back()));
    }
    times.seconds.push_back(time);
  }
  return times;
}

// The order matters only if the date changes, and then the wrong one makes a leap of weeks.
void SetDatedTimes(std::span<const Timestamp> stamps, const FileOptions& options,
                   PointRows& points) {
  std::vector<DatedTimes> readings;
  std::size_t valid = 0;
  for (const DateOrder order :
       {DateOrder::kDayFirst, DateOrder::kMonthFirst, DateOrder::kYearFirst}) {
    if (options.date_order.value_or(order) != order) continue;
    DatedTimes times = TimesIn(order, stamps);
    valid = std::max(valid, times.seconds.size());
    if (times.seconds.size() == stamps.size()) readings.push_back(std::move(times));
  }
  if (readings.empty()) {
    points.Fail(points.rows[valid].number,
                options.date_order ? "there is no such date in the order that date_order gives"
                                   : "there is no such date; write it as in 2025-03-31");
  }
  const DatedTimes& best = *std::ranges::min_element(readings, {}, &DatedTimes::longest_step_s);
  const bool differ = std::ranges::any_of(
      readings, [&](const DatedTimes& other) { return other.seconds != best.seconds; });
  if (differ && best.longest_step_s > kDayS) {
    points.Doubt(0, "the dates could have the day or the month first; set date_order");
  } else if (differ) {
    constexpr std::array<const char*, 3> kFirst = {"day", "month", "year"};
    points.Infer(absl::StrCat("dates have the ", kFirst.at(static_cast<std::size_t>(best.order)),
                              " first (date_order)"));
  }
  for (std::size_t i = 0; i < stamps.size(); ++i) points.rows[i].time = best.seconds[i];
  const absl::CivilDay first_day = DayOf(stamps.front(), best.order).value_or(absl::CivilDay());
  points.first_midnight_s = static_cast<double>(first_day - absl::CivilDay(1970)) * kDayS;
}

void SetClockTimes(std::span<const Timestamp> stamps, const FileOptions& options,
                   PointRows& points) {
  const auto all_are = [&](Timestamp::Clock clock) {
    return std::ranges::all_of(stamps,
                               [&](const Timestamp& stamp) { return stamp.clock == clock; });
  };
  const bool of_day = all_are(Timestamp::Clock::kTimeOfDay);
  double unit_s = 1;
  if (all_are(Timestamp::Clock::kTwoParts)) {
    if (options.units.contains(Column::kTime)) {
      unit_s = options.units.at(Column::kTime) < 60 ? 1 : 60;
    } else {
      points.Doubt(0,
                   "times such as 10:30 could end in seconds or in minutes; set units.time to s or "
                   "min");
    }
  }
  const double period_s = of_day || unit_s > 1 ? kDayS : kHourS;
  double passed_s = 0;
  for (std::size_t i = 0; i < stamps.size(); ++i) {
    const double step_s = i == 0 ? 0 : (stamps[i].seconds - stamps[i - 1].seconds) * unit_s;
    if (step_s > -period_s && step_s < -period_s * 11 / 12) passed_s += period_s;
    points.rows[i].time = stamps[i].seconds * unit_s + passed_s;
  }
  if (passed_s > 0) {
    points.Infer(period_s == kHourS ? "the clock passes a full hour" : "the clock passes midnight");
  }
}

}  // namespace

std::optional<Timestamp> ParseTimestamp(std::string_view text) {
  if (text.find(':') == std::string_view::npos) return std::nullopt;
  const std::string lower = absl::AsciiStrToLower(PlainSpelling(text));
  const std::string_view plain = lower;
  const std::size_t colon = plain.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  const std::size_t clock = plain.substr(0, colon).find_last_not_of("0123456789") + 1;
  Timestamp stamp;
  if (!ReadDate(StampText(plain.substr(0, clock)), stamp) ||
      !ReadClock(StampText(plain.substr(clock)), stamp)) {
    return std::nullopt;
  }
  return stamp;
}

void SetTimes(std::span<const Timestamp> stamps, const FileOptions& options, PointRows& points) {
  points.time_unit_s = 1;
  if (stamps.empty()) return;
  const auto kind = [](const Timestamp& stamp) {
    return std::min(stamp.clock, Timestamp::Clock::kMinutes);
  };
  for (std::size_t i = 0; i < stamps.size(); ++i) {
    if (kind(stamps[i]) == kind(stamps.front())) continue;
    points.Fail(points.rows[i].number, "its time is not written like the first; write all alike");
  }
  if (stamps.front().clock == Timestamp::Clock::kDated) {
    SetDatedTimes(stamps, options, points);
  } else {
    SetClockTimes(stamps, options, points);
  }
}

}  // namespace skyglean::geo
