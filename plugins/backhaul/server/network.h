#ifndef SKYGLEAN_PLUGINS_BACKHAUL_SERVER_NETWORK_H_
#define SKYGLEAN_PLUGINS_BACKHAUL_SERVER_NETWORK_H_

#include <cstdint>
#include <list>
#include <simgrid/s4u/Activity.hpp>
#include <vector>

#include "backhaul/protocol.h"
#include "backhaul/server/platform.h"

namespace skyglean::server {

// Carries one replication's transfers across a platform, driving SimGrid without actors.
class Network {
 public:
  explicit Network(Platform& platform) : platform_(platform), cut_off_(platform.paths.size()) {}

  protocol::Reply Obey(const std::vector<protocol::Command>& commands);

 private:
  struct Job {
    std::int64_t transfer;
    int uav;
    double bytes;
    std::size_t hop = 0;
    s4u::ActivityPtr activity = nullptr;  // null while the hop cannot begin
    double flows_from_s = 0;              // when a transmission's latency is over
    bool paused = false;
  };

  void AdvanceTo(Time time);
  void Step(double time_s);
  double NextEventS() const;
  double NextNoticeS() const;
  void SetRate(int uav, double bit_per_s);
  void Settle();
  bool Progress(Job& job);
  void Begin(Job& job, const Hop& hop) const;
  BackhaulEnergy Energy() const;

  Platform& platform_;
  std::vector<bool> cut_off_;  // by UAV
  std::list<Job> jobs_;
  double link_energy_j_ = 0;
  protocol::Reply reply_;
};

}  // namespace skyglean::server

#endif  // SKYGLEAN_PLUGINS_BACKHAUL_SERVER_NETWORK_H_
