#include "sim/batch/slice_engine.h"

#include <algorithm>

namespace skyglean {
namespace {

// So many frames, with their blocks, stay in a core's own cache.
constexpr std::size_t kFramesInSlice = 256;
// Each slice looks at all devices, so a large population needs larger slices.
constexpr std::size_t kDevicesPerFrame = 8;
constexpr double kMostGrowth = 4;
constexpr std::size_t kDevicesInCache = 1000;
constexpr std::size_t kDevicesAhead = 3;

}  // namespace

SliceEngine::SliceEngine(const Experiment& experiment, Gateway& gateway, Population& population,
                         const Batteries& batteries, PolicyHost& host, TransmissionBuffer& buffer,
                         Collector& collector, DeliveryCounters& counters)
    : population_(population),
      batteries_(batteries),
      host_(host),
      buffer_(buffer),
      receiver_(experiment, gateway, buffer, collector, counters),
      first_length_(experiment.radio.slot) {}

void SliceEngine::Begin() {
  receiver_.Begin();
  now_ = 0;
  length_ = first_length_;
  tries_.clear();
  for (const Device& device : population_.devices()) {
    tries_.push_back(std::max<Time>(device.next_batch.time, 0));
  }
}

void SliceEngine::AdvanceTo(Time time) {
  while (now_ < time) {
    const std::size_t carried = buffer_.frames().size();
    const std::size_t wanted =
        std::max({kFramesInSlice, tries_.size() / kDevicesPerFrame, 4 * carried});
    const Time end = Plan(std::min(time, now_ + length_), carried + 4 * wanted);
    if (end < time) {
      const auto planned = static_cast<double>(buffer_.frames().size() - carried);
      const double growth = std::min(static_cast<double>(wanted) / (planned + 1), kMostGrowth);
      length_ = std::max<Time>(FromSeconds(ToSeconds(end - now_) * growth), 1);
    }
    receiver_.Judge(now_, end);
    now_ = end;
  }
}

void SliceEngine::Finish(Time end) {
  AdvanceTo(end);
  receiver_.Finish();
}

// Each pass gives one contact to each device that is due, so that no loop's length is left to
// chance.
[[gnu::flatten]] Time SliceEngine::Plan(Time until, std::size_t most_frames) {
  Device* const devices = population_.devices().data();
  Time* const tries = tries_.data();
  std::uint32_t* const due = Scratch(due_, tries_.size() + 1);
  std::size_t count = 0;
#pragma GCC unroll 4
  for (std::size_t i = 0, all = tries_.size(); i < all; ++i) {
    due[count] = static_cast<std::uint32_t>(i);
    count += static_cast<std::size_t>(tries[i] < until);
  }
  while (count > 0) {
    const std::span<const std::uint32_t> pass(due, std::exchange(count, 0));
    const std::size_t prefetched = tries_.size() > kDevicesInCache ? pass.size() : 0;
    for (std::size_t next = 0; next < pass.size(); ++next) {
      if (next + 2 * kDevicesAhead < prefetched) {
        host_.Prefetch(devices[pass[next + 2 * kDevicesAhead]], 0);
        host_.Prefetch(devices[pass[next + kDevicesAhead]], 1);
      }
      const std::uint32_t i = pass[next];
      tries[i] = Try(devices[i], tries[i]);
      due[count] = i;
      count += static_cast<std::size_t>(tries[i] < until);
    }
    if (buffer_.frames().size() > most_frames) {
      return std::min(until, std::ranges::min(tries_));
    }
  }
  return until;
}

Time SliceEngine::Try(Device& device, Time now) {
  if (device.frames_left == 0 || !batteries_.Alive(device, now)) return kNever;
  population_.Generate(device, now);
  const std::size_t backlog = device.buffer.size();
  if (backlog == 0) return device.next_batch.time;
  host_.Open(contact_, device, now);
  host_.Plan(contact_);
  buffer_.KeepWithoutBurst(host_.Submit(contact_).size());
  host_.Close(contact_);
  return population_.NextUnslottedTry(device, backlog, now);
}

}  // namespace skyglean
