#ifndef SKYGLEAN_WORLD_CALLS_H_
#define SKYGLEAN_WORLD_CALLS_H_

#include <optional>

#include "world/exchange.h"

namespace skyglean {

// Decides which of a visit's calls a device hears.
class Calls {
 public:
  explicit Calls(const Experiment& experiment);

  // The first slot from `from_slot` on whose call the device hears; the visit's slots if none.
  int FirstHeard(const Visit& visit, Device& device, int from_slot) const;

  bool HearsAcknowledgements(const Visit& visit, const Exchange& exchange, int slot) const;

 private:
  double Probability(const Visit& visit, Device& device, int slot) const;

  const Experiment& experiment_;
  std::optional<double> constant_probability_;
  double constant_hazard_ = 0;
};

}  // namespace skyglean

#endif  // SKYGLEAN_WORLD_CALLS_H_
