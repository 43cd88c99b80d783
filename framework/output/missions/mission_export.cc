#include "output/missions/mission_export.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>

#include "absl/strings/str_format.h"
#include "input/missions/mission_formats.h"
#include "output/missions/autopilot_limits.h"
#include "output/missions/lap_folding.h"
#include "skyglean/error.h"

namespace skyglean {
namespace {

constexpr double kNoHeading = std::numeric_limits<double>::quiet_NaN();
constexpr double kLongestWholeHoldS = 65'535;  // ArduPilot keeps a hold in 16 bits

// The ranges of ArduPilot's WPNAV_SPEED_UP and WPNAV_SPEED_DN. A mission's rates are not checked
// against them, and one that was simulated without a climb rate can be a dive.
constexpr double kSlowestRateMps = 0.1;
constexpr double kFastestClimbMps = 10;
constexpr double kFastestDescentMps = 5;
// A rate also limits how fast the vehicle regains its height, so a gentle slope is not paced by it.
constexpr double kGentleRateMps = 0.5;

double Rounded(double value, double per_unit) { return std::round(value * per_unit) / per_unit; }

// Legs last whole nanoseconds, so equal speeds differ in their last digits.
bool SameSpeed(std::optional<double> a_mps, double b_mps) {
  return a_mps && std::abs(*a_mps - b_mps) <= 1e-4;
}

class MissionWriter {
 public:
  MissionWriter(const VehicleFlight& flight, const MissionTarget& target)
      : flight_(flight), target_(target), at_(flight.home) {}

  ExportedMission Write() && {
    Mission& mission = result_.mission;
    mission = {.home = PlaceOf(flight_.home),
               .home_altitude_m = target_.home_altitude_m,
               .speed_mps = CruiseMps(),
               .autopilot = target_.autopilot};
    result_.terrain = target_.terrain;
    if (target_.terrain != nullptr) {
      mission.home_altitude_m = Rounded(target_.terrain->origin_altitude_m() + flight_.home.z, 1e2);
    }
    TakeOff(flight_.moves.front());
    for (std::size_t i = 1; i + 1 < flight_.moves.size(); ++i) Fly(flight_.moves[i]);
    Land(flight_.moves.back());
    return std::move(result_);
  }

 private:
  using Move = VehicleFlight::Move;

  // The speed of the first level move.
  double CruiseMps() const {
    for (std::size_t i = 1; i < flight_.moves.size(); ++i) {
      const Position& from = flight_.moves[i - 1].to;
      const Move& move = flight_.moves[i];
      if (move.seconds > 0 && move.to.z == from.z) return Distance(from, move.to) / move.seconds;
    }
    return 5;  // what QGroundControl assumes
  }

  // MAVLink takes a latitude and longitude of 0 as "here", so that place moves by a centimetre.
  GeoPoint PlaceOf(const Position& position) const {
    const GeoPoint place = ExportedPlace(target_.origin, position);
    const bool zero = std::abs(place.latitude_deg) < 1e-7 && std::abs(place.longitude_deg) < 1e-7;
    return zero ? GeoPoint{1e-7, 0} : place;
  }

  // Only a mission for ArduPilot alone sets a rate first: other tools look for the take-off there.
  void TakeOff(const Move& move) {
    if (target_.autopilot == Autopilot::kArduPilot && move.seconds > 0) Pace(move);
    AddPoint(MissionItem::kTakeoff, move.to);
    Arrive(move);
  }

  // In place rather than by a return to launch, whose height is the vehicle's own setting.
  void Land(const Move& move) {
    if (move.seconds > 0 && (target_.autopilot == Autopilot::kArduPilot || descent_mps_)) {
      Pace(move);
    } else if (descent_mps_) {
      SetRate(move, kArduPilotLimits.descent_mps);
    }
    if (rate_was_last_ && target_.autopilot == Autopilot::kGeneric) SetGround(ground_mps_.value());
    AddPoint(MissionItem::kLand, move.to);
    Arrive(move);
  }

  void Fly(const Move& move) {
    const double cruise_mps = ground_mps_.value_or(*result_.mission.speed_mps);
    SetGround(move.seconds > 0 ? PaceAndGroundMps(move, cruise_mps) : cruise_mps);
    AddPoint(MissionItem::kWaypoint, move.to);
    Arrive(move);
  }

  // A vehicle flies a line as fast as its ground speed and its vertical rate both allow.
  double PaceAndGroundMps(const Move& move, double cruise_mps) {
    const double along_mps = Distance(at_, move.to) / move.seconds;
    const double ground_mps = GroundDistance(at_, move.to) / move.seconds;
    const double vertical_mps = VerticalMps(move);
    const bool vertical = ground_mps < 0.01 * along_mps;
    if (!vertical && (ground_mps > 0.99 * along_mps || vertical_mps < kGentleRateMps)) {
      if (vertical_mps > RateOf(move).value_or(DefaultRateMps(move))) Pace(move, kGentleRateMps);
      return along_mps;
    }
    Pace(move);
    if (target_.autopilot == Autopilot::kPx4 && !vertical) return ground_mps;
    return vertical && TooSteep(move) ? cruise_mps : std::max(cruise_mps, along_mps);
  }

