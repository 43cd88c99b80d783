#ifndef SKYGLEAN_WORLD_REFEREE_H_
#define SKYGLEAN_WORLD_REFEREE_H_

#include <array>
#include <cstdint>
#include <vector>

#include "world/air.h"
#include "world/duty_cycle.h"
#include "world/exchange.h"
#include "world/slot_picker.h"

namespace skyglean {

// Turns a policy's proposals into frames on the air, or throws PolicyFault.
class Referee {
 public:
  Referee(const Experiment& experiment, Population& population, Air& air);

  void Begin();

  // `now` is the start of the contact's current slot or, if unslotted, the time of the call.
  void Judge(const Schedule& schedule, Exchange& exchange, Time now);

 private:
  // For each of the radio's spreading factors: first for plain frames, then for coded ones. 0 if
  // the frame cannot be sent.
  using Airtimes = std::array<std::array<Time, kSpreadingFactorCount>, 2>;

  // Fills in frames[ranks[i]] from proposal i.
  template <bool kTuned>
  void Build(const Schedule& schedule, Exchange& exchange, const int* slots, const int* ranks,
             Time now, Frame* frames);
  void BuildSlotted(const Schedule& schedule, Exchange& exchange, Time now,
                    std::span<Frame> frames);
  void BuildUnslotted(const Schedule& schedule, Exchange& exchange, Time now,
                      std::span<Frame> frames);
  // Applies the policy's choices, and returns the spreading factor's place in the radio's list.
  int Tune(const Tuning& tuning, int drawn_factor, Frame& frame);
  [[noreturn]] void RejectSize(const Frame& frame) const;
  void Account(std::span<const Frame> frames, bool tuned, Exchange& exchange);

  const Experiment& experiment_;
  const Radio& radio_;
  PolicyTraits traits_;
  Population& population_;
  Air& air_;
  SlotPicker picker_;
  DutyCycle duty_cycle_;
  std::vector<Airtimes> airtimes_;  // for each cluster
  double full_power_mw_;
  double last_power_dbm_;
  double last_power_mw_;
  std::uint32_t next_id_ = 0;
  std::vector<std::uint64_t> keys_;
  std::vector<int> in_order_;  // 0, 1, 2 and so on
};

}  // namespace skyglean

#endif  // SKYGLEAN_WORLD_REFEREE_H_
