#ifndef SKYGLEAN_SIM_RADIO_REACH_H_
#define SKYGLEAN_SIM_RADIO_REACH_H_

#include <limits>

#include "sim/model/experiment.h"

namespace skyglean {

// How far a sender can affect a receiver. It cannot if, even after a rare high fade, it is too weak
// to harm the weakest frame that the receiver could want. Distances are infinite unless the gain
// follows from the distance alone, by a power law.
class Reach {
 public:
  explicit Reach(const Experiment& experiment);

  // Whether a signal of this mean power can affect a gateway.
  bool Matters(double power_mw) const { return power_mw >= floor_mw_; }

  // A device may listen at any spreading factor, and so to weaker frames than a gateway.
  double AtGatewaysM(double power_mw) const;
  double AtDevicesM(double power_mw) const { return AtGatewaysM(power_mw * device_advantage_); }
  double OfUplinksAtDevicesM() const { return of_uplinks_at_devices_m_; }

  // Whether OfUplinksAtUavM is ever finite.
  bool bounded_at_uavs() const { return bounded_at_uavs_; }
  // For a UAV that wants only the frames of devices within `wanted_m`.
  double OfUplinksAtUavM(double wanted_m) const;

 private:
  static constexpr double kUnbounded = std::numeric_limits<double>::infinity();

  void BoundAtUavs(const Experiment& experiment, double strongest_mw, double high_fade);

  double floor_mw_ = 0;               // the least mean power that can matter
  double exponent_ = 0;               // of the path loss; 0 if it gives no bound
  double unit_reach_m_ = kUnbounded;  // of 1 mW
  double device_advantage_ = 1;       // the ratio of a gateway's floor to a device's
  double of_uplinks_at_devices_m_ = kUnbounded;
  bool bounded_at_uavs_ = false;
  double of_uplinks_at_gateways_m_ = kUnbounded;
  double rival_distance_ratio_ = kUnbounded;  // of a harmless rival to a wanted sender
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_RADIO_REACH_H_
