// The units in which people read a value, such as Wh, hours and days. CSV and JSON keep SI units.
#ifndef SKYGLEAN_OUTPUT_TABLES_EVERYDAY_UNITS_H_
#define SKYGLEAN_OUTPUT_TABLES_EVERYDAY_UNITS_H_

#include <span>
#include <string>
#include <string_view>

#include "output/results.h"

namespace skyglean {

inline constexpr double kJoulesPerWattHour = 3600;

struct EverydayUnit {
  Estimate Of(const Estimate& stored) const {
    return {stored.mean / size, stored.low / size, stored.high / size, stored.replications};
  }

  std::string symbol;
  double size = 1;  // in the stored unit
};

// For values up to `largest` that are stored in the unit `stored`, such as "s" or "J".
EverydayUnit UnitFor(std::string_view stored, double largest);

// The longest unit of time of which all of these are whole multiples, or else seconds.
EverydayUnit WholeUnitOfTime(std::span<const double> times_s);

// "30 days", "19.3 years" or "8 to 10.9 min".
std::string DurationInWords(const Bounds& seconds);

// "98.3%". Only exactly none is "0%", and only exactly all "100%".
std::string PercentInWords(double share);

}  // namespace skyglean

#endif  // SKYGLEAN_OUTPUT_TABLES_EVERYDAY_UNITS_H_
