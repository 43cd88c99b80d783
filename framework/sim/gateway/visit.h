#ifndef SKYGLEAN_SIM_GATEWAY_VISIT_H_
#define SKYGLEAN_SIM_GATEWAY_VISIT_H_

#include <any>
#include <cstdint>

#include "skyglean/random.h"
#include "skyglean/units.h"

namespace skyglean {

class Gateway;

// How many of a window's frames are judged together.
enum class Batching { kNone, kBySlot, kByWindow };

// One window of calls from one gateway to one cluster.
struct Visit {
  Gateway* gateway = nullptr;
  int cluster = 0;
  Time start = 0;
  Time end = 0;
  int slots = 0;
  double range_m = 0;
  Batching batching = Batching::kNone;
  bool continues = false;  // it prolongs the visit of the window before

  // These are set when it opens.
  std::int64_t id = -1;  // of the visit, which several windows can share; -1 unless open
  int first_round = 0;
  Random random;
  std::any coordination;  // Assembly::state
  int coordinated_round = 0;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_GATEWAY_VISIT_H_
