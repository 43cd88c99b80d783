#ifndef SKYGLEAN_INPUT_MISSIONS_MISSION_FORMATS_H_
#define SKYGLEAN_INPUT_MISSIONS_MISSION_FORMATS_H_

#include <optional>
#include <string>
#include <string_view>

#include "skyglean/mission.h"

namespace skyglean::geo {

// MAVLink numbers a mission's items with 16 bits.
inline constexpr std::size_t kMaxMissionItems = 65'535;

// Of MAV_FRAME.
inline constexpr int kFrameAboveSea = 0;
inline constexpr int kFrameWithoutPosition = 2;
inline constexpr int kFrameAboveHome = 3;
inline constexpr int kFrameAboveTerrain = 10;

// MAVLink's SPEED_TYPE.
enum class SpeedType { kAir, kGround, kClimb, kDescent };

// An item that sets a speed, and leaves the throttle alone.
MissionItem SpeedItem(SpeedType type, double speed_mps);

// ReadMission, for text that is already decoded.
Mission ParseMission(std::string_view text, const std::string& file);

Mission ParsePlan(std::string_view text, const std::string& file);
Mission ParseWaypointList(std::string_view text, const std::string& file);
// Unset if the text has no header row with a latitude and a longitude.
std::optional<Mission> ParseLitchi(std::string_view text, const std::string& file);

// Both need a mission with a home, and items numbered from 1.
std::string FormatPlan(const Mission& mission);
std::string FormatWaypointList(const Mission& mission);

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_MISSIONS_MISSION_FORMATS_H_
