#ifndef SKYGLEAN_SIM_DEVICE_SLEEPERS_H_
#define SKYGLEAN_SIM_DEVICE_SLEEPERS_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "core/kernel.h"
#include "core/prefetch.h"
#include "sim/device/policy_host.h"
#include "sim/gateway/gateway_host.h"
#include "sim/radio/medium.h"

namespace skyglean {

// Holds the alarms of a large population until shortly before they ring. That keeps the kernel's
// queue short, and tells in advance whose data to fetch into the cache. It changes no result.
class Sleepers final : EventHandler {
 public:
  // `set_alarm` is called for each device, no later than the ordinary rank of its time.
  Sleepers(Kernel& kernel, const PolicyHost& host, const Medium& medium,
           const GatewayNetwork& network, std::function<void(Time, Device&)> set_alarm);

  void Begin(std::size_t devices);
  // Returns false if the caller is to set this alarm itself.
  bool Hold(Time time, Device& device) {
    if (time <= sorted_until_) return false;
    std::vector<Sleeper>& list = ListAt(time);
    list.push_back({time, &device});
    PrefetchAt(&list.back() + 2);
    return true;
  }
  // After the first alarms of a replication.
  void Start() { AwaitNext(); }
  void Finish();

 private:
  struct Sleeper {
    Time time;
    Device* device;
  };

  std::vector<Sleeper>& ListAt(Time time) {
    const auto bucket = static_cast<std::uint64_t>(time - origin_) >> shift_;
    return buckets_[std::min<std::uint64_t>(bucket, buckets_.size() - 1)];
  }

  void OnEvent(std::int64_t tag) override;
  void AwaitNext();
  void SortNextBucket();
  void Spread();
  void Prefetch();

  Kernel& kernel_;
  const PolicyHost& host_;
  const Medium& medium_;
  const GatewayNetwork& network_;
  std::function<void(Time, Device&)> set_alarm_;
  Time sorted_until_ = kNever;
  std::vector<Sleeper> soon_;  // in order of time, up to sorted_until_
  std::size_t next_ = 0;       // of those
  // The later ones, in no order, by equal stretches of time. The last bucket has no end.
  std::vector<std::vector<Sleeper>> buckets_;
  Time origin_ = 0;
  int shift_ = 0;  // a stretch is 2 to this power
  std::size_t next_bucket_ = 0;
  std::vector<Sleeper> spread_;
  std::vector<Time> sample_;
  EventId event_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_DEVICE_SLEEPERS_H_
