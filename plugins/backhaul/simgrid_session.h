#ifndef SKYGLEAN_PLUGINS_BACKHAUL_SIMGRID_SESSION_H_
#define SKYGLEAN_PLUGINS_BACKHAUL_SIMGRID_SESSION_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "backhaul/protocol.h"
#include "backhaul/rate_schedule.h"
#include "backhaul/simgrid_process.h"
#include "skyglean/backhaul.h"

namespace skyglean {

// The kernel's end of the lockstep with SimGrid. It remembers SimGrid's next event, and talks to it
// only when that is due or has been put in doubt, so that radio events cost no round trip.
class SimGridSession final : public BackhaulSession {
 public:
  // `launch` must outlive the session.
  SimGridSession(const SimGridLaunch& launch, const std::vector<RateSchedule>& schedules);
  ~SimGridSession() override;

  void Begin(BackhaulListener& listener) override;
  void OnMove(const Move& move) override;
  void Send(const Transfer& transfer) override;
  Time NextEvent() override;
  void AdvanceTo(Time time) override;
  BackhaulEnergy Finish(Time end) override;

 private:
  struct Sender {
    RateSchedule schedule;
    std::optional<std::int64_t> transfer = {};  // that has not left the UAV yet
    RateSchedule::Rate rate = {};               // as SimGrid knows it
  };

  void UpdateRate(int uav);
  BackhaulEnergy Exchange();

  const SimGridLaunch& launch_;
  std::vector<Sender> senders_;  // by UAV
  BackhaulListener* listener_ = nullptr;
  std::unique_ptr<SimGridProcess> process_;
  bool replicating_ = false;  // the process is in mid-replication
  std::vector<protocol::Command> commands_;
  std::vector<protocol::Notice> notices_;  // that happened at `now_`
  Time now_ = 0;
  Time next_event_ = kNever;
};

}  // namespace skyglean

#endif  // SKYGLEAN_PLUGINS_BACKHAUL_SIMGRID_SESSION_H_
