#include "study/optimize/calls.h"

#include <algorithm>
#include <memory>
#include <vector>

#include "sim/model/dry_flight.h"

namespace skyglean {
namespace {

class CallCounter {
 public:
  explicit CallCounter(const Experiment& experiment)
      : experiment_(experiment), end_(experiment.duration.value_or(kNever)) {}

  void Fly(const UavSpec& uav) {
    const std::unique_ptr<Pilot> pilot = uav.trajectory->MakePilot();
    DryFlight flight(uav, *pilot, Random(0), DryFlight::SettingOf(experiment_));
    last_ends_.assign(experiment_.clusters.size(), -1);
    busy_until_ = 0;
    first_tour_ = true;
    while (flight.Next()) {
      const Stage& stage = flight.stage();
      for (const Window& window : stage.windows) Count(window, flight.start(), stage.continues);
      first_tour_ = first_tour_ && !stage.ends_tour;
      if (stage.legs.empty() && ++idle_stages_ > kMostIdleStages) break;
    }
    totals_.flight_s = std::max(totals_.flight_s, ToSeconds(std::min(flight.end(), end_)));
  }

  CallTotals Totals() const {
    CallTotals totals = totals_;
    totals.mean_slots = first_slots_ / std::max(first_visits_, 1.0);
    if (totals.device_visits > 0) return totals;
    for (const ClusterSpec& cluster : experiment_.clusters) {
      totals.device_visits += cluster.site.devices;
    }
    return totals;
  }

 private:
  // The simulation refuses a pilot that never gets anywhere, and says why.
  static constexpr int kMostIdleStages = 10'000'000;

  void Count(const Window& window, Time stage_start, bool continues) {
    const Time start = stage_start + window.start;
    const Time end = std::min(start + window.slots * experiment_.radio.slot, end_);
    if (end <= start) return;
    if (!continues || last_ends_[window.site] != start) {
      totals_.device_visits += experiment_.clusters[window.site].site.devices;
      first_visits_ += first_tour_ ? 1 : 0;
    }
    last_ends_[window.site] = end;
    if (!first_tour_) return;
    first_slots_ += window.slots;
    totals_.hover_s += ToSeconds(std::max<Time>(end - std::max(start, busy_until_), 0));
    busy_until_ = std::max(busy_until_, end);
  }

  const Experiment& experiment_;
  Time end_;
  CallTotals totals_;
  double first_visits_ = 0;
  double first_slots_ = 0;
  int idle_stages_ = 0;
  // Of the UAV that is being flown.
  std::vector<Time> last_ends_;
  Time busy_until_ = 0;
  bool first_tour_ = true;
};

}  // namespace

CallTotals CountCalls(const Experiment& experiment) {
  CallCounter counter(experiment);
  for (const UavSpec& uav : experiment.uavs) counter.Fly(uav);
  return counter.Totals();
}

}  // namespace skyglean
