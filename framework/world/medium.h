#ifndef SKYGLEAN_WORLD_MEDIUM_H_
#define SKYGLEAN_WORLD_MEDIUM_H_

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "world/air.h"
#include "world/demodulators.h"
#include "world/overlap_sorter.h"

namespace skyglean {

// A frame that a UAV received.
struct Catch {
  std::uint32_t frame;  // index into Medium::frames()
  int uav;
};

// Judges the frames in the air, a batch at a time, at each UAV that listens.
class Medium {
 public:
  // In place of a Fate, for a frame that is only there to interfere with the others.
  static constexpr std::uint8_t kNoVerdict = kFateCount;

  Medium(const Experiment& experiment, const Air& air);

  void Begin(Tracer* tracer);

  // Gives each frame that has newly ended its fate. `visits` is sorted by UAV, and none of them has
  // closed since the last call.
  void Settle(Time now, std::span<Visit* const> visits);

  std::span<const Frame> frames() const { return air_.frames(); }
  const std::uint8_t* fates() const { return fates_.data(); }
  // Sorted by frame.
  std::span<const Catch> catches() const { return {catches_.data(), catch_count_}; }

 private:
  struct Span {
    Time start = kNever;
    Time end = 0;
  };

  void Listen(Route& route, Time since, Time now, bool only_listener);
  template <typename GainOf>
  void ComputeArrivals(int uav, GainOf gain_of);
  // With kCareful false, the UAV alone has listened, to every frame, and has a demodulator for
  // each.
  template <bool kCareful>
  void GiveVerdicts(int uav);
  void ServeDemodulators(int uav, Time since, Time now);
  void Trace(std::size_t index, int uav, Fate fate);
  bool Audible(const Arrival& arrival) const {
    return arrival.power_mw >= sensitivity_mw_[arrival.spreading_factor];
  }

  const Experiment& experiment_;
  const Air& air_;
  std::array<double, kMaxSpreadingFactor + 1> sensitivity_mw_{};
  Tracer* tracer_ = nullptr;

  OverlapSorter sorter_;
  std::vector<Demodulators> demodulators_;  // for each UAV; empty if unlimited
  std::vector<Span> listening_;             // for each cluster, while one UAV is being judged
  std::vector<Arrival> arrivals_;           // by place
  std::vector<std::uint32_t> ids_;          // by place; only while tracing
  std::vector<std::uint32_t> faded_;
  std::vector<Random> fade_streams_;
  std::vector<double> fades_;
  std::vector<const Frame*> audible_;
  std::vector<std::uint8_t> fates_;
  std::vector<Catch> catches_;
  std::size_t catch_count_ = 0;
};

}  // namespace skyglean

#endif  // SKYGLEAN_WORLD_MEDIUM_H_
