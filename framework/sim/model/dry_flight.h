#ifndef SKYGLEAN_SIM_MODEL_DRY_FLIGHT_H_
#define SKYGLEAN_SIM_MODEL_DRY_FLIGHT_H_

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sim/model/stage_check.h"

namespace skyglean {

// Follows a pilot stage by stage, without devices, a radio or a backhaul.
//
//   for (DryFlight flight(uav, pilot, random, setting); flight.Next();) Use(flight.stage());
class DryFlight {
 public:
  struct Setting {
    std::size_t clusters = 0;
    Time slot = 0;
    Time end = kNever;  // no stage begins at or after it, but the last one is flown whole
    const SiteLogbook* logbook = nullptr;  // answers the pilot's questions about what was collected
  };

  static Setting SettingOf(const Experiment& experiment, const SiteLogbook* logbook = nullptr) {
    return {experiment.clusters.size(), experiment.radio.slot, experiment.duration.value_or(kNever),
            logbook};
  }

  // `uav` and `pilot` must outlive it.
  DryFlight(const UavSpec& uav, Pilot& pilot, Random random, const Setting& setting)
      : uav_(uav),
        pilot_(pilot),
        setting_(setting),
        after_{.position = pilot.Begin(random), .logbook = setting.logbook} {}

  // Flies the next stage, or returns false if there is none. Throws as CheckStage does.
  bool Next() {
    stage_ = {};
    if (after_.now >= setting_.end || !pilot_.Next(after_, stage_)) return false;
    CheckStage(uav_, stage_, after_.now, setting_.clusters, setting_.slot);
    std::ranges::stable_sort(stage_.windows, {}, &Window::start);
    start_ = after_.now;
    before_legs_.clear();
    for (const Leg& leg : stage_.legs) {
      before_legs_.push_back(after_);
      after_.used_j += LegEnergyJ(*uav_.propulsion, after_.position, leg);
      after_.now += leg.duration;
      after_.position = leg.to;
    }
    if (stage_.recharges) after_.used_j = 0;
    return true;
  }

  // The stage just flown, with its windows in order of time.
  const Stage& stage() const { return stage_; }
  Time start() const { return start_; }
  Time end() const { return after_.now; }
  // The UAV as it sets out on one of that stage's legs.
  const UavState& Before(std::size_t leg) const { return before_legs_[leg]; }

 private:
  const UavSpec& uav_;
  Pilot& pilot_;
  Setting setting_;
  UavState after_;
  Stage stage_;
  Time start_ = 0;
  std::vector<UavState> before_legs_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_MODEL_DRY_FLIGHT_H_
