#include "sim/gateway/gateway_host.h"

#include <cmath>
#include <utility>

#include "core/prefetch.h"
#include "sim/device/policy_fault.h"
#include "sim/model/region.h"
#include "sim/model/streams.h"

namespace skyglean {

void GatewayNetwork::PrefetchSession(int device) const {
  if (sessions.bytes.empty()) return;
  constexpr std::size_t kMostBytes = 256;
  const std::size_t size = sessions.bytes.size() / sessions.count;
  PrefetchBytes(sessions.bytes.data() + device * size, std::min(size, kMostBytes));
}

GatewayHost::GatewayHost(Gateway& gateway, Kernel& kernel, Medium& medium, Population& population,
                         GatewayNetwork& network)
    : gateway_(gateway),
      kernel_(kernel),
      medium_(medium),
      population_(population),
      network_(network),
      policy_(medium.experiment().policy->gateway_side()) {
  network.hosts.push_back(this);
}

void GatewayHost::Begin(Random replication) {
  if (policy_ == nullptr) return;
  const Random own = StreamFor(replication, Purpose::kGateway).Derive(index());
  random_ = StreamFor(own, Purpose::kPolicy);
  frame_keys_ = StreamFor(own, Purpose::kFrames);
  memory_.reset();
  finished_ = false;
  send_start_ = send_end_ = previous_send_end_ = 0;
}

void GatewayHost::Finish() {
  finished_ = true;
  if (policy_ != nullptr) kernel_.CancelAll(*this);
}

[[gnu::noinline]] void GatewayHost::Tell(const Frame& frame, double power_mw,
                                         std::span<const Message> recovered) {
  numbers_.clear();
  for (const Message& message : recovered) numbers_.push_back(message.number);
  const UplinkFrame uplink{.cluster = frame.device->cluster,
                           .device = frame.device->number,
                           .end = frame.end,
                           .band = frame.band,
                           .spreading_factor = frame.spreading_factor,
                           .received_dbm = ToDecibels(power_mw),
                           .snr_db = medium_.sensitivity().SnrDb(power_mw),
                           .message = PlainMessageOf(frame),
                           .recovered = numbers_,
                           .sender = frame.device->index,
                           .header = frame.slot < 0 ? frame.header : 0};
  CallPolicy([&] { policy_->OnUplink(uplink, *this); });
}

void GatewayHost::OnEvent(std::int64_t tag) {
  CallPolicy([&] { policy_->OnTimer(tag, *this); });
}

const Radio& GatewayHost::radio(int cluster) const {
  if (cluster < 0 || cluster >= std::ssize(network_.radios)) {
    Foul("asked for the radio of cluster %d, which does not exist", cluster);
  }
  return *network_.radios[cluster];
}

GatewayContext& GatewayHost::peer(int index) {
  if (index < 0 || index >= std::ssize(network_.hosts)) {
    Foul("asked for gateway %d, which does not exist", index);
  }
  return *network_.hosts[index];
}

void GatewayHost::SetTimer(Time time, std::int64_t tag) {
  if (time < now()) Foul("set a gateway's timer to a time that has passed");
  if (!finished_) kernel_.Schedule(time, *this, tag);
}

bool GatewayHost::Send(DownlinkFrame frame) {
  const Experiment& experiment = medium_.experiment();
  if (frame.cluster < 0 || frame.cluster >= std::ssize(experiment.clusters) || frame.device < 0 ||
      frame.device >= std::ssize(population_.devices(frame.cluster))) {
    Foul("sent a downlink to device %d of cluster %d, which does not exist", frame.device,
         frame.cluster);
  }
  if (!IsChannel(experiment, frame.band, frame.spreading_factor)) {
    Foul("sent a downlink on band %d at SF%d, which the radio does not have", frame.band,
         frame.spreading_factor);
  }
  if (frame.bytes < 0 || frame.bytes > kMaxFrameBytes || !std::isfinite(frame.power_dbm)) {
    Foul("sent a downlink of %d B with %g dBm, but a frame has 0 to %d B and a finite power",
         frame.bytes, frame.power_dbm, kMaxFrameBytes);
  }
  if (sending()) return false;
  const Time airtime =
      DownlinkAirtime(experiment.radio, frame.band, frame.spreading_factor, frame.bytes, frame.crc);
  if (network_.duty_cycle.ClearAt(index(), frame.band, airtime, now()) > now()) return false;
  send_start_ = now();
  previous_send_end_ = std::exchange(send_end_, now() + airtime);
  network_.duty_cycle.Charge(index(), frame.band, send_start_, send_end_, now());
  Device& addressee = population_.devices(frame.cluster)[frame.device];
  medium_.SendDownlink(gateway_, addressee, std::move(frame), airtime, frame_keys_.Bits());
  return true;
}

}  // namespace skyglean
