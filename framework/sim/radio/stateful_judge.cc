#include "sim/radio/stateful_judge.h"

#include <stdexcept>

#include "sim/radio/medium.h"
#include "sim/radio/receiver.h"

namespace skyglean {
namespace {

Signal SignalOf(Transmission& transmission, const Hearing& hearing) {
  const Frame& frame = transmission.frame;
  return {.id = transmission.id,
          .start = frame.start,
          .end = frame.end,
          .power_mw = hearing.power_mw,
          .band = frame.band,
          .spreading_factor = hearing.spreading_factor,
          .sender = SenderOf(frame),
          .handle = &transmission};
}

// Null if it is over, or the model has made the signal up.
Transmission* TransmissionOf(const Signal& signal) {
  auto* transmission = static_cast<Transmission*>(signal.handle);
  return transmission != nullptr && transmission->id == signal.id ? transmission : nullptr;
}

}  // namespace

void StatefulJudge::Clear() {
  owed_.clear();
  kept_.clear();
  model_->Clear();
}

[[gnu::noinline]] void StatefulJudge::OnStart(Transmission& transmission, const Hearing& hearing) {
  model_->OnStart(SignalOf(transmission, hearing));
}

[[gnu::noinline]] void StatefulJudge::OnWantedEnd(Transmission& transmission, Hearing& hearing) {
  ++transmission.holds;
  hearing.owed_place = static_cast<int>(owed_.size());
  owed_.push_back({&transmission, &hearing});
  model_->OnEnd(SignalOf(transmission, hearing), true, *this);
}

[[gnu::noinline]] void StatefulJudge::OnUnwantedEnd(Transmission& transmission,
                                                    const Hearing& hearing) {
  model_->OnEnd(SignalOf(transmission, hearing), false, *this);
}

[[gnu::noinline]] void StatefulJudge::Flush() {
  model_->OnStop(*this);
  while (!owed_.empty()) Pay(owed_.back(), Fate::kCollided, -1);
  for (const auto& [id, transmission] : kept_) receiver_.medium().Release(*transmission);
  kept_.clear();
}

bool StatefulJudge::Known(const Signal& signal) const {
  const Transmission* transmission = TransmissionOf(signal);
  return transmission != nullptr && receiver_.Knows(*transmission);
}

void StatefulJudge::Keep(const Signal& signal) {
  Transmission* transmission = TransmissionOf(signal);
  if (transmission == nullptr) {
    throw std::runtime_error("the reception model's receiver kept a signal after its OnEnd");
  }
  if (kept_.emplace(signal.id, transmission).second) ++transmission->holds;
}

void StatefulJudge::Drop(const Signal& signal) {
  if (const auto kept = kept_.extract(signal.id)) receiver_.medium().Release(*kept.mapped());
}

void StatefulJudge::Settle(const Signal& signal, Fate fate, std::int64_t culprit) {
  if (Transmission* transmission = TransmissionOf(signal)) {
    for (Hearing& hearing : transmission->hearings) {
      if (hearing.receiver == &receiver_ && hearing.owed_place >= 0) {
        return Pay({transmission, &hearing}, fate, culprit);
      }
    }
  }
  throw std::runtime_error(
      "the reception model's receiver judged a signal twice, or one that it had not been asked to");
}

void StatefulJudge::Pay(Owed owed, Fate fate, std::int64_t culprit) {
  owed_.back().hearing->owed_place = owed.hearing->owed_place;
  owed_[owed.hearing->owed_place] = owed_.back();
  owed_.pop_back();
  owed.hearing->owed_place = -1;
  receiver_.OnVerdict(*owed.transmission, owed.hearing->power_mw, fate, culprit);
  receiver_.medium().Release(*owed.transmission);
}

}  // namespace skyglean
