#ifndef SKYGLEAN_SIM_BATCH_SLICE_RECEIVER_H_
#define SKYGLEAN_SIM_BATCH_SLICE_RECEIVER_H_

#include <cstdint>
#include <span>
#include <vector>

#include "sim/batch/batch_collector.h"
#include "sim/batch/frame_fades.h"
#include "sim/batch/start_sorter.h"
#include "sim/batch/transmission_buffer.h"
#include "sim/gateway/visit.h"
#include "sim/radio/sensitivity.h"

namespace skyglean {

// Judges unslotted frames at the only gateway, a slice of time at once, with the draws and models
// that a GatewayReceiver would use.
class SliceReceiver {
 public:
  SliceReceiver(const Experiment& experiment, Gateway& gateway, TransmissionBuffer& buffer,
                Collector& collector, DeliveryCounters& counters);

  void Begin();
  void OnOpen(const Visit& visit);
  void OnClose() { --open_windows_; }

  // The buffer has all the frames that start before `until`. Those that end by then are settled,
  // and the buffer is left with the ones that a later slice needs.
  void Judge(Time from, Time until);
  // Nobody hears what is left.
  void Finish();

 private:
  // How the gateway has heard a frame.
  struct Heard {
    double power_mw = 0;
    Fate fate = Fate::kOutOfRange;  // so far
    bool settled = false;           // it is kept only because it overlaps one that is not
  };

  // Of the frames that have started in one band.
  struct Latest {
    Time busy_until;
    std::size_t place;  // of the last
  };

  // These two begin at a place in the order of starts.
  void Hear(std::size_t first);
  void Acquire(std::size_t first);
  std::span<const std::uint32_t> Crowded();
  void Resolve(std::span<const std::uint32_t> crowded);
  // Returns the earliest start among the frames that end later, or else `until`.
  Time Settle(Time until);
  // Keeps the frames that end after `since`.
  void Carry(Time since);

  const Reception& reception_;
  Gateway& gateway_;
  TransmissionBuffer& buffer_;
  BatchCollector collector_;
  DeliveryCounters& counters_;
  Sensitivity sensitivity_;
  FrameFades fades_;
  StartSorter sorter_;
  int open_windows_ = 0;
  bool turned_on_ = false;  // since the last slice
  // The buffer begins with so many frames of earlier slices, in order of start.
  std::size_t carried_ = 0;
  std::span<const std::uint32_t> order_;  // of the frames that have started
  std::vector<Heard> heard_;              // in that order
  std::vector<Latest> latest_;
  std::vector<std::uint32_t> crowded_;
  std::vector<std::uint32_t> band_places_;
  std::vector<Arrival> arrivals_;      // by band, then by start
  std::vector<std::uint32_t> places_;  // of those, in the order of starts
  std::vector<std::uint32_t> chain_starts_;
  std::vector<std::uint32_t> chosen_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_BATCH_SLICE_RECEIVER_H_