  bool Climbs(const Move& move) const { return move.to.z > at_.z; }
  std::optional<double>& RateOf(const Move& move) {
    return Climbs(move) ? climb_mps_ : descent_mps_;
  }
  double DefaultRateMps(const Move& move) const {
    return Climbs(move) ? kArduPilotLimits.climb_mps : kArduPilotLimits.descent_mps;
  }

  double VerticalMps(const Move& move) const { return std::abs(move.to.z - at_.z) / move.seconds; }
  bool TooSteep(const Move& move) const {
    return VerticalMps(move) > (Climbs(move) ? kFastestClimbMps : kFastestDescentMps) + 1e-4;
  }

  // Asks for the move's own rate of climb or descent.
  void Pace(const Move& move, double least_mps = kSlowestRateMps) {
    SetRate(move, TooSteep(move) ? DefaultRateMps(move) : std::max(VerticalMps(move), least_mps));
  }

  void SetRate(const Move& move, double rate_mps) {
    if (target_.autopilot == Autopilot::kPx4 || SameSpeed(RateOf(move), rate_mps)) return;
    RateOf(move) = Rounded(rate_mps, 1e4);
    Add(geo::SpeedItem(Climbs(move) ? geo::SpeedType::kClimb : geo::SpeedType::kDescent,
                       *RateOf(move)));
    rate_was_last_ = true;
  }

  // Always as an item: the speeds in a plan's settings only serve the ground station's estimates.
  void SetGround(double speed_mps) {
    // PX4 takes any rate as its ground speed, so a mission for both puts that right at once.
    const bool spoilt =
        std::exchange(rate_was_last_, false) && target_.autopilot == Autopilot::kGeneric;
    if (SameSpeed(ground_mps_, speed_mps) && !spoilt) return;
    ground_mps_ = std::max(Rounded(speed_mps, 1e4), 1e-4);
    Add(geo::SpeedItem(geo::SpeedType::kGround, *ground_mps_));
  }

  void Arrive(const Move& move) {
    const bool whole = target_.autopilot != Autopilot::kPx4;
    const double hold_s = whole ? std::ceil(Rounded(move.hold_s, 1e6)) : Rounded(move.hold_s, 1e6);
    std::vector<MissionItem>& items = result_.mission.items;
    for (double left_s = hold_s; left_s > 0;) {
      if (items.back().command != MissionItem::kWaypoint || items.back().params[0] > 0) {
        AddPoint(MissionItem::kWaypoint, move.to);
      }
      items.back().params[0] = whole ? std::min(left_s, kLongestWholeHoldS) : left_s;
      left_s -= items.back().params[0];
    }
    result_.moves.push_back({at_, move, hold_s, ground_mps_, RateOf(move)});
    at_ = move.to;
  }

  void AddPoint(MissionItem::Command command, const Position& position) {
    const double zero_m =
        target_.follows_terrain ? GroundBelow(target_.terrain, position) : flight_.home.z;
    double altitude_m = Rounded(position.z - zero_m, 1e6);
    // ArduPilot keeps centimetres, and takes 0 as "at this height".
    if (std::abs(altitude_m) < 0.02) altitude_m = 0.02;
    Add({.command = command,
         .frame = target_.follows_terrain ? geo::kFrameAboveTerrain : geo::kFrameAboveHome,
         .params = {0, 0, 0, kNoHeading},
         .place = PlaceOf(position),
         .altitude_m = command == MissionItem::kLand ? 0 : altitude_m});
  }

  void Add(MissionItem item) {
    item.id = static_cast<int>(result_.mission.items.size()) + 1;
    result_.mission.items.push_back(item);
  }

  const VehicleFlight& flight_;
  const MissionTarget& target_;
  Position at_;
  std::optional<double> ground_mps_;
  std::optional<double> climb_mps_;
  std::optional<double> descent_mps_;
  bool rate_was_last_ = false;
  ExportedMission result_;
};

}  // namespace

ExportedMission ExportMission(const VehicleFlight& flight, const MissionTarget& target) {
  const std::size_t most_items = LimitsOf(target.autopilot).front().items;
  if (flight.moves.size() <= most_items) {
    ExportedMission plain = MissionWriter(flight, target).Write();
    if (plain.mission.items.size() <= most_items) return plain;
  }
  // The simulation may cut a leg of some laps in two, which would hide that they are all alike.
  ExportedMission exported = MissionWriter(Straightened(flight), target).Write();
  std::vector<MissionItem>& items = exported.mission.items;
  exported.has_jump = items.size() > most_items && FoldLaps(items);
  if (items.size() > geo::kMaxMissionItems) {
    throw InputError(absl::StrFormat(
        "the route needs %d mission items, and MAVLink allows %d; plan a shorter flight",
        items.size(), geo::kMaxMissionItems));
  }
  return exported;
}

}  // namespace skyglean
