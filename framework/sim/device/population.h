#ifndef SKYGLEAN_SIM_DEVICE_POPULATION_H_
#define SKYGLEAN_SIM_DEVICE_POPULATION_H_

#include <cstdint>
#include <span>
#include <vector>

#include "sim/device/device.h"
#include "sim/metrics/counts.h"
#include "sim/model/experiment.h"

namespace skyglean {

// The devices, and the messages that wait in them. Messages are generated on demand, so that the
// time between visits costs no events, and a backlog that nobody asks for costs no memory.
class Population {
 public:
  explicit Population(const Experiment& experiment);

  void Begin(Random replication);

  std::span<Device> devices() { return devices_; }
  std::span<Device> devices(int cluster) {
    return devices().subspan(first_[cluster], first_[cluster + 1] - first_[cluster]);
  }
  ClusterCounts& counts(int cluster) { return counts_[cluster]; }
  const std::vector<ClusterCounts>& counts() const { return counts_; }

  // The stream from which a device's traffic is drawn, at its start.
  Random TrafficStream(const Device& device) const {
    return traffic_.Derive(device.cluster).Derive(device.number);
  }

  // Brings the device's buffer up to and including `time`. A buffer without a limit is filled only
  // until it has more than any contact can take.
  void Generate(Device& device, Time time);

  struct Outlook {
    std::int64_t messages;  // that the device holds at the time
    Time next;              // when it generates more
  };
  // After Generate for the same time, and including what that has left for later.
  static Outlook LookAhead(const Device& device, Time time);

  // How many of the oldest in the buffer are PolicyTraits::remembered_messages, and whether it has
  // any others.
  int Remembered(Device& device) const {
    return most_remembered_ > 0 ? CountRemembered(device) : 0;
  }
  bool HasNews(Device& device) const { return std::ssize(device.buffer) > Remembered(device); }

  // When a device plans again after an unslotted contact, before which it had `backlog` messages.
  Time NextUnslottedTry(Device& device, std::size_t backlog, Time now) const;

  // Replaces `messages` with the oldest of the buffer, `limit` at most.
  void Take(Device& device, int limit, std::vector<Message>& messages);
  // Puts back those that the device still has after a contact.
  void Return(Device& device, std::span<const Message> messages);

  // Closes the accounts of the messages of a replication that ends at `end`.
  void Finish(Time end);

 private:
  static void Advance(Device& device);
  int CountRemembered(Device& device) const;
  void Trim(Device& device);
  void CountKept(Device& device, Time end);

  const Experiment& experiment_;
  bool keeps_messages_;
  int most_remembered_;
  std::vector<Device> devices_;
  std::vector<int> first_;  // each cluster's first device, then the total
  std::vector<ClusterCounts> counts_;
  Random traffic_;
  std::int64_t buffered_ = 0;
  std::vector<Position> offsets_;
  std::vector<Message> returning_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_DEVICE_POPULATION_H_
