#ifndef SKYGLEAN_SIM_BATCH_BATCH_RECEIVER_H_
#define SKYGLEAN_SIM_BATCH_BATCH_RECEIVER_H_

#include <cstdint>
#include <span>
#include <vector>

#include "sim/batch/frame_fades.h"
#include "sim/batch/overlap_sorter.h"
#include "sim/batch/transmission_buffer.h"
#include "sim/gateway/visit.h"
#include "sim/radio/sensitivity.h"

namespace skyglean {

// Judges all the frames of a window at its gateway, with the draws and models that a Receiver would
// use. It takes a few hundred frames at a time, so that its buffers stay in the cache.
class BatchReceiver {
 public:
  BatchReceiver(const Experiment& experiment, const TransmissionBuffer& buffer);

  // A fate for each frame in the buffer, valid until the next call.
  std::span<const Fate> Judge(const Visit& visit);

 private:
  void Hear(const Visit& visit);
  template <typename GainOf>
  void HearCrowded(GainOf gain_of);
  // `sure_mw` is a mean power above which a frame needs no judging.
  template <typename GainOf>
  void HearAlone(GainOf gain_of, double sure_mw);
  // Both take the indices of some frames, whose arrivals are in `arrivals_`.
  template <typename GainOf>
  Arrival* Arrive(std::span<const std::uint32_t> batch, GainOf gain_of);
  void GiveVerdicts(std::span<const std::uint32_t> batch);

  const ChannelSpec& channel_;
  const TransmissionBuffer& buffer_;
  Time slot_;
  Sensitivity sensitivity_;
  bool offsets_;
  FrameFades fades_;
  int lowest_factor_ = kMinSpreadingFactor;
  OverlapSorter sorter_;
  std::vector<double> least_power_mw_;  // for each cluster

  // Of the current call.
  Gateway* gateway_ = nullptr;
  bool all_audible_ = false;  // whatever their fades

  std::vector<Fate> verdicts_;
  std::vector<std::uint32_t> unsure_;
  std::vector<Arrival> arrivals_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_BATCH_BATCH_RECEIVER_H_
