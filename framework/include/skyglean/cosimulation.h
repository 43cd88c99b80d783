#ifndef SKYGLEAN_COSIMULATION_H_
#define SKYGLEAN_COSIMULATION_H_

#include "skyglean/units.h"

namespace skyglean {

// Another simulator that runs in lockstep with the event kernel.
//
// Before the kernel's clock moves, it asks each peer for its next event, and moves all clocks to
// the earliest event of anyone. The two sides therefore always agree on the time, and exchange
// events by calling each other: a kernel event may hand work to the peer, and the peer may schedule
// kernel events from within AdvanceTo. On a tie, the peer goes first.
class CoSimulator {
 public:
  virtual ~CoSimulator() = default;

  // When something next happens over there, no earlier than the last AdvanceTo; kNever if idle.
  virtual Time NextEvent() = 0;

  // Carries out everything up to and including `time`, which never decreases and never passes
  // NextEvent().
  virtual void AdvanceTo(Time time) = 0;
};

}  // namespace skyglean

#endif  // SKYGLEAN_COSIMULATION_H_
