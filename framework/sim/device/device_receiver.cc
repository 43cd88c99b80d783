#include "sim/device/device_receiver.h"

#include <utility>

#include "sim/gateway/gateway.h"
#include "sim/model/region.h"
#include "sim/radio/medium.h"

namespace skyglean {

void DeviceReceiver::Listen(Device& device, int band, int spreading_factor,
                            std::function<void(Time)> on_lock) {
  device_ = &device;
  spreading_factor_ = spreading_factor;
  on_lock_ = std::move(on_lock);
  lock_ = -1;
  content_.reset();
  band_ = band;
  device.receiver = this;
  Forget();
}

void DeviceReceiver::Alert() {
  if (session() != 0) return;
  TurnOn(Purpose::kFadeAtDevice, device_->index, Spot{band_, spreading_factor_, device_->position});
}

std::optional<std::any> DeviceReceiver::Close() {
  if (device_->receiver == this) device_->receiver = nullptr;
  if (session() == 0) return std::nullopt;
  Flush();
  TurnOff();
  return std::move(content_);
}

double DeviceReceiver::Gain(const Transmission& transmission) {
  if (transmission.gateway == nullptr) return Receiver::Gain(transmission);
  return transmission.gateway->geometry().Gain(*device_, transmission.frame.start);
}

Link DeviceReceiver::LinkOf(const Transmission& transmission) {
  const Time start = transmission.frame.start;
  if (transmission.gateway != nullptr) {
    return transmission.gateway->geometry().LinkTo(*device_, start);
  }
  return medium().SideLink(transmission, {RadioSite::kDevice, device_->index, device_->position});
}

void DeviceReceiver::Acquire(std::span<Transmission* const> transmissions) {
  for (Transmission* transmission : transmissions) {
    if (transmission->addressee != device_ ||
        transmission->frame.spreading_factor != spreading_factor_) {
      continue;
    }
    Hearing& hearing = transmission->hearings.back();
    const double least_mw = medium().sensitivity().LeastMw(spreading_factor_) *
                            NoiseRatio(medium().experiment().radio, band_);
    hearing.fate = hearing.power_mw >= least_mw ? Fate::kReceived : Fate::kTooWeak;
    if (hearing.fate == Fate::kTooWeak) {
      OnVerdict(*transmission, hearing.power_mw, Fate::kTooWeak, -1);
    } else if (lock_ >= 0) {
      OnVerdict(*transmission, hearing.power_mw, Fate::kNoDemodulator, -1);
    } else {
      lock_ = transmission->id;
      on_lock_(transmission->frame.end);
    }
  }
}

void DeviceReceiver::OnVerdict(Transmission& transmission, double power_mw, Fate fate,
                               std::int64_t culprit) {
  transmission.fate = fate;
  transmission.received_mw = power_mw;
  transmission.culprit = culprit;
  if (fate == Fate::kReceived) content_ = std::move(transmission.content);
}

}  // namespace skyglean
