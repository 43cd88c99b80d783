#ifndef SKYGLEAN_WORLD_OVERLAP_SORTER_H_
#define SKYGLEAN_WORLD_OVERLAP_SORTER_H_

#include <cstdint>
#include <span>
#include <vector>

#include "world/exchange.h"

namespace skyglean {

// Finds out which frames overlap, in time proportional to their number. It gives each frame a
// place, so that those which are chained together by overlaps lie side by side in order of start.
class OverlapSorter {
 public:
  struct Group {
    std::uint32_t first;
    std::uint32_t end;
  };

  // What is known about a set of frames without looking at each.
  struct Extent {
    Time earliest_start = kNever;
    Time latest_start = 0;
    Time latest_end = 0;
    bool on_one_grid = true;  // all start whole slots apart, and last at most a slot
  };

  explicit OverlapSorter(const Radio& radio) : bands_(radio.bands), slot_(radio.slot) {}

  void Sort(std::span<const Frame> frames, const Extent& extent);

  // For each frame: its place, and whether it overlaps no other.
  const std::uint32_t* places() const { return places_.data(); }
  const std::uint8_t* alone() const { return alone_.data(); }
  // The stretches of two places or more.
  std::span<const Group> groups() const { return {groups_.data(), group_count_}; }

 private:
  // Counts the frames in each cell of a grid of bands and spans of time.
  template <typename SpanOf>
  std::uint32_t* Count(std::span<const Frame> frames, std::size_t spans, SpanOf span_of);
  void SortOnGrid(std::span<const Frame> frames, Time origin, std::size_t slots);
  void SortAnyhow(std::span<const Frame> frames, const Extent& extent);
  void ChainOverlaps(std::span<const Frame> frames, const std::uint32_t* order);

  std::size_t bands_;
  Time slot_;
  std::vector<std::uint32_t> cells_;
  std::vector<std::uint32_t> next_places_;
  std::vector<std::uint32_t> order_;
  std::vector<std::uint32_t> places_;
  std::vector<std::uint8_t> alone_;
  std::vector<Group> groups_;
  std::size_t group_count_ = 0;
};

}  // namespace skyglean

#endif  // SKYGLEAN_WORLD_OVERLAP_SORTER_H_
