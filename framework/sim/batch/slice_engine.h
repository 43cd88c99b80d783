#ifndef SKYGLEAN_SIM_BATCH_SLICE_ENGINE_H_
#define SKYGLEAN_SIM_BATCH_SLICE_ENGINE_H_

#include <cstdint>
#include <vector>

#include "sim/batch/slice_receiver.h"
#include "sim/device/policy_host.h"

namespace skyglean {

// Simulates devices that need no call and keep to no slots, one slice of time after another: all
// devices plan, and then the frames that end in the slice are judged. That is right only where
// EngineChoice allows it, and then gives what the event engine would.
class SliceEngine {
 public:
  SliceEngine(const Experiment& experiment, Gateway& gateway, Population& population,
              const Batteries& batteries, PolicyHost& host, TransmissionBuffer& buffer,
              Collector& collector, DeliveryCounters& counters);

  void Begin();

  // Catches up with the kernel. It must be called before any window opens or closes.
  void AdvanceTo(Time time);
  void OnOpen(const Visit& visit) { receiver_.OnOpen(visit); }
  void OnClose() { receiver_.OnClose(); }

  void Finish(Time end);

 private:
  // Lets the devices plan up to `until`, and returns how far they came.
  Time Plan(Time until, std::size_t most_frames);
  // Returns when the device will try again.
  Time Try(Device& device, Time now);

  Population& population_;
  const Batteries& batteries_;
  PolicyHost& host_;
  TransmissionBuffer& buffer_;
  SliceReceiver receiver_;
  Time first_length_;
  Time now_ = 0;
  Time length_ = 0;          // of the next slice
  std::vector<Time> tries_;  // each device's next
  std::vector<std::uint32_t> due_;
  ContactState contact_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_BATCH_SLICE_ENGINE_H_
