#include "analysis/hovers.h"

#include <memory>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "analysis/assumptions.h"
#include "sim/model/dry_flight.h"

namespace skyglean {
namespace {

constexpr double kSamePlaceM = 1e-6;

// Follows one flight, stage by stage.
class FlightLog final : SiteLogbook {
 public:
  FlightLog(const Experiment& experiment, Pilot& pilot, Random random)
      : experiment_(experiment), end_(experiment.duration.value_or(kNever)) {
    for (int cluster = 0; cluster < static_cast<int>(experiment.clusters.size()); ++cluster) {
      hovers_.push_back({.cluster = cluster});
    }
    constexpr int kMostStages = 1'000'000;
    DryFlight flight(experiment.uavs.front(), pilot, random,
                     DryFlight::SettingOf(experiment, this));
    for (int count = 0; flight.Next(); ++count) {
      if (count == kMostStages) BreakAssumption("a flight that ends", "this one goes on");
      const Stage& stage = flight.stage();
      for (const Window& window : stage.windows) Note(flight, window);
      // A delay matters only if it can push a later hover past the end of the scenario.
      may_be_late_ = may_be_late_ || (experiment.backhaul != nullptr && end_ != kNever &&
                                      stage.end != Stage::End::kUnderway && stage.max_hold > 0);
    }
  }

  const std::vector<Hover>& hovers() const { return hovers_; }

 private:
  SiteRecord Of(int /*site*/) const override {
    BreakAssumption("a flight that is fixed beforehand", "this one reacts to what it collects");
  }

  void Note(const DryFlight& flight, const Window& window) {
    const Time start = flight.start() + window.start;
    if (window.slots < 1 || start >= end_) return;
    const Site& site = experiment_.clusters.at(window.site).site;
    const auto refuse = [&](const char* assumption, const char* breach) {
      BreakAssumption(assumption, absl::StrCat("cluster \"", site.name, "\" is ", breach));
    };
    const Time length = window.slots * experiment_.radio.slot;
    if (start + length > end_) refuse("whole hovers", "still being called when the duration ends");
    if (may_be_late_) refuse("whole hovers", "called after the backhaul may have held the UAV");
    if (hovers_[window.site].slots > 0) refuse("one visit to a cluster", "visited again");
    if (start < quiet_from_) refuse("one cluster at a time", "called together with another");
    if (window.range_m < site.radius_m)
      refuse("that all devices are called", "called only in part");
    quiet_from_ = start + length;

    const std::optional<Position> place = RestingPlace(flight, start, start + length);
    if (!place) refuse("a UAV at rest", "called in flight");
    if (GroundDistance(*place, site.center) > kSamePlaceM) {
      refuse("a hover above the cluster's centre", "called from elsewhere");
    }
    hovers_[window.site] = {window.site, place->z - site.center.z, window.slots};
  }

  // Where the UAV is between two times within the stage, unless it moves.
  static std::optional<Position> RestingPlace(const DryFlight& flight, Time from, Time to) {
    const std::vector<Leg>& legs = flight.stage().legs;
    std::optional<Position> place;
    for (std::size_t leg = 0; leg < legs.size() && flight.Before(leg).now < to; ++leg) {
      const UavState& before = flight.Before(leg);
      place = legs[leg].to;
      if (before.now + legs[leg].duration > from &&
          Distance(before.position, *place) > kSamePlaceM) {
        return std::nullopt;
      }
    }
    return place;
  }

  const Experiment& experiment_;
  Time end_;
  Time quiet_from_ = 0;
  bool may_be_late_ = false;
  std::vector<Hover> hovers_;
};

}  // namespace

std::vector<Hover> LearnHovers(const Experiment& experiment) {
  if (!experiment.static_gateways.empty()) {
    BreakAssumption("one UAV and no other gateway", "the scenario has static gateways");
  }
  if (experiment.uavs.size() != 1) {
    BreakAssumption("one UAV", absl::StrCat("the scenario has ", experiment.uavs.size()));
  }
  // Enough that a hover time drawn from just two values is all but sure to show both.
  constexpr int kFlights = 32;
  const std::unique_ptr<Pilot> pilot = experiment.uavs.front().trajectory->MakePilot();
  const Random random(0);
  std::vector<Hover> hovers = FlightLog(experiment, *pilot, random.Derive(0)).hovers();
  for (int flight = 1; flight < kFlights; ++flight) {
    if (FlightLog(experiment, *pilot, random.Derive(flight)).hovers() != hovers) {
      BreakAssumption("the same hovers in every replication", "this trajectory's are random");
    }
  }
  return hovers;
}

}  // namespace skyglean
