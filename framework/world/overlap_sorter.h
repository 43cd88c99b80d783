#ifndef SKYGLEAN_WORLD_OVERLAP_SORTER_H_
#define SKYGLEAN_WORLD_OVERLAP_SORTER_H_

#include <cstdint>
#include <span>
#include <vector>

#include "world/exchange.h"

namespace skyglean {

// Finds out which frames overlap, in time proportional to their number.
class OverlapSorter {
 public:
  // A stretch of by_band() whose frames are chained together by overlaps.
  struct Group {
    std::uint32_t first;
    std::uint32_t end;
  };

  explicit OverlapSorter(int bands) : band_places_(bands) {}

  // All of `frames` start from `earliest` to `latest`.
  void Sort(std::span<const Frame> frames, Time earliest, Time latest);

  // Indices of the frames, by start.
  std::span<const std::uint32_t> by_time() const { return {by_time_.data(), size_}; }
  // Indices of the frames, by band and then by start.
  std::span<const std::uint32_t> by_band() const { return {by_band_.data(), size_}; }
  // Each frame's place in by_band(), in the order of by_time().
  std::span<const std::uint32_t> places() const { return {places_.data(), size_}; }
  // Those of two frames or more.
  std::span<const Group> groups() const { return {groups_.data(), group_count_}; }
  // For each place in by_band(), whether the frame there overlaps no other.
  bool alone(std::size_t place) const { return (opens_[place] & opens_[place + 1]) != 0; }

 private:
  void SortByTime(std::span<const Frame> frames, Time earliest, Time latest);
  void SortByBand(std::span<const Frame> frames);
  void FindGroups(std::span<const Frame> frames);

  std::size_t size_ = 0;
  std::size_t group_count_ = 0;
  std::vector<std::uint32_t> bucket_places_;
  std::vector<std::uint32_t> band_places_;
  std::vector<std::uint32_t> by_time_;
  std::vector<std::uint32_t> by_band_;
  std::vector<std::uint32_t> places_;
  std::vector<std::uint8_t> opens_;  // whether a group starts at this place
  std::vector<Group> groups_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_WORLD_OVERLAP_SORTER_H_
