#ifndef SKYGLEAN_SIM_RADIO_DEMODULATORS_H_
#define SKYGLEAN_SIM_RADIO_DEMODULATORS_H_

#include <algorithm>
#include <vector>

#include "core/prefetch.h"
#include "sim/radio/frame.h"
#include "skyglean/observer.h"

namespace skyglean {

// The demodulators of one gateway. An audible frame takes a free one when it starts, and keeps it
// to its end, whatever its cluster and its fate.
class Demodulators {
 public:
  // 0 is unlimited, and then there is nothing to ask for.
  explicit Demodulators(int count) : count_(count), busy_until_(std::min(count, 8) + 1, kNever) {}

  bool limited() const { return count_ > 0; }
  void Reset() {
    taken_ = 0;
    full_until_ = 0;
  }

  void Request(const Frame& frame, Fate& verdict);
  // Answers the requests so far, which start no earlier than any answered before. The verdicts of
  // those that find no demodulator become kNoDemodulator.
  void Serve();
  // Both at once, for a frame that no other starts with.
  void Take(Time start, Time end, Fate& verdict);

  void Prefetch() const { PrefetchAt(busy_until_.data()); }

 private:
  struct Claim {
    __uint128_t order;  // the start, then random bits
    Time end;
    Fate* verdict;
  };

  void Release(Time now);

  std::size_t count_;
  std::size_t taken_ = 0;
  // First kNever, then when each of the taken ones is free, which some may be by now.
  std::vector<Time> busy_until_;
  Time full_until_ = 0;  // none of them is before this
  std::vector<Claim> claims_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_RADIO_DEMODULATORS_H_
