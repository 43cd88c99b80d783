#ifndef SKYGLEAN_WORLD_STREAMS_H_
#define SKYGLEAN_WORLD_STREAMS_H_

#include <cstdint>

#include "skyglean/random.h"

namespace skyglean {

// Every draw is keyed by seed, replication, purpose and the thing it concerns. No draw depends on
// how many others were made, so all policies meet the same placements, traffic and wake-ups.
// The numbers are part of the results: never change one.
enum class Purpose : std::uint64_t {
  kPlacement = 0,
  kTraffic = 1,
  kFlight = 2,
  kLink = 3,
  kVisit = 4,
  kAlwaysOn = 5,
  kWakeup = 6,
  kPolicy = 7,
  kFrames = 8,
  kSignalError = 9,
  kAcknowledgement = 10,
  kJoining = 11,
  kClockError = 12,
  kFade = 13,  // plus the UAV's index: keep it last
};

constexpr Random StreamFor(Random parent, Purpose purpose) {
  return parent.Derive(static_cast<std::uint64_t>(purpose));
}

constexpr Random FadeStream(Random frame, int uav) {
  return frame.Derive(static_cast<std::uint64_t>(Purpose::kFade) + uav);
}

}  // namespace skyglean

#endif  // SKYGLEAN_WORLD_STREAMS_H_
