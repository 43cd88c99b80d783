#include "sim/radio/receiver.h"

#include <stdexcept>

#include "core/prefetch.h"
#include "sim/mobility/link_geometry.h"
#include "sim/radio/group_receiver.h"
#include "sim/radio/medium.h"
#include "sim/terrain/raster_terrain.h"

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
          .sender = frame.device != nullptr ? frame.device->index : -1,
          .handle = &transmission};
}

}  // namespace

Receiver::Receiver(Medium& medium)
    : medium_(medium),
      fading_(*medium.experiment().channel.fading),
      fades_by_link_(fading_.depends_on_link()),
      slow_fades_(fading_) {}

void Receiver::TurnOn(Purpose purpose, int index, std::optional<Spot> spot) {
  if (judge_ == nullptr) {
    const Experiment& experiment = medium_.experiment();
    const Reception& reception = *experiment.channel.reception;
    const Cancellation* cancellation = experiment.channel.cancellation.get();
    const bool is_gateway = purpose == Purpose::kFade;
    judge_ = cancellation != nullptr && is_gateway ? cancellation->MakeReceiver(reception)
                                                   : reception.MakeStatefulReceiver();
    if (!judge_) {
      const auto usual = std::make_shared<GroupReceiver>(reception, BandCount(experiment.radio));
      usual_judge_ = usual.get();
      judge_ = usual;
    }
  }
  purpose_ = purpose;
  index_ = index;
  spot_ = spot;
  session_ = ++sessions_;
  owed_.clear();
  kept_.clear();
  judge_->Clear();
  medium_.Join(*this);
}

void Receiver::TurnOff() {
  session_ = 0;
  medium_.Leave(*this);
}

void Receiver::Prefetch(int depth) const {
  if (depth == 1) PrefetchAt(owed_.data());
  if (usual_judge_ != nullptr) usual_judge_->Prefetch(depth - 1);
}

double Receiver::Gain(const Transmission& transmission) {
  return ChannelGain(medium_.experiment().channel, LinkOf(transmission));
}

[[gnu::noinline]] std::span<Transmission* const> Receiver::Relevant(
    std::span<Transmission* const> transmissions) {
  if (!spot_) return transmissions;
  in_band_.clear();
  for (Transmission* transmission : transmissions) {
    if (transmission->frame.band == spot_->band &&
        medium_.Reaches(*transmission, spot_->position)) {
      in_band_.push_back(transmission);
    }
  }
  return in_band_;
}

// Downlinks have inverted IQ, so an uplink at their spreading factor disturbs them only as much as
// one at the next would.
std::uint8_t Receiver::FactorAtSpot(const Frame& frame) const {
  const int factor = frame.spreading_factor;
  if (frame.device == nullptr || factor != spot_->spreading_factor) return frame.spreading_factor;
  return static_cast<std::uint8_t>(factor < kMaxSpreadingFactor ? factor + 1 : factor - 1);
}

void Receiver::Hear(std::span<Transmission* const> transmissions, bool starting,
                    const double* gains) {
  if (spot_) transmissions = Relevant(transmissions);
  const std::size_t count = transmissions.size();
  if (count == 0) return;
  Random* streams = Scratch(medium_.fade_room().streams, count);
  double* fades = Scratch(medium_.fade_room().fades, count);
  for (std::size_t i = 0; i < count; ++i) {
    streams[i] = FrameStream(transmissions[i]->frame.key, purpose_, index_);
    if (!fades_by_link_) continue;
    Link link = LinkOf(*transmissions[i]);
    link.terrain = medium_.experiment().channel.terrain.get();
    fades[i] = fading_.DrawOnLink(link, streams[i]);
  }
  if (slow_fades_) {
    for (std::size_t i = 0; i < count; ++i)
      streams[i] = slow_fades_.Stream(LinkOf(*transmissions[i]));
  }
  if (!fades_by_link_) fading_.Draw({streams, count}, {fades, count});
  for (std::size_t i = 0; i < count; ++i) {
    Transmission& transmission = *transmissions[i];
    const Frame& frame = transmission.frame;
    const double gain = gains != nullptr ? gains[i] : Gain(transmission);
    const double power_mw = frame.power_mw * gain * fades[i];
    const bool audible = power_mw >= medium_.sensitivity().LeastMw(frame.spreading_factor);
    transmission.hearings.push_back({this, session_, power_mw,
                                     audible ? Fate::kReceived : Fate::kTooWeak,
                                     spot_ ? FactorAtSpot(frame) : frame.spreading_factor, -1});
    judge_->OnStart(SignalOf(transmission, transmission.hearings.back()));
  }
  if (starting) Acquire(transmissions);
}

void Receiver::Ignore(Transmission& transmission, const Hearing& hearing) {
  judge_->OnEnd(SignalOf(transmission, hearing), false, *this);
}

void Receiver::Judge(Transmission& transmission, Hearing& hearing) {
  if (hearing.fate != Fate::kReceived) {
    OnVerdict(transmission, hearing.power_mw, hearing.fate, -1);
    return Ignore(transmission, hearing);
  }
  ++transmission.holds;
  hearing.owed_place = static_cast<int>(owed_.size());
  owed_.push_back({&transmission, &hearing});
  judge_->OnEnd(SignalOf(transmission, hearing), true, *this);
}

void Receiver::Settle(const Signal& signal, Fate fate, std::int64_t culprit) {
  auto* transmission = static_cast<Transmission*>(signal.handle);
  if (transmission != nullptr && transmission->id == signal.id) {
    for (Hearing& hearing : transmission->hearings) {
      if (hearing.receiver == this && hearing.owed_place >= 0) {
        return Pay({transmission, &hearing}, fate, culprit);
      }
    }
  }
  throw std::runtime_error(
      "the reception model's receiver judged a signal twice, or one that it had not been asked to");
}

void Receiver::Keep(const Signal& signal) {
  auto* transmission = static_cast<Transmission*>(signal.handle);
  if (transmission == nullptr || transmission->id != signal.id) {
    throw std::runtime_error("the reception model's receiver kept a signal after its OnEnd");
  }
  if (kept_.emplace(signal.id, transmission).second) ++transmission->holds;
}

void Receiver::Drop(const Signal& signal) {
  if (const auto kept = kept_.extract(signal.id)) medium_.Release(*kept.mapped());
}

void Receiver::Pay(Owed owed, Fate fate, std::int64_t culprit) {
  owed_.back().hearing->owed_place = owed.hearing->owed_place;
  owed_[owed.hearing->owed_place] = owed_.back();
  owed_.pop_back();
  owed.hearing->owed_place = -1;
  OnVerdict(*owed.transmission, owed.hearing->power_mw, fate, culprit);
  medium_.Release(*owed.transmission);
}

void Receiver::Flush() {
  judge_->OnStop(*this);
  while (!owed_.empty()) Pay(owed_.back(), Fate::kCollided, -1);
  for (const auto& [id, transmission] : kept_) medium_.Release(*transmission);
  kept_.clear();
}

}  // namespace skyglean
