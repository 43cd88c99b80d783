#include "world/demodulators.h"

#include <algorithm>
#include <functional>

#include "world/streams.h"

namespace skyglean {

void Demodulators::Reset() {
  std::fill(free_at_.begin(), free_at_.end(), 0);
  served_until_ = 0;
  refusals_.clear();
}

void Demodulators::Serve(std::span<const Frame*> audible, Time now) {
  std::erase_if(refusals_, [this](const Refusal& refusal) { return refusal.end <= served_until_; });
  // Frames that start together are served in random order, or the same devices would always lose.
  std::sort(audible.begin(), audible.end(), [](const Frame* a, const Frame* b) {
    return a->start != b->start ? a->start < b->start
                                : FrameStream(a->key, Purpose::kJoining).Bits() <
                                      FrameStream(b->key, Purpose::kJoining).Bits();
  });
  for (const Frame* frame : audible) {
    if (frame->start < served_until_) continue;
    if (free_at_.front() > frame->start) {
      refusals_.push_back({frame->id, frame->end});
      continue;
    }
    std::pop_heap(free_at_.begin(), free_at_.end(), std::greater());
    free_at_.back() = frame->end;
    std::push_heap(free_at_.begin(), free_at_.end(), std::greater());
  }
  std::ranges::sort(refusals_, {}, &Refusal::id);
  served_until_ = now;
}

bool Demodulators::Refused(const Frame& frame) const {
  return std::ranges::binary_search(refusals_, frame.id, {}, &Refusal::id);
}

}  // namespace skyglean
