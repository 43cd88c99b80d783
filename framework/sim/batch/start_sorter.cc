#include "sim/batch/start_sorter.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "core/pool.h"

namespace skyglean {

std::span<const std::uint32_t> StartSorter::Sort(std::span<const Frame> frames, std::size_t sorted,
                                                 Time from, Time until) {
  // Equal stretches of time, one or two for each frame, and one more for all that come later.
  const auto length = static_cast<std::uint64_t>(until - from);
  const auto shift = std::bit_width(length / (2 * frames.size() + 1));
  const std::size_t last = (length >> shift) + 1;
  const auto bucket_of = [=](const Frame& frame) {
    return frame.start < until ? static_cast<std::uint64_t>(frame.start - from) >> shift : last;
  };
  std::uint32_t* const places = Scratch(places_, last + 1);
  std::fill_n(places, last + 1, 0);
  std::uint32_t fullest = 0;
#pragma GCC unroll 4
  for (const Frame& frame : frames.subspan(sorted)) {
    fullest = std::max(fullest, ++places[bucket_of(frame)]);
  }
  auto sum = static_cast<std::uint32_t>(sorted);
#pragma GCC unroll 8
  for (std::size_t bucket = 0; bucket <= last; ++bucket) sum += std::exchange(places[bucket], sum);
  const std::size_t started = places[last];
  std::uint32_t* const order = Scratch(order_, frames.size());
  std::iota(order, order + sorted, 0);
  for (std::size_t i = sorted; i < frames.size(); ++i) {
    order[places[bucket_of(frames[i])]++] = static_cast<std::uint32_t>(i);
  }
  later_ = {order + started, order + frames.size()};

  const auto before = [frames](std::uint32_t a, std::uint32_t b) {
    return std::pair(frames[a].start, frames[a].device) <
           std::pair(frames[b].start, frames[b].device);
  };
  constexpr std::uint32_t kFewInBucket = 32;
  any_ties_ = fullest > kFewInBucket;
  if (any_ties_) std::sort(order + sorted, order + started, before);
  Time latest = -1;
  for (std::size_t next = sorted; next < started; ++next) {
    const Time start = frames[order[next]].start;
    if (start > latest) {
      latest = start;
      continue;
    }
    for (std::size_t i = next; i > sorted; --i) {
      any_ties_ |= frames[order[i - 1]].start == start;
      if (!before(order[i], order[i - 1])) break;
      std::swap(order[i], order[i - 1]);
    }
  }
  return {order, started};
}

}  // namespace skyglean
