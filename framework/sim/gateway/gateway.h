#ifndef SKYGLEAN_SIM_GATEWAY_GATEWAY_H_
#define SKYGLEAN_SIM_GATEWAY_GATEWAY_H_

#include <cstdint>
#include <optional>
#include <unordered_map>

#include "sim/mobility/link_geometry.h"
#include "sim/radio/demodulators.h"
#include "skyglean/trajectory.h"

namespace skyglean {

// A gateway, from the start of a replication to its end: where it is, whom it listens to, and what
// it has collected. Whatever carries it moves it through geometry().
class Gateway final : public SiteLogbook {
 public:
  // Its dealings with one cluster.
  struct Acquaintance {
    SiteRecord record;
    Time listening_since = kNever;  // kNever unless a window is open
    // Of the latest visit, for a window that prolongs it.
    Time visit_start = 0;
    std::int64_t visit_id = -1;
    Random random;
    int rounds = 0;
  };

  Gateway(const Experiment& experiment, int index)
      : index_(index), demodulators_(experiment.radio.demodulators), geometry_(experiment, index) {
    const std::ptrdiff_t number = index - std::ssize(experiment.uavs);
    if (number >= 0) place_ = experiment.static_gateways[number].position;
  }

  void Begin(Random replication) {
    geometry_.Begin(replication);
    if (place_) {
      geometry_.Restart(false);
      geometry_.Append(0, kNever, *place_, *place_);
    }
    demodulators_.Reset();
    for (auto& [cluster, acquaintance] : acquaintances_) acquaintance = {};
  }

  // Of what a static one needs for each frame.
  void Prefetch() const {
    PrefetchBytes(this, sizeof(void*) + sizeof(index_) + sizeof(place_) + sizeof(demodulators_));
  }

  int index() const { return index_; }
  bool is_static() const { return place_.has_value(); }
  LinkGeometry& geometry() { return geometry_; }
  Demodulators& demodulators() { return demodulators_; }

  Acquaintance& With(int cluster) {
    if (cluster != last_cluster_) {
      last_ = &acquaintances_[cluster];
      last_cluster_ = cluster;
    }
    return *last_;
  }

  // Null for a static gateway, which has none.
  SiteRecord* RecordForPilot(int cluster) { return place_ ? nullptr : &With(cluster).record; }

  // Since when it has listened to the cluster without a break; kNever if it does not.
  Time ListeningSince(int cluster) const {
    if (place_) return 0;
    const Acquaintance* acquaintance = Find(cluster);
    return acquaintance != nullptr ? acquaintance->listening_since : kNever;
  }
  bool Listens(int cluster, Time since) const { return ListeningSince(cluster) <= since; }

  SiteRecord Of(int site) const override {
    const Acquaintance* acquaintance = Find(site);
    return acquaintance != nullptr ? acquaintance->record : SiteRecord();
  }

 private:
  const Acquaintance* Find(int cluster) const {
    if (cluster == last_cluster_) return last_;
    const auto found = acquaintances_.find(cluster);
    return found == acquaintances_.end() ? nullptr : &found->second;
  }

  int index_;
  std::optional<Position> place_;  // of a static one
  Demodulators demodulators_;
  LinkGeometry geometry_;
  std::unordered_map<int, Acquaintance> acquaintances_;  // of the clusters that it has ever called
  int last_cluster_ = -1;
  Acquaintance* last_ = nullptr;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_GATEWAY_GATEWAY_H_
