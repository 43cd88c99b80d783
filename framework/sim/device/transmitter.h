#ifndef SKYGLEAN_SIM_DEVICE_TRANSMITTER_H_
#define SKYGLEAN_SIM_DEVICE_TRANSMITTER_H_

#include <span>

#include "sim/batch/transmission_buffer.h"
#include "sim/device/batteries.h"
#include "sim/device/contact_state.h"
#include "sim/device/duty_cycle.h"
#include "sim/device/frame_builder.h"

namespace skyglean {

// Turns a policy's proposals into the frames that its budget, the duty cycle and its battery allow,
// and accounts for them.
class Transmitter final : AirtimeAccount {
 public:
  Transmitter(const Experiment& experiment, Population& population, Batteries& batteries,
              TransmissionBuffer& buffer);

  void Begin() { duty_cycle_.Reset(); }

  // Returns the frames in order of time. They lie in the buffer's spare room, until the next call
  // or until the buffer is told to keep them. Throws PolicyFault.
  std::span<const Frame> Submit(const Schedule& schedule, ContactState& state);

  const FrameBuilder& builder() const { return builder_; }
  const DutyCycle& duty_cycle() const { return duty_cycle_; }

  // Null if no duty cycle applies. Valid until the next call.
  const AirtimeAccount* AccountOf(const Device& device) {
    account_holder_ = device.index;
    return duty_cycle_.binds() ? this : nullptr;
  }

 private:
  Time ClearAt(int band, Time airtime, Time from) const override;
  std::span<Frame> Admit(std::span<Frame> frames, const Schedule& schedule, Time now);

  Population& population_;
  Batteries& batteries_;
  TransmissionBuffer& buffer_;
  FrameBuilder builder_;
  DutyCycle duty_cycle_;
  int bands_;
  int account_holder_ = 0;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_DEVICE_TRANSMITTER_H_
