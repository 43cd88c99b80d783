#ifndef SKYGLEAN_PLUGINS_BACKHAUL_RATE_SCHEDULE_H_
#define SKYGLEAN_PLUGINS_BACKHAUL_RATE_SCHEDULE_H_

#include <deque>
#include <limits>
#include <optional>
#include <vector>

#include "skyglean/backhaul.h"
#include "skyglean/units.h"

namespace skyglean {

struct Outage {
  Time start = 0;
  Time duration = kNever;
  std::optional<Time> every;  // longer than `duration`
  std::optional<int> uav;     // unset: all of them
};

// A rate for each range around a ground station, and no link beyond the last.
struct Coverage {
  struct Ring {
    double within_m;
    double bit_per_s;
  };

  Position station;
  std::vector<Ring> rings;  // from the inside; none if the rate does not depend on position
};

// The rate that outages and its position allow one UAV over time.
class RateSchedule {
 public:
  // The rate is `bit_per_s` at least until `until`, as far as the moves so far tell.
  struct Rate {
    double bit_per_s = std::numeric_limits<double>::infinity();
    Time until = kNever;
  };

  // `coverage` must outlive it.
  RateSchedule(int uav, const std::vector<Outage>& outages, const Coverage& coverage);

  void Clear() { changes_.clear(); }
  void OnMove(const Move& move, Time now);

  // `now` never decreases.
  Rate At(Time now);

 private:
  struct Change {
    Time time;
    double bit_per_s;
  };

  void Reach(Time time, const Position& position);
  void Forget(Time now);

  std::vector<Outage> outages_;
  const Coverage* coverage_;
  std::deque<Change> changes_;  // by position; the first may be in the past
};

}  // namespace skyglean

#endif  // SKYGLEAN_PLUGINS_BACKHAUL_RATE_SCHEDULE_H_
