#ifndef SKYGLEAN_WORLD_MEDIUM_H_
#define SKYGLEAN_WORLD_MEDIUM_H_

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "world/demodulators.h"
#include "world/exchange.h"
#include "world/overlap_sorter.h"

namespace skyglean {

// A frame that a UAV received.
struct Catch {
  std::uint32_t frame;  // index into Medium::frames()
  int uav;
};

// The air. It holds the frames that devices have committed to, and judges them in batches.
class Medium {
 public:
  // `fine_steps` says that settlements will come slot by slot, rather than once a visit.
  Medium(const Experiment& experiment, bool fine_steps);

  void Begin(Tracer* tracer);

  // Room for `count` more frames, of which Commit then keeps the first few.
  Frame* Reserve(std::size_t count);
  void Commit(std::size_t count) { size_ += count; }

  // Gives each frame that has ended by `now` its fate. All frames that start before `now` must be
  // known, and no visit may have closed since the last call. Afterwards frames() holds every frame
  // that has started, and catches() those newly received, in order of time.
  void Settle(Time now, std::span<Visit* const> visits);
  std::span<const Frame> frames() const { return {frames_.data(), started_}; }
  std::span<const Catch> catches() const { return {catches_.data(), catch_count_}; }
  bool NewlyJudged(const Frame& frame) const { return !frame.judged && frame.end <= now_; }

  // Ends a settlement, and forgets the frames that can no longer matter.
  void Sweep();

  // When Settle next has something to do; kNever if the air is empty.
  Time NextChange() const;

 private:
  struct Span {
    Time start = kNever;
    Time end = 0;
  };

  bool GatherStarted();
  void Listen(Route& route, Time since);
  void ComputeArrivals(Route& route);
  void ServeDemodulators(int uav, Time since);
  void Trace(const Frame& frame, int uav, std::size_t place, Fate fate) const;
  bool Audible(const Arrival& arrival) const {
    return arrival.power_mw >= sensitivity_mw_[arrival.spreading_factor - kMinSpreadingFactor];
  }

  const Experiment& experiment_;
  bool fine_steps_;
  std::array<double, kSpreadingFactorCount> sensitivity_mw_{};
  Tracer* tracer_ = nullptr;
  Time now_ = 0;

  std::vector<Frame>
      frames_;  // the first size_ count, and of those the first started_ have started
  std::size_t size_ = 0;
  std::size_t started_ = 0;
  std::vector<Frame> later_;  // with fine steps, frames yet to start wait here, in a heap
  Time earliest_start_ = 0;
  Time latest_start_ = 0;
  Time latest_end_ = 0;

  OverlapSorter sorter_;
  std::vector<Demodulators> demodulators_;  // for each UAV; empty if unlimited
  std::vector<Span> listening_;             // for each cluster, while one UAV is being judged
  std::vector<Arrival> arrivals_;           // in the order of OverlapSorter::by_band
  std::vector<std::uint32_t> faded_;
  std::vector<Random> fade_streams_;
  std::vector<double> fades_;
  std::vector<const Frame*> audible_;
  std::vector<Catch> catches_;
  std::size_t catch_count_ = 0;
};

}  // namespace skyglean

#endif  // SKYGLEAN_WORLD_MEDIUM_H_
