#include "backhaul/rate_schedule.h"

#include <algorithm>
#include <cmath>

namespace skyglean {
namespace {

// The shares of a move at which it crosses the edge of a ring, with 0 and 1, in order.
std::vector<double> Crossings(const Move& move, const Coverage& coverage) {
  std::vector<double> shares = {0, 1};
  const double length = Distance(move.from, move.to);
  if (length == 0) return shares;
  const double start = Distance(move.from, coverage.station);
  const double end = Distance(move.to, coverage.station);
  // How far along the line its point nearest to the station is, by the law of cosines.
  const double nearest = (start * start + length * length - end * end) / (2 * length);
  for (const Coverage::Ring& ring : coverage.rings) {
    const double half_chord_squared =
        ring.within_m * ring.within_m - (start * start - nearest * nearest);
    if (half_chord_squared <= 0) continue;
    for (const double side : {-1.0, 1.0}) {
      const double share = (nearest + side * std::sqrt(half_chord_squared)) / length;
      if (share > 0 && share < 1) shares.push_back(share);
    }
  }
  std::ranges::sort(shares);
  return shares;
}

// The start of the occurrence that is under way at `now`, or else of the next; kNever if none is.
Time Occurrence(const Outage& outage, Time now) {
  if (now - outage.start < outage.duration) return outage.start;
  if (!outage.every) return kNever;
  const Time periods = (now - outage.start - outage.duration) / *outage.every + 1;
  return std::min(kNever, outage.start + periods * *outage.every);
}

}  // namespace

RateSchedule::RateSchedule(int uav, const std::vector<Outage>& outages, const Coverage& coverage)
    : coverage_(&coverage) {
  for (const Outage& outage : outages) {
    if (outage.uav.value_or(uav) == uav) outages_.push_back(outage);
  }
}

void RateSchedule::OnMove(const Move& move, Time now) {
  if (coverage_->rings.empty()) return;
  Forget(now);
  const std::vector<double> shares = Crossings(move, *coverage_);
  const auto duration = static_cast<double>(move.end - move.start);
  for (std::size_t i = 0; i + 1 < shares.size(); ++i) {
    Reach(move.start + std::llround(shares[i] * duration),
          Between(move.from, move.to, (shares[i] + shares[i + 1]) / 2));
  }
  Reach(move.end, move.to);
}

RateSchedule::Rate RateSchedule::At(Time now) {
  Rate rate;
  Forget(now);
  if (!changes_.empty()) rate.bit_per_s = changes_.front().bit_per_s;
  if (changes_.size() > 1) rate.until = changes_[1].time;
  if (rate.bit_per_s == 0) return rate;

  Time down_until = now;
  for (const Outage& outage : outages_) {
    const Time start = Occurrence(outage, now);
    if (start > now) {
      rate.until = std::min(rate.until, start);
    } else {
      down_until = std::max(down_until, std::min(kNever, start + outage.duration));
    }
  }
  return down_until > now ? Rate{0, down_until} : rate;
}

void RateSchedule::Reach(Time time, const Position& position) {
  const auto ring = std::ranges::lower_bound(
      coverage_->rings, Distance(position, coverage_->station), {}, &Coverage::Ring::within_m);
  const double bit_per_s = ring == coverage_->rings.end() ? 0 : ring->bit_per_s;
  if (changes_.empty() || changes_.back().bit_per_s != bit_per_s) {
    changes_.push_back({time, bit_per_s});
  }
}

void RateSchedule::Forget(Time now) {
  while (changes_.size() > 1 && changes_[1].time <= now) changes_.pop_front();
}

}  // namespace skyglean
