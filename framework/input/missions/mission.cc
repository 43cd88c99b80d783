#include "skyglean/mission.h"

#include <cmath>
#include <utility>

#include "absl/strings/str_format.h"
#include "input/missions/mission_formats.h"
#include "input/text/json_input.h"
#include "input/text/word_lines.h"
#include "skyglean/error.h"
#include "skyglean/text_file.h"

namespace skyglean {
namespace {

Mission ParseAnyMissionFormat(std::string_view text, const std::string& file) {
  if (geo::LooksLikeJson(text, file)) return geo::ParsePlan(text, file);
  geo::WordLines lines(text);
  if (lines.Next() && !lines.line().starts_with("QGC")) {
    if (std::optional<Mission> mission = geo::ParseLitchi(text, file)) return *std::move(mission);
  }
  return geo::ParseWaypointList(text, file);
}

}  // namespace

MissionItem geo::SpeedItem(SpeedType type, double speed_mps) {
  constexpr double kKeepThrottle = -1;
  return {.command = MissionItem::kChangeSpeed,
          .frame = kFrameWithoutPosition,
          .params = {static_cast<double>(type), speed_mps, kKeepThrottle, 0}};
}

Mission geo::ParseMission(std::string_view text, const std::string& file) {
  Mission mission = ParseAnyMissionFormat(text, file);
  if (mission.items.empty()) throw InputError({.file = file}, "the mission has no items to fly");
  if (mission.items.size() > kMaxMissionItems) {
    throw InputError({.file = file},
                     absl::StrFormat("a mission has at most %d items", kMaxMissionItems));
  }
  if (!mission.home) return mission;
  const auto [latitude_deg, longitude_deg] = *mission.home;
  if (latitude_deg == 0 && longitude_deg == 0) {  // what a ground station writes before it knows
    mission.home.reset();
    mission.home_altitude_m.reset();
  } else if (std::isnan(latitude_deg + longitude_deg) || std::abs(latitude_deg) > 90 ||
             std::abs(longitude_deg) > 180) {
    throw InputError({.file = file},
                     absl::StrFormat("home is at latitude %.10g, longitude %.10g, and there is no "
                                     "such place",
                                     latitude_deg, longitude_deg));
  }
  return mission;
}

std::optional<Autopilot> AutopilotNamed(const std::string& name) {
  for (std::size_t i = 0; i < kAutopilotNames.size(); ++i) {
    if (name == kAutopilotNames[i]) return static_cast<Autopilot>(i);
  }
  return std::nullopt;
}

Mission ReadMission(const std::string& path) { return geo::ParseMission(ReadTextFile(path), path); }

}  // namespace skyglean
