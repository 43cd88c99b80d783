#include "sim/radio/receiver.h"

#include "core/prefetch.h"
#include "sim/mobility/link_geometry.h"
#include "sim/radio/medium.h"
#include "sim/radio/stateful_judge.h"
#include "sim/terrain/raster_terrain.h"

namespace skyglean {

Receiver::Receiver(Medium& medium, const Cancellation* cancellation)
    : medium_(medium),
      fading_(*medium.experiment().channel.fading),
      fades_by_link_(fading_.depends_on_link()),
      slow_fades_(fading_),
      groups_(*medium.experiment().channel.reception) {
  const Reception& reception = *medium.experiment().channel.reception;
  if (auto model = cancellation != nullptr ? cancellation->MakeReceiver(reception)
                                           : reception.MakeStatefulReceiver()) {
    stateful_ = std::make_unique<StatefulJudge>(std::move(model), *this);
  }
}

Receiver::~Receiver() = default;

void Receiver::TurnOn(Purpose purpose, int index, std::optional<Spot> spot) {
  purpose_ = purpose;
  index_ = index;
  spot_ = spot;
  session_ = ++sessions_;
  // A device hears one band only.
  groups_.Clear(spot ? 1 : BandCount(medium_.experiment().radio));
  if (stateful_) stateful_->Clear();
  medium_.Join(*this);
}

void Receiver::TurnOff() {
  session_ = 0;
  medium_.Leave(*this);
}

void Receiver::Prefetch(int depth) const { groups_.Prefetch(depth); }

double Receiver::Gain(const Transmission& transmission) {
  return ChannelGain(medium_.experiment().channel, LinkOf(transmission));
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
    if (stateful_) {
      stateful_->OnStart(transmission, transmission.hearings.back());
    } else {
      groups_.OnStart(spot_ ? 0 : frame.band, transmission, transmission.hearings.back());
    }
  }
  if (starting) Acquire(transmissions);
}

void Receiver::Ignore(Transmission& transmission, const Hearing& hearing) {
  if (stateful_) stateful_->OnUnwantedEnd(transmission, hearing);
}

void Receiver::Judge(Transmission& transmission, Hearing& hearing) {
  if (hearing.fate != Fate::kReceived) {
    OnVerdict(transmission, hearing.power_mw, hearing.fate, -1);
    return Ignore(transmission, hearing);
  }
  if (stateful_) return stateful_->OnWantedEnd(transmission, hearing);
  const std::int64_t culprit = groups_.Culprit(spot_ ? 0 : transmission.frame.band, transmission);
  OnVerdict(transmission, hearing.power_mw, culprit < 0 ? Fate::kReceived : Fate::kCollided,
            culprit);
}

void Receiver::Flush() {
  if (stateful_) stateful_->Flush();
}

}  // namespace skyglean
