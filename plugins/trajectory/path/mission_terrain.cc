#include "trajectory/path/mission_terrain.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_format.h"
#include "trajectory/path/mission_items.h"

namespace skyglean::path {
namespace {

constexpr double kClearanceSlackM = 0.05;
constexpr double kRasterErrorM = 20;  // by this much, a raster may miss the ground's altitude

}  // namespace

std::optional<double> HomeAltitudeM(const Mission& mission, const MissionSettings& settings,
                                    const Position& home) {
  if (settings.home_altitude_m) return settings.home_altitude_m;
  const std::optional<double> own_m = HomeAltitudeOf(mission, settings.file);
  if (settings.terrain == nullptr) return own_m;
  const double ground_m = settings.terrain->origin_altitude_m() + home.z;
  const auto from_sea = std::ranges::find_if(mission.items, [](const MissionItem& item) {
    return item.has_place() && item.above_sea() && item.altitude_m > 0;
  });
  if (own_m && from_sea != mission.items.end() && std::abs(*own_m - ground_m) > kRasterErrorM) {
    WarnOfItem(
        settings.file, *from_sea,
        absl::StrFormat("its altitude counts from the sea, and home is taken to be at %g m, but "
                        "the terrain there is at %.0f m; set home_altitude to the right one",
                        *own_m, ground_m));
  }
  return own_m.value_or(ground_m);
}

void ClearanceCheck::Check(const Path& path, std::size_t first, const MissionItem& item) {
  const TerrainSurface* terrain = settings_.terrain;
  for (std::size_t step = first; step < path.steps.size(); ++step) {
    const Position& to = path.steps[step].leg.to;
    if (GroundDistance(path.Before(step), to) == 0) continue;
    const Position lowest = terrain->LowestPoint(path.Before(step), to);
    const double height_m = HeightAboveGround(terrain, lowest);
    if (height_m < 0) {
      FailItem(settings_.file, item,
               absl::StrFormat("the way leads %.1f m under the terrain at [%.0f, %.0f]; raise the "
                               "item%s",
                               -height_m, lowest.x, lowest.y,
                               item.command == MissionItem::kReturnToLaunch
                                   ? " before it, or set return_altitude"
                                   : ", or count its altitude from the terrain (frame 10)"));
    }
    if (height_m < terrain->clearance_m().value_or(0) - kClearanceSlackM &&
        !std::exchange(warned_, true)) {
      WarnOfItem(settings_.file, item,
                 absl::StrFormat("the way passes %.1f m above the terrain at [%.0f, %.0f], which "
                                 "is below terrain.clearance; it is flown as written",
                                 height_m, lowest.x, lowest.y));
    }
  }
}

}  // namespace skyglean::path
