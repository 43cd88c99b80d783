// Holds a mission against the terrain that it is flown over.
#ifndef SKYGLEAN_PLUGINS_TRAJECTORY_PATH_MISSION_TERRAIN_H_
#define SKYGLEAN_PLUGINS_TRAJECTORY_PATH_MISSION_TERRAIN_H_

#include <cstddef>
#include <optional>

#include "trajectory/path/autopilot.h"

namespace skyglean::path {

// Above the sea: as the settings or the mission give it, or else that of the terrain at `home`.
std::optional<double> HomeAltitudeM(const Mission& mission, const MissionSettings& settings,
                                    const Position& home);

// A vehicle does not avoid hills, so neither does a simulated mission.
class ClearanceCheck {
 public:
  // `settings` must outlive it.
  explicit ClearanceCheck(const MissionSettings& settings) : settings_(settings) {}

  // Looks at the steps from `first` on, which `item` has added. There must be terrain. Throws
  // InputError if they lead under it, and gives one notice if they pass too low.
  void Check(const Path& path, std::size_t first, const MissionItem& item);

 private:
  const MissionSettings& settings_;
  bool warned_ = false;
};

}  // namespace skyglean::path

#endif  // SKYGLEAN_PLUGINS_TRAJECTORY_PATH_MISSION_TERRAIN_H_
