#ifndef SKYGLEAN_SIM_DEVICE_DEVICE_RECEIVER_H_
#define SKYGLEAN_SIM_DEVICE_DEVICE_RECEIVER_H_

#include <any>
#include <functional>
#include <optional>

#include "sim/radio/receiver.h"

namespace skyglean {

// A device's radio while it listens for one downlink.
class DeviceReceiver final : public Receiver {
 public:
  explicit DeviceReceiver(Medium& medium) : Receiver(medium, nullptr) {}

  // `on_lock` is told when the downlink that the radio has locked on to will end.
  void Listen(Device& device, int band, int spreading_factor, std::function<void(Time)> on_lock);

  // A downlink for the device is about to start. Until one does, nothing on the air can matter, and
  // the medium tells this receiver nothing.
  void Alert();

  // Returns the content of the downlink, if one was received.
  std::optional<std::any> Close();

  double Gain(const Transmission& transmission) override;
  Owner owner() const override { return Owner::kDevice; }
  bool Awaits(const Transmission& transmission) const override { return transmission.id == lock_; }

 private:
  Link LinkOf(const Transmission& transmission) override;
  void Acquire(std::span<Transmission* const> transmissions) override;
  void OnVerdict(Transmission& transmission, double power_mw, Fate fate,
                 std::int64_t culprit) override;

  Device* device_ = nullptr;
  int band_ = 0;
  int spreading_factor_ = 0;
  std::function<void(Time)> on_lock_;
  std::int64_t lock_ = -1;
  std::optional<std::any> content_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_DEVICE_DEVICE_RECEIVER_H_
