#ifndef SKYGLEAN_SIM_GATEWAY_GATEWAY_HOST_H_
#define SKYGLEAN_SIM_GATEWAY_GATEWAY_HOST_H_

#include <any>
#include <span>
#include <vector>

#include "core/kernel.h"
#include "sim/device/duty_cycle.h"
#include "sim/gateway/gateway.h"
#include "sim/radio/medium.h"
#include "skyglean/gateway.h"

namespace skyglean {

class GatewayHost;

// What the gateway sides of all gateways have in common.
struct GatewayNetwork {
  GatewayNetwork(const Experiment& experiment, std::size_t devices)
      : duty_cycle(experiment.radio, DutyCycle::Senders::kGateways, experiment.GatewayCount()),
        sessions{.count = devices} {
    for (int cluster = 0; cluster < std::ssize(experiment.clusters); ++cluster) {
      radios.push_back(&experiment.RadioOf(cluster));
    }
  }

  void Begin() {
    memory.reset();
    sessions = {.count = sessions.count};
    duty_cycle.Reset();
  }

  void PrefetchSession(int device) const;

  std::vector<GatewayHost*> hosts;   // by index
  std::vector<const Radio*> radios;  // by cluster, in a table that stays in the cache
  std::any memory;
  DutyCycle duty_cycle;
  GatewayContext::Sessions sessions;
};

// Runs a policy's gateway side at one gateway, with its memory, its timers and its transmitter.
class GatewayHost final : GatewayContext, EventHandler {
 public:
  GatewayHost(Gateway& gateway, Kernel& kernel, Medium& medium, Population& population,
              GatewayNetwork& network);

  void Begin(Random replication);
  void Finish();

  void OnUplink(const Frame& frame, double power_mw, std::span<const Message> recovered) {
    if (policy_ != nullptr) Tell(frame, power_mw, recovered);
  }

  bool sending() const { return kernel_.now() < send_end_; }
  // Whether it has sent at any time between `time` and now.
  bool SentSince(Time time) const {
    return time < (send_start_ < kernel_.now() ? send_end_ : previous_send_end_);
  }

 private:
  void Tell(const Frame& frame, double power_mw, std::span<const Message> recovered);
  void OnEvent(std::int64_t tag) override;

  int index() const override { return gateway_.index(); }
  Time now() const override { return kernel_.now(); }
  const Radio& radio(int cluster) const override;
  GatewayContext& peer(int index) override;
  void SetTimer(Time time, std::int64_t tag) override;
  bool Send(DownlinkFrame frame) override;
  Random& random() override { return random_; }
  Sessions& any_sessions() override { return network_.sessions; }
  std::any& any_memory() override { return memory_; }
  std::any& any_network_memory() override { return network_.memory; }

  Gateway& gateway_;
  Kernel& kernel_;
  Medium& medium_;
  Population& population_;
  GatewayNetwork& network_;
  const GatewayPolicy* policy_;
  Random random_;
  Random frame_keys_;
  std::any memory_;
  bool finished_ = false;
  Time send_start_ = 0;
  Time send_end_ = 0;
  Time previous_send_end_ = 0;
  std::vector<int> numbers_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_GATEWAY_GATEWAY_HOST_H_
