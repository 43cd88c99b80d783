#include "world/overlap_sorter.h"

#include <algorithm>
#include <numeric>

#include "world/pool.h"

namespace skyglean {

void OverlapSorter::Sort(std::span<const Frame> frames, Time earliest, Time latest) {
  size_ = frames.size();
  SortByTime(frames, earliest, latest);
  SortByBand(frames);
  FindGroups(frames);
}

// A counting sort into about as many buckets as frames. Slotted frames come out of it in order.
void OverlapSorter::SortByTime(std::span<const Frame> frames, Time earliest, Time latest) {
  int shift = 0;
  while (((latest - earliest) >> shift) > std::ssize(frames)) ++shift;
  const std::size_t buckets = ((latest - earliest) >> shift) + 1;
  std::uint32_t* places = Scratch(bucket_places_, buckets);
  std::fill_n(places, buckets, 0);
  std::fill(band_places_.begin(), band_places_.end(), 0);
  for (const Frame& frame : frames) {
    ++places[(frame.start - earliest) >> shift];
    ++band_places_[frame.band];
  }
  std::exclusive_scan(places, places + buckets, places, 0U);
  std::uint32_t* order = Scratch(by_time_, frames.size());
  for (std::uint32_t i = 0; i < frames.size(); ++i) {
    order[places[(frames[i].start - earliest) >> shift]++] = i;
  }

  for (std::size_t i = 1; i < frames.size(); ++i) {
    if (frames[order[i - 1]].start <= frames[order[i]].start) continue;
    const std::size_t bucket = (frames[order[i]].start - earliest) >> shift;
    std::sort(order + (bucket == 0 ? 0 : places[bucket - 1]), order + places[bucket],
              [&](std::uint32_t a, std::uint32_t b) {
                return frames[a].start != frames[b].start ? frames[a].start < frames[b].start
                                                          : a < b;
              });
    i = places[bucket];
  }
}

void OverlapSorter::SortByBand(std::span<const Frame> frames) {
  std::exclusive_scan(band_places_.begin(), band_places_.end(), band_places_.begin(), 0U);
  std::uint32_t* order = Scratch(by_band_, frames.size());
  std::uint32_t* places = Scratch(places_, frames.size());
  for (const std::uint32_t index : by_time()) {
    const std::uint32_t place = band_places_[frames[index].band]++;
    order[place] = index;
    *places++ = place;
  }
}

// Without branches on the data, which would be mispredicted at every other frame.
void OverlapSorter::FindGroups(std::span<const Frame> frames) {
  std::uint8_t* opens = Scratch(opens_, frames.size() + 1);
  std::uint32_t* starts = Scratch(bucket_places_, frames.size() + 1);
  const std::uint32_t* order = by_band_.data();
  std::size_t count = 0;
  std::uint32_t place = 0;
  for (const std::uint32_t band_end : band_places_) {
    for (Time busy_until = 0; place < band_end; ++place) {
      const Frame& frame = frames[order[place]];
      const bool open = frame.start >= busy_until;
      busy_until = std::max(busy_until, frame.end);
      opens[place] = static_cast<std::uint8_t>(open);
      starts[count] = place;
      count += static_cast<std::size_t>(open);
    }
  }
  opens[place] = 1;
  starts[count] = place;

  Group* groups = Scratch(groups_, count);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < count; ++i) {
    groups[kept] = {starts[i], starts[i + 1]};
    kept += static_cast<std::size_t>(starts[i + 1] - starts[i] > 1);
  }
  group_count_ = kept;
}

}  // namespace skyglean
