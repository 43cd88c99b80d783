#include "sim/radio/medium.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "sim/device/device_receiver.h"
#include "sim/gateway/gateway_receiver.h"
#include "sim/model/ranks.h"
#include "sim/model/region.h"
#include "sim/model/streams.h"
#include "sim/radio/receiver.h"

namespace skyglean {
namespace {

constexpr double kNotHeard = std::numeric_limits<double>::quiet_NaN();

Frame FrameWithoutMessages(Time start, Time duration, double power_mw, int band,
                           int spreading_factor, std::uint64_t key) {
  return {.start = start,
          .end = start + duration,
          .key = key,
          .power_mw = power_mw,
          .index = -1,
          .slot = -1,
          .band = static_cast<std::uint16_t>(band),
          .spreading_factor = static_cast<std::uint8_t>(spreading_factor)};
}

}  // namespace

Medium::Medium(const Experiment& experiment, Kernel& kernel, Population& population,
               Collector& collector, DeliveryCounters& counters, Coverage& coverage)
    : experiment_(experiment),
      kernel_(kernel),
      collector_(collector),
      counters_(counters),
      reach_(coverage.reach()),
      sensitivity_(experiment),
      static_receivers_(experiment, coverage),
      uav_receivers_(experiment, population, reach_),
      starts_(kernel, kFrameStartRank, [this](std::span<Transmission*> due) { Start(due); }),
      ends_(kernel, kFrameEndRank, [this](std::span<Transmission*> due) { EndAll(due); }) {}

void Medium::Begin(Random replication, Observer* observer) {
  replication_ = replication;
  observer_ = observer;
  finished_ = downlinks_due_ = false;
  next_id_ = 0;
  starts_.Clear();
  ends_.Clear();
  on_air_.clear();
  receivers_.clear();
  device_receivers_.Begin();
  uav_receivers_.Begin();
  if (!transmissions_.any_taken()) return;
  for (Transmission& transmission : transmissions_.all()) transmission.id = -1;
  transmissions_.Reclaim();
}

Transmission& Medium::Commit(const Frame& frame) {
  Transmission& transmission = transmissions_.Take();
  transmission.frame = frame;
  transmission.id = next_id_++;
  transmission.fate = transmission.forgone = Fate::kOutOfRange;
  transmission.holds = 1;
  transmission.hearings.clear();
  transmission.gateway = nullptr;
  transmission.addressee = nullptr;
  starts_.Add(frame.start, &transmission);
  return transmission;
}

[[gnu::flatten]] void Medium::SendUplinks(std::span<const Frame> frames, int first_slot) {
  for (const Frame& frame : frames) {
    Transmission& transmission = Commit(frame);
    transmission.first_slot = first_slot;
    transmission.sender = {RadioSite::kDevice, frame.device->index, frame.device->position};
    transmission.reach_m = reach_.OfUplinksAtDevicesM();
  }
}

// Nearly all downlinks have the power of the one before.
const Medium::Level& Medium::LevelOf(double power_dbm) {
  if (power_dbm != level_.dbm) {
    const double power_mw = FromDecibels(power_dbm);
    level_ = {power_dbm, power_mw, reach_.AtDevicesM(power_mw)};
  }
  return level_;
}

void Medium::SendDownlink(Gateway& gateway, Device& addressee, DownlinkFrame frame, Time airtime,
                          std::uint64_t key) {
  if (finished_) return;
  const Level& level = LevelOf(frame.power_dbm);
  Transmission& transmission = Commit(
      FrameWithoutMessages(now(), airtime, level.mw, frame.band, frame.spreading_factor, key));
  transmission.gateway = &gateway;
  transmission.addressee = &addressee;
  transmission.sender = {RadioSite::kGateway, gateway.index(),
                         gateway.geometry().PositionAt(now())};
  transmission.reach_m = level.reach_m;
  downlinks_due_ = true;
  transmission.content = std::move(frame.content);
  transmission.received_mw = kNotHeard;
  transmission.culprit = -1;
}

void Medium::SendInterference(int process, const Interference& interference, std::uint64_t key) {
  if (finished_) return;
  const Level& level = LevelOf(interference.power_dbm);
  Transmission& transmission =
      Commit(FrameWithoutMessages(now(), interference.duration, level.mw, interference.band,
                                  interference.spreading_factor, key));
  transmission.sender = {RadioSite::kProcess, process, interference.position};
  transmission.reach_m = level.reach_m;
}

[[gnu::flatten]] void Medium::Start(std::span<Transmission*> transmissions) {
  if (downlinks_due_) AlertAddressees(transmissions);
  for (Transmission* transmission : transmissions) {
    transmission->air_place = on_air_.size();
    on_air_.push_back(transmission);
    ends_.Add(transmission->frame.end, transmission);
  }
  for (Receiver* receiver : receivers_) receiver->Hear(transmissions, true);
  if (!device_receivers_.empty()) device_receivers_.Hear(transmissions);
  if (uav_receivers_.used()) uav_receivers_.Hear(transmissions);
  if (!static_receivers_.empty()) static_receivers_.Hear(transmissions);
}

[[gnu::noinline]] void Medium::AlertAddressees(std::span<Transmission* const> transmissions) {
  downlinks_due_ = false;
  for (const Transmission* transmission : transmissions) {
    const Device* addressee = transmission->addressee;
    if (addressee != nullptr && addressee->receiver != nullptr) addressee->receiver->Alert();
  }
}

// Flattened, here and along the rest of a frame's path, since calls between the many short steps
// would cost as much as the steps.
[[gnu::flatten]] void Medium::EndAll(std::span<Transmission*> transmissions) {
  for (Transmission* transmission : transmissions) End(*transmission);
}

void Medium::End(Transmission& transmission) {
  on_air_.back()->air_place = transmission.air_place;
  on_air_[transmission.air_place] = on_air_.back();
  on_air_.pop_back();
  if (uav_receivers_.used()) uav_receivers_.OnEnd(transmission);

  Hearing** const first = Scratch(awaited_, transmission.hearings.size());
  Hearing** last = first;
  for (Hearing& hearing : transmission.hearings) {
    Receiver& receiver = *hearing.receiver;
    if (hearing.session != receiver.session()) continue;
    if (receiver.Awaits(transmission)) {
      *last++ = &hearing;
    } else {
      if (receiver.WasDeafTo(transmission)) {
        transmission.forgone = std::max(transmission.forgone, hearing.fate);
      }
      receiver.Ignore(transmission, hearing);
    }
  }
  if (last - first > 1) DrawLots(transmission.frame, {first, last});
  for (Hearing* hearing : std::span(first, last)) hearing->receiver->Judge(transmission, *hearing);
  Release(transmission);
}

// Of two gateways that receive a frame, a random one gets the credit.
[[gnu::noinline]] void Medium::DrawLots(const Frame& frame, std::span<Hearing*> hearings) {
  const Random lots = FrameStream(frame.key, Purpose::kJoining);
  std::ranges::sort(hearings, {}, [lots](const Hearing* hearing) {
    return lots.Derive(hearing->receiver->index()).Bits();
  });
}

void Medium::Conclude(Transmission& transmission) {
  const Frame& frame = transmission.frame;
  if (frame.device != nullptr) {
    if (observer_ != nullptr && transmission.fate == Fate::kOutOfRange) {
      observer_->OnFrame(EventOf(transmission, -1, kNotHeard, Fate::kOutOfRange, -1));
    }
    // That far gateways found a frame too weak is not why it was lost, if a near one was sending.
    if (transmission.forgone > transmission.fate && transmission.fate <= Fate::kTooWeak) {
      transmission.fate = Fate::kOutOfRange;
      DeliveryCounters::CountHalfDuplexLoss(frame);
    }
    counters_.CountFrame(frame, transmission.fate);
    collector_.OnJudged(*frame.block, 1);
  } else if (observer_ != nullptr && transmission.gateway != nullptr) {
    observer_->OnDownlink(
        {EventOf(transmission, transmission.gateway->index(), transmission.received_mw,
                 transmission.fate, transmission.culprit)});
  }
  transmission.id = -1;
  transmissions_.Give(transmission);
}

void Medium::Finish() {
  finished_ = true;
  if (!transmissions_.any_taken()) return;
  in_order_.clear();
  for (Transmission& transmission : transmissions_.all()) {
    if (transmission.id >= 0) in_order_.push_back(&transmission);
  }
  std::ranges::sort(in_order_, {}, &Transmission::id);
  for (Transmission* transmission : in_order_) Conclude(*transmission);
  starts_.Clear();
  ends_.Clear();
  on_air_.clear();
}

void Medium::Join(Receiver& receiver) {
  if (receiver.owner() == Receiver::Owner::kStaticGateway)
    return static_receivers_.Join(static_cast<GatewayReceiver&>(receiver));
  if (receiver.owner() == Receiver::Owner::kUav && uav_receivers_.used()) return;
  if (receiver.owner() == Receiver::Owner::kDevice) {
    device_receivers_.Join(receiver, on_air_, in_order_);
  } else {
    receivers_.push_back(&receiver);
    in_order_ = on_air_;
  }
  CatchUp(receiver);
}

void Medium::Attend(Receiver& receiver, const Visit& visit) {
  if (receiver.owner() != Receiver::Owner::kUav || !uav_receivers_.used()) return;
  in_order_.clear();
  uav_receivers_.Attend(receiver, visit, on_air_, in_order_);
  CatchUp(receiver);
}

// Tells it of `in_order_`, which have started already.
void Medium::CatchUp(Receiver& receiver) {
  std::ranges::sort(in_order_, {}, [](const Transmission* transmission) {
    return std::pair(transmission->frame.start, transmission->id);
  });
  receiver.Hear(in_order_, false);
}

void Medium::Leave(Receiver& receiver) {
  if (receiver.owner() == Receiver::Owner::kUav && uav_receivers_.used()) {
    uav_receivers_.Leave(receiver);
  } else if (receiver.owner() == Receiver::Owner::kDevice) {
    device_receivers_.Leave(receiver);
  } else {
    std::erase(receivers_, &receiver);
  }
}

[[gnu::noinline]] Link Medium::SideLink(const Transmission& transmission,
                                        const RadioSite& receiver) const {
  const RadioSite& sender = transmission.sender;
  const auto name = [](const RadioSite& site) {
    return std::uint64_t{site.kind} << 32 | site.index;
  };
  const auto end_of = [this](const RadioSite& site) {
    if (site.kind == RadioSite::kDevice) return Link::End::kDevice;
    return site.kind == RadioSite::kGateway ? experiment_.EndOfGateway(site.index)
                                            : Link::End::kOther;
  };
  const bool rises = sender.position.z <= receiver.position.z;
  return {.device = rises ? sender.position : receiver.position,
          .uav = rises ? receiver.position : sender.position,
          .frequency_hz = experiment_.radio.frequency_hz,
          .random = StreamFor(replication_, Purpose::kSideLink)
                        .Derive(std::min(name(sender), name(receiver)))
                        .Derive(std::max(name(sender), name(receiver))),
          .time = transmission.frame.start,
          .gateway = receiver.kind == RadioSite::kGateway ? receiver.index : -1,
          .field = StreamFor(replication_, Purpose::kField),
          .device_end = end_of(rises ? sender : receiver),
          .uav_end = end_of(rises ? receiver : sender)};
}

[[gnu::noinline]] FrameEvent Medium::EventOf(const Transmission& transmission, int gateway,
                                             double received_mw, Fate fate,
                                             std::int64_t culprit) const {
  const Frame& frame = transmission.frame;
  const Device& device = frame.device != nullptr ? *frame.device : *transmission.addressee;
  return {.id = transmission.id,
          .start = frame.start,
          .end = frame.end,
          .cluster = device.cluster,
          .device = device.number,
          .uav = gateway,
          .slot = frame.slot < 0 ? -1 : transmission.first_slot + frame.slot,
          .band = frame.band,
          .spreading_factor = frame.spreading_factor,
          .content = static_cast<Content::Kind>(frame.kind),
          .message = PlainMessageOf(frame),
          .transmit_dbm = ToDecibels(frame.power_mw),
          .received_dbm = ToDecibels(received_mw),
          .fate = fate,
          .destroyed_by = culprit,
          .snr_db = sensitivity_.SnrDb(received_mw / NoiseRatio(experiment_.radio, frame.band))};
}

}  // namespace skyglean
