#ifndef SKYGLEAN_WORLD_DEMODULATORS_H_
#define SKYGLEAN_WORLD_DEMODULATORS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "world/exchange.h"

namespace skyglean {

// The demodulators of one UAV. An audible frame takes a free one when it starts, and keeps it to
// its end, whatever its cluster and its fate.
class Demodulators {
 public:
  explicit Demodulators(int count) : free_at_(count) {}

  void Reset();

  // Serves those of the `audible` frames that no earlier call has seen. They are all that start
  // before `now` while the UAV listens; their order is changed.
  void Serve(std::span<const Frame*> audible, Time now);

  bool Refused(const Frame& frame) const;

 private:
  struct Refusal {
    std::uint32_t id;
    Time end;
  };

  std::vector<Time> free_at_;  // a heap, earliest first
  Time served_until_ = 0;
  std::vector<Refusal> refusals_;  // by id
};

}  // namespace skyglean

#endif  // SKYGLEAN_WORLD_DEMODULATORS_H_
