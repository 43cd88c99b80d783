#include "trajectory/tour/vehicle_model.h"

#include <algorithm>
#include <array>
#include <limits>
#include <map>
#include <mutex>

#include "absl/strings/str_format.h"

namespace skyglean::tour {

// The way from the depot to a stop, or back, may cross thousands of cells, and is asked for often.
struct VehicleModel::HomeFlights {
  std::mutex mutex;
  std::map<std::array<double, 4>, double> energies_j;
};

VehicleModel::VehicleModel(const Settings& settings, const Aircraft& aircraft, const Survey& survey)
    : settings_(&settings),
      aircraft_(aircraft),
      slot_(survey.slot),
      terrain_(survey.terrain),
      depot_(settings.depot.value_or(survey.sites.front().center)),
      home_(settings.climb_mps ? OverGround(terrain_, depot_) : Above(depot_)),
      hover_w_(aircraft.propulsion->PowerW({})),
      home_flights_(terrain_ != nullptr ? std::make_shared<HomeFlights>() : nullptr) {}

template <typename Visit>
void VehicleModel::ForEachLeg(Position from, const Position& to, const Visit& visit) const {
  constexpr double kAnySpeed = std::numeric_limits<double>::infinity();
  const auto fly = [&](const Position& next, double speed_mps) {
    if (next == from) return;
    const double climb_s = std::abs(next.z - from.z) / settings_->climb_mps.value_or(kAnySpeed);
    visit(from, Leg{.to = next,
                    .duration = FromSeconds(std::max(Distance(from, next) / speed_mps, climb_s))});
    from = next;
  };
  fly(Above(from), kAnySpeed);
  if (terrain_ == nullptr) {
    fly(Above(to), settings_->speed_mps);
  } else {
    for (const Position& corner : terrain_->WayOver(from, Above(to)))
      fly(corner, settings_->speed_mps);
  }
  fly(to, kAnySpeed);
}

Time VehicleModel::AddFlight(const Position& from, const Position& to,
                             std::vector<Leg>& legs) const {
  Time duration = 0;
  ForEachLeg(from, to, [&](const Position& /*start*/, const Leg& leg) {
    legs.push_back(leg);
    duration += leg.duration;
  });
  return duration;
}

double VehicleModel::FlightJ(const Position& from, const Position& to) const {
  if (home_flights_ == nullptr || (from != home_ && to != home_)) return SumOfLegsJ(from, to);
  const Position& away = from == home_ ? to : from;
  const std::array<double, 4> key = {away.x, away.y, away.z, from == home_ ? 1.0 : 0.0};
  const std::lock_guard lock(home_flights_->mutex);
  auto& known = home_flights_->energies_j;
  if (const auto found = known.find(key); found != known.end()) return found->second;
  return known.emplace(key, SumOfLegsJ(from, to)).first->second;
}

double VehicleModel::SumOfLegsJ(const Position& from, const Position& to) const {
  double energy_j = 0;
  ForEachLeg(from, to, [&](const Position& start, const Leg& leg) {
    energy_j += LegEnergyJ(*aircraft_.propulsion, start, leg);
  });
  return energy_j;
}

double VehicleModel::LeftForHoverJ(const UavState& state, const Position& stop) const {
  if (std::isinf(usable_j())) return usable_j();
  return usable_j() * (1 + kBatteryTolerance) - state.used_j - FlightJ(state.position, stop) -
         FlightJ(stop, home_);
}

Time VehicleModel::HoverWithin(double energy_j) const {
  return hover_w_ > 0 ? FromSeconds(std::max(energy_j, 0.0) / hover_w_) : kNever;
}

int VehicleModel::MostSlots(const Site& site) const {
  if (std::isinf(usable_j())) return kMaxStopSlots;
  const double spare_j = usable_j() - SortieJ(site, 0);
  if (spare_j < 0) return -1;
  return static_cast<int>(std::min<Time>(HoverWithin(spare_j) / slot_, kMaxStopSlots));
}

std::string VehicleModel::ExplainSortie(const Site& site, int slots) const {
  const double all_j = SortieJ(site, slots);
  const double vertical_j = RoundTripJ(Above(home_));
  std::string text = absl::StrFormat("\"%s\" needs %.0f J to fly 2 x %.0f m at %g m/s", name(),
                                     all_j - vertical_j - HoverJ(slots),
                                     GroundDistance(home_, site.center), settings_->speed_mps);
  if (vertical_j > 0) absl::StrAppendFormat(&text, " + %.0f J to take off and land", vertical_j);
  if (slots > 0) absl::StrAppendFormat(&text, " + %.0f J to hover %d slots", HoverJ(slots), slots);
  if (vertical_j > 0 || slots > 0) absl::StrAppendFormat(&text, " = %.0f J", all_j);
  absl::StrAppendFormat(&text, ", but its battery of %.0f J holds %.0f J above the reserve",
                        aircraft_.battery.capacity_j, usable_j());
  return text;
}

routing::Vehicle VehicleModel::ToVehicle() const {
  const double speed_mps = settings_->speed_mps;
  const double climb_s = Distance(home_, Above(home_)) / settings_->climb_mps.value_or(1);
  return {.depot = {home_.x, home_.y},
          .per_metre = {1 / speed_mps,
                        aircraft_.propulsion->PowerW({.ground_mps = speed_mps}) / speed_mps},
          .per_sortie = {2 * climb_s, RoundTripJ(Above(home_))},
          .usable_j = usable_j(),
          .recharge_s = ToSeconds(recharge())};
}

std::vector<Position> GroundPoints(const Survey& survey, std::span<const int> sites) {
  std::vector<Position> points;
  points.reserve(sites.size());
  for (const int site : sites) {
    points.push_back({survey.sites[site].center.x, survey.sites[site].center.y});
  }
  return points;
}

}  // namespace skyglean::tour
