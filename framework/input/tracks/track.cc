#include "input/tracks/track.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "core/encoding.h"
#include "input/points/formats.h"
#include "input/tracks/track_repair.h"
#include "skyglean/text_file.h"

namespace skyglean {
namespace geo {
namespace {

constexpr double kMaxTrackS = 1e9;

// A receiver without a fix reports 0, 0. Only a track that is elsewhere cannot be passing there.
void DropNullFixes(PointRows& points) {
  const auto is_null = [](const PointRow& row) {
    return row.position.x == 0 && row.position.y == 0;
  };
  const auto is_elsewhere = [](const PointRow& row) {
    return GroundDistance(row.position, {}) > 1;
  };
  if (!points.geographic || std::ranges::none_of(points.rows, is_elsewhere)) return;
  for (const PointRow& row : points.rows) {
    if (is_null(row)) points.LeaveOut(row.number);
  }
  std::erase_if(points.rows, is_null);
}

void DoubtSteps(PointRows& points) {
  bool backwards = false;
  bool too_fast = false;
  for (std::size_t i = 1; i < points.rows.size(); ++i) {
    const PointRow& from = points.rows[i - 1];
    const PointRow& to = points.rows[i];
    const double seconds = to.time - from.time;
    const double distance_m = GroundDistance(from.position, to.position);
    if (seconds < 0) {
      if (std::exchange(backwards, true)) continue;
      points.Doubt(to.number, absl::StrFormat("its time is %g s before that of %s; sort the track",
                                              -seconds, points.Describe(from.number)));
    } else if (distance_m > kSpeedOfSoundMps * seconds + 1e-3 && !std::exchange(too_fast, true)) {
      points.Doubt(to.number,
                   absl::StrFormat("it is %.1f m and %g s from %s, which is faster than sound; "
                                   "remove it if it is a bad fix, or else set units.time",
                                   distance_m, seconds, points.Describe(from.number)));
    }
  }
}

void SettleTimes(PointRows& points) {
  SettleTimeUnit(points);
  for (const PointRow& row : points.rows) {
    if (std::abs(row.time) <= kMaxTrackS) continue;
    points.Doubt(row.number, "the track lasts longer than the limit of 1e9 s; set units.time");
    return;
  }
  if (!points.is_exact) SmoothFixes(points);
  DoubtSteps(points);
}

void SayWhatWasInferred(PointRows& points) {
  if (points.left_out > 0) {
    points.Infer(
        absl::StrCat("rows without a fix, a time or an altitude are left out: ", points.left_out,
                     ", such as ", points.Describe(points.first_left_out)));
  }
  if (points.inferences.empty()) return;
  points.Warn(0, "inferred from the log: " + absl::StrJoin(points.inferences, "; "));
}

}  // namespace

Track ParseTrack(std::string bytes, const std::string& file, const FileOptions& options,
                 const std::optional<GeoPoint>& origin) {
  PointRows points{.file = file};
  ReadPoints(std::move(bytes), Content::kTrack, options, points);
  TransformToWgs84(options, origin.has_value(), points);
  DropNullFixes(points);
  if (points.rows.empty()) points.RefuseDoubts();
  if (points.rows.empty() && points.left_out > 0) {
    points.Fail(points.first_left_out,
                "no row has a position, a time and an altitude; list an empty altitude in "
                "columns.ignore, or use a log in which the receiver had a fix");
  }
  Track track{.has_altitude = points.has_altitude, .origin = points.Project(origin)};
  if (points.has_time) SettleTimes(points);
  if (points.has_altitude) SettleGround(options, points);
  points.RefuseDoubts();
  const double start = points.rows.front().time;
  for (const PointRow& row : points.rows) {
    track.fixes.push_back({FromSeconds(row.time - start), row.position});
  }
  if (track.fixes.back().time == 0) {
    points.Fail(0, "a track needs at least two positions at different times");
  }
  SayWhatWasInferred(points);
  return track;
}

}  // namespace geo

Track ReadTrack(const Parameters& block, const std::optional<GeoPoint>& origin) {
  const std::string& path = block.Text("file");
  return geo::ParseTrack(ReadFileBytes(path, kMaxTextFileBytes), path, geo::TrackFileOptions(block),
                         origin);
}

}  // namespace skyglean
