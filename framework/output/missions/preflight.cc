#include "output/missions/preflight.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_format.h"
#include "output/tables/everyday_units.h"

namespace skyglean {
namespace {

constexpr double kAtHomeM = 10;
constexpr double kUsualCeilingM = 120;
constexpr double kOldPx4LegM = 900;  // MIS_DIST_WPS
constexpr double kWorthTellingS = 0.5;

// "+12.0 s, +0.56 Wh"
std::string Signed(const Effort& extra) {
  return absl::StrFormat("%+.1f s, %+.2f Wh", extra.seconds, extra.energy_j / kJoulesPerWattHour);
}

// The ground may fall away between two waypoints.
double GreatestHeightM(const ExportedMission& exported) {
  constexpr double kStepM = 5;
  double greatest_m = 0;
  for (const CommandedMove& move : exported.moves) {
    greatest_m = std::max(greatest_m, HeightAboveGround(exported.terrain, move.move.to));
    if (exported.terrain == nullptr) continue;
    const int steps = static_cast<int>(GroundDistance(move.from, move.move.to) / kStepM);
    for (int step = 1; step < steps; ++step) {
      const Position at = Between(move.from, move.move.to, static_cast<double>(step) / steps);
      greatest_m = std::max(greatest_m, HeightAboveGround(exported.terrain, at));
    }
  }
  return greatest_m;
}

void CheckPlaces(const ExportedMission& exported, Preflight& preflight) {
  const Position home = exported.moves.front().from;
  const double roof_m = HeightAboveGround(exported.terrain, home);
  const double greatest_m = GreatestHeightM(exported);
  double highest_m = home.z;
  double lowest_m = home.z;
  for (const CommandedMove& move : exported.moves) {
    highest_m = std::max(highest_m, move.move.to.z);
    if (&move != &exported.moves.back()) lowest_m = std::min(lowest_m, move.move.to.z);
  }
  preflight.highest_m = highest_m - home.z;
  preflight.landing = exported.mission.items.back().place;
  preflight.landing_distance_m = GroundDistance(home, exported.moves.back().move.to);
  if (preflight.landing_distance_m > kAtHomeM) {
    preflight.Warn(
        "landing",
        absl::StrFormat(
            "it lands %.0f m from home, at %.6f, %.6f; check that the ground there is clear",
            preflight.landing_distance_m, preflight.landing.latitude_deg,
            preflight.landing.longitude_deg));
  }
  if (roof_m > 0) {
    preflight.Note(
        "home", absl::StrFormat("home is %g m above the ground, so the highest point is %g m above "
                                "it; started from the ground, the vehicle flies %g m too low",
                                roof_m, greatest_m, roof_m));
  }
  if (exported.terrain != nullptr) {
    preflight.Note(
        "ground",
        absl::StrFormat("it is planned over the scenario's terrain, where home is %g m above the "
                        "sea; arm it at home, and allow for the raster's errors and for trees",
                        *exported.mission.home_altitude_m));
  }
  if (lowest_m < home.z && (exported.terrain == nullptr || roof_m > 0)) {
    preflight.Warn("below_home",
                   absl::StrFormat("it flies down to %g m below home; check that the way is clear",
                                   home.z - lowest_m));
  }
  if (greatest_m > kUsualCeilingM) {
    preflight.Warn(
        "ceiling",
        absl::StrFormat("it rises to %g m above the ground, and many countries allow %g m",
                        greatest_m, kUsualCeilingM));
  }
}

void CheckItems(const ExportedMission& exported, const AutopilotLimits& limits,
                Preflight& preflight) {
  if (preflight.items > limits.items) {
    preflight.Warn(
        "items", absl::StrFormat(
                     "it has %d items, and %s holds about %d on most boards; plan a shorter flight",
                     preflight.items, limits.title, limits.items));
  }
  if (limits.autopilot != Autopilot::kPx4) return;
  if (std::ranges::any_of(exported.mission.items, &MissionItem::above_terrain)) {
    preflight.Warn("terrain",
                   "its heights count from the terrain, which PX4 rejects; --autopilot px4 counts "
                   "them from home");
  }
  if (std::ranges::any_of(exported.moves, [](const CommandedMove& move) {
        return GroundDistance(move.from, move.move.to) > kOldPx4LegM;
      })) {
    preflight.Note(
        "long_leg",
        absl::StrFormat(
            "older releases of PX4 reject its legs of over %g m, unless MIS_DIST_WPS is raised",
            kOldPx4LegM));
  }
}

void CheckPace(const VehicleEstimate& estimate, const AutopilotLimits& limits,
               Preflight& preflight) {
  if (estimate.fastest_mps > limits.ground_mps + 1e-3) {
    preflight.Warn("speed", absl::StrFormat("it is simulated at %.3g m/s, but %s flies at most %g "
                                            "m/s unless MPC_XY_VEL_MAX is raised (%s)",
                                            estimate.fastest_mps, limits.title, limits.ground_mps,
                                            Signed(estimate.speed_limit)));
  }
  if (std::abs(estimate.rates.seconds) >= kWorthTellingS) {
    preflight.Note(
        "rates",
        absl::StrFormat(
            "%s %s (%s)", limits.title,
            limits.takes_rates
                ? "cannot be given the simulated pace of every climb and descent"
                : absl::StrFormat(
                      "takes no rates from a mission, and climbs at %g m/s and descends at %g m/s",
                      limits.climb_mps, limits.descent_mps),
            Signed(estimate.rates)));
  }
  if (std::abs(estimate.takeoff_and_landing.seconds) >= kWorthTellingS) {
    preflight.Note(
        "takeoff_and_landing",
        absl::StrFormat("%s takes off and lands at its own pace, the last %g m at %g m/s (%s)",
                        limits.title, limits.touchdown_m, limits.touchdown_mps,
                        Signed(estimate.takeoff_and_landing)));
  }
}

void CheckHolds(const Effort& added, Preflight& preflight) {
  if (added.seconds < 1e-3) return;
  preflight.Note(
      "holds", absl::StrFormat(
                   "holds are rounded up to whole seconds, because ArduPilot drops fractions (%s)",
                   Signed(added)));
}

void CheckBattery(const Battery& battery, Preflight& preflight) {
  for (const AutopilotLimits& limits : LimitsOf(preflight.autopilot)) {
    const double margin_j =
        std::ranges::find(preflight.vehicles, limits.autopilot, &Preflight::Vehicle::autopilot)
            ->margin_j;
    if (margin_j >= 0) continue;
    const double needed_j = battery.usable_j() - margin_j;
    preflight.Warn(
        "battery",
        absl::StrFormat("on %s it needs %.2f Wh, and the battery holds %.2f Wh above its "
                        "reserve%s; plan with a larger reserve",
                        limits.title, needed_j / kJoulesPerWattHour,
                        battery.usable_j() / kJoulesPerWattHour,
                        needed_j > battery.capacity_j ? ", so it runs out in the air" : ""));
  }
}

}  // namespace

const Preflight::Vehicle& Preflight::worst() const {
  return *std::ranges::max_element(vehicles, {}, [](const Vehicle& vehicle) {
    return std::pair(-vehicle.margin_j, vehicle.effort.energy_j);
  });
}

void Preflight::Note(std::string topic, std::string text) {
  differences.push_back({Difference::Weight::kNote, std::move(topic), std::move(text)});
}

void Preflight::Warn(std::string topic, std::string text) {
  differences.push_back({Difference::Weight::kWarning, std::move(topic), std::move(text)});
}

Preflight CheckMission(const ExportedMission& exported, const Propulsion& propulsion,
                       const Battery& battery, const Preflight* before) {
  Preflight preflight = {.autopilot = exported.mission.autopilot.value_or(Autopilot::kGeneric),
                         .items = exported.mission.items.size()};
  CheckPlaces(exported, preflight);
  for (const AutopilotLimits& limits : LimitsOf(preflight.autopilot)) {
    const VehicleEstimate estimate = EstimateVehicle(exported, limits, propulsion);
    if (preflight.vehicles.empty()) CheckHolds(estimate.holds, preflight);
    CheckItems(exported, limits, preflight);
    CheckPace(estimate, limits, preflight);
    const double left_j = before != nullptr
                              ? before->vehicles.at(preflight.vehicles.size()).margin_j
                              : battery.usable_j();
    preflight.vehicles.push_back(
        {limits.autopilot, estimate.total, left_j - estimate.total.energy_j});
  }
  CheckBattery(battery, preflight);
  if (exported.has_jump) {
    preflight.Note("jump",
                   "the lap is written once, with a jump; after uploading, check that the jump "
                   "still leads to the lap's first waypoint");
  }
  return preflight;
}

}  // namespace skyglean
