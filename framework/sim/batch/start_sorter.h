#ifndef SKYGLEAN_SIM_BATCH_START_SORTER_H_
#define SKYGLEAN_SIM_BATCH_START_SORTER_H_

#include <cstdint>
#include <span>
#include <vector>

#include "sim/radio/frame.h"

namespace skyglean {

// Puts the frames of a slice of time in order, in time proportional to their number if they are
// spread over it.
class StartSorter {
 public:
  // Returns the indices of the first `sorted` frames, and then of those others that start before
  // `until`, by start and then by device. None of the others may start before `from`.
  std::span<const std::uint32_t> Sort(std::span<const Frame> frames, std::size_t sorted, Time from,
                                      Time until);

  // The indices of the frames that were left out.
  std::span<const std::uint32_t> later() const { return later_; }
  // False only if all that it sorted start at different times.
  bool any_ties() const { return any_ties_; }

 private:
  std::vector<std::uint32_t> places_;  // for each bucket
  std::vector<std::uint32_t> order_;
  std::span<const std::uint32_t> later_;
  bool any_ties_ = false;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_BATCH_START_SORTER_H_
