#include "output/tables/everyday_units.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "output/tables/numbers.h"

namespace skyglean {
namespace {

constexpr double kDayS = 86400;
constexpr double kYearS = 365.25 * kDayS;

struct UnitStep {
  std::string_view stored;
  const char* symbol;
  double size;
  double from;  // the least value that is shown in it
};

// For each stored unit, from large to small.
constexpr auto kUnitSteps = std::to_array<UnitStep>({
    {"s", "days", kDayS, 3 * kDayS},
    {"s", "h", 3600, 2 * 3600},
    {"s", "min", 60, 10 * 60},
    {"J", "Wh", kJoulesPerWattHour, 360},
    {"J", "J", 1, 1},
    {"J", "mJ", 1e-3, 1e-9},
    {"m", "km", 1e3, 1e4},
    {"B", "MB", 1e6, 1e7},
    {"B", "kB", 1e3, 1e4},
});

std::string WithoutTrailingZeros(double value, int decimals) {
  std::string text = FixedNumber(value, decimals);
  if (text.find('.') == std::string::npos || text.find('e') != std::string::npos) return text;
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

}  // namespace

EverydayUnit UnitFor(std::string_view stored, double largest) {
  for (const UnitStep& step : kUnitSteps) {
    if (step.stored == stored && largest >= step.from) return {step.symbol, step.size};
  }
  return {std::string(stored)};
}

EverydayUnit WholeUnitOfTime(std::span<const double> times_s) {
  for (const UnitStep& step : kUnitSteps) {
    const auto whole = [&](double time_s) { return std::fmod(time_s, step.size) == 0; };
    if (step.stored == "s" && std::ranges::all_of(times_s, whole)) return {step.symbol, step.size};
  }
  return {"s"};
}

std::string DurationInWords(const Bounds& seconds) {
  const EverydayUnit unit =
      seconds.most >= 3 * kYearS ? EverydayUnit{"years", kYearS} : UnitFor("s", seconds.most);
  const auto number = [&](double time_s) {
    return WithoutTrailingZeros(time_s / unit.size, DecimalsFor(time_s / unit.size, 3));
  };
  return absl::StrCat(FromTo(number(seconds.least), number(seconds.most)), " ", unit.symbol);
}

std::string PercentInWords(double share) {
  const double percent = 100 * share;
  const int decimals = std::max(1, DecimalsFor(std::min(percent, 100 - percent), 1));
  return WithoutTrailingZeros(percent, decimals) + "%";
}

}  // namespace skyglean
