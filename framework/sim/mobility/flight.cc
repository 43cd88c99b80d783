#include "sim/mobility/flight.h"

#include <algorithm>
#include <utility>

#include "sim/model/stage_check.h"
#include "sim/model/streams.h"

namespace skyglean {
namespace {

// The forwarder ends a hold with tag 0.
constexpr std::int64_t kStageEndTag = 1;

}  // namespace

Flight::Flight(const Experiment& experiment, Gateway& gateway, Kernel& kernel,
               VisitScheduler& visits, Forwarder& forwarder, UavCounts& counts,
               std::function<void()> on_done)
    : experiment_(experiment),
      spec_(experiment.uavs[gateway.index()]),
      kernel_(kernel),
      gateway_(gateway),
      visits_(visits),
      forwarder_(forwarder),
      counts_(counts),
      on_done_(std::move(on_done)),
      pilot_(spec_.trajectory->MakePilot()),
      horizon_(experiment.duration.value_or(kNever)),
      called_(experiment.clusters.size()) {}

void Flight::Begin(Random replication, Observer* observer) {
  observer_ = observer;
  counts_ = {};
  state_ = {
      .position = pilot_->Begin(StreamFor(replication, Purpose::kFlight).Derive(gateway_.index())),
      .logbook = &gateway_};
  gateway_.geometry().Restart(true);
  gateway_.geometry().Append(0, 0, state_.position, state_.position);
  stages_without_time_ = 0;
  tours_ = touring_ = 0;
  take_off_ = kNever;
  done_ = paused_ = pauses_ = false;
  for (const int cluster : clusters_) called_[cluster] = false;
  clusters_.clear();
}

void Flight::OnEvent(std::int64_t tag) {
  if (tag != kStageEndTag) {
    EndHold(kernel_.now());
  } else {
    if (stage_.recharges) state_.used_j = 0;
    if (stage_.end == Stage::End::kDepot) ++counts_.sorties;
    if (stage_.ends_tour) {
      ++tours_;
      touring_ += state_.now - std::min(std::exchange(take_off_, kNever), state_.now);
    }
    if (forwarder_.OnStageEnd(gateway_.index(), stage_.end, stage_.max_hold, *this)) return;
  }
  if (!pauses_) return StartStage();
  paused_ = true;
  kernel_.Stop();
}

void Flight::Finish(Time end, std::span<const ClusterCounts> clusters) {
  if (!done_) EndHold(end);
  counts_.time_s =
      tours_ > 0 ? ToSeconds(touring_) / static_cast<double>(tours_) : ToSeconds(state_.now);
  for (const int cluster : clusters_) {
    counts_.generated += clusters[cluster].generated;
    counts_.delivered += static_cast<double>(gateway_.Of(cluster).messages);
  }
}

void Flight::EndHold(Time time) {
  if (time <= state_.now) return;
  counts_.hold_s += ToSeconds(time - state_.now);
  const bool airborne =
      stage_.end != Stage::End::kDepot && (stage_.legs.empty() || stage_.legs.back().airborne);
  Fly({.to = state_.position, .duration = time - state_.now, .airborne = airborne});
}

void Flight::StartStage() {
  paused_ = false;
  stage_.legs.clear();
  stage_.windows.clear();
  stage_ = {.legs = std::move(stage_.legs), .windows = std::move(stage_.windows)};
  const Time start = state_.now;
  if (start >= horizon_ || !pilot_->Next(state_, stage_)) {
    done_ = true;
    forwarder_.OnFlightEnd(gateway_.index());
    on_done_();
    return;
  }

  CheckStage(experiment_, spec_, stage_, start);
  LinkGeometry& geometry = gateway_.geometry();
  geometry.Restart(stage_.continues);
  if (stage_.legs.empty()) geometry.Append(start, start, state_.position, state_.position);
  Time end = start;
  for (Leg leg : stage_.legs) {
    end += leg.duration;
    if (end > horizon_) {
      if (state_.now == horizon_) continue;
      leg.to = Between(state_.position, leg.to,
                       ToSeconds(horizon_ - state_.now) / ToSeconds(leg.duration));
      leg.duration = horizon_ - state_.now;
    }
    const LinkGeometry::TimedLeg& timed =
        geometry.Append(state_.now, state_.now + leg.duration, state_.position, leg.to);
    forwarder_.OnLeg(gateway_.index(), timed.start, timed.end, timed.from, timed.to);
    Fly(leg);
  }
  stages_without_time_ = end > start ? 0 : stages_without_time_ + 1;
  if (stages_without_time_ > 1'000'000) BlameTrajectory(spec_, "goes on without time passing");

  for (const Window& window : stage_.windows) {
    if (called_[window.site] || start + window.start >= horizon_) continue;
    called_[window.site] = true;
    clusters_.push_back(window.site);
  }
  visits_.Announce(gateway_, stage_);
  if (end <= horizon_) kernel_.Schedule(end, *this, kStageEndTag);
}

void Flight::Fly(const Leg& leg) {
  const UavState before = state_;
  const double energy_j = LegEnergyJ(*spec_.propulsion, before.position, leg);
  state_ = {before.now + leg.duration, leg.to, before.used_j + energy_j, &gateway_};
  if (leg.airborne) take_off_ = std::min(take_off_, before.now);
  // A leg that takes no time is a take-off or landing that the scenario leaves out.
  if (leg.duration > 0) counts_.distance_m += Distance(before.position, leg.to);
  counts_.energy_j += energy_j;
  counts_.deepest_discharge_j = std::max(counts_.deepest_discharge_j, state_.used_j);
  if (observer_ != nullptr) {
    observer_->OnLeg({gateway_.index(), before.now, state_.now, before.position, leg.to,
                      before.used_j, state_.used_j});
  }
}

}  // namespace skyglean
