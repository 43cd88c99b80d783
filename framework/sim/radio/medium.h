#ifndef SKYGLEAN_SIM_RADIO_MEDIUM_H_
#define SKYGLEAN_SIM_RADIO_MEDIUM_H_

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

#include "core/agenda.h"
#include "sim/gateway/collector.h"
#include "sim/radio/device_receivers.h"
#include "sim/radio/sensitivity.h"
#include "sim/radio/static_receivers.h"
#include "sim/radio/transmission.h"
#include "sim/radio/uav_receivers.h"
#include "skyglean/gateway.h"
#include "skyglean/process.h"
#include "skyglean/region.h"

namespace skyglean {

inline bool IsChannel(const Experiment& experiment, int band, int spreading_factor) {
  const int lowest =
      std::max(experiment.channel.reception->lowest_spreading_factor(), kLowestSpreadingFactor);
  // The bands that carry only downlinks exist only under a policy that can send some.
  const int bands = experiment.policy->gateway_side() != nullptr ? BandCount(experiment.radio)
                                                                 : experiment.radio.bands;
  return band >= 0 && band < bands && spreading_factor >= lowest &&
         spreading_factor <= kMaxSpreadingFactor;
}

// The air of the event engine. It tells each receiver that is on when a transmission starts and
// when it ends, and counts a frame's fate once all of them have judged it.
class Medium {
 public:
  Medium(const Experiment& experiment, Kernel& kernel, Population& population, Collector& collector,
         DeliveryCounters& counters, Coverage& coverage);

  void Begin(Random replication, Observer* observer);

  // `first_slot` is where their round lies in its window.
  void SendUplinks(std::span<const Frame> frames, int first_slot);
  // These two start now. `key` is random bits for the draws.
  void SendDownlink(Gateway& gateway, Device& addressee, DownlinkFrame frame, Time airtime,
                    std::uint64_t key);
  void SendInterference(int process, const Interference& interference, std::uint64_t key);

  // Nobody hears what is left, and nothing more is sent. All receivers must be off.
  void Finish();

  // Of the receivers that will hear the device.
  void Prefetch(const Device& device, int depth) const {
    static_receivers_.Prefetch(device, depth);
  }

  // The rest is for receivers.

  // Room for the fades of one call of Receiver::Hear, which all share so that it stays in the
  // cache.
  struct FadeRoom {
    std::vector<Random> streams;
    std::vector<double> fades;
  };
  FadeRoom& fade_room() { return fade_room_; }

  // The receiver is told at once of what is on the air.
  void Join(Receiver& receiver);
  // A gateway's receiver has opened a window, and so may have to hear more.
  void Attend(Receiver& receiver, const Visit& visit);
  void Leave(Receiver& receiver);
  // Gives up one of Transmission::holds.
  void Release(Transmission& transmission) {
    if (--transmission.holds == 0) Conclude(transmission);
  }

  // For a pair other than a device and a gateway. Its draws last the whole replication.
  Link SideLink(const Transmission& transmission, const RadioSite& receiver) const;
  FrameEvent EventOf(const Transmission& transmission, int gateway, double received_mw, Fate fate,
                     std::int64_t culprit) const;

  const Experiment& experiment() const { return experiment_; }
  const Sensitivity& sensitivity() const { return sensitivity_; }
  std::span<Transmission* const> on_air() const { return on_air_; }
  Observer* observer() const { return observer_; }
  Time now() const { return kernel_.now(); }

 private:
  struct Level {
    double dbm = std::numeric_limits<double>::quiet_NaN();
    double mw = 0;
    double reach_m = 0;  // at devices
  };

  const Level& LevelOf(double power_dbm);
  Transmission& Commit(const Frame& frame);
  void Start(std::span<Transmission*> transmissions);
  void EndAll(std::span<Transmission*> transmissions);
  void End(Transmission& transmission);
  void CatchUp(Receiver& receiver);
  static void DrawLots(const Frame& frame, std::span<Hearing*> hearings);
  void AlertAddressees(std::span<Transmission* const> transmissions);
  void Conclude(Transmission& transmission);

  const Experiment& experiment_;
  Kernel& kernel_;
  Collector& collector_;
  DeliveryCounters& counters_;
  const Reach& reach_;
  Sensitivity sensitivity_;
  StaticReceivers static_receivers_;
  UavReceivers uav_receivers_;
  DeviceReceivers device_receivers_;
  FadeRoom fade_room_;
  Level level_;
  bool downlinks_due_ = false;
  Observer* observer_ = nullptr;
  Random replication_;
  bool finished_ = false;
  std::int64_t next_id_ = 0;
  Pool<Transmission> transmissions_;
  Agenda<Transmission*> starts_;
  Agenda<Transmission*> ends_;
  std::vector<Transmission*> on_air_;
  std::vector<Receiver*> receivers_;  // those that are told of everything
  std::vector<Transmission*> in_order_;
  std::vector<Hearing*> awaited_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_RADIO_MEDIUM_H_
