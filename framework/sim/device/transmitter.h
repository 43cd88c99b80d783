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
class Transmitter {
 public:
  Transmitter(const Experiment& experiment, Population& population, Batteries& batteries,
              TransmissionBuffer& buffer);

  void Begin() { duty_cycle_.Reset(); }

  // Returns the frames in order of time. They lie in the buffer's spare room, until the next call
  // or until the buffer is told to keep them. Throws PolicyFault.
  std::span<const Frame> Submit(const Schedule& schedule, ContactState& state);

  const FrameBuilder& builder() const { return builder_; }
  const DutyCycle& duty_cycle() const { return duty_cycle_; }

 private:
  std::span<const Frame> Send(const Schedule& schedule, ContactState& state, std::size_t count);
  std::span<Frame> Admit(std::span<Frame> frames, const Schedule& schedule, Time now);

  Batteries& batteries_;
  TransmissionBuffer& buffer_;
  FrameBuilder builder_;
  DutyCycle duty_cycle_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_DEVICE_TRANSMITTER_H_
