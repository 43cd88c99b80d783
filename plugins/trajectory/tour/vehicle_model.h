#ifndef SKYGLEAN_PLUGINS_TRAJECTORY_TOUR_VEHICLE_MODEL_H_
#define SKYGLEAN_PLUGINS_TRAJECTORY_TOUR_VEHICLE_MODEL_H_

#include <cmath>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "skyglean/terrain.h"
#include "skyglean/trajectory.h"
#include "trajectory/routing/problem.h"
#include "trajectory/tour/settings.h"

namespace skyglean::tour {

// Legs last whole nanoseconds, so a sortie that was planned to the brim can come out a hair over.
inline constexpr double kBatteryTolerance = 1e-9;

// How one touring UAV moves, and what that costs. The planner and the pilot both reckon with it.
class VehicleModel {
 public:
  // `settings` must outlive the model.
  VehicleModel(const Settings& settings, const Aircraft& aircraft, const Survey& survey);

  const Settings& settings() const { return *settings_; }
  const std::string& name() const { return aircraft_.name; }
  Time slot() const { return slot_; }
  double usable_j() const { return aircraft_.battery.usable_j(); }
  Time recharge() const { return std::isfinite(usable_j()) ? aircraft_.battery.recharge : 0; }
  // Where it waits: on the ground, or at its altitude if take-off and landing do not count.
  const Position& home() const { return home_; }
  Position Above(const Position& place) const {
    return OverGround(terrain_, {place.x, place.y, settings_->altitude_m});
  }
  // How far above the ground its depot is.
  double depot_height_m() const { return depot_.z; }

  // Climbs, cruises and descends, as far as each is needed. Returns the time that this takes.
  Time AddFlight(const Position& from, const Position& to, std::vector<Leg>& legs) const;
  double FlightJ(const Position& from, const Position& to) const;
  double HoverJ(int slots) const {
    return hover_w_ * ToSeconds(slot_) * slots + hover_w_ * PauseS();
  }
  // What the battery can spare at `stop`, once the way there and the way home are set aside.
  double LeftForHoverJ(const UavState& state, const Position& stop) const;
  // The longest hover that this much energy allows.
  Time HoverWithin(double energy_j) const;

  // The energy of a sortie to `site` alone.
  double SortieJ(const Site& site, int slots) const {
    return RoundTripJ(Above(site.center)) + HoverJ(slots);
  }
  // The most slots on such a sortie. Negative if it cannot even get there and back.
  int MostSlots(const Site& site) const;
  // The arithmetic of such a sortie, for one that does not fit.
  std::string ExplainSortie(const Site& site, int slots) const;

  routing::Cost HoverCost(int slots) const {
    return {ToSeconds(slot_) * slots + PauseS(), HoverJ(slots)};
  }
  // Without its hovers, and as seen from above: the planner's points all lie on the ground.
  routing::Vehicle ToVehicle() const;

 private:
  struct HomeFlights;

  double SumOfLegsJ(const Position& from, const Position& to) const;
  double PauseS() const { return ToSeconds(settings_->pause); }
  template <typename Visit>
  void ForEachLeg(Position from, const Position& to, const Visit& visit) const;
  double RoundTripJ(const Position& to) const { return FlightJ(home_, to) + FlightJ(to, home_); }

  const Settings* settings_;
  Aircraft aircraft_;
  Time slot_;
  const TerrainSurface* terrain_;
  Position depot_;  // with its height above the ground
  Position home_;
  double hover_w_;
  std::shared_ptr<HomeFlights> home_flights_;  // null over flat ground
};

// The centres of `sites`, for the planner.
std::vector<Position> GroundPoints(const Survey& survey, std::span<const int> sites);

}  // namespace skyglean::tour

#endif  // SKYGLEAN_PLUGINS_TRAJECTORY_TOUR_VEHICLE_MODEL_H_
