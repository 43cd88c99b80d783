#include "sim/radio/uav_receivers.h"

#include <algorithm>

#include "sim/gateway/gateway.h"
#include "sim/radio/receiver.h"

namespace skyglean {

UavReceivers::UavReceivers(const Experiment& experiment, Population& population, const Reach& reach)
    : experiment_(experiment), population_(population), reach_(reach) {
  if (experiment.uavs.size() < 2 || !reach.bounded_at_uavs()) return;
  listeners_.resize(experiment.uavs.size());
  sources_.resize(experiment.clusters.size() + 1);
  boxes_.resize(experiment.clusters.size());
}

void UavReceivers::Begin() {
  if (!used()) return;
  for (Listener& listener : listeners_) {
    listener.receiver = nullptr;
    listener.clusters.clear();
    listener.due.clear();
  }
  for (Source& source : sources_) {
    source.listeners.clear();
    source.on_air = 0;
  }
  std::ranges::fill(boxes_, Box());
  for (const Device& device : population_.devices()) boxes_[device.cluster].Add(device.position);
  index_.Assign(boxes_);
}

void UavReceivers::Attend(Receiver& receiver, const Visit& visit,
                          std::span<Transmission* const> on_air,
                          std::vector<Transmission*>& missed) {
  Listener& listener = listeners_[receiver.index()];
  const bool turned_on = listener.receiver == nullptr;
  if (turned_on) {
    listener.receiver = &receiver;
    listener.path = {};
    sources_.back().listeners.push_back(&listener);
  }
  // A frame that is on the air has the gain of the place at which it started.
  const Box path =
      visit.gateway->geometry().PathBetween(visit.start - experiment_.radio.slot, visit.end);
  listener.path.Add(path.low);
  listener.path.Add(path.high);

  index_.Find(path, reach_.OfUplinksAtUavM(path.FarthestFrom(boxes_[visit.cluster])), near_);
  if (const auto own = std::ranges::lower_bound(near_, visit.cluster);
      own == near_.end() || *own != visit.cluster) {
    near_.insert(own, visit.cluster);
  }
  std::vector<int>& clusters = listener.clusters;
  std::erase_if(near_, [&](int cluster) { return std::ranges::binary_search(clusters, cluster); });
  int waiting = turned_on ? sources_.back().on_air : 0;
  for (const int cluster : near_) {
    sources_[cluster].listeners.push_back(&listener);
    waiting += sources_[cluster].on_air;
  }
  std::ranges::inplace_merge(clusters, clusters.insert(clusters.end(), near_.begin(), near_.end()));

  for (auto next = on_air.begin(); waiting > 0; ++next) {
    const Device* device = (*next)->frame.device;
    if (device == nullptr ? !turned_on : !std::ranges::binary_search(near_, device->cluster))
      continue;
    missed.push_back(*next);
    --waiting;
  }
}

void UavReceivers::Leave(const Receiver& receiver) {
  Listener& listener = listeners_[receiver.index()];
  for (const int cluster : listener.clusters) std::erase(sources_[cluster].listeners, &listener);
  std::erase(sources_.back().listeners, &listener);
  listener.clusters.clear();
  listener.receiver = nullptr;
}

[[gnu::noinline]] void UavReceivers::Hear(std::span<Transmission* const> starting) {
  told_.clear();
  for (Transmission* transmission : starting) {
    Source& source = SourceOf(*transmission);
    ++source.on_air;
    const bool uplink = transmission->frame.device != nullptr;
    const double reach_m = uplink ? 0 : reach_.AtGatewaysM(transmission->frame.power_mw);
    const Position& place = transmission->sender.position;
    for (Listener* listener : source.listeners) {
      if (!uplink && !listener->path.Near({place, place}, reach_m)) continue;
      if (listener->due.empty()) told_.push_back(listener);
      listener->due.push_back(transmission);
    }
  }
  for (Listener* listener : told_) {
    listener->receiver->Hear(listener->due, true);
    listener->due.clear();
  }
}

}  // namespace skyglean
