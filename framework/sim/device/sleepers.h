#ifndef SKYGLEAN_SIM_DEVICE_SLEEPERS_H_
#define SKYGLEAN_SIM_DEVICE_SLEEPERS_H_

#include <cstddef>
#include <functional>
#include <vector>

#include "core/kernel.h"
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
    later_.push_back({time, &device});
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

  void OnEvent(std::int64_t tag) override;
  void AwaitNext();
  void SortEarliest();
  void Prefetch();

  Kernel& kernel_;
  const PolicyHost& host_;
  const Medium& medium_;
  const GatewayNetwork& network_;
  std::function<void(Time, Device&)> set_alarm_;
  Time sorted_until_ = kNever;
  std::vector<Sleeper> soon_;   // in order of time, up to sorted_until_
  std::size_t next_ = 0;        // of those
  std::vector<Sleeper> later_;  // in no order
  std::vector<Time> sample_;
  EventId event_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_DEVICE_SLEEPERS_H_
