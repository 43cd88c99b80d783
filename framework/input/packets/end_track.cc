#include "input/packets/end_track.h"

#include <algorithm>
#include <boost/math/statistics/bivariate_statistics.hpp>

#include "absl/strings/str_format.h"
#include "core/encoding.h"
#include "input/points/formats.h"
#include "input/tracks/track_repair.h"
#include "skyglean/text_file.h"

namespace skyglean::packets {
namespace {

constexpr double kSecondsADay = 86400;

class Timeline {
 public:
  explicit Timeline(std::span<const geo::PointRow> fixes) : fixes_(fixes) {
    std::vector<double> steps;
    for (std::size_t i = 1; i < fixes.size(); ++i)
      steps.push_back(fixes[i].time - fixes[i - 1].time);
    longest_step_s_ = std::max(60.0, 10 * geo::MedianOf(steps));
  }

  double start() const { return fixes_.front().time; }
  double end() const { return fixes_.back().time; }

  // Nowhere outside the track, and where it breaks off while the receiver moves.
  Position At(double time) const {
    constexpr double kStillM = 20;
    if (!IsKnown(time) || time < start() || time > end()) return kNowhere;
    const auto to = std::ranges::lower_bound(fixes_, time, {}, &geo::PointRow::time);
    if (to->time == time) return to->position;
    const auto from = std::prev(to);
    const double step_s = to->time - from->time;
    if (step_s > longest_step_s_ && GroundDistance(from->position, to->position) > kStillM) {
      return kNowhere;
    }
    return Between(from->position, to->position, (time - from->time) / step_s);
  }

 private:
  std::span<const geo::PointRow> fixes_;
  double longest_step_s_;
};

// Finds the offset between two clocks at which the power falls most clearly with the distance.
class ClockSearch {
 public:
  struct Match {
    double offset_s = 0;
    double correlation = 0;
    double evidence = 0;  // twice the log-likelihood ratio of a slope against none
  };

  ClockSearch(const Timeline& track, End fixed_end, std::span<const Record> rows) : track_(track) {
    constexpr std::size_t kMostProbes = 400;
    std::vector<Probe> all;
    for (const Record& row : rows) {
      const Probe probe = {row.time, row.places[fixed_end],
                           SignalPowerDbm(row.rssi_dbm, row.snr_db)};
      if (IsKnown(probe.time + probe.place.x + probe.power_dbm)) all.push_back(probe);
    }
    std::ranges::stable_sort(all, {}, &Probe::time);
    for (std::size_t i = 0; i < all.size(); i += 1 + all.size() / kMostProbes) {
      probes_.push_back(all[i]);
    }
  }

  Match At(double offset_s) const {
    std::vector<double> nearness;
    std::vector<double> powers;
    for (const Probe& probe : probes_) {
      const double distance_m = GroundDistance(track_.At(probe.time - offset_s), probe.place);
      if (!IsKnown(distance_m)) continue;
      nearness.push_back(-std::log(std::max(distance_m, 10.0)));
      powers.push_back(probe.power_dbm);
    }
    if (powers.size() < 20) return {offset_s};
    const double r = boost::math::statistics::correlation_coefficient(nearness, powers);
    if (!(r > 0) || std::ranges::min(nearness) == std::ranges::max(nearness)) return {offset_s};
    return {offset_s, r, -static_cast<double>(powers.size()) * std::log(1.0001 - r * r)};
  }

  Match Best() const {
    if (probes_.empty()) return {};
    double low = probes_.front().time - track_.end();
    double high = probes_.back().time - track_.start();
    Match best = {low};
    for (const int steps : {4000, 40, 40}) {
      const double step = (high - low) / steps;
      for (int i = 0; i <= steps; ++i) {
        const Match match = At(low + i * step);
        if (match.evidence > best.evidence) best = match;
      }
      low = best.offset_s - step;
      high = best.offset_s + step;
    }
    return best;
  }

 private:
  struct Probe {
    double time;
    Position place;
    double power_dbm;
  };

