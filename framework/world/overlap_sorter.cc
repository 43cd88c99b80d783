#include "world/overlap_sorter.h"

#include <algorithm>
#include <numeric>

#include "world/pool.h"

namespace skyglean {

// The loops here add up conditions instead of branching on them, since the branches would be
// mispredicted at every other frame.

void OverlapSorter::Sort(std::span<const Frame> frames, const Extent& extent) {
  Scratch(places_, frames.size());
  Scratch(alone_, frames.size());
  Scratch(groups_, frames.size());
  const std::size_t slots = (extent.latest_start - extent.earliest_start) / slot_ + 1;
  if (extent.on_one_grid && slots <= 8 * frames.size() / bands_) {
    SortOnGrid(frames, extent.earliest_start, slots);
  } else {
    SortAnyhow(frames, extent);
  }
}

// Leaves each frame's cell in places_.
template <typename SpanOf>
std::uint32_t* OverlapSorter::Count(std::span<const Frame> frames, std::size_t spans,
                                    SpanOf span_of) {
  std::uint32_t* counts = Scratch(cells_, bands_ * spans);
  std::fill_n(counts, bands_ * spans, 0);
  std::uint32_t* cell = places_.data();
#pragma GCC unroll 4
  for (const Frame& frame : frames) {
    *cell = static_cast<std::uint32_t>(frame.band * spans + span_of(frame));
    ++counts[*cell++];
  }
  return counts;
}

// The frames of one slot and band overlap each other, and no others.
void OverlapSorter::SortOnGrid(std::span<const Frame> frames, Time origin, std::size_t slots) {
  const Time first_slot = frames.front().slot - (frames.front().start - origin) / slot_;
  const std::uint32_t* counts =
      Count(frames, slots, [=](const Frame& frame) { return frame.slot - first_slot; });
  const std::size_t cells = bands_ * slots;
  std::uint32_t* next_places = Scratch(next_places_, cells);
  Group* group = groups_.data();
  std::uint32_t place = 0;
#pragma GCC unroll 4
  for (std::size_t cell = 0; cell < cells; ++cell) {
    const std::uint32_t count = counts[cell];
    next_places[cell] = place;
    *group = {place, place + count};
    place += count;
    group += static_cast<std::size_t>(count > 1);
  }
  group_count_ = group - groups_.data();
  std::uint32_t* places = places_.data();
  std::uint8_t* alone = alone_.data();
#pragma GCC unroll 4
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const std::uint32_t cell = places[i];
    alone[i] = static_cast<std::uint8_t>(counts[cell] == 1);
    places[i] = next_places[cell]++;
  }
}

// A counting sort into a few cells for each frame, which leaves little to sort within them.
void OverlapSorter::SortAnyhow(std::span<const Frame> frames, const Extent& extent) {
  const Time origin = extent.earliest_start;
  const auto wanted_spans = static_cast<Time>(4 * frames.size() / bands_);
  int shift = 0;
  while (((extent.latest_start - origin) >> shift) > wanted_spans) ++shift;
  const std::size_t spans = ((extent.latest_start - origin) >> shift) + 1;
  std::uint32_t* ends =
      Count(frames, spans, [=](const Frame& frame) { return (frame.start - origin) >> shift; });
  std::exclusive_scan(ends, ends + bands_ * spans, ends, 0U);
  const std::uint32_t* cells = places_.data();
  std::uint32_t* order = Scratch(order_, frames.size());
  for (std::uint32_t i = 0; i < frames.size(); ++i) order[ends[cells[i]]++] = i;

  for (std::size_t i = 1; i < frames.size(); ++i) {
    const std::uint32_t cell = cells[order[i]];
    if (static_cast<int>(cell != cells[order[i - 1]]) +
            static_cast<int>(frames[order[i - 1]].start <= frames[order[i]].start) >
        0) {
      continue;
    }
    std::sort(
        order + (cell == 0 ? 0 : ends[cell - 1]), order + ends[cell],
        [&](std::uint32_t a, std::uint32_t b) { return StartsEarlier(frames[a], frames[b]); });
    i = ends[cell];
  }
  ChainOverlaps(frames, order);
}

void OverlapSorter::ChainOverlaps(std::span<const Frame> frames, const std::uint32_t* order) {
  std::uint32_t* places = places_.data();
  std::uint8_t* alone = alone_.data();
  Group* group = groups_.data();
  std::uint32_t first = 0;
  Time busy_until = 0;
  for (std::uint32_t place = 0; place < frames.size(); ++place) {
    const Frame& frame = frames[order[place]];
    busy_until = std::max(busy_until, frame.end);
    bool closes = true;
    if (place + 1 < frames.size() && frames[order[place + 1]].band == frame.band) {
      closes = frames[order[place + 1]].start >= busy_until;
    } else {
      busy_until = 0;
    }
    places[order[place]] = place;
    alone[order[place]] = static_cast<std::uint8_t>(closes & (first == place));
    *group = {first, place + 1};
    group += static_cast<std::size_t>(closes & (first != place));
    first += (place + 1 - first) & -static_cast<std::uint32_t>(closes);
  }
  group_count_ = group - groups_.data();
}

}  // namespace skyglean
