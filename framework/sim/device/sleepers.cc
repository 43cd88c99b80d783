#include "sim/device/sleepers.h"

#include <algorithm>
#include <bit>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <utility>

#include "core/prefetch.h"

namespace skyglean {
namespace {

constexpr std::size_t kLargePopulation = 2000;
constexpr std::size_t kAlarmsInStep = 4;
constexpr std::size_t kLeastSorted = 8 * kAlarmsInStep;  // enough to look ahead
constexpr std::size_t kDevicesPerBucket = 256;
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
  buckets_.resize(devices / kDevicesPerBucket + 2);
  for (std::vector<Sleeper>& bucket : buckets_) bucket.clear();
  origin_ = kNever;  // all go into the last bucket
  shift_ = 0;
  next_bucket_ = buckets_.size() - 1;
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
  while (soon_.size() - next_ < kLeastSorted && sorted_until_ < kNever) SortNextBucket();
  if (next_ < soon_.size()) event_ = kernel_.Schedule(soon_[next_].time, *this);
}

void Sleepers::SortNextBucket() {
  if (next_bucket_ == buckets_.size() - 1) {
    if (buckets_.back().empty()) {
      sorted_until_ = kNever;
      return;
    }
    Spread();
  }
  std::vector<Sleeper>& bucket = buckets_[next_bucket_++];
  sorted_until_ =
      static_cast<Time>(std::min<std::uint64_t>(origin_ + (next_bucket_ << shift_) - 1, kNever));
  boost::sort::pdqsort_branchless(
      bucket.begin(), bucket.end(),
      [](const Sleeper& a, const Sleeper& b) { return a.time < b.time; });
  soon_.erase(soon_.begin(), soon_.begin() + static_cast<std::ptrdiff_t>(std::exchange(next_, 0)));
  soon_.insert(soon_.end(), bucket.begin(), bucket.end());
  bucket.clear();
  // Any bucket may hold everyone one day, and all of them must not stay that large.
  if (bucket.capacity() > 8 * kDevicesPerBucket) bucket.shrink_to_fit();
}

// Shares out the last bucket, in stretches that take at least half of it.
void Sleepers::Spread() {
  spread_.swap(buckets_.back());
  origin_ = std::ranges::min(spread_, {}, &Sleeper::time).time;
  sample_.clear();
  const std::size_t stride = spread_.size() / kSampleSize + 1;
  for (std::size_t i = 0; i < spread_.size(); i += stride) sample_.push_back(spread_[i].time);
  const auto median = sample_.begin() + std::ssize(sample_) / 2;
  std::ranges::nth_element(sample_, median);
  shift_ = static_cast<int>(
      std::bit_width(static_cast<std::uint64_t>(*median - origin_) / (buckets_.size() - 1)));
  next_bucket_ = 0;
  for (const Sleeper& sleeper : spread_) ListAt(sleeper.time).push_back(sleeper);
  spread_.clear();
}

}  // namespace skyglean
