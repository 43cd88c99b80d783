#ifndef SKYGLEAN_SIM_MOBILITY_LINK_GEOMETRY_H_
#define SKYGLEAN_SIM_MOBILITY_LINK_GEOMETRY_H_

#include <cstdint>
#include <vector>

#include "sim/device/device.h"
#include "sim/mobility/boxes.h"
#include "sim/mobility/channel_gain.h"
#include "sim/model/experiment.h"

namespace skyglean {

// Where one gateway is during its current stage, and the path gain from there to a device.
class LinkGeometry {
 public:
  struct TimedLeg {
    Time start = 0;
    Time end = 0;
    Position from;
    Position to;
    std::int64_t id = 0;  // unique among all gateways and replications
    bool steady = false;  // no gain changes during it
  };

  struct Span {
    Time start;
    Time end;
  };

  LinkGeometry(const Experiment& experiment, int gateway);

  void Begin(Random replication);

  // Starts a stage, which needs at least one leg. Unless it `continues` the last, shadowing and
  // lines of sight are drawn anew.
  void Restart(bool continues);
  const TimedLeg& Append(Time start, Time end, const Position& from, const Position& to);

  // Times outside the stage fall to its first or last leg.
  const TimedLeg& LegAt(Time time) {
    if (time < current_.start || time >= current_.end) Seek(time);
    return current_;
  }
  Position PositionAt(Time time);
  Box PathBetween(Time from, Time until);

  // The first stretch of the stage, from `from` on, in which the gateway stays within `range_m` of
  // a place, along the ground. Both ends belong to it, and both are kNever if there is none.
  Span NextPass(const Position& place, double range_m, Time from) const;

  Random field() const { return field_; }  // as Link::field
  Link LinkTo(const Device& device, Time time);

  // ChannelGain of that link.
  double Gain(Device& device, Time time) {
    return device.gain_leg == LegAt(time).id ? device.gain : ComputeGain(device, time);
  }

  // Whether that is sure to be Device::gain.
  bool Remembers(const Device& device, Time time) const {
    return device.gain_leg == current_.id && time >= current_.start && time < current_.end;
  }

  // The mean gain to the point of a cluster's edge that is farthest from the gateway.
  double EdgeGain(const Site& site, Time time) {
    return edge_leg_ == LegAt(time).id && edge_site_ == &site ? edge_gain_
                                                              : ComputeEdgeGain(site, time);
  }

 private:
  void Seek(Time time);
  double ComputeGain(Device& device, Time time);
  double ComputeEdgeGain(const Site& site, Time time);

  const Experiment& experiment_;
  int gateway_;
  Link::End end_;
  bool varies_with_time_;
  Random field_;
  Random stages_;  // from which each stage's links_ derives
  std::int64_t stage_count_ = 0;
  Random links_;
  std::vector<TimedLeg> legs_;
  TimedLeg current_;
  std::int64_t legs_made_ = 0;
  const Site* edge_site_ = nullptr;
  std::int64_t edge_leg_ = -1;
  double edge_gain_ = 0;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_MOBILITY_LINK_GEOMETRY_H_