  const Timeline& track_;
  std::vector<Probe> probes_;
};

// What to subtract from the log's times to get the track's.
double ClockOffset(const Timeline& track, End end, const LogOptions& options,
                   const Records& records) {
  constexpr double kClearCorrelation = 0.5;
  if (options.clock_offset_s) return *options.clock_offset_s;
  const ClockSearch search(track, end == kDevice ? kGateway : kDevice, records.rows);
  const ClockSearch::Match best = search.Best();
  if (options.find_clock_offset) {
    if (best.correlation < kClearCorrelation) {
      records.Fail(0,
                   "at no offset between the clocks does the power follow the distance; give "
                   "--clock-offset in seconds");
    }
    records.Warn(0, absl::StrFormat("the log's clock is taken to be %.1f s ahead of the track's, "
                                    "where power and distance have a correlation of %.2f",
                                    best.offset_s, -best.correlation));
    return best.offset_s;
  }
  // If just one of the two has dates, the other may have times of day.
  double offset_s = 0;
  if (records.dated != IsUnixTime(track.start())) {
    const auto first = std::ranges::find_if(records.rows, IsKnown, &Record::time);
    offset_s = kSecondsADay * std::round((first->time - track.start()) / kSecondsADay);
  }
  const ClockSearch::Match plain = search.At(offset_s);
  if (best.correlation >= kClearCorrelation && best.correlation > plain.correlation + 0.05 &&
      best.evidence > plain.evidence + 30) {
    records.Warn(0, absl::StrFormat("the power follows the distance much better with "
                                    "--clock-offset %.1f (a correlation of %.2f against %.2f); "
                                    "check the two clocks",
                                    best.offset_s, -best.correlation, 0 - plain.correlation));
  }
  return offset_s;
}

}  // namespace

geo::PointRows ReadEndTrack(const std::string& path, const LogOptions& options) {
  const geo::FileOptions file_options = {.date_order = options.date_order};
  geo::PointRows track{.file = path};
  geo::ReadPoints(ReadFileBytes(path, kMaxTextFileBytes), geo::Content::kTrack, file_options,
                  track);
  geo::TransformToWgs84(file_options, true, track);
  if (!track.doubts.empty()) {
    track.Doubt(0,
                "calibrate has none of those keys, so change the file's headings instead, as to "
                "time_s, lat, lon and alt_m");
  }
  track.RefuseDoubts();
  std::erase_if(track.rows, [&](const geo::PointRow& fix) {
    return track.geographic && fix.position.x == 0 && fix.position.y == 0;  // no fix
  });
  if (!track.has_time || track.rows.size() < 2) {
    track.Fail(0, "a track needs at least two positions with their times");
  }
  std::ranges::stable_sort(track.rows, {}, &geo::PointRow::time);
  const double unit_s = track.time_unit_s.value_or(UnitOfUnixTime(track.rows.front().time));
  for (geo::PointRow& fix : track.rows) {
    fix.time = track.first_midnight_s.value_or(0) + fix.time * unit_s;
    if (!track.has_altitude) fix.position.z = kUnknown;
  }
  return track;
}

void FollowTrack(const geo::PointRows& track, End end, const LogOptions& options,
                 Records& records) {
  if (std::ranges::none_of(records.rows, IsKnown, &Record::time)) {
    records.Fail(0,
                 "a track needs the time of each frame; name its column with --column "
                 "time=HEADING");
  }
  const Timeline timeline(track.rows);
  const double offset_s = ClockOffset(timeline, end, options, records);
  double first_s = std::numeric_limits<double>::infinity();
  bool covered = false;
  for (Record& row : records.rows) {
    row.places[end] = timeline.At(row.time - offset_s);
    covered = covered || IsKnown(row.places[end].x);
    first_s = std::fmin(first_s, row.time);
  }
  if (covered) return;
  track.Fail(0,
             absl::StrFormat("the track covers none of the log's times, which start %.1f s after "
                             "its own; give what the log's clock is ahead by as --clock-offset "
                             "SECONDS, or try --clock-offset auto",
                             first_s - timeline.start()));
}

}  // namespace skyglean::packets
