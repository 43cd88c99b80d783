#include "output/missions/lap_folding.h"

#include <algorithm>
#include <cstddef>

#include "input/missions/mission_formats.h"

namespace skyglean {
namespace {

constexpr std::size_t kMostLaps = 32'768;  // ArduPilot keeps a jump's repeats in 16 signed bits
constexpr int kMostLapLengthsTried = 64;

struct Laps {
  std::size_t saved() const { return count < 2 ? 0 : (count - 1) * length; }

  std::size_t begin = 0;
  std::size_t length = 0;
  std::size_t count = 0;
};

bool IsWaypoint(const MissionItem& item) { return item.command == MissionItem::kWaypoint; }

bool SameItem(const MissionItem& a, const MissionItem& b) {
  return a.command == b.command && a.params[0] == b.params[0] && a.params[1] == b.params[1] &&
         a.place.latitude_deg == b.place.latitude_deg &&
         a.place.longitude_deg == b.place.longitude_deg && a.altitude_m == b.altitude_m;
}

// The laps of this length that the item at `seed` is part of.
Laps LapsAround(const std::vector<MissionItem>& items, std::size_t seed, std::size_t length) {
  std::size_t begin = seed;
  while (begin > 0 && SameItem(items[begin - 1], items[begin - 1 + length])) --begin;
  std::size_t end = seed + length;
  while (end < items.size() && SameItem(items[end], items[end - length])) ++end;
  while (!IsWaypoint(items[begin])) ++begin;
  Laps laps = {begin, length, std::min((end - begin) / length, kMostLaps)};
  // ArduPilot would carry out a speed item behind the jump one lap early.
  if (items[begin + laps.count * length].command == MissionItem::kChangeSpeed) --laps.count;
  return laps;
}

}  // namespace

bool FoldLaps(std::vector<MissionItem>& items) {
  // With two laps or more, a third of the way in is before the last one.
  const auto third = items.begin() + std::ssize(items) / 3;
  const std::size_t seed = std::find_if(third, items.end(), IsWaypoint) - items.begin();
  Laps best;
  int tried = 0;
  for (std::size_t twin = seed + 1; twin < items.size() && tried < kMostLapLengthsTried; ++twin) {
    if (!SameItem(items[seed], items[twin])) continue;
    ++tried;
    const Laps laps = LapsAround(items, seed, twin - seed);
    if (laps.saved() > best.saved()) best = laps;
  }
  if (best.saved() < 2) return false;
  const auto jump = items.begin() + static_cast<std::ptrdiff_t>(best.begin + best.length);
  *jump = {.command = MissionItem::kJump,
           .frame = geo::kFrameWithoutPosition,
           .params = {static_cast<double>(best.begin + 1), static_cast<double>(best.count - 1)}};
  items.erase(jump + 1, jump + static_cast<std::ptrdiff_t>(best.saved()));
  int id = 0;
  for (MissionItem& item : items) item.id = ++id;
  return true;
}

}  // namespace skyglean
