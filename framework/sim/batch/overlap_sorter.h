#ifndef SKYGLEAN_SIM_BATCH_OVERLAP_SORTER_H_
#define SKYGLEAN_SIM_BATCH_OVERLAP_SORTER_H_

#include <cstdint>
#include <span>
#include <vector>

#include "sim/radio/frame.h"

namespace skyglean {

// Finds the frames of one window that share a slot and a band, in time proportional to their
// number.
class OverlapSorter {
 public:
  explicit OverlapSorter(int bands) : bands_(bands) {}

  void Sort(std::span<const Frame> frames, int slots);
  // For frames that start anywhere in their slots. It orders each group by start, and cuts it
  // wherever the band falls silent, which may leave groups of one.
  void SplitByTime(std::span<const Frame> frames);

  // The indices of the frames that overlap another. Those of one group lie side by side, in order.
  std::span<const std::uint32_t> crowded() const {
    return {crowded_.data() + kFirstPlace, crowded_count_};
  }
  // Where each group ends in crowded().
  std::span<const std::uint32_t> group_ends() const { return {group_ends_.data(), group_count_}; }
  // The indices of all the other frames.
  std::span<const std::uint32_t> Alone();

 private:
  // A frame that is alone takes its cell's count, 1, for a place, so the real places start after
  // it.
  static constexpr std::uint32_t kFirstPlace = 2;

  template <typename CellOf>
  void SortByCell(std::span<const Frame> frames, std::size_t cell_count, CellOf cell_of);

  std::uint32_t bands_;
  std::size_t frame_count_ = 0;
  std::vector<std::uint32_t> counts_;  // for each cell
  std::vector<std::uint64_t> owners_;  // for each cell of a hash table: its slot and band, plus 1
  std::vector<std::uint32_t> cells_;   // for each frame
  std::vector<std::uint32_t> crowded_;
  std::size_t crowded_count_ = 0;
  std::vector<std::uint32_t> group_ends_;
  std::size_t group_count_ = 0;
  std::vector<std::uint32_t> split_ends_;
  std::vector<std::uint32_t> alone_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_BATCH_OVERLAP_SORTER_H_
