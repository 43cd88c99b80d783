#include "study/plan/flight_plan.h"

#include <algorithm>
#include <cstddef>
#include <map>
#include <memory>
#include <utility>

#include "absl/strings/str_format.h"
#include "sim/model/dry_flight.h"
#include "sim/terrain/raster_terrain.h"
#include "skyglean/error.h"

namespace skyglean {
namespace {

constexpr std::size_t kMaxPlannedLegs = 2'000'000;

// Follows one UAV's pilot, and writes down what it does.
class FlightLog {
 public:
  FlightLog(const Experiment& experiment, const UavSpec& uav, std::vector<bool>& visited)
      : experiment_(experiment),
        uav_(uav),
        end_(experiment.duration.value_or(kNever)),
        visited_(visited),
        flight_({.uav = uav.name, .battery = uav.battery}) {}

  PlannedFlight Fly() && {
    const std::unique_ptr<Pilot> pilot = uav_.trajectory->MakeNominalPilot();
    // It goes on past the duration, to show whether that cuts anything off.
    DryFlight flight(uav_, *pilot, Random(experiment_.seed),
                     {experiment_.clusters.size(), experiment_.radio.slot});
    for (std::size_t legs = 0; flight.Next();) {
      const Stage& stage = flight.stage();
      legs += std::max<std::size_t>(stage.legs.size(), 1);
      if (legs > kMaxPlannedLegs) {
        throw InputError(
            absl::StrFormat("the flight of \"%s\" has more than %d legs; plan a shorter duration",
                            uav_.name, kMaxPlannedLegs));
      }
      AddStage(flight);
      if (stage.ends_tour || flight_.cut_off) break;
    }
    return std::move(flight_);
  }

 private:
  struct LatestContact {
    std::size_t stop = 0;
    Time end = 0;
  };

  void AddStage(const DryFlight& flight) {
    const Stage& stage = flight.stage();
    for (std::size_t leg = 0; leg < stage.legs.size() && !flight_.cut_off; ++leg) {
      AddLeg(flight.Before(leg), stage.legs[leg]);
    }
    for (const Window& window : stage.windows) AddStop(window, flight.start() + window.start);
    if (stage.end == Stage::End::kDepot) underway_ = false;
  }

  void AddLeg(const UavState& before, Leg leg) {
    if (const Time left = end_ - before.now; leg.duration > left) {
      flight_.cut_off = true;
      if (left == 0) return;
      leg.to = Between(before.position, leg.to, ToSeconds(left) / ToSeconds(leg.duration));
      leg.duration = left;
    }
    if (leg.airborne && !underway_) BeginSortie(before);
    if (!underway_) return;
    PlannedSortie& sortie = flight_.sorties.back();
    sortie.end = before.now + leg.duration;
    // A take-off or landing that takes no time does not count.
    if (leg.duration > 0) sortie.length_m += Distance(before.position, leg.to);
    sortie.energy_j += LegEnergyJ(*uav_.propulsion, before.position, leg);
    sortie.route.legs.push_back(leg);
    leg_ends_.push_back(sortie.end);
  }

  void BeginSortie(const UavState& state) {
    const std::string name = absl::StrFormat("%s-%d", uav_.name, flight_.sorties.size() + 1);
    flight_.sorties.push_back(
        {.start = state.now,
         .route = {.name = name, .start = state.position, .terrain = experiment_.channel.terrain},
         .recharged = state.used_j == 0});
    leg_ends_.clear();
    contacts_.clear();
    underway_ = true;
  }

  void AddStop(const Window& window, Time start) {
    const Time slots = std::min<Time>(window.slots, (end_ - start) / experiment_.radio.slot);
    if (slots <= 0) return;
    visited_[window.site] = true;
    if (!underway_) return;
    const Site& site = experiment_.clusters[window.site].site;
    PlannedSortie& sortie = flight_.sorties.back();
    const Time end = start + slots * experiment_.radio.slot;
    const auto [contact, is_new] = contacts_.try_emplace(window.site);
    // A contact that spans two stages comes as two windows, each rounded to whole slots.
    const Time gap = start - std::exchange(contact->second.end, end);
    if (!is_new && gap < 2 * experiment_.radio.slot) {
      sortie.stops[contact->second.stop].slots += slots;
      return;
    }
    contact->second.stop = sortie.stops.size();
    sortie.stops.push_back({site.name, site.center, start, slots, site.label});
    sortie.route.stops.push_back(
        {.name = site.name, .leg = NearestLeg(site.center, start, end), .label = site.label});
  }

  // Among the legs flown between two times, the last of those that end nearest to `center`.
  int NearestLeg(const Position& center, Time begin, Time end) const {
    const std::vector<Leg>& legs = flight_.sorties.back().route.legs;
    const auto first = std::upper_bound(leg_ends_.begin(), leg_ends_.end(), begin);
    const auto last = std::lower_bound(first, leg_ends_.end(), end);
    auto nearest = first - leg_ends_.begin();
    for (auto leg = nearest; leg <= last - leg_ends_.begin(); ++leg) {
      if (GroundDistance(legs[leg].to, center) <= GroundDistance(legs[nearest].to, center)) {
        nearest = leg;
      }
    }
    return static_cast<int>(nearest);
  }

  const Experiment& experiment_;
  const UavSpec& uav_;
  Time end_;
  std::vector<bool>& visited_;
  PlannedFlight flight_;
  bool underway_ = false;
  std::vector<Time> leg_ends_;             // in the current sortie
  std::map<int, LatestContact> contacts_;  // in the current sortie, by site
};

}  // namespace

FlightPlan PlanFlights(const Experiment& experiment) {
  FlightPlan plan = {.slot = experiment.radio.slot, .origin = experiment.origin};
  std::vector<bool> visited(experiment.clusters.size(),
                            !experiment.static_gateways.empty() && experiment.AlwaysSending());
  for (const StaticGatewaySpec& gateway : experiment.static_gateways) {
    for (const int cluster : gateway.called) visited[cluster] = true;
  }
  for (const UavSpec& uav : experiment.uavs) {
    plan.flights.push_back(FlightLog(experiment, uav, visited).Fly());
  }
  for (std::size_t cluster = 0; cluster < visited.size(); ++cluster) {
    if (!visited[cluster]) plan.unvisited.push_back(experiment.clusters[cluster].site.name);
  }
  return plan;
}

}  // namespace skyglean
