// Questions about a large group of overlapping frames, each answered in O(n log n).
#ifndef SKYGLEAN_PLUGINS_CHANNEL_OVERLAPS_H_
#define SKYGLEAN_PLUGINS_CHANNEL_OVERLAPS_H_

#include <cstddef>
#include <span>

#include "skyglean/channel.h"

namespace skyglean {

// Up to this size, comparing every pair is faster.
inline constexpr std::size_t kSmallGroup = 24;

// For each frame, the index of the strongest other frame of `spreading_factor` that overlaps it, or
// -1. Empty if the group has no such frame. Valid until this thread's next call.
std::span<const int> StrongestOverlapping(std::span<const Arrival> group, int spreading_factor);

// For each frame, the sum of power times overlap, in mW ns, over the other frames of
// `spreading_factor`. Valid until this thread's next call.
std::span<const double> OverlappingEnergy(std::span<const Arrival> group, int spreading_factor);

}  // namespace skyglean

#endif  // SKYGLEAN_PLUGINS_CHANNEL_OVERLAPS_H_
