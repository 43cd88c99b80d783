#include "world/calls.h"

#include <algorithm>
#include <cmath>

#include "world/streams.h"

namespace skyglean {
namespace {

double Hazard(double probability) { return -std::log1p(-std::clamp(probability, 0.0, 1.0)); }

}  // namespace

Calls::Calls(const Experiment& experiment)
    : experiment_(experiment), constant_probability_(experiment.wakeup->constant_probability()) {
  if (constant_probability_) constant_hazard_ = Hazard(*constant_probability_);
}

// The device wakes when the calls' hazards add up to one exponential draw. That is the same law as
// a coin for each call, but a stretch of equal calls takes one step, however long it is.
int Calls::FirstHeard(const Visit& visit, Device& device, int from_slot) const {
  const Time slot_length = experiment_.radio.slot;
  double depth = StreamFor(visit.random.Derive(device.number), Purpose::kWakeup)
                     .Derive(from_slot)
                     .Exponential();
  for (int slot = from_slot; slot < visit.slots;) {
    double hazard = constant_hazard_;
    int equal_calls = visit.slots - slot;
    if (!constant_probability_) {
      hazard = Hazard(Probability(visit, device, slot));
      const Time time = visit.start + slot * slot_length;
      const Route::TimedLeg& leg = visit.route->LegAt(time);
      equal_calls = static_cast<int>(
          std::clamp<Time>(leg.still ? (leg.end - time) / slot_length : 1, 1, equal_calls));
    }
    if (depth < hazard * equal_calls) {
      return slot + std::min(static_cast<int>(depth / hazard), equal_calls - 1);
    }
    depth -= hazard * equal_calls;
    slot += equal_calls;
  }
  return visit.slots;
}

bool Calls::HearsAcknowledgements(const Visit& visit, const Exchange& exchange, int slot) const {
  const std::optional<double>& loss = experiment_.call.acknowledgement_loss;
  return StreamFor(exchange.random, Purpose::kAcknowledgement)
      .Derive(slot)
      .Chance(loss ? 1 - *loss : Probability(visit, *exchange.device, slot));
}

double Calls::Probability(const Visit& visit, Device& device, int slot) const {
  if (constant_probability_) return *constant_probability_;
  const Time time = visit.start + slot * experiment_.radio.slot;
  return experiment_.wakeup->Probability(
      {.distance_m = Distance(device.position, visit.route->PositionAt(time)),
       .path_gain = visit.route->Gain(device, time),
       .fading = experiment_.channel.fading.get()});
}

}  // namespace skyglean
