#include "sim/radio/demodulators.h"

#include <algorithm>
#include <span>

#include "core/pool.h"
#include "sim/model/streams.h"

namespace skyglean {

void Demodulators::Request(const Frame& frame, Fate& verdict) {
  // Frames that start together are served in random order, or the same devices would always lose.
  const std::uint64_t lot = FrameStream(frame.key, Purpose::kJoining).Bits();
  claims_.push_back({static_cast<__uint128_t>(frame.start) << 64 | lot, frame.end, &verdict});
}

void Demodulators::Serve() {
  if (!std::ranges::is_sorted(claims_, {}, &Claim::order))
    std::ranges::sort(claims_, {}, &Claim::order);
  for (const Claim& claim : claims_)
    Take(static_cast<Time>(claim.order >> 64), claim.end, *claim.verdict);
  claims_.clear();
}

void Demodulators::Take(Time start, Time end, Fate& verdict) {
  // Under a light load, the one that was taken last is usually free again.
  taken_ -= static_cast<std::size_t>(busy_until_[taken_] <= start);
  if (taken_ == count_) Release(start);
  if (taken_ == count_) {
    verdict = Fate::kNoDemodulator;
    return;
  }
  ++taken_;
  Scratch(busy_until_, taken_ + 1)[taken_] = end;
}

// Only when all seem taken does it matter which have become free.
void Demodulators::Release(Time now) {
  if (now < full_until_) return;
  std::size_t busy = 0;
  Time earliest = kNever;
  for (const Time end : std::span(busy_until_).subspan(1, taken_)) {
    busy_until_[busy + 1] = end;
    busy += static_cast<std::size_t>(end > now);
    earliest = std::min(earliest, end);
  }
  taken_ = busy;
  full_until_ = earliest;
}

}  // namespace skyglean
