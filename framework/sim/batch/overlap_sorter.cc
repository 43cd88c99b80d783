#include "sim/batch/overlap_sorter.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/pool.h"

namespace skyglean {

// The loops here add up conditions instead of branching on them, since the branches would be
// mispredicted at every other frame.

void OverlapSorter::Sort(std::span<const Frame> frames, int slots) {
  const std::uint32_t bands = bands_;
  const std::size_t grid = std::size_t{bands} * slots;
  if (grid <= 8 * frames.size()) {
    return SortByCell(frames, grid,
                      [bands](const Frame& frame) { return frame.slot * bands + frame.band; });
  }
  // Most of the grid is empty, so only the cells that are used get a place, in a hash table.
  const std::size_t size = std::bit_ceil(4 * frames.size());
  const int shift = std::countl_zero(size - 1);
  std::uint64_t* owners = Scratch(owners_, size);
  std::fill_n(owners, size, 0);
  SortByCell(frames, size, [=](const Frame& frame) {
    const std::uint64_t owner = std::uint64_t{bands} * frame.slot + frame.band + 1;
    std::size_t cell = owner * 0x9e3779b97f4a7c15 >> shift;
    while (owners[cell] != 0 && owners[cell] != owner) cell = (cell + 1) & (size - 1);
    owners[cell] = owner;
    return static_cast<std::uint32_t>(cell);
  });
}

template <typename CellOf>
void OverlapSorter::SortByCell(std::span<const Frame> frames, std::size_t cell_count,
                               CellOf cell_of) {
  const std::size_t frame_count = frames.size();
  frame_count_ = frame_count;
  std::uint32_t* counts = Scratch(counts_, cell_count);
  std::fill_n(counts, cell_count, 0);
  std::uint32_t* cells = Scratch(cells_, frames.size());
  std::uint32_t* groups = Scratch(group_ends_, frames.size());  // at first, the cell of each
  std::size_t group_count = 0;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < frame_count; ++i) {
    __builtin_prefetch(frames.data() + i + kFramesAhead);
    const std::uint32_t cell = cell_of(frames[i]);
    cells[i] = groups[group_count] = cell;
    group_count += static_cast<std::size_t>(++counts[cell] == 2);
  }

  // Each group's count becomes its next place.
  std::uint32_t end = 0;
  for (std::size_t group = 0; group < group_count; ++group) {
    end += std::exchange(counts[groups[group]], end + kFirstPlace);
    groups[group] = end;
  }
  std::uint32_t* placed = Scratch(crowded_, frames.size() + kFirstPlace);
#pragma GCC unroll 4
  for (std::size_t i = 0; i < frame_count; ++i) {
    placed[counts[cells[i]]++] = static_cast<std::uint32_t>(i);
  }
  group_count_ = group_count;
  crowded_count_ = end;
}

void OverlapSorter::SplitByTime(std::span<const Frame> frames) {
  std::uint32_t* const crowded = crowded_.data() + kFirstPlace;
  std::uint32_t* const ends = Scratch(split_ends_, crowded_count_ + 1);
  std::size_t count = 0;
  std::uint32_t first = 0;
  for (const std::uint32_t end : group_ends()) {
    if (end - first == 2) {
      const std::uint32_t later = frames[crowded[first]].start > frames[crowded[first + 1]].start;
      std::swap(crowded[first], crowded[first + later]);
    } else {
      std::ranges::sort(crowded + first, crowded + end, {},
                        [frames](std::uint32_t i) { return std::pair(frames[i].start, i); });
    }
    Time busy_until = 0;
    for (++first; first < end; ++first) {
      busy_until = std::max(busy_until, frames[crowded[first - 1]].end);
      ends[count] = first;
      count += static_cast<std::size_t>(frames[crowded[first]].start >= busy_until);
    }
    ends[count++] = end;
  }
  group_ends_.swap(split_ends_);
  group_count_ = count;
}

std::span<const std::uint32_t> OverlapSorter::Alone() {
  std::uint32_t* alone = Scratch(alone_, frame_count_);
  for (std::uint32_t i = 0; i < frame_count_; ++i) {
    *alone = i;
    alone += static_cast<std::size_t>(counts_[cells_[i]] == kFirstPlace);
  }
  return {alone_.data(), frame_count_ - crowded_count_};
}

}  // namespace skyglean
