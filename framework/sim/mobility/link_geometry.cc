#include "sim/mobility/link_geometry.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "sim/model/streams.h"
#include "sim/terrain/raster_terrain.h"

namespace skyglean {
namespace {

// The part of a leg that lies within `range_m` of a place, along the ground.
std::optional<LinkGeometry::Span> PartInRange(const LinkGeometry::TimedLeg& leg,
                                              const Position& place, double range_m) {
  const double length_m = GroundDistance(leg.from, leg.to);
  const double distance_m = GroundDistance(leg.from, place);
  if (length_m == 0) {
    if (distance_m > range_m) return std::nullopt;
    return LinkGeometry::Span{leg.start, leg.end};
  }
  const double nearest_m = ((place.x - leg.from.x) * (leg.to.x - leg.from.x) +
                            (place.y - leg.from.y) * (leg.to.y - leg.from.y)) /
                           length_m;
  const double half_chord_m =
      std::sqrt(range_m * range_m - distance_m * distance_m + nearest_m * nearest_m);
  // The half chord is NaN if the line never comes that near.
  const bool meets = nearest_m + half_chord_m >= 0 && nearest_m - half_chord_m <= length_m;
  if (!meets) return std::nullopt;
  const auto time_at = [&](double along_m) {
    if (along_m >= length_m) return leg.end;
    const double share = std::max(along_m / length_m, 0.0);
    return leg.start + static_cast<Time>(share * static_cast<double>(leg.end - leg.start));
  };
  return LinkGeometry::Span{time_at(nearest_m - half_chord_m), time_at(nearest_m + half_chord_m)};
}

}  // namespace

LinkGeometry::LinkGeometry(const Experiment& experiment, int gateway)
    : experiment_(experiment),
      gateway_(gateway),
      end_(experiment.EndOfGateway(gateway)),
      varies_with_time_(VariesWithTime(experiment.channel)) {}

void LinkGeometry::Begin(Random replication) {
  field_ = StreamFor(replication, Purpose::kField);
  stages_ = StreamFor(replication, Purpose::kLink).Derive(gateway_);
  stage_count_ = 0;
  links_ = stages_;
}

void LinkGeometry::Restart(bool continues) {
  if (!continues) links_ = stages_.Derive(stage_count_++);
  legs_.clear();
  current_ = {};
}

const LinkGeometry::TimedLeg& LinkGeometry::Append(Time start, Time end, const Position& from,
                                                   const Position& to) {
  const std::int64_t id =
      ++legs_made_ * static_cast<std::int64_t>(experiment_.GatewayCount()) + gateway_;
  legs_.push_back({start, end, from, to, id, from == to && !varies_with_time_});
  return legs_.back();
}

[[gnu::noinline]] void LinkGeometry::Seek(Time time) {
  current_ = *std::partition_point(legs_.begin(), legs_.end() - 1,
                                   [time](const TimedLeg& leg) { return leg.end <= time; });
}

Position LinkGeometry::PositionAt(Time time) {
  const TimedLeg& leg = LegAt(time);
  if (leg.steady || time >= leg.end) return leg.to;
  if (time <= leg.start) return leg.from;
  return Between(leg.from, leg.to,
                 static_cast<double>(time - leg.start) / static_cast<double>(leg.end - leg.start));
}

Box LinkGeometry::PathBetween(Time from, Time until) {
  Box box;
  box.Add(PositionAt(from));
  for (auto leg = std::ranges::lower_bound(legs_, from, {}, &TimedLeg::end);
       leg != legs_.end() && leg->end <= until; ++leg) {
    box.Add(leg->to);
  }
  box.Add(PositionAt(until));
  return box;
}

LinkGeometry::Span LinkGeometry::NextPass(const Position& place, double range_m, Time from) const {
  Span pass{kNever, kNever};
  for (auto leg = std::ranges::lower_bound(legs_, from, {}, &TimedLeg::end); leg != legs_.end();
       ++leg) {
    const std::optional<Span> part = PartInRange(*leg, place, range_m);
    if (pass.start != kNever) {
      if (!part || part->start > pass.end) break;
      pass.end = part->end;
    } else if (part && part->end >= from) {
      pass = {std::max(part->start, from), part->end};
    }
  }
  return pass;
}

Link LinkGeometry::LinkTo(const Device& device, Time time) {
  return {.device = device.position,
          .uav = PositionAt(time),
          .frequency_hz = experiment_.radio.frequency_hz,
          .random = links_.Derive(std::uint64_t{1} * device.cluster << 32 | device.number),
          .time = time,
          .cluster = device.cluster,
          .device_number = device.number,
          .gateway = gateway_,
          .field = field_,
          .uav_end = end_};
}

[[gnu::noinline, gnu::flatten]] double LinkGeometry::ComputeGain(Device& device, Time time) {
  const double gain = ChannelGain(experiment_.channel, LinkTo(device, time));
  if (current_.steady) {
    device.gain = gain;
    device.gain_leg = current_.id;
  }
  return gain;
}

double LinkGeometry::ComputeEdgeGain(const Site& site, Time time) {
  const Position uav = PositionAt(time);
  const double offset_m = GroundDistance(uav, site.center);
  Position edge = offset_m > 0 ? Between(uav, site.center, 1 + site.radius_m / offset_m)
                               : Position{site.center.x + site.radius_m, site.center.y};
  edge.z = site.center.z;
  if (experiment_.channel.terrain) edge = experiment_.channel.terrain->AntennaOf(edge);
  edge_leg_ = current_.steady ? current_.id : -1;
  edge_site_ = &site;
  edge_gain_ =
      MeanChannelGain(experiment_.channel, {edge, uav, experiment_.radio.frequency_hz, links_, time,
                                            -1, -1, gateway_, field_, Link::End::kDevice, end_});
  return edge_gain_;
}

}  // namespace skyglean
