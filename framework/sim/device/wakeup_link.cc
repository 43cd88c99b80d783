#include "sim/device/wakeup_link.h"

#include <algorithm>
#include <cmath>

#include "sim/gateway/gateway.h"

namespace skyglean {
namespace {

double Hazard(double probability) { return -std::log1p(-std::clamp(probability, 0.0, 1.0)); }

// What a wake-up model is told of a fade that lasts, and so has been drawn already.
class KnownFade final : public Fading {
 public:
  KnownFade(const Fading& fading, Random stream) { fading.Draw({&stream, 1}, {&gain_, 1}); }

  void Draw(std::span<const Random> /*streams*/, std::span<double> gains) const override {
    std::ranges::fill(gains, gain_);
  }
  double Cdf(double gain) const override { return gain > gain_ ? 1 : 0; }
  double least_gain() const override { return gain_; }

 private:
  double gain_ = 1;
};

}  // namespace

WakeupLink::WakeupLink(const Experiment& experiment)
    : experiment_(experiment),
      slot_(experiment.radio.slot),
      slow_fades_(*experiment.channel.fading),
      constant_probability_(experiment.wakeup->constant_probability()) {
  const std::optional<double>& loss = experiment.call.acknowledgement_loss;
  acknowledgement_chance_ = loss ? 1 - *loss : constant_probability_.value_or(-1);
  acknowledgement_chance_ = std::fmin(acknowledgement_chance_, 1);
  missed_calls_.fill(-1);
  if (!constant_probability_) return;
  constant_hazard_ = Hazard(*constant_probability_);
  const auto calls_at = [this](double leading_bits) {
    const double uniform = std::min(std::ldexp(leading_bits, -kLeadingBits), 1.0);
    return std::floor(-std::log(uniform) / constant_hazard_);
  };
  constexpr double kMargin = 1e-6;  // far wider than any rounding
  for (int bits = 1; constant_hazard_ > 0 && bits < std::ssize(missed_calls_); ++bits) {
    const double most = calls_at(bits - kMargin);
    if (most == calls_at(bits + 1 + kMargin)) missed_calls_[bits] = static_cast<int>(most);
  }
}

WakeupLink::Slots WakeupLink::InRange(const Visit& visit, const Device& device, int slot) const {
  if (visit.range_m == kEverywhere) return {slot, visit.slots};
  while (slot < visit.slots) {
    const LinkGeometry::Span pass = visit.gateway->geometry().NextPass(
        device.position, visit.range_m, visit.start + slot * slot_);
    if (pass.start >= visit.end) break;
    slot = SlotFrom(visit, pass.start);
    const int end = SlotFrom(visit, std::min(pass.end + 1, visit.end));
    if (slot < end) return {slot, end};
  }
  return {visit.slots, visit.slots};
}

[[gnu::noinline]] WakeupLink::Slots WakeupLink::FirstHeardInRange(const Visit& visit,
                                                                  Device& device, int slot) const {
  for (Slots pass = InRange(visit, device, slot); pass.first < pass.end;
       pass = InRange(visit, device, pass.end)) {
    const int heard = FirstAmong(visit, device, pass);
    if (heard < pass.end) return {heard, pass.end};
  }
  return {visit.slots, visit.slots};
}

// The device wakes when the calls' hazards add up to one exponential draw. That is the same law as
// a coin for each call, but a stretch of equal calls takes one step, however long it is.
[[gnu::noinline]] int WakeupLink::AddHazards(const Visit& visit, Device& device, Slots slots,
                                             Random random) const {
  double depth = random.Exponential();
  for (int slot = slots.first; slot < slots.end;) {
    double hazard = constant_hazard_;
    int equal_calls = slots.end - slot;
    if (!constant_probability_) {
      hazard = Hazard(Probability(visit, device, slot));
      const Time time = visit.start + slot * slot_;
      const LinkGeometry::TimedLeg& leg = visit.gateway->geometry().LegAt(time);
      equal_calls = static_cast<int>(std::clamp<Time>(
          leg.steady && !slow_fades_ ? (leg.end - time) / slot_ : 1, 1, equal_calls));
    }
    if (depth < hazard * equal_calls) {
      return slot + std::min(static_cast<int>(depth / hazard), equal_calls - 1);
    }
    depth -= hazard * equal_calls;
    slot += equal_calls;
  }
  return slots.end;
}

bool WakeupLink::HearsAcknowledgements(const ContactState& state) const {
  const int slot = state.round.first_slot + state.contact.slot;
  const double chance = acknowledgement_chance_ >= 0
                            ? acknowledgement_chance_
                            : Probability(*state.round.visit, *state.block->device, slot);
  return state.calls.Derive(slot).Chance(chance);
}

// In a loop of their own the draws overlap.
[[gnu::noinline, gnu::flatten]] void WakeupLink::DrawAhead(ContactState& state) const {
  constexpr int kMostAhead = 32;
  const Contact& contact = state.contact;
  if (!contact.acknowledgements) {
    state.calls_ahead = std::uint64_t{1} << kMostAhead;
    return;
  }
  if (acknowledgement_chance_ < 0) {
    state.calls_ahead = HearsAcknowledgements(state) ? 3 : 2;  // this slot only
    return;
  }
  // Random::Chance comes true for so many of the 2^52 values of Random::Uniform.
  const auto odds = static_cast<std::uint64_t>(std::ceil(acknowledgement_chance_ * 0x1p52 - 0.5));
  const std::int64_t first = state.round.first_slot + contact.slot;
  std::uint64_t bits = 1;
  for (std::int64_t next = first + std::clamp(contact.slots_left, 1, kMostAhead); next-- > first;) {
    bits += bits + static_cast<int>(state.calls.Derive(next).Bits() >> 12 < odds);
  }
  state.calls_ahead = bits;
}

[[gnu::noinline]] double WakeupLink::Probability(const Visit& visit, Device& device,
                                                 int slot) const {
  const Time time = visit.start + slot * slot_;
  LinkGeometry& geometry = visit.gateway->geometry();
  Call call = {.distance_m = Distance(device.position, geometry.PositionAt(time)),
               .path_gain = geometry.Gain(device, time),
               .fading = experiment_.channel.fading.get()};
  if (!slow_fades_) return experiment_.wakeup->Probability(call);
  const KnownFade fade(*call.fading, slow_fades_.Stream(geometry.LinkTo(device, time)));
  call.fading = &fade;
  return experiment_.wakeup->Probability(call);
}

}  // namespace skyglean
