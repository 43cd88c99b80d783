#include "trajectory/path/counted_jumps.h"

#include <utility>

namespace skyglean::path {

bool CountedJumps::Takes(std::size_t index, const MissionItem& jump) {
  const double repeats = jump.params[1];
  if (finished_[index] && (repeats < 1 || !rules_.Has(Quirk::kRepeatsFinishedJumps, jump))) {
    return false;
  }
  if (made_[index] + 1 <= repeats) {
    ++made_[index];
    ++unfinished_;
    ++changes_;
    return true;
  }
  unfinished_ -= std::exchange(made_[index], 0);
  finished_[index] = true;
  if (rules_.HasQuietly(Quirk::kRepeatsFinishedJumps)) ++changes_;
  return false;
}

int CountedJumps::State() const {
  const bool as_new = unfinished_ == 0 && rules_.HasQuietly(Quirk::kRepeatsFinishedJumps);
  return as_new ? 0 : changes_;
}

}  // namespace skyglean::path
