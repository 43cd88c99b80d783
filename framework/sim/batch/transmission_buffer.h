#ifndef SKYGLEAN_SIM_BATCH_TRANSMISSION_BUFFER_H_
#define SKYGLEAN_SIM_BATCH_TRANSMISSION_BUFFER_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/pool.h"
#include "sim/radio/frame.h"

namespace skyglean {

// Where frames are built, and where those of a batch stay until it is judged.
class TransmissionBuffer {
 public:
  // A stretch of frames() that is all of one device and one block, in order of time.
  struct Burst {
    MessageBlock* block;
    Device* device;
    std::uint32_t end;
  };

  void Clear() {
    size_ = 0;
    bursts_.clear();
  }

  // Room for `count` more frames, of which Keep then takes the first few, at least one.
  Frame* Reserve(std::size_t count) {
    return Scratch(frames_, size_ + count + kFramesAhead) + size_;
  }
  void Keep(std::size_t count) {
    const Frame& first = frames_[size_];
    size_ += count;
    bursts_.push_back({first.block, first.device, static_cast<std::uint32_t>(size_)});
  }

  void KeepWithoutBurst(std::size_t count) { size_ += count; }
  // Leaves only the chosen frames, in that order and without their bursts.
  void Retain(std::span<const std::uint32_t> chosen) {
    Frame* retained = Scratch(retained_, chosen.size());
    for (std::size_t i = 0; i < chosen.size(); ++i) retained[i] = frames_[chosen[i]];
    std::copy_n(retained, chosen.size(), frames_.begin());
    size_ = chosen.size();
    bursts_.clear();
  }

  std::span<const Frame> frames() const { return {frames_.data(), size_}; }
  std::span<const Burst> bursts() const { return bursts_; }

 private:
  std::vector<Frame> frames_;  // only grows; the first size_ are in use
  std::size_t size_ = 0;
  std::vector<Burst> bursts_;
  std::vector<Frame> retained_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_BATCH_TRANSMISSION_BUFFER_H_
