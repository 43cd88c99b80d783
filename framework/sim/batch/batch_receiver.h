#ifndef SKYGLEAN_SIM_BATCH_BATCH_RECEIVER_H_
#define SKYGLEAN_SIM_BATCH_BATCH_RECEIVER_H_

#include <cstdint>
#include <span>
#include <vector>

#include "sim/batch/frame_fades.h"
#include "sim/batch/overlap_sorter.h"
#include "sim/radio/sensitivity.h"

namespace skyglean {

// Judges all the frames of a window at its gateway, with the draws and models that a Receiver would
// use. It takes a few hundred frames at a time, so that its buffers stay in the cache.
class BatchReceiver {
 public:
  // Some slots in which a gateway listens to one cluster. Frame::slot counts from their start.
  struct Window {
    Gateway* gateway;
    int cluster;
    Time start;
    int slots;
  };

  explicit BatchReceiver(const Experiment& experiment);

  // A fate for each frame, valid until the next call. If the gateway hovers, the devices must
  // remember their gains to it, of which none is below `least_gain`.
  std::span<const Fate> Judge(const Window& window, std::span<const Frame> frames,
                              double least_gain);

 private:
  void Hear(const Window& window, double least_gain);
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
  Time slot_;
  Sensitivity sensitivity_;
  bool offsets_;
  FrameFades fades_;
  int lowest_factor_ = kMinSpreadingFactor;
  OverlapSorter sorter_;
  std::vector<double> least_power_mw_;  // for each cluster

  // Of the current call.
  Gateway* gateway_ = nullptr;
  const Frame* frames_ = nullptr;
  bool all_audible_ = false;  // whatever their fades

  std::vector<Fate> verdicts_;
  std::vector<std::uint32_t> unsure_;
  std::vector<Arrival> arrivals_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_BATCH_BATCH_RECEIVER_H_
