#include "sim/gateway/gateway_receiver.h"

#include <algorithm>
#include <bit>

#include "core/prefetch.h"
#include "sim/model/ranks.h"
#include "sim/radio/medium.h"

namespace skyglean {

GatewayReceiver::GatewayReceiver(Gateway& gateway, Kernel& kernel, Medium& medium,
                                 Population& population, Collector& collector,
                                 DeliveryCounters& counters, GatewayNetwork& network)
    : Receiver(medium, medium.experiment().channel.cancellation.get()),
      gateway_(gateway),
      kernel_(kernel),
      collector_(collector),
      counters_(counters),
      host_(gateway, kernel, medium, population, network),
      gains_to_keep_(
          medium.experiment().GatewayCount() == 1 || gateway.is_static()
              ? 0
              : std::bit_ceil(std::min<std::size_t>(population.devices().size(), 1024))) {}

void GatewayReceiver::Begin(Random replication) {
  Forget();
  open_windows_ = 0;
  host_.Begin(replication);
  if (gateway_.is_static()) OnOpen(Visit());  // a window that never closes
}

void GatewayReceiver::OnOpen(const Visit& visit) {
  if (open_windows_++ == 0) TurnOnFor(visit);
  medium().Attend(*this, visit);
}

void GatewayReceiver::TurnOnFor(const Visit& visit) {
  if (session() != 0) {
    kernel_.Cancel(off_);
    if (visit.continues) return;
    TurnOff();
  }
  gains_.resize(gains_to_keep_);
  TurnOn(Purpose::kFade, gateway_.index());
}

// The radio stays on for the rest of this instant, in case the pilot prolongs the visit.
void GatewayReceiver::OnClose() {
  if (--open_windows_ > 0) return;
  Flush();
  off_ = kernel_.Schedule(kernel_.now(), *this, 0, kRadioOffRank);
}

void GatewayReceiver::OnEvent(std::int64_t /*tag*/) { TurnOff(); }

void GatewayReceiver::Finish() {
  if (open_windows_ > 0) Flush();
  host_.Finish();
  if (session() == 0) return;
  kernel_.Cancel(off_);
  TurnOff();
}

void GatewayReceiver::Prefetch(int depth) const {
  Receiver::Prefetch(depth);
  if (depth == 1) gateway_.Prefetch();
  if (depth == 2) gateway_.demodulators().Prefetch();
}

bool GatewayReceiver::Awaits(const Transmission& transmission) const {
  const Frame& frame = transmission.frame;
  return frame.device != nullptr && gateway_.Listens(frame.device->cluster, frame.start) &&
         !host_.SentSince(frame.start);
}

bool GatewayReceiver::WasDeafTo(const Transmission& transmission) const {
  const Frame& frame = transmission.frame;
  return frame.device != nullptr && host_.SentSince(frame.start) &&
         gateway_.Listens(frame.device->cluster, frame.start);
}

Link GatewayReceiver::LinkOf(const Transmission& transmission) {
  const Frame& frame = transmission.frame;
  LinkGeometry& geometry = gateway_.geometry();
  if (frame.device != nullptr) return geometry.LinkTo(*frame.device, frame.start);
  return medium().SideLink(
      transmission, {RadioSite::kGateway, gateway_.index(), geometry.PositionAt(frame.start)});
}

double GatewayReceiver::Gain(const Transmission& transmission) {
  const Frame& frame = transmission.frame;
  if (frame.device != nullptr && gateway_.geometry().Remembers(*frame.device, frame.start)) {
    return frame.device->gain;
  }
  return FindGain(transmission);
}

[[gnu::noinline, gnu::flatten]] double GatewayReceiver::FindGain(const Transmission& transmission) {
  Device* device = transmission.frame.device;
  if (device == nullptr)
    return transmission.gateway == &gateway_ ? 0 : Receiver::Gain(transmission);
  LinkGeometry& geometry = gateway_.geometry();
  const Time start = transmission.frame.start;
  if (gains_.empty()) return geometry.Gain(*device, start);
  const LinkGeometry::TimedLeg& leg = geometry.LegAt(start);
  if (!leg.steady) return geometry.Gain(*device, start);
  KnownGain& known = gains_[device->index & (gains_.size() - 1)];
  if (known.device != device->index || known.leg != leg.id) {
    known = {device->index, leg.id, geometry.Gain(*device, start)};
  }
  return known.gain;
}

void GatewayReceiver::Acquire(std::span<Transmission* const> transmissions) {
  Demodulators& demodulators = gateway_.demodulators();
  if (!demodulators.limited() || host_.sending()) return;
  for (Transmission* transmission : transmissions) {
    const Frame& frame = transmission->frame;
    Fate& verdict = transmission->hearings.back().fate;
    if (frame.device == nullptr || verdict == Fate::kTooWeak) continue;
    if (transmissions.size() == 1) return demodulators.Take(frame.start, frame.end, verdict);
    demodulators.Request(frame, verdict);
  }
  demodulators.Serve();
}

[[gnu::flatten]] void GatewayReceiver::OnVerdict(Transmission& transmission, double power_mw,
                                                 Fate fate, std::int64_t culprit) {
  const Frame& frame = transmission.frame;
  transmission.fate = std::max(transmission.fate, fate);
  counters_.CountVerdicts(gateway_, frame.device->cluster, fate, 1);
  if (Observer* observer = medium().observer()) {
    observer->OnFrame(medium().EventOf(transmission, gateway_.index(), power_mw, fate, culprit));
  }
  if (fate != Fate::kReceived) return;
  host_.OnUplink(frame, power_mw, collector_.Receive(frame, gateway_, kernel_.now()));
}

bool GatewayReceiver::Knows(const Transmission& transmission) const {
  return transmission.frame.device != nullptr &&
         collector_.CanRebuild(gateway_.index(), transmission.frame);
}

}  // namespace skyglean
