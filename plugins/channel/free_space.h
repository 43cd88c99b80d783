#ifndef SKYGLEAN_PLUGINS_CHANNEL_FREE_SPACE_H_
#define SKYGLEAN_PLUGINS_CHANNEL_FREE_SPACE_H_

#include <algorithm>
#include <numbers>

#include "skyglean/channel.h"

namespace skyglean {

// Friis's gain over one metre.
inline double FreeSpaceGainAtOneMetre(double frequency_hz) {
  constexpr double kLightSpeedMps = 299'792'458;
  const double amplitude = kLightSpeedMps / (4 * std::numbers::pi * frequency_hz);
  return amplitude * amplitude;
}

// At least a millimetre, so that a UAV that lands on a device keeps a finite gain.
inline double LinkLengthM(const Link& link) {
  return std::max(Distance(link.device, link.uav), 1e-3);
}

}  // namespace skyglean

#endif  // SKYGLEAN_PLUGINS_CHANNEL_FREE_SPACE_H_
