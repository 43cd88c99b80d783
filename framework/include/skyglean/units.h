#ifndef SKYGLEAN_UNITS_H_
#define SKYGLEAN_UNITS_H_

#include <cmath>
#include <cstdint>
#include <limits>

namespace skyglean {

// An instant or a duration in nanoseconds. A replication starts at 0.
using Time = std::int64_t;

inline constexpr Time kOneSecond = 1'000'000'000;
// Later than anything that happens (146 years), yet safe to add to another time.
inline constexpr Time kNever = std::numeric_limits<Time>::max() / 2;

constexpr double ToSeconds(Time time) { return static_cast<double>(time) / kOneSecond; }

// Rounds to the nearest nanosecond, and saturates at kNever.
inline Time FromSeconds(double seconds) {
  return seconds < ToSeconds(kNever) ? std::llround(seconds * kOneSecond) : kNever;
}

// Decibels to a power ratio, or dBm to milliwatts, and back.
inline double FromDecibels(double decibels) { return std::pow(10.0, decibels / 10); }
inline double ToDecibels(double ratio) { return 10 * std::log10(ratio); }

// Metres east, north and up from the scenario's origin, which is on the ground.
struct Position {
  double x = 0;
  double y = 0;
  double z = 0;

  friend bool operator==(const Position&, const Position&) = default;
};

inline double GroundDistance(const Position& a, const Position& b) {
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

inline double Distance(const Position& a, const Position& b) {
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) +
                   (a.z - b.z) * (a.z - b.z));
}

// The point `share` of the way from `a` to `b`.
inline Position Between(const Position& a, const Position& b, double share) {
  return {a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share, a.z + (b.z - a.z) * share};
}

// A place on the WGS84 ellipsoid.
struct GeoPoint {
  double latitude_deg = 0;
  double longitude_deg = 0;
};

}  // namespace skyglean

#endif  // SKYGLEAN_UNITS_H_
