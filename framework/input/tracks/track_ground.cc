// Where the ground is in a log, and when the vehicle stands on it.
#include <algorithm>
#include <cmath>
#include <optional>
#include <ranges>
#include <span>

#include "absl/strings/str_format.h"
#include "input/tracks/track_repair.h"

namespace skyglean::geo {
namespace {

// A barometer drifts by this much, so a landed UAV may seem to be above or under the ground.
constexpr double kHeightDriftM = 5;
constexpr double kHeightNoiseM = 0.3;
constexpr double kLowM = 1;
constexpr double kPositionDriftM = 10;  // of a receiver that stands still
constexpr double kLeastClimbM = 3;
constexpr double kUsualCeilingM = 120;  // of small UAVs, in the EU and roughly in the US

double HeightOf(const PointRow& row) { return row.position.z; }

double MedianHeight(std::span<const PointRow> rows) {
  std::vector<double> heights;
  for (const PointRow& row : rows) heights.push_back(HeightOf(row));
  return MedianOf(std::move(heights));
}

// The lowest height but for glitches, which a log with many rows may have in a few of them.
double UsualLowest(std::span<const PointRow> rows) {
  std::vector<double> heights;
  for (const PointRow& row : rows) heights.push_back(HeightOf(row));
  const auto lowest = heights.begin() + (rows.size() < 100 ? 0 : std::ssize(rows) / 20);
  std::ranges::nth_element(heights, lowest);
  return *lowest;
}

// The rows at the start or at the end of a log that stay at one place and height.
std::span<PointRow> RestAt(std::span<PointRow> rows, bool start, double within_m) {
  const Position edge = (start ? rows.front() : rows.back()).position;
  std::size_t count = 0;
  for (; count < rows.size(); ++count) {
    const Position& at = rows[start ? count : rows.size() - 1 - count].position;
    if (GroundDistance(at, edge) > kPositionDriftM || std::abs(at.z - edge.z) > within_m) break;
  }
  return start ? rows.first(count) : rows.last(count);
}

// Too many rows for a hover that was written by hand.
bool IsLoggedRest(std::span<const PointRow> rest) {
  return rest.size() >= 10 && rest.back().time - rest.front().time >= 3;
}

double LevelAt(std::span<PointRow> rows, bool start) {
  const std::span<PointRow> rest = RestAt(rows, start, kLowM);
  return IsLoggedRest(rest) ? MedianHeight(rest) : HeightOf(start ? rows.front() : rows.back());
}

// Whether the vehicle climbs on the spot from this end of the log, as in a take-off or a landing.
bool ClimbsOnTheSpot(std::span<PointRow> rows, bool start) {
  const double level = LevelAt(rows, start);
  return std::ranges::any_of(RestAt(rows, start, 1e9), [&](const PointRow& row) {
    return HeightOf(row) >= level + kLeastClimbM;
  });
}

// The level of the take-off or else of the landing, if the log shows one.
std::optional<double> EvidentGround(std::span<PointRow> rows) {
  const double lowest = UsualLowest(rows);
  const double highest = std::ranges::max(rows | std::views::transform(HeightOf));
  const double first = LevelAt(rows, true);
  const double last = LevelAt(rows, false);
  for (const double level : {first, last}) {
    if (level <= lowest + kHeightDriftM && highest >= level + kLeastClimbM) return level;
  }
  return std::nullopt;
}

double InferredGround(double ground_m, PointRows& points) {
  if (std::abs(ground_m) > kHeightNoiseM) {
    points.Infer(
        absl::StrFormat("the ground is at an altitude of %.6g m (home_altitude)", ground_m));
  }
  return ground_m;
}

// An altitude that is not said to be above the sea is above the ground, unless the log shows
// better.
double GroundLevel(PointRows& points) {
  const std::span<PointRow> rows = points.rows;
  if (points.datum == Datum::kGround) return 0;
  const std::optional<double> evident = EvidentGround(rows);
  const double lowest = std::ranges::min(rows | std::views::transform(HeightOf));
  if (points.datum == Datum::kSea) {
    const bool stays = RestAt(rows, true, kHeightDriftM).size() == rows.size() &&
                       IsLoggedRest(RestAt(rows, true, kHeightDriftM));
    if (stays || evident) return InferredGround(stays ? LevelAt(rows, true) : *evident, points);
    points.Doubt(0,
                 absl::StrFormat("the altitudes are above the sea, and the lowest is %.6g m, but "
                                 "no take-off or landing shows where the ground is; set "
                                 "home_altitude to its altitude",
                                 lowest));
    return lowest;
  }
  const double first = LevelAt(rows, true);
  const bool returns = std::abs(first - LevelAt(rows, false)) <= kHeightDriftM;
  const bool near_zero = std::abs(first) <= kLowM / 2 || (evident >= 0 && lowest <= kLowM / 2);
  if (evident && !near_zero) {
    const bool lands = returns && ClimbsOnTheSpot(rows, true) && ClimbsOnTheSpot(rows, false);
    const bool upright = ClimbsOnTheSpot(rows, *evident == first);
    const bool waits = *evident == first && IsLoggedRest(RestAt(rows, true, kLowM));
    const bool unflyable = *evident > kUsualCeilingM || *evident < -kHeightDriftM;
    if (lands || (waits && upright) || (unflyable && (returns || upright))) {
      return InferredGround(*evident, points);
    }
  }
  if (lowest > kUsualCeilingM || (evident && returns && lowest > kLowM)) {
    points.Warn(0,
                absl::StrFormat("the altitudes are read as heights above the ground, so the UAV "
                                "is never lower than %.6g m; set home_altitude to 0 m to confirm "
                                "that, or to the ground's altitude if they are above the sea",
                                lowest));
  }
  return 0;
}

// Puts the rows on the ground from the first to the last that is at their usual level. The receiver
// wanders meanwhile, so the vehicle stands where it next takes off, or else where it landed.
bool Land(std::span<PointRow> rest, bool ends_log) {
  const double top = MedianHeight(rest) + kHeightNoiseM;
  const auto is_down = [&](const PointRow& row) { return HeightOf(row) <= top; };
  const auto begin = std::ranges::find_if(rest, is_down);
  const auto end = std::find_if(rest.rbegin(), rest.rend(), is_down).base();
  const Position place = (ends_log ? *begin : *(end - 1)).position;
  bool changed = false;
  for (auto row = begin; row != end; ++row) {
    changed = changed || HeightOf(*row) > 0;
    row->position.z = 0;
    if (IsLoggedRest(rest) && (row != begin || row->time == 0))
      row->position = {place.x, place.y, 0};
  }
  return changed;
}

bool LandLowStretches(std::span<PointRow> rows, double below_m) {
  bool changed = false;
  for (std::size_t begin = 0, end = 0; begin < rows.size(); begin = std::max(end, begin + 1)) {
    for (end = begin;
         end < rows.size() && HeightOf(rows[end]) <= below_m &&
         GroundDistance(rows[begin].position, rows[end].position) <= kPositionDriftM;) {
      ++end;
    }
    const std::span<PointRow> low = rows.subspan(begin, end - begin);
    if (low.empty() || MedianHeight(low) > (low.size() > 2 ? kLowM / 2 : kHeightNoiseM)) continue;
    changed = Land(low, end == rows.size()) || changed;
  }
  return changed;
}

// The altimeter drifts before the take-off, and by the end of a flight.
void LandAtEdge(bool start, PointRows& points) {
  const std::span<PointRow> rest = RestAt(points.rows, start, kLowM);
  const double level = MedianHeight(rest);
  const double highest = std::ranges::max(points.rows | std::views::transform(HeightOf));
  if (!IsLoggedRest(rest) || level <= kLowM / 2 || level > kHeightDriftM ||
      highest < 2 * level + kLeastClimbM) {
    return;
  }
  // Neither a low hover after a take-off, nor a slow descent.
  const std::size_t fifth = rest.size() / 5;
  if (std::abs(MedianHeight(rest.first(fifth)) - MedianHeight(rest.last(fifth))) > kHeightNoiseM ||
      std::abs(HeightOf(start ? rest.front() : rest.back()) - level) > kLowM / 2) {
    return;
  }
  Land(rest, !start);
  points.Infer(absl::StrFormat("the rest at the %s, %.2g m high, is on the ground",
                               start ? "start" : "end", level));
}

// An autopilot that does not know its place yet logs heights near 0, and then leaps to the true
// ones.
void SettleAltitudeLeaps(PointRows& points) {
  constexpr double kLeapM = 30;
  constexpr double kLeapMps = 100;
  std::vector<PointRow>& rows = points.rows;
  const auto leaps = [&](const PointRow& from, const PointRow& to) {
    const double change_m = std::abs(HeightOf(to) - HeightOf(from));
    return to.time > from.time && change_m > std::max(kLeapM, kLeapMps * (to.time - from.time));
  };
  if (points.is_exact || rows.size() < 10) return;
  const std::ptrdiff_t waiting = std::ssize(RestAt(rows, true, kHeightDriftM));
  if (waiting < std::ssize(rows) && leaps(rows[waiting - 1], rows[waiting])) {
    for (std::ptrdiff_t i = 0; i < waiting; ++i) points.LeaveOut(rows[i].number);
    rows.erase(rows.begin(), rows.begin() + waiting);
  }
  const auto leap = std::ranges::adjacent_find(rows, leaps);
  if (leap == rows.end()) return;
  points.Warn(leap[1].number,
              absl::StrFormat("the altitude leaps by %.4g m in %.3g s; check units.altitude, or "
                              "remove the row if it is a bad fix",
                              HeightOf(leap[1]) - HeightOf(leap[0]), leap[1].time - leap[0].time));
}

}  // namespace

void SettleGround(const FileOptions& options, PointRows& points) {
  if (points.has_time) SettleAltitudeLeaps(points);
  const double ground_m = options.home_altitude_m ? *options.home_altitude_m : GroundLevel(points);
  for (PointRow& row : points.rows) row.position.z -= ground_m;
  const PointRow& lowest = *std::ranges::min_element(points.rows, {}, HeightOf);
  if (UsualLowest(points.rows) < -kHeightDriftM) {
    points.Doubt(
        lowest.number,
        absl::StrFormat("the track is %g m below the ground; set home_altitude to the "
                        "altitude of the ground, or columns.down if heights count downwards",
                        -HeightOf(lowest)));
  } else if (HeightOf(lowest) < -kHeightDriftM) {
    points.Infer(
        absl::StrFormat("a short dip to %.3g m below the ground, at %s, is on it (home_altitude)",
                        -HeightOf(lowest), points.Describe(lowest.number)));
  }
  for (PointRow& row : points.rows) row.position.z = std::max(HeightOf(row), 0.0);
  if (points.is_exact) return;
  // The second finds a rest next to a low hover, which the first takes as a part of that hover.
  const bool noisy = LandLowStretches(points.rows, kLowM);
  if (LandLowStretches(points.rows, kHeightNoiseM) || noisy)
    points.Infer("heights just above the ground are noise");
  LandAtEdge(true, points);
  LandAtEdge(false, points);
}

}  // namespace skyglean::geo
