#include "sim/device/sleepers.h"

#include <algorithm>
#include <boost/sort/spreadsort/integer_sort.hpp>
#include <utility>

#include "core/prefetch.h"

namespace skyglean {
namespace {

constexpr std::size_t kLargePopulation = 2000;
constexpr std::size_t kAlarmsInStep = 4;
constexpr std::size_t kSortedShare = 16;  // one in so many is sorted at a time
constexpr std::size_t kSampleSize = 255;

}  // namespace

Sleepers::Sleepers(Kernel& kernel, const PolicyHost& host, const Medium& medium,
                   const GatewayNetwork& network, std::function<void(Time, Device&)> set_alarm)
    : kernel_(kernel),
      host_(host),
      medium_(medium),
      network_(network),
      set_alarm_(std::move(set_alarm)) {}

void Sleepers::Begin(std::size_t devices) {
  sorted_until_ = devices >= kLargePopulation ? -1 : kNever;
  soon_.clear();
  later_.clear();
  next_ = 0;
  event_ = {};
}

void Sleepers::Finish() {
  kernel_.Cancel(std::exchange(event_, {}));
  sorted_until_ = kNever;
}

void Sleepers::OnEvent(std::int64_t /*tag*/) {
  const std::size_t end = std::min(next_ + kAlarmsInStep, soon_.size());
  for (; next_ < end; ++next_) {
    set_alarm_(soon_[next_].time, *soon_[next_].device);
    Prefetch();
  }
  AwaitNext();
}

// The sooner a device's alarm, the deeper it is fetched.
[[gnu::flatten]] void Sleepers::Prefetch() {
#pragma GCC unroll 8
  for (int depth = 0; depth < kPrefetchDepths; ++depth) {
    const std::size_t ahead = next_ + (kPrefetchDepths - depth) * kAlarmsInStep;
    if (ahead >= soon_.size()) continue;
    host_.Prefetch(*soon_[ahead].device, depth);
    medium_.Prefetch(*soon_[ahead].device, depth);
    if (depth == 1) network_.PrefetchSession(soon_[ahead].device->index);
  }
}

void Sleepers::AwaitNext() {
  if (next_ == soon_.size()) SortEarliest();
  if (!soon_.empty()) event_ = kernel_.Schedule(soon_[next_].time, *this);
}

void Sleepers::SortEarliest() {
  soon_.clear();
  next_ = 0;
  sorted_until_ = kNever;
  if (later_.empty()) return;
  // A sample tells well enough by when the earliest share rings.
  sample_.clear();
  const std::size_t stride = later_.size() / kSampleSize + 1;
  for (std::size_t i = 0; i < later_.size(); i += stride) sample_.push_back(later_[i].time);
  const auto limit = sample_.begin() + static_cast<std::ptrdiff_t>(sample_.size() / kSortedShare);
  std::ranges::nth_element(sample_, limit);
  sorted_until_ = *limit;

  const auto first =
      std::partition(later_.begin(), later_.end(),
                     [until = *limit](const Sleeper& sleeper) { return sleeper.time > until; });
  soon_.assign(first, later_.end());
  later_.erase(first, later_.end());
  boost::sort::spreadsort::integer_sort(
      soon_.begin(), soon_.end(),
      [](const Sleeper& sleeper, unsigned shift) { return sleeper.time >> shift; },
      [](const Sleeper& a, const Sleeper& b) { return a.time < b.time; });
}

}  // namespace skyglean
